// Plays an entry's disks from a drive, and gives what a cartridge has to reproduce.
import { readBasic } from '../../../formats/atari/basic.js';
import type { Disk } from '../../../formats/atari/disk.js';
import { readDosFiles } from '../../../formats/atari/dos2.js';
import type { Key } from '../../../machines/atari/atari.js';
import { swapKeys } from '../../../machines/atari/keys.js';
import type { Incident } from '../../../machines/computer.js';
import { isFilledWith } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import type { Need } from '../../../model/needs.js';
import { attempt } from '../../../model/problem.js';
import { hex } from '../../../model/units.js';
import { furthestBranch, type Played, play } from '../../player.js';
import { type Branch, growsFrom } from '../../probe.js';
import { Recording } from '../../recording.js';
import { replay } from '../../replay.js';
import { feedsEditor } from '../basic.js';
import { type Given, leastMachine } from '../least-machine.js';
import type { Model } from '../model.js';
import { isBroken } from '../progress.js';
import { type SectorId, sectorOf } from './disk-box.js';
import { bootAtHome, bootError, type HomeProbe, type HomeSetup } from './home-drive.js';

export interface DiskBranch extends Branch<Key> {
  /** From the boot on. */
  reads: SectorId[];
  /** How many of them came before the first write, if there was one. */
  readsBeforeWrite?: number;
  /** Whether it turned to the drive, or touched $D5xx, after its last key. */
  involvesCartridge: boolean;
}

/** Plain data. */
export interface DiskPlaythrough {
  model: Model;
  needs: Need[];
  branches: DiskBranch[];
}

export interface HomeRun extends DiskPlaythrough {
  /** The computer and the drive at the end of each branch. */
  ends: HomeProbe[];
}

const MINUTE = 3000;
const SWAP_FRAMES = 4;
/** A program that has been given its next disk is only waiting for a key. */
const AFTER_SWAP = { alone: 50 };
const INTRODUCTION = { alone: 1000 };

const ownLoader = (from: number): Incident => ({
  kind: 'want',
  code: 'disk-cannot-work',
  message: `its loader drives the serial port itself (at ${hex(from)}), where a cartridge cannot answer`,
  hint: 'look for an executable, or a version that loads through the OS',
});

/** Where the program got furthest, puts in the next disk and plays on. */
function playNextDisk(played: Played<Key, HomeProbe>, disk: number): void {
  const latest = played.branches.filter((_, at) => played.ends[at].attachment.box.inDrive === disk - 1);
  const running = latest.filter(({ stopped }) => !stopped);
  if (running.length === 0) return;
  const before = running[furthestBranch(running)];
  const swap = new Recording<Key, HomeProbe>(played.ends[played.branches.indexOf(before)].clone());
  swap.press(swapKeys[disk], SWAP_FRAMES);
  swap.probe.incidents = [];
  const presses = [...before.presses, { ...swap.presses[0], ...before.end }];
  const { branches, ends } = play<Key, HomeProbe>(swap.probe, { budget: AFTER_SWAP });
  played.ends.push(...ends);
  for (const branch of branches) {
    played.branches.push({
      ...branch,
      presses: [...presses, ...branch.presses],
      frames: before.frames + branch.frames,
    });
  }
}

/** A key may start an introduction, after which the game itself is loaded. */
function watchFurthest({ branches, ends }: Played<Key, HomeProbe>): void {
  const keyed = branches.filter(({ presses, stopped }) => presses.length > 0 && !stopped);
  const at = branches.indexOf(keyed[furthestBranch(keyed)]);
  if (at < 0 || !ends[at].attachment.hasUnread) return;
  const { presses, frames, incidents, end, explored } = branches[at];
  const later = play<Key, HomeProbe>(ends[at].clone(), { budget: INTRODUCTION, keys: [] });
  const [branch] = later.branches;
  if (branch.end.loads === end.loads) return;
  branches[at] = {
    ...branch,
    presses,
    explored,
    frames: frames + branch.frames,
    incidents: [...incidents, ...branch.incidents],
  };
  ends[at] = later.ends[0];
}

function playAll(setup: HomeSetup, keys: readonly Key[] | undefined): Played<Key, HomeProbe> {
  const played = play<Key, HomeProbe>(bootAtHome(setup), { keys });
  if (keys) return played;
  watchFurthest(played);
  for (let disk = 1; disk < setup.disks.length; disk++) playNextDisk(played, disk);
  return played;
}

/** One way through the program again, at home. */
export function rerun(setup: HomeSetup, branch: Branch<Key>): HomeProbe {
  const [{ probe }] = replay<Key, HomeProbe>(bootAtHome(setup), [branch]);
  return probe;
}

/** Some fast loaders turn to the OS when their own serial code gets no answer. The others need a real drive. */
function serialWant(setup: HomeSetup, branch: Branch<Key>, { attachment: deaf }: HomeProbe): Incident | undefined {
  if (deaf.ownSerialCode === undefined) return undefined;
  if (deaf.programCalls === 0) return ownLoader(deaf.ownSerialCode);
  const { ownRead } = rerun({ ...setup, answersOwnSerialCode: true }, branch).attachment;
  if (!ownRead) return undefined;
  const goesOn = deaf.loads > ownRead.loads && [...deaf.box.reads].some((id) => sectorOf(id) === ownRead.sector);
  return goesOn ? undefined : ownLoader(ownRead.from);
}

