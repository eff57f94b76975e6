// The slow work on one Spectrum entry: reading it, loading a tape, and packing.
import { isProvided } from '../../firmware/zx/stand-in.js';
import { identify } from '../../formats/identify.js';
import { romFamily } from '../../formats/rom-family.js';
import { as48K, RAM_START, ROM_48_BASIC, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { snapshotReaders } from '../../formats/zx/snapshots.js';
import { writeData } from '../../formats/zx/stored-snapshot.js';
import { readTap } from '../../formats/zx/tap.js';
import type { Incident } from '../../machines/computer.js';
import { INTERRUPT_HANDLER, LOADER_RETURNS } from '../../machines/zx/basic-rom.js';
import { ALL_KEYS } from '../../machines/zx/keyboard.js';
import { PAGE_SIZE } from '../../mappers/kartusho.js';
import { crc32 } from '../../model/bytes.js';
import type { Entry, InputFile, Settings } from '../../model/cart.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { error, hasErrors, InputError, type Problem, warning } from '../../model/problem.js';
import type { Prepared } from '../../model/target.js';
import { byteCount, counted, hex, KB } from '../../model/units.js';
import { keysNamed } from '../../trials/keys.js';
import { type HowToPlay, playRom, playSnapshot, type ZxTrial } from '../../trials/zx/play.js';
import { BASIC_HINT, needsBasic, needsEditorRom } from '../../trials/zx/rom-use.js';
import { loadTape } from '../../trials/zx/tape.js';
import { packZx0 } from '../zx0.js';
import { refuseBadBasic } from './basic.js';
import { applyPokes } from './pokes.js';

export interface ZxItem {
  /** What goes into the pages: a ROM as it is, or a snapshot's packed RAM. */
  bytes: Uint8Array;
  snapshot?: ZxSnapshot;
  trial: ZxTrial;
}

/** CRC-32 of 48 BASIC as in the 48K and in the 128, which agree on where their routines are. */
const SINCLAIR_ROMS = [0xddee531f, 0xb96a36be];
/** Where every BASIC can go on: the interrupt handler's start, and the tape loader's end. */
const COMMON_ADDRESSES = [INTERRUPT_HANDLER, LOADER_RETURNS];

const foreignHints: Partial<Record<FileKind, string>> = {
  tzx: 'convert it to TAP, with tapeconv for example; or load it in an emulator and save a snapshot',
  'cpc-sna': 'it is for the targets cpc-plus and cpc-dandanator',
  text: 'if it is assembler source, assemble it to a TAP, SNA or ROM file first',
  pok: 'name it under "pokes" of the entry that it is for',
};

/** Any bytes are Z80 code of a sort, so running them does not show this. */
function foreignRomProblems(rom: Uint8Array): Problem[] {
  const opensLikeZ80 = romFamily(rom.subarray(0, 1)) === 'zx';
  if (opensLikeZ80 || romFamily(rom) !== 'atari') return [];
  return [warning('foreign-rom', 'it looks like an Atari cartridge', 'check that it is a Spectrum ROM')];
}

function prepareRom(entry: Entry, { bytes }: InputFile, how: HowToPlay): Prepared<ZxItem> {
  if (bytes.length > PAGE_SIZE) {
    const message = `an Interface 2 ROM has at most ${byteCount(PAGE_SIZE)}, but this has ${byteCount(bytes.length)}`;
    throw new InputError('rom-too-large', message, 'a program that does its own paging goes under "banks"');
  }
  if (entry.pokes?.length) {
    const path = [...entry.path, 'pokes'];
    throw new InputError('bad-poke', 'pokes change RAM, and a ROM is stored unchanged', 'remove "pokes"', path);
  }
  return { item: { bytes, trial: playRom(bytes, how) }, problems: foreignRomProblems(bytes), notes: [] };
}

function readProgram(
  file: InputFile,
  kind: FileKind,
  basic: InputFile | undefined,
  result: Prepared<ZxItem>,
): ZxSnapshot {
  if (kind === 'tap') {
    const blocks = readTap(file.bytes);
    if (!basic) throw new InputError('needs-basic', 'a tape is loaded by BASIC, and the cart has none', BASIC_HINT);
    refuseBadBasic(basic);
    result.notes.push(`loaded ${counted(blocks.length, 'block')} with ${basic.name}, and kept as a snapshot`);
    return loadTape(blocks, basic);
  }
  const read = snapshotReaders[kind];
  if (!read) {
    const hint = foreignHints[kind] ?? 'give a 16K ROM, or an SNA, Z80, SZX or TAP file';
    throw new InputError('wrong-kind', `it is ${fileKinds[kind]}, which a Kartusho cannot start`, hint);
  }
  const { snapshot, machine, warnings } = read(file.bytes);
  result.problems.push(...warnings);
  if (machine === 'Pentagon') result.notes.push('saved on a Pentagon, whose timing differs');
  return snapshot;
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
  if (COMMON_ADDRESSES.includes(pc) || SINCLAIR_ROMS.includes(crc32(basic.bytes))) return [];
  const message = `it was saved while running the ROM at ${hex(pc)}, where ${basic.name} may have other code`;
  return [warning('inside-basic', message, 'if it misbehaves, give the ROM that it was saved with as roms.basic')];
}

/** Only a non-maskable interrupt sets the two flags apart, and no instruction can. */
function withOneInterruptFlag(snapshot: ZxSnapshot, problems: Problem[]): ZxSnapshot {
  const { iff1, iff2 } = snapshot.registers;
  if (iff1 === iff2) return snapshot;
  const message = `IFF1 and IFF2 differ, which cannot be restored; both will be ${iff1 ? 'on' : 'off'}`;
  problems.push(warning('interrupt-flags', message, 'if it misbehaves, save a snapshot a moment later'));
  return { ...snapshot, registers: { ...snapshot.registers, iff2: iff1 } };
}

function howToPlay({ memory, keys }: Entry): HowToPlay {
  return { model: memory === undefined ? undefined : memory > 48 * KB ? 128 : 48, keys: keysNamed(keys, ALL_KEYS) };
}

function onModel(snapshot: ZxSnapshot, { model }: HowToPlay, problems: Problem[]): ZxSnapshot {
  if (model !== 48 || snapshot.memory !== 128) return snapshot;
  const message = 'it was saved on a 128K machine, and only the 48K that were paged in are kept';
  problems.push(warning('banks-dropped', message, 'if it misbehaves, remove "memory"'));
  return as48K(snapshot);
}

export function prepareEntry(entry: Entry, { roms: { basic } }: Settings): Prepared<ZxItem> {
  const { file, pokes = [] } = entry;
  if (!file) throw new InputError('no-file', 'the entry has no file', 'add "file"');
  const kind = identify(file.bytes, file.name);
  const how = howToPlay(entry);
  if (kind === 'rom') return prepareRom(entry, file, how);

  const result: Prepared<ZxItem> = { problems: [], notes: [] };
  const { problems } = result;
  const original = withOneInterruptFlag(readProgram(file, kind, basic, result), problems);
  const snapshot = onModel(applyPokes(original, pokes, problems), how, problems);
  if (hasErrors(problems)) return result;
  // A BASIC of the wrong size is reported once, when the cart is packed.
  const trial = playSnapshot(snapshot, basic?.bytes.length === PAGE_SIZE ? { basic: basic.bytes } : undefined, how);
  const item = { snapshot, trial, bytes: writeData(snapshot, packZx0) };
  return { ...result, item, objections: romProblems(snapshot, basic) };
}
