// Chooses how the cartridge gives way to a program, so that it does the least harm.
import { layout } from '../../formats/cpc/directory.js';
import type { Handover } from '../../formats/cpc/record.js';
import type { CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { isUnderRom, ramIndex } from '../../mappers/cpc/mappers.js';
import type { Entry } from '../../model/cart.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import { addressesFrom, landingAddresses, TAIL_SIZE } from './ending.js';

/** By index into RAM: whether the program reads what the snapshot holds there. */
export type RamTest = (index: number) => boolean;

/** A tail goes in the middle of a run of equal bytes that has at least this length. */
const LONG_RUN = 4 * TAIL_SIZE;

const belowStack = ({ registers }: CpcSnapshot, length: number): number => (registers.sp - length) & 0xffff;

/** With the ROMs as the program had them. */
function readsAsRam({ chips }: CpcSnapshot, address: number, length: number): boolean {
  return !addressesFrom(address, length).some((at) => isUnderRom(chips.rmr, at));
}

function isReliedOn({ chips }: CpcSnapshot, reliesOn: RamTest, address: number, length: number): boolean {
  return addressesFrom(address, length).some((at) => reliesOn(ramIndex(chips.ramConfig, at)));
}

/** The middles of long runs below the window, longest first. */
function longRuns({ ram, chips }: CpcSnapshot): number[] {
  const byteAt = (address: number): number => ram[ramIndex(chips.ramConfig, address)];
  const runs: { middle: number; length: number }[] = [];
  for (let start = 0, end = 1; end <= layout.WINDOW; end++) {
    if (end % BANK_SIZE !== 0 && byteAt(end) === byteAt(start)) continue;
    if (end - start >= LONG_RUN) runs.push({ middle: (start + end - TAIL_SIZE) >> 1, length: end - start });
    start = end;
  }
  return runs.sort((a, b) => b.length - a.length).map(({ middle }) => middle);
}

function givenTail(snapshot: CpcSnapshot, address: number, { path }: Entry): Handover {
  if (readsAsRam(snapshot, address, TAIL_SIZE)) return { exit: 'tail', address };
  const message = `the ${TAIL_SIZE} bytes from ${hex(address)} cannot be run as RAM at the hand-over`;
  const hint = 'choose an address that is under no ROM that the snapshot has on';
  throw new InputError('bad-stub', message, hint, [...path, 'stub']);
}

/** For a CPR. Below SP is free, unless the trial shows that SP points into data. */
export function chooseTail(snapshot: CpcSnapshot, reliesOn: RamTest, entry: Entry, problems: Problem[]): Handover {
  if (entry.stub !== undefined) return givenTail(snapshot, entry.stub, entry);
  const isFree = (address: number): boolean =>
    readsAsRam(snapshot, address, TAIL_SIZE) && !isReliedOn(snapshot, reliesOn, address, TAIL_SIZE);
  const usual = belowStack(snapshot, TAIL_SIZE);
  const good = isFree(usual) ? usual : longRuns(snapshot).find(isFree);
  if (good !== undefined) return { exit: 'tail', address: good };

  let address = layout.WINDOW - TAIL_SIZE;
  while (address > BANK_SIZE && !isFree(address)) address--;
  const message = `there is no room below the stack, so the ${TAIL_SIZE} bytes from ${hex(address)} are overwritten`;
  problems.push(warning('tail-place', message, 'if the program needs them, give a free address as `stub`'));
  return { exit: 'tail', address };
}

const canReturn = (snapshot: CpcSnapshot): boolean => readsAsRam(snapshot, belowStack(snapshot, 2), 2);

/** Zone 1 must hold BASIC beforehand, but zone 0 gets the OS only as the cartridge leaves. */
const landsInZone0 = (snapshot: CpcSnapshot): boolean =>
  landingAddresses(snapshot).every((address) => (address >> 14) % 2 === 0);

/** Whether a Dandanator can resume the program with its zones standing in for the firmware. */
export function canLeaveRomsIn(snapshot: CpcSnapshot): boolean {
  return canReturn(snapshot) || landsInZone0(snapshot);
}

/** For a Dandanator. A return is the usual way, which every emulator knows. */
export function chooseExit(snapshot: CpcSnapshot, reliesOn: RamTest, usesRoms: boolean, problems: Problem[]): Handover {
  const address = belowStack(snapshot, 2);
  if (canReturn(snapshot) && !isReliedOn(snapshot, reliesOn, address, 2)) return { exit: 'return', address };
  if (!usesRoms || landsInZone0(snapshot)) return { exit: 'landing', address };
  const message = `the program reads the 2 bytes at ${hex(address)}, which are overwritten`;
  problems.push(warning('stack-data', message, 'take the snapshot at another moment'));
  return { exit: 'return', address };
}
