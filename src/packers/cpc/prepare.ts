// The slow work on one entry: reading it, a trial run, and packing its RAM.
import { BOOT_CODE_SIZE } from '../../formats/cpc/directory.js';
import type { MenuTrainer } from '../../formats/cpc/menu-parts.js';
import type { Handover } from '../../formats/cpc/record.js';
import type { CpcSnapshot } from '../../formats/cpc/snapshot.js';
import {
  type CpcRoms,
  firmwareOfOs,
  modelOfSnapshot,
  readSystemRoms,
  romNames,
  romsSuit,
} from '../../formats/cpc/system-roms.js';
import { type CpcKey, cpcKeys } from '../../machines/cpc/keyboard.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import type { CpcBoard, SystemRom } from '../../mappers/cpc/mappers.js';
import { concat, sameBytes } from '../../model/bytes.js';
import type { Entry, Settings } from '../../model/cart.js';
import { memoryNeeded, type Need } from '../../model/needs.js';
import { attempt, error, type Problem, warning } from '../../model/problem.js';
import type { Prepared } from '../../model/target.js';
import { byteCount, hex, listed } from '../../model/units.js';
import { deadKeyWarnings } from '../../trials/cpc/needs.js';
import { playSnapshot } from '../../trials/cpc/snapshot.js';
import type { Trace } from '../../trials/cpc/trace.js';
import { keysNamed } from '../../trials/keys.js';
import type { Playthrough } from '../../trials/probe.js';
import { readyToServe, type ServedDisc } from './disc-entry.js';
import { changedBytes } from './ending.js';
import { canLeaveRomsIn, chooseExit, chooseTail } from './handover.js';
import { trainersFor } from './pokes.js';
import { type Program, type Remarks, readProgram } from './read-entry.js';
import { packStreams } from './streams.js';

export interface CpcItem extends Omit<Program, 'played' | 'disc'> {
  handover: Handover;
  /** One for each block of RAM. */
  streams: Uint8Array[];
  /** Whether it runs on the user's ROMs, from the cartridge. */
  usesRoms: boolean;
  needs: Need[];
  /** How it went when it was loaded directly. */
  home: Playthrough<CpcKey>;
  /** The entry's `keys`, where they are pressed after the snapshot and not while it loads. */
  keys?: string[];
  served?: ServedDisc;
  trainers: MenuTrainer[];
}

/** Says which model's ROM a program lacks, or that those given are another's. */
function romProblem(missing: SystemRom, snapshot: CpcSnapshot, given: CpcRoms): Problem {
  const model = modelOfSnapshot(snapshot);
  const owner = model ? `the ${model}'s` : 'its';
  if (given.os && !romsSuit(given, snapshot)) {
    const message = `the program uses ${owner} firmware, but \`roms\` are the ${firmwareOfOs(given.os)}'s`;
    return error(
      'wrong-roms',
      message,
      `give ${owner} OS and BASIC, in a cart of their own if other entries need these`,
    );
  }
  const wanted = missing === 'amsdos' ? ['`roms.amsdos`'] : [...(given.os ? [] : ['`roms.os`']), '`roms.basic`'];
  const message = `the program uses ${owner} firmware (it reads the ${romNames[missing]} ROM), which a CPR replaces`;
  const whose = model ? `the ${model}'s ROMs` : 'the ROMs of the model that it was saved on';
  return error('needs-roms', message, `give ${whose} as ${listed(wanted, 'and')}`);
}

function modelNeeded(snapshot: CpcSnapshot): string {
  const model = modelOfSnapshot(snapshot);
  return model ? `needs a ${model}` : 'needs the model that it was saved on';
}

function stackUnderRom(snapshot: CpcSnapshot): Problem {
  const cause = `the stack (SP is ${hex(snapshot.registers.sp)}) lies under a ROM`;
  const message = `${cause}, so the program gets the machine's own firmware instead of \`roms\`, and ${modelNeeded(snapshot)}`;
  return warning('stack-under-rom', message, 'take the snapshot at another moment');
}

/** Only a CPR cannot do without; a Dandanator falls back on the machine's own. */
function remarkOnRoms(
  board: CpcBoard,
  problem: Problem,
  snapshot: CpcSnapshot,
  afterKey: boolean,
  remarks: Remarks,
): void {
  if (board === 'plus') {
    // What it does only after a key is for the verdict.
    if (!afterKey) remarks.objections.push(problem);
    return;
  }
  const need = modelNeeded(snapshot);
  if (problem.code !== 'wrong-roms') remarks.notes.push(`uses the machine's own firmware, so it ${need}`);
  else remarks.problems.push(warning(problem.code, `${problem.message}, so it ${need}`, problem.hint));
}

