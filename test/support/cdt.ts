// Tapes as the CPC's firmware saves them, and a stand-in for the firmware that loads them.

import { readFileSync } from 'node:fs';
import { noise } from '../../src/model/bytes.js';
import { hexByte } from './code-bytes.js';
import { bytesOf, standInRoms } from './cpc.js';
import { blocks, word } from './tzx.js';

function crc(bytes) {
  let value = 0xffff;
  for (const byte of bytes) {
    value ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return [(~value >> 8) & 0xff, ~value & 0xff];
}

const padded = (bytes, length) => [...bytes, ...Array(length - bytes.length).fill(0)];

/** One record at 2000 baud, as a TZX block. */
export function cpcRecord(sync, data, pause = 2000) {
  const body = [sync];
  for (let at = 0; at < data.length; at += 256) {
    const segment = padded(data.slice(at, at + 256), 256);
    body.push(...segment, ...crc(segment));
  }
  const timing = { pilot: 1166, pilotPulses: 4096, sync: [583, 583], zero: 583, one: 1166, pause };
  return blocks.turbo([...body, 0xff, 0xff, 0xff, 0xff], timing);
}

/** A binary of up to 2K that starts where it loads: its header and its data. */
export function cpcTapeFile(name, load, data) {
  const place = [...word(data.length), ...word(load), 0xff, ...word(data.length), ...word(load)];
  return [...cpcRecord(0x2c, [...padded(Buffer.from(name), 16), 1, 0xff, 2, ...place], 15), ...cpcRecord(0x16, data)];
}

/** The `roms` key and its files, with cpc-tape-os.asm as the OS. */
export function tapeRoms() {
  const { roms, files } = standInRoms('464');
  const os = Uint8Array.from(padded(readFileSync(new URL('cpc-tape-os.bin', import.meta.url)), 0x4000));
  return { roms, files: { ...files, 'os.rom': os } };
}

/** Where a program leaves a byte, to show how far it has come. */
export const MARKER = 0x9000;

/** Pieces of programs for that stand-in, in hex. A page is the high byte of an address. */
export const code = {
  load: (page) => `2100${hexByte(page)} cd00b0`,
  jump: (page) => `c300${hexByte(page)}`,
  mark: (value) => `3e${hexByte(value)} 320090`,
  ramConfig: (value) => `01${hexByte(0xc0 + value)}7f ed49`,
  /** With the motor on, for some seconds. */
  dawdle: (seconds) => `0110f6 ed49 1e${hexByte(2 * seconds)} 0b 78 b1 20fb 1d 20f8`,
  idle: '18fe',
};

/** A record of one segment: the program, and then noise. */
export function part(...pieces) {
  const program = bytesOf(pieces.join(''));
  return cpcRecord(
    0x16,
    [
      ...program,
      ...noise(
        256,
        program.reduce((sum, value) => sum + value),
      ).subarray(program.length),
    ],
    500,
  );
}
