// A tape as an entry: what becomes of it, and what its owner is told.

import type { Tape } from '../../formats/tape/blocks.js';
import { readTape } from '../../formats/tape/tape.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import { readHeader } from '../../formats/zx/tap.js';
import { hasProgram } from '../../machines/zx/basic-rom.js';
import { crc32 } from '../../model/bytes.js';
import { SINCLAIR_BASIC } from '../../model/known-roms.js';
import { InputError, warning } from '../../model/problem.js';
import { byteCount, counted, KB } from '../../model/units.js';
import { inTurn } from '../../trials/keys.js';
import type { TimedIncident } from '../../trials/probe.js';
import { dataOn, sizeOf, unreadFrom } from '../../trials/tape-cut.js';
import type { FirstLoad } from '../../trials/zx/first-load.js';
import { playSnapshot, type ZxTrial } from '../../trials/zx/play.js';
import { WANTS_TAPE } from '../../trials/zx/probe.js';
import { BASIC_HINT } from '../../trials/zx/rom-use.js';
import { loadTape } from '../../trials/zx/tape.js';
import { onceUnpacked } from '../../trials/zx/unpacking.js';
import { readRoms } from './basic.js';
import { type Code, tapeCode } from './code.js';
import { applyPokes, originalBytes } from './pokes.js';
import { type Program, type Reading, romsShown } from './program.js';

/** What a tape holds behind the cut, for a cartridge that can serve it. */
export interface Levels {
  tape: Tape;
  /** A place in `tape.order`. */
  from: number;
}

const MULTI_LOAD_HINT = 'target: zx-dandanator can serve later blocks; or use a 128K version that loads in one go';

export function codeOnTape({ entry, file }: Reading): Code {
  const blocks = dataOn(readTape(file.bytes));
  const code = blocks.slice(1).flatMap(({ bytes }, at) => {
    const header = readHeader(blocks[at].bytes);
    return header?.type === 'code' ? { load: header.start, bytes: bytes.subarray(1, -1) } : [];
  });
  return tapeCode(entry, code);
}

const holdsProgram = (tape: Tape): boolean => dataOn(tape).some(({ bytes }) => readHeader(bytes)?.type === 'program');

/** Code may start itself, and a protected header may not look like one. */
const neverStarts = (tape: Tape, { spectrum, trial }: FirstLoad): boolean =>
  trial.branches[0].stopped && !holdsProgram(tape) && !hasProgram(spectrum);

function notLoaded(tape: Tape, basicName: string): InputError {
  if (holdsProgram(tape)) {
    return new InputError('bad-basic', `${basicName} does not answer LOAD ""`, 'give a 48K BASIC ROM as roms.basic');
  }
  const hint = 'if it is the second side or the levels of a game, leave it out; if it is code, give `run`';
  return new InputError('bad-tape', 'the tape has no BASIC program to start it', hint);
}

export const asksForTape = ({ branches }: ZxTrial): boolean =>
  branches.some(({ incidents }) => incidents.some(({ code }) => code === WANTS_TAPE.code));

function describeLoad(tape: Tape, load: FirstLoad, basicName: string, { notes, how, owned }: Reading): void {
  const read = dataOn(tape).filter(({ position }) => position < load.position);
  const keys = load.pressed.length > 0 ? `, pressing ${inTurn(load.pressed)}` : '';
  notes.push(`loaded ${counted(read.length, 'block')} with ${basicName}${keys}, and kept as a snapshot`);
  if (load.trial.model === 128 && !how.model && owned !== 48 * KB) {
    notes.push('it has more for a 128K machine; if it has a 48K version too, "memory: 48K" loads that');
  }
  const wasHeldTo48K = load.trial.model === 48 && (how.model === 48 || owned === 48 * KB);
  if (wasHeldTo48K && load.pages) notes.push('loaded on a 48K machine, as "memory" says, though it looks for 128K');
  const { repeats } = unreadFrom(tape, load.position);
  if (repeats.length > 0) notes.push(`left out ${counted(repeats.length, 'block')} that the tape has twice`);
}

function warnOfUnread(tape: Tape, { position, trial }: FirstLoad, { problems }: Reading): void {
  const { others } = unreadFrom(tape, position);
  // A program that stops early has its own verdict.
  if (others.length === 0 || (trial.branches[0].stopped && !asksForTape(trial))) return;
  const rest = `${counted(others.length, 'block')} of ${byteCount(sizeOf(others))}`;
  problems.push(
    asksForTape(trial)
      ? warning('multi-load', `the tape is a multi-load, and a Kartusho cannot serve its last ${rest}`, MULTI_LOAD_HINT)
      : warning(
          'unread-blocks',
          `the program starts without the last ${rest}, which may be levels or another program`,
          `if it asks for them later, ${MULTI_LOAD_HINT}`,
        ),
  );
}

/** 48 BASIC takes the POKE that chooses a bank in 128 BASIC for an ordinary one. */
function warnOfEditor({ usesBanks, pages, fillsBanks }: FirstLoad, { problems, how }: Reading): void {
  if (!usesBanks || pages || how.model === 48 || fillsBanks) return;
  const hint = "give the 128's two ROMs, as one file of 32K, as roms.basic";
  problems.push(
    warning('needs-editor-rom', 'it loads through 128 BASIC, so its blocks have landed on each other', hint),
  );
}

const WANTS_48K_ROM: TimedIncident = {
  kind: 'want',
  code: 'needs-basic',
  message: "it checks the ROM while it loads, and then answers no key: it seems to need the 48K's own",
  hint: "give Sinclair's 48.rom as roms.basic",
  frame: 0,
};

/** A game that is unscrambled with the wrong ROM for a key runs on, through nonsense, and may never stop. */
function withRomDoubt(trial: ZxTrial, { readsRom }: FirstLoad, { basic }: ZxRoms): ZxTrial {
  const [alone, ...afterKeys] = trial.branches;
  if (!readsRom || afterKeys.length > 0 || crc32(basic) === SINCLAIR_BASIC[48]) return trial;
  return { ...trial, branches: [{ ...alone, incidents: [WANTS_48K_ROM, ...alone.incidents] }] };
}

export function readTapeProgram(reading: Reading): Program {
  const { entry, file, basic, how, owned, abilities, problems } = reading;
  const tape = readTape(file.bytes);
  if (!basic) throw new InputError('needs-basic', 'a tape is loaded by BASIC, and the cart has none', BASIC_HINT);
  const roms = readRoms(basic);
  const load = loadTape(tape, roms, { ...how, showsEditor: abilities.showsOwnRoms, prefers48K: owned === 48 * KB });
  if (!load || neverStarts(tape, load)) throw notLoaded(tape, basic.name);
  describeLoad(tape, load, basic.name, reading);
  if (!abilities.servesLevels) warnOfUnread(tape, load, reading);
  if (!roms.editor) warnOfEditor(load, reading);

  let { snapshot, trial } = load;
  const { pokes = [], trainers = [] } = entry;
  if (pokes.length + trainers.length > 0) {
    const shown = romsShown(reading) ?? roms;
    const known = originalBytes(snapshot, [...pokes, ...trainers.flatMap((trainer) => trainer.pokes)]);
    snapshot = applyPokes(onceUnpacked(snapshot, shown, known), pokes, problems);
    trial = playSnapshot(snapshot, shown, trial);
  }
  trial = withRomDoubt(trial, load, roms);
  if (abilities.servesLevels) return { snapshot, trial, levels: { tape, from: load.position } };
  return { snapshot, trial: { ...trial, tapeHint: `unless that is for a saved game, ${MULTI_LOAD_HINT}` } };
}
