// An Atari on the workbench: started, idle, and ready to be given a few instructions or an OS call.

import { Atari, type AtariOptions, type Disk } from '../../../src/machines/atari/atari.js';
import { createCartridge } from '../../../src/mappers/atari/create.js';
import { mapperOf } from '../../../src/mappers/atari/types.js';
import { ascii, noise } from '../../../src/model/bytes.js';
import { word } from '../../support/code-bytes.js';

export const [CART_START, CART_INIT] = [0xa100, 0xa200];
export const CODE = 0x3000;
export { word };
export const store = (address: number, value: number) => [0xa9, value, 0x8d, ...word(address)];
export const jump = (address: number) => [0x4c, ...word(address)];

/** A 128K MaxFlash cartridge: $D500 + n selects a bank, $D510 switches it off. Each bank starts and waits. */
export function cartridge(flags = 0x04) {
  const rom = new Uint8Array(0x20000);
  for (let bank = 0; bank < 16; bank++) {
    rom.set(jump(CART_START), bank * 0x2000 + 0x100);
    rom.set([0x60], bank * 0x2000 + 0x200);
    rom.set([bank, ...word(CART_START), 0, flags, ...word(CART_INIT)], bank * 0x2000 + 0x1ff9);
  }
  return createCartridge(mapperOf(41), rom);
}

export function started(options: AtariOptions = {}) {
  const atari = new Atari({ cartridge: cartridge(), ...options });
  if (atari.runUntil(CART_START, 100) === undefined) throw new Error('the cartridge did not start');
  return atari;
}

/** Sets the CPU going on `code`, which is followed by an endless loop. Gives the loop's address. */
export function begin(atari: Atari, code: number[]) {
  atari.poke(CODE, [...code, ...jump(CODE + code.length)]);
  atari.cpu.pc = CODE;
  return CODE + code.length;
}

export function execute(atari: Atari, code: number[], withinFrames = 300) {
  if (atari.runUntil(begin(atari, code), withinFrames) === undefined) {
    throw new Error(atari.stop?.message ?? `still running at ${atari.cpu.pc.toString(16)}`);
  }
  return atari.cpu;
}

export function call(atari: Atari, address: number, { a = 0, x = 0, y = 0 } = {}) {
  return execute(atari, [0xa9, a, 0xa2, x, 0xa0, y, 0x20, ...word(address)]);
}

export const BUFFER = 0x3400;

/** Fills in an IOCB, and gives the code that calls CIO with it. */
export function cioCode(
  atari: Atari,
  channel: number,
  command: number,
  { text = '', length = text.length, aux = [] as number[] } = {},
) {
  const iocb = 0x340 + 16 * channel;
  atari.poke(BUFFER, ascii(text));
  atari.poke(iocb + 2, command);
  atari.poke(iocb + 4, word(BUFFER));
  atari.poke(iocb + 8, [...word(length), ...aux]);
  return [0xa2, 16 * channel, 0x20, 0x56, 0xe4];
}

/** Gives the status. */
export function cio(atari: Atari, ...request: [number, number, Parameters<typeof cioCode>[3]?]) {
  return execute(atari, cioCode(atari, ...request)).y;
}

/** Noise, with a boot sector that loads three sectors at $0700 and goes on to $0710 by way of DOSVEC. */
export function bootDisk(sectorSize: 128 | 256 = 128): Disk {
  const boot = noise(128, 1);
  boot.set([0, 3, 0x00, 0x07, 0x0f, 0x07, 0xa9, 0x10, 0x85, 0x0a, 0xa9, 0x07, 0x85, 0x0b, 0x18, 0x60, ...jump(0x710)]);
  return { sectorSize, sectorCount: 720, read: (sector) => (sector === 1 ? boot : noise(sectorSize, sector)) };
}
