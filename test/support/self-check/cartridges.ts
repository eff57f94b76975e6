// A cartridge of each type that visits all its banks and checks what it sees.
// The scripts come from the CAR documentation and not from src/mappers, so that the two can disagree.
import { readFileSync } from 'node:fs';
import { writeCar } from '../../../src/formats/atari/car.js';

const [LOOK, READ, WRITE, END] = [0, 1, 2, 3];
const [RAM, ANY] = [-1, -2];
const [TEXT, PAGE_NUMBER, SCRIPT] = [0xfdc, 0xff0, 0xff2];

/** What to do at $D500 + `low`, and the ROM's 4K pages that must then show at $8000, $9000, $A000 and $B000. */
type Step = [action: number, low: number, value: number, pages: number[]];

const bank = (number?: number) => (number === undefined ? [RAM, RAM] : [2 * number, 2 * number + 1]);
const left = (number: number) => [...bank(), ...bank(number)];
const both = (number: number) => [...bank(2 * number), ...bank(2 * number + 1)];
const OFF = [RAM, RAM, RAM, RAM];
const look = (pages: number[]): Step => [LOOK, 0, 0, pages];
const write = (value: number, pages: number[]): Step => [WRITE, 0, value, pages];
/** Only the address counts, so every other access is a read. */
const touch = (low: number, pages: number[]): Step => [low & 1 ? READ : WRITE, low, 0x5a, pages];
const each = (count: number, step: (number: number) => Step) => Array.from({ length: count }, (_, n) => step(n));

const byAddress = (banks: number, off: number, first = 0) => [
  look(left(first)),
  ...each(banks, (n) => touch(n, left(n))),
  touch(off, OFF),
  touch(0, left(0)),
];
const downFrom = (base: number) => [
  look(left(0)),
  ...each(8, (n) => touch(base + 7 - n, left(n))),
  touch(base + 8, OFF),
];
const xegs = (banks: number, first = 0) => each(banks, (n) => write(first + n, [...bank(n), ...bank(banks - 1)]));
const mega = (banks: number) => [look(both(0)), ...each(banks, (n) => write(n, both(n))), write(0x80, OFF)];
const sic = (banks: number) => [
  look(left(1)),
  ...each(banks, (n) => write(0x20 + n, both(n))),
  write(0x61, [...bank(2), ...bank()]),
  write(0x40, OFF),
];
const atrax = [look(left(0)), ...each(16, (n) => write(n, left(n))), write(0x80, OFF)];
const oss = (pieces: Record<number, number>) => [
  ...Object.entries(pieces).map(([low, piece]) => touch(Number(low), [RAM, RAM, piece, 0])),
  touch(8, OFF),
];
const sizes = (types: number[], smallest: number, steps: (kilobytes: number) => Step[]) =>
  types.map((type, n) => [type, [smallest << n, steps(smallest << n)]] as const);

/** By CAR type: the size in K, and the script. */
const scripts = new Map<number, readonly [number, Step[]]>([
  [57, [2, [look([RAM, RAM, ANY, 0])]]],
  [58, [4, [look([RAM, RAM, ANY, 0])]]],
  [1, [8, [look(left(0))]]],
  [2, [16, [look(both(0))]]],
  [40, [16, [look(both(0)), write(0, OFF)]]],
  [15, [16, oss({ 0: 1, 1: 3, 9: 2 })]],
  [44, [8, oss({ 0: 1, 1: 1, 9: 0 })]],
  [22, [32, byAddress(4, 8)]],
  [8, [64, byAddress(8, 8)]],
  [9, [64, downFrom(0x70)]],
  [10, [64, downFrom(0xd0)]],
  [11, [64, downFrom(0xe0)]],
  [17, [128, atrax]],
  [68, [128, atrax]],
  [50, [64, byAddress(8, 0x10)]],
  [51, [128, byAddress(16, 0x10)]],
  [41, [128, byAddress(16, 0x10)]],
  [42, [1024, byAddress(128, 0x80, 127)]],
  [75, [1024, byAddress(128, 0x80)]],
  ...sizes([104, 105, 106, 107, 108, 109, 110, 111], 8, (size) => byAddress(size / 8, 0x80)),
  ...sizes([12, 13, 14, 23, 24, 25], 32, (size) => xegs(size / 8)),
  [67, [64, xegs(8, 8)]],
  ...sizes([33, 34, 35, 36, 37, 38], 32, (size) => [...xegs(size / 8), write(0x80, OFF)]),
  ...sizes([26, 27, 28, 29, 30, 31, 32, 64], 16, (size) => mega(size / 16)),
  ...sizes([54, 55, 56], 128, (size) => sic(size / 16)),
  [61, [2048, [look(both(0)), ...each(128, (n) => touch(n, both(n))), touch(0x80, OFF)]]],
  [63, [4096, [look(both(254)), ...each(255, (n) => write(n, both(n))), write(0xff, OFF)]]],
]);

