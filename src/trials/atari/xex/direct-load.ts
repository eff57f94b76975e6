// The direct load: an Atari with no cartridge has booted a disk, and an executable's segments appear in its memory
// by magic. None of our firmware takes part.

import type { LoadPlan } from '../../../formats/atari/stored-xex.js';
import { INITAD, RUNAD, type Segment } from '../../../formats/atari/xex.js';
import * as at from '../../../machines/atari/addresses.js';
import { Atari, type Disk } from '../../../machines/atari/atari.js';
import { ascii, sameBytes, wordBytes } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import { InputError } from '../../../model/problem.js';
import { type Model, modelName, usualModel } from '../model.js';

export type ReferenceSetup = Pick<LoadPlan, 'basic' | 'ramTop' | 'memLo' | 'stack'>;

/** Nothing is mapped here, so no program runs into it by itself. */
const RETURN_TRAP = 0xd7f0;
const BOOT_ADDRESS = 0x700;
const BOOT_HEADER_SIZE = 6;
const BOOT_FRAMES = 1000;
const EDITOR_FRAMES = 50;
const [CIO_OPEN, CIO_CLOSE, READ_AND_WRITE] = [3, 12, 12];
const JMP = 0x4c;
const [CARRY, DECIMAL] = [0x01, 0x08];
export const INTERRUPTS_OFF = 0x04;

/** One sector, which boots and does nothing. */
const bootDisk: Disk = {
  sectorSize: 128,
  sectorCount: 720,
  read: () =>
    Uint8Array.from(
      { length: 128 },
      (_, index) => [0, 1, ...wordBytes(BOOT_ADDRESS), ...wordBytes(at.KNOWN_RTS)][index],
    ),
};

function pushReturn({ cpu }: Atari, address: number): void {
  cpu.push((address - 1) >> 8);
  cpu.push((address - 1) & 0xff);
}

function editorCommand(atari: Atari, command: number): void {
  atari.poke(at.ICCOM, command);
  pushReturn(atari, RETURN_TRAP);
  Object.assign(atari.cpu, { pc: at.CIOV, x: 0 });
  atari.runUntil(RETURN_TRAP, EDITOR_FRAMES);
}

function boot({ os, basic: basicRom }: SystemRoms, { ramSize, tv, basic }: Model): Atari {
  const atari = new Atari({ os: os?.bytes, basic: basicRom?.bytes, disk: bootDisk, ramSize, tv });
  if (!basic) atari.hold('OPTION');
  if (atari.runUntil(BOOT_ADDRESS + BOOT_HEADER_SIZE, BOOT_FRAMES) === undefined) {
    const why = atari.stop ? `: ${atari.stop.message}` : '';
    throw new InputError('bad-os', `the OS ROM does not boot a disk${why}`, 'give an XL/XE OS', ['roms', 'os']);
  }
  atari.release();
  atari.disk = undefined;
  atari.poke(at.OS_RAM_END, new Uint8Array(BOOT_ADDRESS + BOOT_HEADER_SIZE - at.OS_RAM_END));
  atari.poke(at.DOSVEC - 1, [1, ...wordBytes(at.COLDSV)]); // BOOT? lies just before
  atari.poke(at.COLDST, 0);
  return atari;
}

/** The machines that were booted with the last ROMs, since the entries of a cart want the same few. */
let booted: { roms: SystemRoms; machines: Map<string, Atari> } | undefined;

function bootedAtari(roms: SystemRoms, model: Model): Atari {
  const same = (key: 'os' | 'basic'): boolean => {
    const [known, wanted] = [booted?.roms[key]?.bytes, roms[key]?.bytes];
    return known && wanted ? sameBytes(known, wanted) : known === wanted;
  };
  if (!booted || !same('os') || !same('basic')) booted = { roms, machines: new Map() };
  const atari = booted.machines.get(modelName(model)) ?? boot(roms, model);
  booted.machines.set(modelName(model), atari);
  return atari.clone();
}

function moveScreenBelow(atari: Atari, ramTop: number): void {
  atari.poke(at.RAMTOP, ramTop);
  atari.poke(at.RAMSIZ, ramTop);
  editorCommand(atari, CIO_CLOSE);
  atari.poke(at.STACK_PAGE, ascii('E:'));
  atari.poke(at.ICBAL, wordBytes(at.STACK_PAGE));
  atari.poke(at.ICAX1, READ_AND_WRITE);
  editorCommand(atari, CIO_OPEN);
  atari.poke(at.STACK_PAGE, [0, 0]);
}

/** The machine just before the first segment. A file that sets no RUNAD starts at that segment's address. */
export function startReference(
  setup: ReferenceSetup,
  segments: readonly Segment[],
  roms: SystemRoms,
  computer: Omit<Model, 'basic'> = usualModel,
): Atari {
  const atari = bootedAtari(roms, { ...computer, basic: setup.basic });
  if (atari.peek(at.RAMTOP) !== setup.ramTop) moveScreenBelow(atari, setup.ramTop);
  atari.poke(at.MEMLO, wordBytes(setup.memLo));
  atari.poke(RUNAD, wordBytes(segments[0].address));
  atari.cpu.s = setup.stack;
  pushReturn(atari, at.COLDSV);
  return atari;
}

/** Puts the CPU in a loop on the stack, and gives its address. */
export function startIdling({ cpu }: Atari): number {
  const loop = at.STACK_PAGE + ((cpu.s - 2) & 0xff);
  for (const byte of [JMP, ...wordBytes(loop)].reverse()) cpu.push(byte);
  cpu.pc = loop;
  return loop;
}

/** Lets one vertical blank happen while the CPU idles. */
export function idleForFrame(atari: Atari): void {
  const { s } = atari.cpu;
  const loop = startIdling(atari);
  atari.run(1);
  atari.runUntil(loop, 2); // a handler may be running
  atari.cpu.s = s;
}

/** The same with IRQs on, as disk I/O would have it. With the OS off, only the program knows whether they are safe. */
export function passFrame(atari: Atari): void {
  if (atari.portb & at.PORTB_OS) atari.cpu.p &= ~INTERRUPTS_OFF;
  idleForFrame(atari);
}

/** Leaves the machine at the first instruction of INITAD or RUNAD, with the registers that DOS gives them. */
export function enterVector(atari: Atari, vector: typeof INITAD | typeof RUNAD): void {
  if (vector === INITAD) pushReturn(atari, RETURN_TRAP);
  const [x, y] = vector === INITAD ? [0x10, 1] : [0x20, 3];
  Object.assign(atari.cpu, { pc: atari.peekWord(vector), x, y, p: (atari.cpu.p | CARRY) & ~DECIMAL });
}

/** For a machine at the first instruction of a subroutine. */
export function returnAddress(atari: Atari): number {
  return (atari.peekWord(at.STACK_PAGE + atari.cpu.s + 1) + 1) & 0xffff;
}

/** Returns at once from the INIT that the machine has just entered, with interrupts off since it would have set them up. */
export function skipInit(atari: Atari): void {
  atari.poke(at.NMIEN, 0);
  atari.poke(at.IRQEN, 0);
  atari.cpu.pc = returnAddress(atari);
  atari.cpu.s = (atari.cpu.s + 2) & 0xff;
}
