// From a disc to a snapshot, and to the sectors that the cartridge serves after it.

import { isPlain } from '../../formats/cpc/disc-files.js';
import { type Disc, readDsk } from '../../formats/cpc/dsk.js';
import { KERNEL_PATCH, patchKernel, server, unrecognisedRom } from '../../formats/cpc/patched-roms.js';
import { markOf, NO_DISC, sectorsOf, servablePart } from '../../formats/cpc/served-disc.js';
import type { CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { type CpcRoms, romNames, systemRoms } from '../../formats/cpc/system-roms.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import type { CpcBoard } from '../../mappers/cpc/mappers.js';
import { asBuffer, isFilledWith } from '../../model/bytes.js';
import type { Entry, InputFile } from '../../model/cart.js';
import { InputError, warning } from '../../model/problem.js';
import { KB, listed } from '../../model/units.js';
import { startCommands } from '../../trials/cpc/disc/commands.js';
import { cutWith } from '../../trials/cpc/disc/cut.js';
import { type LoadedDisc, loadDisc } from '../../trials/cpc/disc/load.js';
import { playFromCut } from '../../trials/cpc/disc/play-on.js';
import { MOST_FILLER, mayHoldMore, type Unread } from '../../trials/cpc/disc/unread.js';
import { hasDone } from '../../trials/cpc/needs.js';
import type { Trace } from '../../trials/cpc/trace.js';
import { theKeys } from '../../trials/keys.js';
import { addressesFrom } from './ending.js';
import { withPokes } from './pokes.js';
import type { Loading, Program, Remarks } from './read-entry.js';

export interface ServedDisc {
  disc: Disc;
  /** Where the entry's RAM holds the disc's mark. A disc without sectors needs none. */
  markAt?: number;
}

/** RAM that neither the firmware nor AMSDOS uses, between areas that a program must keep for them. */
const USUAL_MARK_PLACES = [0xb8fa, 0xbe79];
/** It shows whatever ROMs are on, and in all RAM configurations but one. */
const MARK_AREA = { start: 0x8000, end: 0xc000 };

function requireRoms(roms: CpcRoms, what: string): void {
  const missing = systemRoms.filter((role) => !roms[role]);
  if (missing.length === 0) return;
  const keys = listed(
    missing.map((role) => `\`roms.${role}\``),
    'and',
  );
  const flags = missing.map((role) => `--${role}`).join(', ');
  const message = `${what} on an emulated CPC, which needs your \`roms\`: a 6128's OS, BASIC and AMSDOS`;
  throw new InputError('needs-roms', message, `give ${keys} (${flags} on the command line)`);
}

function canServe(roms: CpcRoms, { problems }: Remarks): boolean {
  const role = unrecognisedRom(roms);
  if (!role) return true;
  const message = `its disc cannot be served, since \`roms.${role}\` is not an ${romNames[role]} that cartbuild knows how to patch`;
  problems.push(warning('wrong-roms', message, "give a 6128's OS, BASIC and AMSDOS"));
  return false;
}

/** The least that any branch leaves. */
function leastUnread({ played: { ends } }: LoadedDisc): Unread {
  const all = ends.map((end) => end.unread());
  return {
    inFiles: Math.min(...all.map(({ inFiles }) => inFiles)),
    onOtherTracks: Math.min(...all.map(({ onOtherTracks }) => onOtherTracks)),
  };
}

/** A program that reads nothing more, but needs the patched ROMs, gets them with an empty drive. */
function discToServe(loaded: LoadedDisc): Disc | undefined {
  const { cut, played } = loaded;
  const hasRun = (role: 'os' | 'amsdos'): boolean => played.ends.some(({ trace }) => trace.romsRun.has(role));
  const readsOn = played.ends.some(({ use }) => use.activeAt >= 0 && !use.drivesController);
  // A short trial misses later levels.
  const mayReadOn = mayHoldMore(leastUnread(loaded)) && (isPlain(cut.disc) || !cut.hasOwnLoader || hasRun('os'));
  if (readsOn || mayReadOn) return servablePart(cut.disc);
  return hasRun('amsdos') || hasDone(played, 'runs-high-rom') ? NO_DISC : undefined;
}

function remarkOnLoading(loaded: LoadedDisc, served: Disc | undefined, { notes, problems }: Remarks): void {
  const { command, keys, cut, played, passedOver } = loaded;
  const pressed = keys.length > 0 ? `, and ${theKeys(keys)}` : '';
  const how = served && served !== NO_DISC ? 'its disc is served from flash' : 'it is stored as a snapshot';
  notes.push(`loaded with ${command}${pressed}; ${how}`);
  if (passedOver) {
    const message = `${command} may not be the main program: with ${passedOver.command} more is loaded, but then ${passedOver.stop.message}`;
    problems.push(warning('other-program', message, 'look at its screenshot; `command` says what to type'));
  }
  const { onOtherTracks } = leastUnread(loaded);
  if (!cut.hasOwnLoader || onOtherTracks <= MOST_FILLER || played.ends.some(({ use }) => use.activeAt >= 0)) return;
  const message = `it has a loader of its own, and ${Math.round(onOtherTracks / KB)}K of its disc were never read; if those are later levels, they cannot load`;
  problems.push(warning('unread-disc', message, 'play it through before you rely on it'));
}

export function readDiscEntry(
  entry: Entry,
  file: InputFile,
  { board, roms, keys }: Loading,
  remarks: Remarks,
): Program {
  const { oddities, sides } = readDsk(file.bytes);
  const disc = { sides };
  remarks.problems.push(...oddities.map((oddity) => warning('odd-disk', oddity)));
  requireRoms(roms, 'a disc is loaded');
  const commands = entry.command === undefined ? startCommands(disc) : [entry.command];
  if (commands.length === 0) {
    const hint =
      'it may be a second side or a data disc; `cartbuild inspect` lists its files, and `command` says what to type';
    throw new InputError('no-program', 'the disc has no program to run, and no boot sector', hint);
  }
  const poke = (snapshot: CpcSnapshot): CpcSnapshot => withPokes(snapshot, entry.pokes ?? []);
  const loaded = loadDisc(disc, commands, { plus: cpcBoards[board].forPlus, roms, keys, memory: entry.memory, poke });
  const wanted = discToServe(loaded);
  const served = wanted && canServe(roms, remarks) ? wanted : undefined;
  remarkOnLoading(loaded, served, remarks);
  return { kind: 'disk', size: file.bytes.length, snapshot: loaded.cut.snapshot, played: loaded.played, disc: served };
}

/** A snapshot that `extract` wrote, with the disc that it was served. */
export function resumeWithDisc(
  snapshot: CpcSnapshot,
  disc: Disc,
  entry: Entry,
  { board, roms, keys }: Loading,
  remarks: Remarks,
): Program {
  requireRoms(roms, 'the snapshot comes with a disc, which is read');
  const played = playFromCut(cutWith(snapshot, disc), {
    plus: cpcBoards[board].forPlus,
    roms,
    keys,
    memory: entry.memory,
  });
  const served = canServe(roms, remarks) ? servablePart(disc) : undefined;
  return { kind: 'disk', size: snapshot.ram.length, snapshot, played, disc: served };
}

function placeForMark(ram: Uint8Array, mark: Uint8Array, traces: readonly Trace[]): number {
  const known = asBuffer(ram).indexOf(mark, MARK_AREA.start);
  if (known >= 0 && known < MARK_AREA.end) return known;
  const isLeftAlone = (address: number): boolean =>
    mark.every((_, at) => traces.every((trace) => !trace.isWritten(address + at) && !trace.reliesOn(address + at)));
  const others = Array.from(
    { length: MARK_AREA.end - MARK_AREA.start - mark.length },
    (_, at) => MARK_AREA.end - mark.length - at,
  );
  const places = [...USUAL_MARK_PLACES, ...others];
  const isEmpty = (address: number): boolean => isFilledWith(ram.subarray(address, address + server.MARK_SIZE), 0);
  return places.find((address) => isEmpty(address) && isLeftAlone(address)) ?? places.find(isEmpty) ?? places[0];
}

/** A program that overwrites the kernel too has no more use for either. */
function leavesRoomForKernel(ram: Uint8Array, trace: Trace): boolean {
  const { room, roomSize, inKernel } = KERNEL_PATCH;
  const isUsed = (address: number): boolean =>
    (trace.reliesOn(address) && ram[address] !== 0) || (trace.isWritten(address) && !trace.isWritten(inKernel));
  return !addressesFrom(room, roomSize).some(isUsed);
}

/** The snapshot as it runs on the patched ROMs. `traces` show which RAM the program uses. */
export function readyToServe(
  board: CpcBoard,
  snapshot: CpcSnapshot,
  disc: Disc,
  traces: readonly Trace[],
): { snapshot: CpcSnapshot; served: ServedDisc } {
  const patched = patchKernel(
    board,
    snapshot,
    traces.every((trace) => leavesRoomForKernel(snapshot.ram, trace)),
  );
  if (sectorsOf(disc).length === 0) return { snapshot: patched, served: { disc } };
  const mark = markOf(disc);
  const markAt = placeForMark(patched.ram, mark, traces);
  patched.ram.set(mark, markAt);
  return { snapshot: patched, served: { disc, markAt } };
}
