// From a tape to the snapshot that a cartridge resumes, with what there is to say of the rest of the tape.

import { isFirmwareRecord } from '../../formats/cpc/tape-records.js';
import type { Tape } from '../../formats/tape/blocks.js';
import { familyOfBlocks } from '../../formats/tape/family.js';
import { readTzx } from '../../formats/tape/tzx.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import type { Entry, InputFile } from '../../model/cart.js';
import { InputError, warning } from '../../model/problem.js';
import { byteCount, counted } from '../../model/units.js';
import { snapshotAtCut } from '../../trials/cpc/boot.js';
import { hasDone } from '../../trials/cpc/needs.js';
import { type PlayedSnapshot, playSnapshot } from '../../trials/cpc/snapshot.js';
import { type FirstLoad, loadTape } from '../../trials/cpc/tape/first-load.js';
import { theKeys } from '../../trials/keys.js';
import { withNoWayAround } from '../../trials/probe.js';
import { dataOn, sizeOf, unreadFrom } from '../../trials/tape-cut.js';
import { withPokes } from './pokes.js';
import type { Loading, Program, Remarks } from './read-entry.js';

/** A game that has just loaded may still have to unpack itself over the places that are poked. */
const FRAMES_BEFORE_POKES = 200;

function readCpcTape({ name, bytes }: InputFile): Tape {
  const tape = readTzx(bytes);
  const data = dataOn(tape);
  if (data.length === 0) throw new InputError('bad-tape', `${name} holds no data`, 'copy or download the file again');
  if (familyOfBlocks(tape) === 'zx' && !data.some((block) => isFirmwareRecord(block.bytes))) {
    throw new InputError(
      'wrong-kind',
      `${name} is a ZX Spectrum tape, not an Amstrad one`,
      'build it with target: kartusho',
    );
  }
  return tape;
}

function remarkOnRest(
  tape: Tape,
  { position, request, wantsMore, pressed }: FirstLoad,
  { notes, problems }: Remarks,
): void {
  const { repeats, others } = unreadFrom(tape, position);
  const rest = `${counted(others.length, 'block')} (${byteCount(sizeOf(others))})`;
  if (pressed.length > 0) notes.push(`its loading went on after ${theKeys(pressed)}`);
  if (wantsMore) {
    const hint = 'it may need a second side, or the ROMs of another model; or this copy of the tape is damaged';
    problems.push(warning('bad-tape', 'the tape has ended, and its loader still waits for more', hint));
  } else if (request) {
    const message = `it is a multi-load: it asks for its tape again${others.length > 0 ? `, of which ${rest} are left` : ''}`;
    const hint = 'no cartridge can play a tape; use the disc version, or name the `keys` that load one part';
    problems.push(warning('multi-load', message, hint));
  } else if (others.length > 0) {
    const hint = 'if those are later levels, the game stops there; `keys` names the keys that make it load more';
    problems.push(warning('unread-blocks', `the program did not ask for the last ${rest} of its tape`, hint));
  } else if (repeats.length > 0) notes.push('the rest of the tape repeats what was loaded');
}

/** The search for a request was longer than the usual play, which may have missed it, and so proves no way around it. */
function withRequest(played: PlayedSnapshot, { request }: FirstLoad): PlayedSnapshot {
  if (!request || hasDone(played, 'reads-tape')) return played;
  const branches = withNoWayAround(played.branches);
  return { ...played, branches: [...branches, request.branch], ends: [...played.ends, request.end] };
}

export function readTapeEntry(
  entry: Entry,
  file: InputFile,
  { board, roms, keys }: Loading,
  remarks: Remarks,
): Program {
  const tape = readCpcTape(file);
  if (!roms.os || !roms.basic) {
    const hint = "give a CPC's OS and BASIC as `roms.os` and `roms.basic`; a 464's suit most tapes";
    throw new InputError('needs-roms', 'a tape is loaded at build time, on a machine booted from `roms`', hint);
  }
  const { command, memory, pokes = [] } = entry;
  const { forPlus: plus } = cpcBoards[board];
  const load = loadTape(tape, { plus, roms, command, memory, keys });
  if (!load.hasLoaded) {
    const hint = 'it may be a second side, which only the first can load; `command` replaces RUN"';
    throw new InputError('bad-tape', `${command ?? 'RUN"'} loads nothing from the tape`, hint);
  }
  remarkOnRest(tape, load, remarks);

  if (pokes.length > 0 && !load.request) load.cut.run(FRAMES_BEFORE_POKES);
  const snapshot = withPokes(snapshotAtCut(load.cut), pokes);
  const options = { plus, roms: load.cut.roms, memory, keys: keys?.slice(load.pressed.length) };
  const played = playSnapshot(snapshot, options.keys?.length ? options : { ...options, keys: undefined });
  return { kind: 'snapshot', size: sizeOf(dataOn(tape)), snapshot, played: withRequest(played, load) };
}