/** Every left-slot type that The!Cart can run. */
export const selfCheckingTypes = [...scripts.keys()];

/** What the cartridge shows when all was well. */
export const successText = (name: number | string) => `TYPE ${name} IS OK`;

/** Differs between types too, so that a neighbour's banks do not pass. */
const pageNumber = (salt: number, page: number) => (page < 0 ? page : (salt * 1031 + page) % 0xfe00);
const word = (value: number) => (value === ANY ? [0, 0xfe] : [value & 0xff, (value >> 8) & 0xff]);

function assemble(salt: number, kilobytes: number, steps: Step[], name: number | string) {
  const checker = readFileSync(new URL('checker.bin', import.meta.url));
  const script = steps.flatMap(([action, low, value, pages]) => [
    ...[action, low, value],
    ...pages.flatMap((page) => word(pageNumber(salt, page))),
  ]);
  const page = new Uint8Array(0x1000);
  const scriptStart = page.length - checker.length - script.length - 2;
  page.set([...script, END, 0, ...checker], scriptStart);
  page.set(word(0x2000 + scriptStart), SCRIPT);
  page.set(
    Buffer.from(`  ${successText(name)}`).map((code) => code - 32),
    TEXT,
  );
  const rom = new Uint8Array(Math.max(kilobytes * 1024, page.length));
  for (let at = 0; at < rom.length; at += page.length) {
    rom.set(page, at);
    rom.set(word(pageNumber(salt, at / page.length)), at + PAGE_NUMBER);
  }
  return rom.subarray(-kilobytes * 1024);
}

/** As the chip of an Atrax cartridge holds it: these are the ROM's pins for each line of the bus. */
function scrambled(rom: Uint8Array) {
  const wire = (value: number, pins: number[]) =>
    pins.reduce((sum, pin, line) => sum | (((value >> line) & 1) << pin), 0);
  const raw = new Uint8Array(rom.length);
  for (const [address, byte] of rom.entries()) {
    raw[wire(address, [5, 6, 7, 12, 0, 1, 2, 3, 4, 8, 10, 11, 9, 13, 14, 15, 16])] = wire(
      byte,
      [5, 6, 2, 4, 0, 1, 7, 3],
    );
  }
  return raw;
}

export function selfCheckingRom(type: number) {
  const rom = assemble(type, ...scripts.get(type), type);
  return type === 68 ? scrambled(rom) : rom;
}

export const selfCheckingCar = (type: number) => writeCar({ type, rom: selfCheckingRom(type) });

/** Two 8K ROMs for flexi mode. The left one checks both. */
export function selfCheckingPair() {
  const rom = assemble(21, 16, [look(both(0))], 'PAIR');
  return { left: rom.subarray(0x2000), right: rom.subarray(0, 0x2000) };
}

/** An 8K ROM that needs RAM at $8000. */
export const selfCheckingWithRam = () => assemble(200, 8, [look(left(0))], 'RAM');
