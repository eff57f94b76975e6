// From an entry's file and pokes to the snapshot that the cartridge will resume.
import { readAmsdos } from '../../formats/cpc/amsdos.js';
import { type Disc, readDsk } from '../../formats/cpc/dsk.js';
import { type CpcSna, readCpcSna } from '../../formats/cpc/sna.js';
import { BASE_RAM, type CpcSnapshot, FULL_RAM } from '../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../formats/cpc/system-roms.js';
import { identify } from '../../formats/identify.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import { isBlank } from '../../mappers/cpc/banks.js';
import type { CpcBoard } from '../../mappers/cpc/mappers.js';
import type { EntryKind } from '../../model/build.js';
import { concat } from '../../model/bytes.js';
import type { Entry, InputFile } from '../../model/cart.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { byteCount, hex } from '../../model/units.js';
import type { PlayedSnapshot } from '../../trials/cpc/snapshot.js';
import { type Binary, snapshotOfBinary } from './binary.js';
import { readDiscEntry, resumeWithDisc } from './disc-entry.js';
import { withPokes } from './pokes.js';
import { readTapeEntry } from './tape-entry.js';

export interface Program {
  kind: EntryKind;
  /** Of the content. */
  size: number;
  snapshot: CpcSnapshot;
  /** How it goes on from the snapshot, where loading it has shown that already. */
  played?: PlayedSnapshot;
  /** What AMSDOS is to read from flash. */
  disc?: Disc;
}

/** What a file is made into a snapshot with. */
export interface Loading {
  board: CpcBoard;
  /** As the user gave them. */
  roms: CpcRoms;
  /** The entry's. */
  keys?: CpcKey[];
}

export interface Remarks {
  problems: Problem[];
  objections: Problem[];
  notes: string[];
}

const TAKE_SNAPSHOT = 'give the disc or tape that it is on, or a snapshot (.sna) of it running';
const FOR_SPECTRUM = 'build it with target: kartusho';

/** What to do with a file of a kind that can be no entry. */
const REFUSALS: Partial<Record<FileKind, [why: string, hint: string]>> = {
  cpr: [
    ', which cannot be an entry: its code names banks by their absolute numbers, and no register can offset them',
    'it needs a cartridge of its own, paged as a Plus does it (cartbuild convert makes an EPROM image); if it runs from RAM alone, give a snapshot',
  ],
  'zx-sna': [', not an Amstrad one', FOR_SPECTRUM],
  'zx-z80': ['', FOR_SPECTRUM],
  szx: ['', FOR_SPECTRUM],
  tap: ['', FOR_SPECTRUM],
};

function refusal(kind: FileKind, name: string): InputError {
  if (kind === 'rom' || kind === 'unknown') {
    const hint = 'give a raw binary `load` and `run`; the banks of a cartridge of your own go under `banks`';
    return new InputError('needs-address', `${name} is neither a snapshot nor a file with an AMSDOS header`, hint);
  }
  const [why, hint] = REFUSALS[kind] ?? ['', 'a CPC cartridge takes discs, tapes, snapshots (.sna) and binaries'];
  return new InputError('wrong-kind', `${name} is ${fileKinds[kind]}${why}`, hint);
}

function readBinary({ load, run }: Entry, file: InputFile, kind: FileKind): Binary {
  if (kind === 'amsdos') {
    const header = readAmsdos(file.bytes);
    if (header.type !== 'binary') {
      const what = header.type === 'basic' ? 'a BASIC program' : 'a data file';
      throw new InputError('wrong-kind', `${file.name} is ${what}, not a binary`, TAKE_SNAPSHOT);
    }
    if (run === undefined && header.run === 0) {
      const hint = 'give the address that its loader calls as `run`, or use a snapshot';
      throw new InputError('needs-address', 'the AMSDOS header gives no entry address', hint);
    }
    return { load: load ?? header.load, run: run ?? header.run, data: header.data };
  }
  // Any bytes can be a raw binary, so with addresses given only an unmistakable kind is refused.
  if (kind === 'cpr' || (load === undefined && run === undefined)) throw refusal(kind, file.name);
  if (load === undefined || run === undefined) {
    const missing = load === undefined ? 'load' : 'run';
    throw new InputError('needs-address', 'a raw binary needs both `load` and `run`', `add \`${missing}\``);
  }
  return { load, run, data: file.bytes };
}

