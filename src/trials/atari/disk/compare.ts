// Presses the keys of a disk's run at home again on the cartridge, and finds where the two runs part.
import type { DiskSet } from '../../../formats/atari/stored-disk.js';
import type { Atari, Key } from '../../../machines/atari/atari.js';
import { isCrash } from '../../../machines/atari/rules.js';
import type { Incident } from '../../../machines/computer.js';
import type { SystemRoms } from '../../../model/cart.js';
import type { Branch, Moment } from '../../probe.js';
import { replay } from '../../replay.js';
import { bootFromCartridge, type CartridgeProbe } from './cartridge-drive.js';
import { type SectorId, sectorOf } from './disk-box.js';
import { type DiskBranch, type DiskPlaythrough, distinctBranches, rerun } from './home.js';
import type { HomeProbe, HomeSetup } from './home-drive.js';

export interface Comparison {
  /** The first branch on which the cartridge does not do as the drive did, with that as its incident. */
  departure?: Branch<Key>;
  /** The branches on which it could not write as it would at home. */
  wantsToWrite: DiskBranch[];
  /** The cartridge's run at the end of each branch that was replayed. */
  ends: CartridgeProbe[];
}

/** A program that picks one of two files at random picks the same in all of these once in 256 times. */
const OTHER_RUNS = 8;
const DELAY_STEP = 1009;
const HASTE_STEP = 0.03;
/** Interrupts go on while the cartridge loads, so a program that counts them gets further in the same time. */
const LATER_FRAMES = 100;

/** How many reads two runs share from the start. */
function sharedReads(a: readonly SectorId[], b: Iterable<SectorId>): number {
  const other = [...b];
  const differs = a.findIndex((id, at) => id !== other[at]);
  return differs < 0 ? a.length : differs;
}

/** Whether something also happens from a drive, with other timing and so other random numbers. */
function happensByChance(setup: HomeSetup, branch: DiskBranch, happens: (other: HomeProbe) => boolean): boolean {
  return Array.from({ length: OTHER_RUNS }, (_, index) => index + 1).some((step) => {
    const scale = 1 + (step % 2 ? step : -step) * HASTE_STEP;
    const scaled = <T extends Moment>(moment: T): T => ({ ...moment, wait: Math.round(moment.wait * scale) });
    const end = { ...branch.end, wait: branch.end.wait + LATER_FRAMES };
    return happens(
      rerun({ ...setup, delay: step * DELAY_STEP }, { ...branch, presses: branch.presses.map(scaled), end }),
    );
  });
}

/** Some programs ask the drive whether they could write, and go another way if not. */
function mindsProtection(setup: HomeSetup, home: DiskBranch, { stop, attachment }: CartridgeProbe): boolean {
  if (attachment.box.takesWrites || stop?.kind === 'departure') return false;
  const other = rerun({ ...setup, isProtected: true }, home);
  return sharedReads(home.reads, other.attachment.box.reads) < home.reads.length || (!!other.stop && !home.stopped);
}

/** Why the cartridge's run does not match, if it does not. After a write that it refused, it cannot. */
function difference(setup: HomeSetup, home: DiskBranch, { stop, attachment }: CartridgeProbe): string | undefined {
  // A menu may load a data file as a program. Where that wrecks the computer, the last request does not matter.
  const isWrecked = home.presses.length > 0 && home.incidents.some(isCrash);
  if (isWrecked && sharedReads(home.reads, attachment.box.reads) >= home.reads.length - 1) return undefined;
  if (stop?.kind === 'departure') return stop.message;
  if (attachment.missedSwap || attachment.isFull) return undefined;
  const { reads, takesWrites, readsBeforeWrite } = attachment.box;
  const expected = takesWrites ? home.reads : home.reads.slice(0, home.readsBeforeWrite);
  const isExcused = !takesWrites && (home.readsBeforeWrite ?? readsBeforeWrite) !== undefined;
  const byChance = (happens: (other: HomeProbe) => boolean): boolean => happensByChance(setup, home, happens);
  if (stop && !home.stopped && !isExcused && !byChance((other) => other.stop !== undefined)) return stop.message;
  const shared = sharedReads(expected, reads);
  if (shared === expected.length) return undefined;
  if (byChance((other) => sharedReads(expected, other.attachment.box.reads) <= shared)) return undefined;
  const other = [...reads].at(shared);
  const instead = stop?.message ?? (other === undefined ? 'it stops loading' : `it reads sector ${sectorOf(other)}`);
  return `where it reads sector ${sectorOf(expected[shared])} from a drive, ${instead}`;
}

function departing(branch: Branch<Key>, message: string): Branch<Key> {
  const hint = 'another `method` or `stub` may serve it';
  const incident: Incident = { kind: 'departure', message, hint };
  return { ...branch, incidents: [{ ...incident, frame: 0 }] };
}

/** `atari` is about to start the entry. */
export function compareWithHome(atari: Atari, set: DiskSet, home: DiskPlaythrough, roms: SystemRoms): Comparison {
  const start = bootFromCartridge(atari, set);
  if (typeof start === 'string') return { departure: departing(home.branches[0], start), wantsToWrite: [], ends: [] };
  const { takesWrites } = start.attachment.box;
  const setup = { disks: set.disks, model: home.model, roms };
  const isRefused = ({ readsBeforeWrite }: DiskBranch): boolean => !takesWrites && readsBeforeWrite !== undefined;
  const found: Comparison = { wantsToWrite: home.branches.filter(isRefused), ends: [] };
  for (const { home: branch, probe } of replay<Key, CartridgeProbe>(start, distinctBranches(home.branches))) {
    const expected = branch as DiskBranch;
    found.ends.push(probe);
    const why = difference(setup, expected, probe);
    const { stubLoss, box } = probe.attachment;
    const isWant = why !== undefined && mindsProtection(setup, expected, probe);
    if (why && !isWant) return { ...found, departure: departing(branch, stubLoss ? `${stubLoss}, and ${why}` : why) };
    if (isWant || probe.attachment.isFull || (!takesWrites && box.readsBeforeWrite !== undefined))
      found.wantsToWrite.push(expected);
    // The keys that follow were chosen for a screen that this run has not come to.
    const isElsewhere = sharedReads(expected.reads, box.reads) < expected.reads.length;
    if (isElsewhere) probe.halt({ kind: 'beyond-model', message: 'it goes another way' });
  }
  return found;
}
