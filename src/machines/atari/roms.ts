// The system ROMs: the user's, or our own OS and a stand-in for BASIC.
import { OS_START, osRom, osSymbols } from '../../firmware/atari/os/rom.js';
import { readWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';
import { PAGE_SIZE } from '../mos6502/cpu.js';

export { OS_START };
export const BASIC_START = 0xa000;
const BASIC_SIZE = 0x2000;
const OS_SIZE = 0x4000;

export interface SystemRoms {
  os: Uint8Array;
  osPages: readonly Uint8Array[];
  basicPages: readonly Uint8Array[];
  ownOs: boolean;
  hasBasic: boolean;
  /** The routine behind SYSVBV. */
  verticalBlank: number;
}

/** Takes BASIC's room and, like BASIC, lets a disk boot and then asks to be started. All it does then is wait. */
export function basicStandIn(): Uint8Array {
  const rom = new Uint8Array(BASIC_SIZE).fill(0x02); // jams the CPU
  rom.set([0x4c, 0x00, 0xa0, 0x60]); // start: JMP start; init: RTS
  rom.set([0x00, 0xa0, 0x00, 0x05, 0x03, 0xa0], BASIC_SIZE - 6);
  return rom;
}

function pagesOf(rom: Uint8Array, size: number, key: 'os' | 'basic'): Uint8Array[] {
  if (rom.length !== size) {
    const message = `the ${key.toUpperCase()} ROM has ${byteCount(rom.length)}, but that of an Atari XL or XE has ${byteCount(size)}`;
    throw new InputError('bad-system-rom', message, 'use a plain dump of the ROM, with no header', ['roms', key]);
  }
  // Plain arrays, even of a Buffer: the CPU is fastest when all its pages are of one class.
  return Array.from(
    { length: size / PAGE_SIZE },
    (_, page) => new Uint8Array(rom.buffer, rom.byteOffset + page * PAGE_SIZE, PAGE_SIZE),
  );
}

export function systemRoms(userOs: Uint8Array | undefined, basic: Uint8Array | undefined): SystemRoms {
  const os = userOs ?? osRom();
  return {
    os,
    osPages: pagesOf(os, OS_SIZE, 'os'),
    basicPages: pagesOf(basic ?? basicStandIn(), BASIC_SIZE, 'basic'),
    ownOs: !userOs,
    hasBasic: basic !== undefined,
    verticalBlank: readWord(os, osSymbols.SYSVBV + 1 - OS_START),
  };
}
