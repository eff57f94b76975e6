// The slow work on one Spectrum entry: reading it, loading a tape, and packing.

import { isProvided } from '../../firmware/zx/stand-in.js';
import { identify } from '../../formats/identify.js';
import { romFamily } from '../../formats/rom-family.js';
import type { Mld } from '../../formats/zx/mld.js';
import { RAM_START, ROM_48_BASIC, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { snapshotReaders } from '../../formats/zx/snapshots.js';
import type { PackedLevels } from '../../formats/zx/stored-levels.js';
import { writeData } from '../../formats/zx/stored-snapshot.js';
import type { StoredTrainer } from '../../formats/zx/stored-trainers.js';
import type { Incident } from '../../machines/computer.js';
import { INTERRUPT_HANDLER, LOADER_RETURNS } from '../../machines/zx/basic-rom.js';
import { ALL_KEYS } from '../../machines/zx/keyboard.js';
import { ROM_SIZE } from '../../mappers/zx/cartridge.js';
import { crc32 } from '../../model/bytes.js';
import type { Entry, InputFile, Settings } from '../../model/cart.js';
import { SINCLAIR_BASIC } from '../../model/known-roms.js';
import { error, hasErrors, InputError, type Problem, warning } from '../../model/problem.js';
import type { Prepared } from '../../model/target.js';
import { byteCount, hex, KB } from '../../model/units.js';
import { keysNamed } from '../../trials/keys.js';
import { type HowToPlay, playRom, type ZxTrial } from '../../trials/zx/play.js';
import { needsBasic, needsEditorRom } from '../../trials/zx/rom-use.js';
import { packZx0 } from '../zx0.js';
import { placeTrainers } from './pokes.js';
import { type Abilities, readProgram } from './program.js';
import type { Levels } from './tape.js';

export interface ZxItem {
  /** What goes into the pages: a ROM as it is, or a snapshot's packed RAM. */
  bytes: Uint8Array;
  snapshot?: ZxSnapshot;
  /** For a Dandanator's program that pages for itself, whose file `bytes` is. */
  mld?: Mld;
  trial: ZxTrial;
  trainers?: StoredTrainer[];
  levels?: Levels;
  /** Those of them that a Dandanator gives it. */
  served?: PackedLevels;
}

/** Where every BASIC can go on: the interrupt handler's start, and the tape loader's end. */
const COMMON_ADDRESSES = [INTERRUPT_HANDLER, LOADER_RETURNS];

/** Any bytes are Z80 code of a sort, so running them does not show this. */
function foreignRomProblems(rom: Uint8Array): Problem[] {
  const opensLikeZ80 = romFamily(rom.subarray(0, 1)) === 'zx';
  if (opensLikeZ80 || romFamily(rom) !== 'atari') return [];
  return [warning('foreign-rom', 'it looks like an Atari cartridge', 'check that it is a Spectrum ROM')];
}

function prepareRom(entry: Entry, { bytes }: InputFile, how: HowToPlay): Prepared<ZxItem> {
  if (bytes.length > ROM_SIZE) {
    const message = `an Interface 2 ROM has at most ${byteCount(ROM_SIZE)}, but this has ${byteCount(bytes.length)}`;
    throw new InputError(
      'rom-too-large',
      message,
      'give code for RAM `load` and `run`; a program that does its own paging goes under "banks"',
    );
  }
  const key = (['pokes', 'trainers'] as const).find((name) => entry[name]?.length);
  if (key) {
    const message = `${key} change RAM, and a ROM is stored unchanged`;
    throw new InputError('bad-poke', message, `remove "${key}"`, [...entry.path, key]);
  }
  return { item: { bytes, trial: playRom(bytes, how) }, problems: foreignRomProblems(bytes), notes: [] };
}

const refusal = ({ code, message, hint }: Required<Incident>): Problem => error(code, message, hint);

/** What shows without running it. The verifier watches for more. */
function romProblems({ registers: { pc }, port7ffd }: ZxSnapshot, basic?: InputFile): Problem[] {
  if (!(port7ffd & ROM_48_BASIC)) {
    if (pc < RAM_START) return [refusal(needsEditorRom(`it was saved while running that ROM at ${hex(pc)}`))];
    const message = "it was saved with the 128's editor ROM paged in, and will find 48 BASIC there";
    return [warning('editor-rom', message, 'that is harmless unless it calls the ROM or returns to 128 BASIC')];
  }
  if (pc >= RAM_START) return [];
  if (!basic) return isProvided(pc) ? [] : [refusal(needsBasic(`it was saved while running the ROM at ${hex(pc)}`))];
  if (
    COMMON_ADDRESSES.includes(pc) ||
    Object.values<number>(SINCLAIR_BASIC).includes(crc32(basic.bytes.subarray(-ROM_SIZE)))
  )
    return [];
  const message = `it was saved while running the ROM at ${hex(pc)}, where ${basic.name} may have other code`;
  return [warning('inside-basic', message, 'if it misbehaves, give the ROM that it was saved with as roms.basic')];
}

function howToPlay({ memory, keys }: Entry): HowToPlay {
  return { model: memory === undefined ? undefined : memory > 48 * KB ? 128 : 48, keys: keysNamed(keys, ALL_KEYS) };
}

/** What a Kartusho can do. */
const ONE_PAGE_OF_BASIC: Abilities = { showsOwnRoms: false, servesLevels: false };

export function prepareEntry(
  entry: Entry,
  { roms: { basic }, memory: owned }: Settings,
  abilities: Abilities = ONE_PAGE_OF_BASIC,
): Prepared<ZxItem> {
  const { file } = entry;
  if (!file) throw new InputError('no-file', 'the entry has no file', 'add "file"');
  const kind = identify(file.bytes, file.name);
  const how = howToPlay(entry);
  if (kind === 'rom' && entry.load === undefined && entry.run === undefined) return prepareRom(entry, file, how);

  const result: Prepared<ZxItem> = { problems: [], notes: [] };
  const program = readProgram({ entry, file, basic, how, owned, abilities, ...result }, kind);
  const trainers = placeTrainers(program.snapshot, entry.trainers ?? [], result.problems);
  if (hasErrors(result.problems)) return result;
  const item = { ...program, trainers, bytes: writeData(program.snapshot, packZx0) };
  const wasSaved = kind in snapshotReaders;
  return { ...result, item, objections: wasSaved && !abilities.showsOwnRoms ? romProblems(item.snapshot, basic) : [] };
}