/** Whether the program is to run on the user's ROMs. Firmware that is in RAM may be called later than a trial lasts. */
function usesGivenRoms({ os }: CpcRoms, { ram }: CpcSnapshot, traces: readonly Trace[]): boolean {
  const start = (bytes: Uint8Array): Uint8Array => bytes.subarray(0, BOOT_CODE_SIZE);
  return os !== undefined && (traces.some(({ romsRead }) => romsRead.size > 0) || sameBytes(start(ram), start(os)));
}

/** With at least `size` bytes of RAM. */
function withRam(snapshot: CpcSnapshot, size: number): CpcSnapshot {
  const { ram } = snapshot;
  return size > ram.length ? { ...snapshot, ram: concat([ram, new Uint8Array(size - ram.length)]) } : snapshot;
}

function prepareItem(board: CpcBoard, entry: Entry, settings: Settings, remarks: Remarks): CpcItem {
  // Faulty ROMs are reported once, by the packer.
  const given = attempt([], undefined, () => readSystemRoms(settings.roms));
  const keys = keysNamed(entry.keys, cpcKeys);
  const { played, disc, ...program } = readProgram(entry, { board, roms: given ?? {}, keys }, remarks);
  const suitable = given?.os && romsSuit(given, program.snapshot) ? given : {};
  // A Dandanator that stands in for the firmware hides AMSDOS, so a program that calls it gets the machine's own.
  const roms = board === 'plus' ? suitable : { ...suitable, amsdos: undefined };
  const options = { plus: cpcBoards[board].forPlus, roms, keys, memory: entry.memory };
  const { branches, ends, needs } = played ?? playSnapshot(program.snapshot, options);
  if (board === 'plus') remarks.problems.push(...deadKeyWarnings(needs));
  const traces = ends.map(({ trace }) => trace);
  const plain = withRam(program.snapshot, memoryNeeded(needs));
  const canServe = disc && (board === 'plus' || canLeaveRomsIn(plain));
  const { snapshot, served } = canServe
    ? readyToServe(board, plain, disc, traces)
    : { snapshot: plain, served: undefined };
  const reliesOn = (index: number): boolean => traces.some((trace) => trace.reliesOn(index));
  const lacking = ends.findIndex(({ trace, stop }) => trace.missingRom && !stop);
  const missingRom = traces[lacking]?.missingRom;
  const hidesAmsdos = board === 'dandanator' && traces.some(({ romsRead }) => romsRead.has('amsdos'));
  let usesRoms = served !== undefined || (usesGivenRoms(roms, snapshot, traces) && !hidesAmsdos);
  if (usesRoms && board === 'dandanator' && !canLeaveRomsIn(snapshot)) {
    usesRoms = false;
    remarks.problems.push(stackUnderRom(snapshot));
  }
  if (missingRom && given) remarkOnRoms(board, romProblem(missingRom, snapshot, given), snapshot, lacking > 0, remarks);
  const exit =
    board === 'plus'
      ? chooseTail(snapshot, reliesOn, entry, remarks.problems)
      : chooseExit(snapshot, reliesOn, usesRoms, remarks.problems);
  const handover = { ...exit, servesDisc: served !== undefined };
  const changed = changedBytes({ snapshot, handover });
  if (changed.length > 0)
    remarks.notes.push(`the hand-over changes ${byteCount(changed.length)} of RAM, from ${hex(changed[0])}`);
  return {
    ...program,
    snapshot,
    handover,
    usesRoms,
    needs,
    home: branches,
    keys: played ? undefined : entry.keys,
    served,
    trainers: trainersFor(snapshot, entry.trainers ?? [], changed, traces[0], remarks.problems),
    streams: packStreams(snapshot.ram),
  };
}

export function prepareEntry(board: CpcBoard, entry: Entry, settings: Settings): Prepared<CpcItem> {
  const remarks: Remarks = { problems: [], objections: [], notes: [] };
  const item = attempt(remarks.problems, undefined, () => prepareItem(board, entry, settings, remarks));
  return { item, ...remarks };
}