export function diskBranch(branch: Branch<Key>, { attachment }: HomeProbe): DiskBranch {
  const { box, involvesCartridge } = attachment;
  return { ...branch, reads: [...box.reads], readsBeforeWrite: box.readsBeforeWrite, involvesCartridge };
}

/** Those branches in which `happened` first holds. */
export function firstWhere<B extends Branch<Key>>(
  branches: readonly B[],
  happened: (branch: B, at: number) => boolean,
): B[] {
  const all = branches.filter(happened);
  return all.filter((branch) => all.find((other) => growsFrom(branch, other)) === branch);
}

/** Where many keys do the same to the disk, one stands for all. */
export function distinctBranches(branches: readonly DiskBranch[]): DiskBranch[] {
  const traits = branches.map(({ presses, reads, readsBeforeWrite, involvesCartridge, incidents }) =>
    [presses.length, readsBeforeWrite, involvesCartridge, incidents.map(({ kind }) => kind), reads].join(' '),
  );
  return branches.filter((_, at) => traits.indexOf(traits[at]) === at);
}

function describeBranches(setup: HomeSetup, { branches, ends }: Played<Key, HomeProbe>): DiskBranch[] {
  const usesPort = firstWhere(branches, (_, at) => ends[at].attachment.ownSerialCode !== undefined);
  return branches.map((branch, at) => {
    const want = usesPort.includes(branch) && serialWant(setup, branch, ends[at]);
    return diskBranch(want ? { ...branch, incidents: [{ ...want, frame: 0 }] } : branch, ends[at]);
  });
}

const namesBasic = ({ atari }: HomeProbe): boolean => /\bBASIC\b/i.test(atari.screenText());

/** A disk that is for BASIC often shows no more without it than a DOS's menu, or a line that asks for it. */
function isForBasic(setup: HomeSetup, plain: HomeProbe): boolean {
  const holdsProgram = readDosFiles(setup.disks[0]).some(
    ({ bytes }) => attempt([], undefined, () => readBasic(bytes))?.form === 'saved',
  );
  if (!holdsProgram && !namesBasic(plain) && !feedsEditor(plain.atari)) return false;
  const played = play<Key, HomeProbe>(bootAtHome({ ...setup, model: { ...setup.model, basic: true } }), { keys: [] });
  const [other] = played.ends;
  if (other.attachment.commandsBasic) return true;
  return !other.stop && namesBasic(plain) && !namesBasic(other);
}

/** On the least computer that the disks work on. With `keys`, those are pressed instead of the player's choice. */
export function playAtHome(disks: readonly Disk[], roms: SystemRoms, given: Given, keys?: readonly Key[]): HomeRun {
  // Each computer gets the whole play, for a shorter one would seem to have got less far.
  const { model, needs, attempt } = leastMachine((tried) => {
    const played = playAll({ disks, roms, model: tried, tracksUsage: true }, keys);
    return { played, loaded: isBroken({ played }) ? played.branches[0].end.loads : undefined };
  }, given);
  const { played } = attempt;
  const setup = { disks, roms, model };
  if (given.basic === undefined && !model.basic && isForBasic(setup, played.ends[0])) {
    return playAtHome(disks, roms, { ...given, basic: true }, keys);
  }
  return { model, needs, ends: played.ends, branches: describeBranches(setup, played) };
}

/** An address of the OS ROM that it stores to within its first minute: with no key, or where it got furthest. */
export function romWriteOf({ branches, ends }: HomeRun): number | undefined {
  const seen = ends.find(({ attachment }) => attachment.romWrite !== undefined);
  if (seen) return seen.attachment.romWrite;
  const longest = branches.findLastIndex(({ stopped }) => !stopped);
  for (const at of new Set([0, furthestBranch(branches), Math.max(longest, 0)])) {
    const later = ends[at].clone();
    later.run(MINUTE - branches[at].frames);
    if (later.attachment.romWrite !== undefined) return later.attachment.romWrite;
  }
  return undefined;
}

/** Why no cartridge can start these disks, if that is so. */
export function obstacleOf(disks: readonly Disk[], { branches }: DiskPlaythrough): Omit<Incident, 'kind'> | undefined {
  const noBoot = (why: string): Omit<Incident, 'kind'> => ({
    message: `it does not boot from a drive either: ${why}`,
    hint: "a disk without boot code can only be a later one in an entry's `disks`",
  });
  if (isFilledWith(disks[0].sectors[0], 0)) return noBoot('its boot sector is empty');
  const { incidents } = branches[0];
  if (incidents.some(({ message }) => message === bootError.message)) return noBoot(bootError.message);
  return incidents.find(({ code }) => code === 'disk-cannot-work');
}
