// Chooses how the cartridge gives way to a program, so that it does the least harm.
import { layout } from '../../formats/cpc/directory.js';
import type { Handover } from '../../formats/cpc/record.js';
import { BASE_RAM, type CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { isUnderRom, ramIndex } from '../../mappers/cpc/mappers.js';
import type { Entry } from '../../model/cart.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import type { Trace } from '../../verify/cpc/trace.js';
import { addressesFrom, LANDING_SIZE, TAIL_IN_RECORD, TAIL_SIZE } from './ending.js';

/** A tail goes in the middle of a run of equal bytes that has at least this length. */
const LONG_RUN = 4 * TAIL_SIZE;

/**
 * A tail must read as RAM once the ROMs are as the program had them. In the window, its first instruction is still
 * read from the cartridge, so the record has to end there, and needs room before it.
 */
function canHoldTail({ chips }: CpcSnapshot, address: number): boolean {
  const last = address + TAIL_SIZE - 1;
  if (address < 0 || last >= BASE_RAM || isUnderRom(chips.rmr, address) || isUnderRom(chips.rmr, last)) return false;
  return last < layout.WINDOW || address >= layout.WINDOW + TAIL_IN_RECORD;
}

function isReliedOn({ chips }: CpcSnapshot, trace: Trace, address: number, length: number): boolean {
  return addressesFrom(address, length).some((at) => trace.reliesOn(ramIndex(chips.ramConfig, at)));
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
  if (canHoldTail(snapshot, address)) return { exit: 'tail', address };
  const message = `the ${TAIL_SIZE} bytes from ${hex(address)} cannot be run as RAM at the hand-over`;
  const range = `${hex(layout.WINDOW - TAIL_SIZE + 1)} to ${hex(layout.WINDOW + TAIL_IN_RECORD - 1)}`;
  const hint = `choose an address that is under no ROM that the snapshot has on, and not from ${range}`;
  throw new InputError('bad-stub', message, hint, [...path, 'stub']);
}

/** For a CPR. Below SP is free, unless the trial shows that SP points into data. */
export function chooseTail(snapshot: CpcSnapshot, trace: Trace, entry: Entry, problems: Problem[]): Handover {
  if (entry.stub !== undefined) return givenTail(snapshot, entry.stub, entry);
  const isFree = (address: number): boolean =>
    canHoldTail(snapshot, address) && !isReliedOn(snapshot, trace, address, TAIL_SIZE);
  const belowStack = (snapshot.registers.sp || BASE_RAM) - TAIL_SIZE;
  const good = isFree(belowStack) ? belowStack : longRuns(snapshot).find(isFree);
  if (good !== undefined) return { exit: 'tail', address: good };

  let address = layout.WINDOW - TAIL_SIZE;
  while (address > BANK_SIZE && !isFree(address)) address--;
  const message = `there is no room below the stack, so the ${TAIL_SIZE} bytes from ${hex(address)} are overwritten`;
  problems.push(warning('tail-place', message, 'if the program needs them, give a free address as `stub`'));
  return { exit: 'tail', address };
}

/** For a Dandanator. A landing takes both zones, so it is not to be had while they stand in for the firmware. */
export function chooseExit(snapshot: CpcSnapshot, trace: Trace, zonesStay: boolean, problems: Problem[]): Handover {
  const { registers, chips } = snapshot;
  const address = (registers.sp - 2) & 0xffff;
  const canReturn = !addressesFrom(address, 2).some((at) => isUnderRom(chips.rmr, at));
  const canLand = !zonesStay && ((registers.pc - 1) & 0xffff) % BANK_SIZE >= LANDING_SIZE - 1;
  const holdsData = isReliedOn(snapshot, trace, address, 2);
  if (canLand && (!canReturn || holdsData)) return { exit: 'landing', address };
  const hint = 'take the snapshot at another moment';
  if (!canReturn) {
    const message = `the stack (SP is ${hex(registers.sp)}) lies under a ROM that is on, so the program cannot be resumed`;
    throw new InputError('stack-under-rom', message, hint);
  }
  if (holdsData) {
    problems.push(
      warning('stack-data', `the program reads the 2 bytes at ${hex(address)}, which are overwritten`, hint),
    );
  }
  return { exit: 'return', address };
}
