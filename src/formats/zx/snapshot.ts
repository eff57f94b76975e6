// A Spectrum's state, whichever file format it came in.
import { concat, readWord } from '../../model/bytes.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { byteCount, KB } from '../../model/units.js';
import type { AyState } from '../ay-state.js';
import type { Z80Registers } from '../z80-registers.js';

export const BANK_SIZE = 16 * KB;
export const RAM_START = 0x4000;
export const ALL_BANKS: readonly number[] = [0, 1, 2, 3, 4, 5, 6, 7];
/** The banks of a 48K machine, in the order of their addresses. */
export const MAIN_BANKS: readonly number[] = [5, 2, 0];

// The bits of port $7FFD.
export const TOP_BANK = 0x07;
export const SHADOW_SCREEN = 0x08;
export const ROM_48_BASIC = 0x10;
export const PAGING_LOCKED = 0x20;
/** Makes a 128K machine a 48K one. Some 48K games write to the port by accident. */
export const PAGING_48K = ROM_48_BASIC | PAGING_LOCKED;

/** The system variable that points at BASIC's channels, and its value without Interface 1. */
const [CHANS, PLAIN_CHANNELS] = [0x5c4f, 0x5cb6];

/** RAM, in K. */
export type ZxMemory = 16 | 48 | 128;

export interface ZxSnapshot {
  memory: ZxMemory;
  registers: Z80Registers;
  border: number;
  port7ffd: number;
  ay?: AyState;
  /** Always eight banks; those that the machine lacks are zero. */
  ram: Uint8Array;
}

export interface SnapshotFile {
  snapshot: ZxSnapshot;
  /** The format with its version: "Z80 version 3". */
  format: string;
  /** What it was taken on: "128K", "Pentagon". */
  machine: string;
  warnings: Problem[];
}

export function emptyRam(): Uint8Array {
  return new Uint8Array(ALL_BANKS.length * BANK_SIZE);
}

export function banksOf(memory: ZxMemory): readonly number[] {
  return memory === 128 ? ALL_BANKS : MAIN_BANKS;
}

export function bankOf(ram: Uint8Array, bank: number): Uint8Array {
  return ram.subarray(bank * BANK_SIZE, (bank + 1) * BANK_SIZE);
}

export function joinBanks(ram: Uint8Array, banks: readonly number[]): Uint8Array {
  return concat(banks.map((bank) => bankOf(ram, bank)));
}

export function fillBanks(ram: Uint8Array, banks: readonly number[], bytes: Uint8Array): void {
  for (const [index, bank] of banks.entries()) ram.set(bankOf(bytes, index), bank * BANK_SIZE);
}

/** Where an address from $4000 up lies in `ram`. */
export function ramOffset(address: number, port7ffd: number): number {
  const bank = address >= 0xc000 ? port7ffd & TOP_BANK : address >= 0x8000 ? 2 : 5;
  return bank * BANK_SIZE + (address & (BANK_SIZE - 1));
}

/** Whether it was saved on a 128K machine that had been locked into being a 48K one. */
export function isLockedTo48K({ memory, port7ffd }: ZxSnapshot): boolean {
  return memory === 128 && (port7ffd & (PAGING_48K | SHADOW_SCREEN)) === PAGING_48K;
}

/** The 48K that a 128K machine has paged in, with the paging locked. An AY that is in use keeps its state. */
export function as48K({ registers, border, port7ffd, ay, ram }: ZxSnapshot): ZxSnapshot {
  const kept = emptyRam();
  fillBanks(kept, MAIN_BANKS, joinBanks(ram, [5, 2, port7ffd & TOP_BANK]));
  return {
    memory: 48,
    registers,
    border,
    port7ffd: PAGING_48K,
    ay: ay?.registers.some(Boolean) ? ay : undefined,
    ram: kept,
  };
}

/** Some emulators write $FF throughout where they have no AY state. */
export function readAy(bytes: Uint8Array, at: number): AyState | undefined {
  const state = bytes.subarray(at, at + 17);
  if (state.every((byte) => byte === 0xff)) return undefined;
  return { selected: state[0] & 15, registers: Uint8Array.from(state.subarray(1)) };
}

export function readInterruptMode(byte: number, warnings: Problem[]): number {
  if ((byte & 3) < 3) return byte & 3;
  const hint = 'if the program misbehaves, save the snapshot again with another emulator';
  warnings.push(warning('bad-interrupt-mode', 'it gives interrupt mode 3, which does not exist; 1 is used', hint));
  return 1;
}

export function damagedSnapshot(message: string): InputError {
  return new InputError('bad-snapshot', message, 'copy or download the file again, or save a new snapshot');
}

export function needBytes(file: Uint8Array, length: number, part: string): void {
  if (file.length >= length) return;
  throw damagedSnapshot(`the snapshot is cut short: ${part} lacks ${byteCount(length - file.length)}`);
}

export function needBanks(found: ReadonlySet<number>, memory: ZxMemory): void {
  const missing = (memory === 16 ? [5] : banksOf(memory)).filter((bank) => !found.has(bank));
  if (missing.length === 0) return;
  throw damagedSnapshot(`the snapshot is cut short: of its ${memory}K, RAM bank ${missing.join(', ')} is missing`);
}

export function unsupportedHardware(what: string): InputError {
  return new InputError(
    'unsupported-hardware',
    `the snapshot needs ${what}, which the cartridge cannot provide`,
    'run the program in an emulator set to a plain 48K or 128K Spectrum, and save a snapshot there',
  );
}

/**
 * Emulators leave Interface 1's "paged in" flag standing. Its ROM really shows only while the CPU is below $4000, and by
 * then that ROM has moved BASIC's channels up, to make room for its own variables.
 */
export function refuseInterface1({ registers, ram }: Pick<ZxSnapshot, 'registers' | 'ram'>): void {
  const hasMovedChannels = readWord(ram, ramOffset(CHANS, 0)) !== PLAIN_CHANNELS;
  if (registers.pc < RAM_START && hasMovedChannels) throw unsupportedHardware("Interface 1's ROM");
}

/** A +2A or +3 can put RAM where the cartridge is. */
export function refuseAllRam(port1ffd: number): void {
  if (port1ffd & 1) throw unsupportedHardware('the all-RAM mode of a +2A or +3');
}
