// From an entry's file to a snapshot that has been played, for either cartridge: a tape is loaded, code is called.

import { standInRom } from '../../firmware/zx/stand-in.js';
import { as48K, isLockedTo48K, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { snapshotReaders } from '../../formats/zx/snapshots.js';
import { splitRoms, type ZxRoms } from '../../formats/zx/system-roms.js';
import type { Entry, InputFile } from '../../model/cart.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { callCode } from '../../trials/zx/call-code.js';
import { type HowToPlay, playSnapshot, type ZxTrial } from '../../trials/zx/play.js';
import { needsLarger } from '../../trials/zx/smallest-machine.js';
import { type Code, rawCode } from './code.js';
import { applyPokes } from './pokes.js';
import { codeOnTape, type Levels, readTapeProgram } from './tape.js';

/** What sets the cartridges apart for a program. */
export interface Abilities {
  /** Whether programs run on the machine's own ROMs, and not on one page of BASIC. */
  showsOwnRoms: boolean;
  /** Whether it can give a running game further blocks of its tape. */
  servesLevels: boolean;
}

export interface Reading {
  entry: Entry;
  file: InputFile;
  basic?: InputFile;
  how: HowToPlay;
  /** The RAM of the owner's computer, in bytes. */
  owned?: number;
  abilities: Abilities;
  /** These two are added to. */
  problems: Problem[];
  notes: string[];
}

export interface Program {
  snapshot: ZxSnapshot;
  trial: ZxTrial;
  /** Only for a tape, on a cartridge that serves levels. There may be none. */
  levels?: Levels;
}

const foreignHints: Partial<Record<FileKind, string>> = {
  'cpc-sna': 'it is for the targets cpc-plus and cpc-dandanator',
  text: 'if it is assembler source, assemble it first',
  mld: 'it is for the target zx-dandanator',
  pok: 'name it under "pokes" of the entry that it is for',
};

/** The ROMs that the program will find. A file of the wrong size is reported once, when the cart is packed. */
export function romsShown({ basic, abilities }: Pick<Reading, 'basic' | 'abilities'>): ZxRoms | undefined {
  const roms = basic && splitRoms(basic.bytes);
  return roms && !abilities.showsOwnRoms ? { basic: roms.basic } : roms;
}

/** Only a non-maskable interrupt sets the two flags apart, and no instruction can. */
function withOneInterruptFlag(snapshot: ZxSnapshot, problems: Problem[]): ZxSnapshot {
  const { iff1, iff2 } = snapshot.registers;
  if (iff1 === iff2) return snapshot;
  const message = `IFF1 and IFF2 differ, which cannot be restored; both will be ${iff1 ? 'on' : 'off'}`;
  problems.push(warning('interrupt-flags', message, 'if it misbehaves, save a snapshot a moment later'));
  return { ...snapshot, registers: { ...snapshot.registers, iff2: iff1 } };
}

function onLeastModel(snapshot: ZxSnapshot, { how, problems, notes }: Reading): ZxSnapshot {
  if (isLockedTo48K(snapshot) && how.model !== 128) {
    notes.push('saved on a 128K machine that was locked as a 48K one, so it runs on both');
    return as48K(snapshot);
  }
  if (how.model !== 48 || snapshot.memory !== 128) return snapshot;
  const message = 'it was saved on a 128K machine, and only the 48K that were paged in are kept';
  problems.push(warning('banks-dropped', message, 'if it misbehaves, remove "memory"'));
  return as48K(snapshot);
}

function readSnapshot(reading: Reading, kind: FileKind): Program {
  const { entry, file, problems, notes } = reading;
  const read = snapshotReaders[kind];
  if (!read) {
    const hint =
      foreignHints[kind] ?? 'give a 16K ROM, an SNA, Z80, SZX, TAP or TZX file, or code with `load` and `run`';
    throw new InputError('wrong-kind', `it is ${fileKinds[kind]}, which a Spectrum cartridge cannot start`, hint);
  }
  const key = (['load', 'run'] as const).find((name) => entry[name] !== undefined);
  if (key) throw new InputError('bad-key', `\`${key}\` is for code, not snapshots`, 'remove it', [...entry.path, key]);
  const { snapshot: saved, machine, warnings } = read(file.bytes);
  problems.push(...warnings);
  if (machine === 'Pentagon') notes.push('saved on a Pentagon, whose timing differs');
  const snapshot = onLeastModel(
    applyPokes(withOneInterruptFlag(saved, problems), entry.pokes ?? [], problems),
    reading,
  );
  return { snapshot, trial: playSnapshot(snapshot, romsShown(reading), reading.how) };
}

/** On a 48K machine, unless `memory` says otherwise, or it looks for more and gets no further without. */
function startCode(reading: Reading, { blocks, run }: Code): Program {
  const { entry, how, problems } = reading;
  const roms = romsShown(reading);
  const startOn = (model: 48 | 128, found: Problem[]): Program => {
    const snapshot = applyPokes(callCode(blocks, run, model, roms?.basic), entry.pokes ?? [], found);
    return { snapshot, trial: playSnapshot(snapshot, roms, how) };
  };
  const first = startOn(how.model ?? 48, problems);
  if (how.model || !first.trial.pages) return first;
  const large = startOn(128, []);
  return needsLarger(first, large, roms ?? { basic: standInRom() }) ? large : first;
}

export function readProgram(reading: Reading, kind: FileKind): Program {
  const { entry, file } = reading;
  const hasAddress = entry.load !== undefined || entry.run !== undefined;
  if (kind === 'tap' || kind === 'tzx')
    return hasAddress ? startCode(reading, codeOnTape(reading)) : readTapeProgram(reading);
  // Any bytes can be raw code, so with an address only what is surely a snapshot is taken for one.
  if (hasAddress && !snapshotReaders[kind]) return startCode(reading, rawCode(entry, file.bytes));
  return readSnapshot(reading, kind);
}
