import * as zlib from 'node:zlib';
import portableCrc32 from 'crc/calculators/crc32';

/** The same memory as a Buffer, for its fast compare, search and integer methods. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

/** The first index at which two arrays differ, or -1. */
export function firstDifference(a: Uint8Array, b: Uint8Array): number {
  if (sameBytes(a, b)) return -1;
  const index = a.findIndex((byte, at) => byte !== b[at]);
  return index < 0 ? a.length : index;
}

export function isFilledWith(bytes: Uint8Array, value: number): boolean {
  return bytes.length === 0 || (bytes[0] === value && sameBytes(bytes.subarray(1), bytes.subarray(0, -1)));
}

/** A little-endian word. */
export function readWord(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export function writeWord(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
}

/** The low byte, then the high. */
export function wordBytes(value: number): number[] {
  return [value & 0xff, value >> 8];
}

export function ascii(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** One character for each byte; shorter where the bytes end early. */
export function readText(bytes: Uint8Array, at: number, length: number): string {
  return asBuffer(bytes.subarray(at, at + length)).toString('latin1');
}

export function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  return readText(bytes, at, text.length) === text;
}

/** CRC-32 as in zip files. Node's own, from 20.15 on, is ten times as fast as the portable one. */
export function crc32(bytes: Uint8Array): number {
  return zlib.crc32 ? zlib.crc32(bytes) : portableCrc32(bytes) >>> 0;
}

/** The same unruly bytes for the same seed: what RAM holds at power-on, and test data. */
export function noise(length: number, seed: number = 1): Uint8Array {
  const bytes = new Uint8Array(length);
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  for (let at = 0; at < length; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    bytes[at] = state >>> 24;
  }
  return bytes;
}