function checkAddresses({ load, run, data }: Binary): void {
  const end = load + data.length;
  if (end > BASE_RAM) {
    const message = `${byteCount(data.length)} loaded at ${hex(load)} end ${byteCount(end - BASE_RAM)} past $FFFF`;
    throw new InputError('bad-address', message, 'give a lower `load`');
  }
  if (run < load || run >= end) {
    const message = `it starts at ${hex(run)}, outside the ${byteCount(data.length)} loaded at ${hex(load)}`;
    throw new InputError('bad-address', message, 'give a `run` inside the program');
  }
}

/** A 64K machine ignores the RAM configuration, so only the model tells whether one in a 64K file counts. */
function withRamInUse(snapshot: CpcSnapshot, { problems, notes }: Remarks): CpcSnapshot {
  const { ram, chips, model } = snapshot;
  const pagesExtraRam = (chips.ramConfig & 7) !== 0;
  if (ram.length > BASE_RAM) {
    const top = ram.subarray(BASE_RAM);
    if (pagesExtraRam || !isBlank(top)) return snapshot;
    notes.push('its second 64K is empty, so it counts as 64K');
    return { ...snapshot, ram: ram.slice(0, BASE_RAM) };
  }
  if (!pagesExtraRam) return snapshot;
  if (model.startsWith('6128')) return { ...snapshot, ram: concat([ram, new Uint8Array(FULL_RAM - BASE_RAM)]) };
  const message = `RAM configuration ${chips.ramConfig & 7} means nothing in a snapshot of 64K, and is restored as 0`;
  problems.push(warning('ram-configuration', message, 'if the machine had 128K, save all of its RAM'));
  return { ...snapshot, chips: { ...chips, ramConfig: 0 } };
}

/** For `memory: 64K`. */
function withBaseRam(snapshot: CpcSnapshot, { path }: Entry, remarks: Remarks): CpcSnapshot {
  const inUse = withRamInUse(snapshot, remarks);
  if (inUse.ram.length === BASE_RAM) return inUse;
  if ((inUse.chips.ramConfig & 7) === 0) return { ...inUse, ram: inUse.ram.slice(0, BASE_RAM) };
  const message = 'the snapshot has its second 64K paged in, so it cannot be resumed with 64K';
  throw new InputError('bad-memory', message, 'leave out `memory`', [...path, 'memory']);
}

function refuseAddresses(entry: Entry, what: string): void {
  const key = (['load', 'run'] as const).find((name) => entry[name] !== undefined);
  if (key)
    throw new InputError('bad-key', `\`${key}\` is for binaries, not ${what}`, 'remove it', [...entry.path, key]);
}

function resumable({ snapshot, warnings }: CpcSna, remarks: Remarks): CpcSnapshot {
  const { iff1, iff2 } = snapshot.registers;
  remarks.problems.push(...warnings);
  if (iff1 !== iff2)
    remarks.notes.push('IFF2 differs from IFF1, which no instruction can restore; it gets the same value');
  return { ...snapshot, registers: { ...snapshot.registers, iff2: iff1 } };
}

export function readProgram(entry: Entry, loading: Loading, remarks: Remarks): Program {
  const { file, pokes = [] } = entry;
  if (!file) throw new InputError('no-file', 'the entry has no file', 'give it a `file`');
  const kind = identify(file.bytes, file.name);
  if (entry.command !== undefined && kind !== 'dsk' && kind !== 'tzx') {
    const message = '`command` is for discs and tapes';
    throw new InputError('bad-key', message, 'remove it', [...entry.path, 'command']);
  }
  if (kind === 'dsk') {
    refuseAddresses(entry, 'discs');
    return readDiscEntry(entry, file, loading, remarks);
  }
  if (kind === 'tzx') {
    refuseAddresses(entry, 'tapes');
    return readTapeEntry(entry, file, loading, remarks);
  }
  if (kind === 'cpc-sna') {
    refuseAddresses(entry, 'snapshots');
    const sna = readCpcSna(file.bytes);
    const poked = withPokes(resumable(sna, remarks), pokes);
    const snapshot = entry.memory === BASE_RAM ? withBaseRam(poked, entry, remarks) : withRamInUse(poked, remarks);
    if (sna.disc) return resumeWithDisc(snapshot, readDsk(sna.disc), entry, loading, remarks);
    return { kind: 'snapshot', size: snapshot.ram.length, snapshot };
  }
  const binary = readBinary(entry, file, kind);
  checkAddresses(binary);
  const snapshot = snapshotOfBinary(binary, (loaded) => withPokes(loaded, pokes), loading.roms, remarks.notes);
  return { kind: 'executable', size: binary.data.length, snapshot };
}
