// A disk entry as it lies in the flash. firmware/atari/disk/format.inc has the layout.
import * as jatariCart from '../../firmware/generated/atari-disk-jataricart.js';
import * as theCart from '../../firmware/generated/atari-disk-thecart.js';
import { ascii, concat, crc32, hasText, readWord, writeWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount, MB } from '../../model/units.js';
import type { Board } from './directory.js';
import { ATR_HEADER_SIZE, bootLayouts, type Disk, type DiskImage, hasAtrHeader, writeXfd } from './disk.js';
import { BlockPool, blockAt, loadSectors, storeSectors } from './sector-tables.js';

/** One changed byte. `disk` counts from 0. */
export interface Patch {
  disk: number;
  sector: number;
  offset: number;
  value: number;
}

/** How the cartridge stands in for the drive. */
export interface Redirection {
  method: 'patch' | 'os-copy';
  stub: number;
  patches: Patch[];
  basic: boolean;
  /** With an OS copy: writes to PORTB have no effect, so they cannot switch the ROM back on. */
  holdsPortB: boolean;
  /** The cartridge is on only during the vertical blank, not just below the screen. */
  blankOnly: boolean;
}

export type StoredDisk = Pick<DiskImage, 'sectorSize' | 'sectors' | 'layout' | 'header'>;

export interface DiskSet {
  /** Without the patches. */
  disks: StoredDisk[];
  redirection: Redirection;
  board: Board;
  /** It was read from an image of version 1, which has another stub and takes no writes. */
  isVersion1?: boolean;
}

/** What a drive tells about the disk in it. */
export type Describe = (disk: Disk) => { status: Uint8Array; geometry: Uint8Array };

/** Addresses in RAM. */
export interface Stub {
  start: number;
  dskinv: number;
  siov: number;
  /** Its last instruction, with the request answered. */
  exit: number;
  /** From here on are its variables. */
  codeEnd: number;
  keyHook: number;
  end: number;
}

export const DISK_TAG = 'D';
const VERSION = 2;
const layout = jatariCart.symbols;
export const { MAX_DISKS, BOOT_START, BOOT_BUFFER } = layout;
const PATCH_SIZE = 5;
const LARGEST_SECTOR = 256;
/** No version has a smaller drive, and in version 1 the first root block follows it. */
const LEAST_DRIVE_SIZE = 640;
const [NARROW_STEP, WIDE_STEP] = [layout.BLOCK_SIZE, 2 * layout.BLOCK_SIZE];
/** A place is a word. */
const [MAX_NARROW_SIZE, MAX_WIDE_SIZE] = [8 * MB, 16 * MB];

const firmwareFor = (board: Board): typeof jatariCart | typeof theCart => (board === 'thecart' ? theCart : jatariCart);
const flag = (value: boolean, bit: number): number => (value ? bit : 0);

export const diskAlignment = (board: Board): number => firmwareFor(board).symbols.ALIGNMENT;
export const takesWrites = ({ board, isVersion1 }: DiskSet): boolean => board === 'thecart' && !isVersion1;

export function diskStarter(board: Board): Uint8Array {
  const { bytes, symbols } = firmwareFor(board);
  return bytes.subarray(0, symbols.drive - symbols.STARTER);
}

const VERSION_1_STUBS = {
  jataricart: { stub_return: 0x16, stub_code_end: 0x3d, single_stub_end: 0x3f, key_hook: 0x3f, stub_end: 0x4c },
  thecart: { stub_return: 0x15, stub_code_end: 0x50, single_stub_end: 0x52, key_hook: 0x52, stub_end: 0x5f },
};

export function stubAt(start: number, board: Board, diskCount: number, isVersion1: boolean = false): Stub {
  const symbols = isVersion1
    ? { stub: 0, stub_dskinv: 0, stub_siov: 2, ...VERSION_1_STUBS[board] }
    : firmwareFor(board).symbols;
  const moved = (label: number): number => start + label - symbols.stub;
  return {
    start,
    dskinv: moved(symbols.stub_dskinv),
    siov: moved(symbols.stub_siov),
    exit: moved(symbols.stub_return),
    codeEnd: moved(symbols.stub_code_end),
    keyHook: moved(symbols.key_hook),
    end: moved(diskCount > 1 ? symbols.stub_end : symbols.single_stub_end),
  };
}

export function applyPatches<T extends Disk>(disks: readonly T[], patches: readonly Patch[]): T[] {
  const patched = disks.map((disk) => ({ ...disk, sectors: [...disk.sectors] }));
  for (const { disk, sector, offset, value } of patches) {
    const { sectors } = patched[disk];
    sectors[sector - 1] = Uint8Array.from(sectors[sector - 1]).fill(value, offset, offset + 1);
  }
  return patched;
}

/** The patches that would bring `disks` back after `patches`. */
function reversed(disks: readonly Disk[], patches: readonly Patch[]): Patch[] {
  return patches.map((patch) => {
    const value: number | undefined = disks[patch.disk]?.sectors[patch.sector - 1]?.[patch.offset];
    if (value === undefined) throw new InputError('damaged-entry', 'a patch lies outside its disk');
    return { ...patch, value };
  });
}

/** Stores values at a label of the drive's code. */
function setIn(drive: Uint8Array, board: Board, label: number, ...values: number[]): void {
  drive.set(values, label - firmwareFor(board).symbols.drive);
}

/** The header, the server and the stub, linked for the stub's place. */
function writeDrive(disks: readonly Disk[], redirection: Redirection, board: Board, step: number): Uint8Array {
  const { bytes, symbols } = firmwareFor(board);
  const [start, end] = [symbols.drive - symbols.STARTER, symbols.drive_end - symbols.STARTER];
  const firstRoot = Math.ceil((end - start) / step);
  const drive = new Uint8Array(firstRoot * step);
  drive.set(bytes.subarray(start, end));
  for (let link = end; link < bytes.length; link += 2) {
    const operand = readWord(bytes, link);
    writeWord(drive, operand, readWord(drive, operand) - symbols.stub + redirection.stub);
  }
  const flags =
    flag(redirection.method === 'os-copy', layout.FLAG_OS_COPY) |
    flag(redirection.holdsPortB, layout.FLAG_HOLD_PORTB) |
    flag(redirection.basic, layout.FLAG_BASIC) |
    flag(redirection.blankOnly, layout.FLAG_BLANK_ONLY) |
    flag(board === 'thecart', layout.FLAG_THECART) |
    flag(step === WIDE_STEP, layout.FLAG_WIDE);
  const set = (label: number, ...values: number[]): void => setIn(drive, board, label, ...values);
  set(symbols.flags_copy, flags);
  set(symbols.last_disk, disks.length - 1);
  set(symbols.first_root, firstRoot);
  set(symbols.sector_sizes, ...disks.map(({ sectorSize }) => sectorSize));
  if (redirection.blankOnly) set(symbols.first_safe_line, layout.IN_BLANK);

  drive.set([...ascii(DISK_TAG), VERSION], layout.HEADER_TAG);
  drive[layout.HEADER_FLAGS] = flags;
  writeWord(drive, layout.HEADER_STUB, redirection.stub);
  drive[layout.HEADER_STUB_SIZE] = stubAt(0, board, disks.length).end;
  drive[layout.HEADER_DISKS] = disks.length;
  drive.set(disks[0].sectors[0].subarray(0, layout.BOOT_HEADER_SIZE), layout.HEADER_BOOT);
  writeWord(drive, layout.HEADER_PATCHES, redirection.patches.length);
  drive[layout.HEADER_ROOT] = firstRoot;
  return drive;
}

/** What The!Cart's server answers with after a format. They go first, so that their places fit a byte. */
function storeStockAnswers(drive: Uint8Array, pool: BlockPool): void {
  const { blank_place, no_bad_sectors_place } = theCart.symbols;
  setIn(drive, 'thecart', blank_place, pool.placeOf(new Uint8Array(LARGEST_SECTOR)));
  setIn(drive, 'thecart', no_bad_sectors_place, pool.placeOf(new Uint8Array(LARGEST_SECTOR).fill(0xff)));
}

/** Ties the sectors that are written to The!Cart's RAM to this entry, wherever it lies and whatever is flashed later. */
function nameOwner(data: Uint8Array): void {
  const crc = crc32(data);
  for (let at = 0; at < theCart.symbols.OWNER_SIZE; at++) data[layout.HEADER_OWNER + at] = crc >>> (8 * at);
}

function writeInSteps({ disks, redirection, board }: DiskSet, describe: Describe, step: number): Uint8Array {
  const patched = applyPatches(disks, redirection.patches);
  const drive = writeDrive(patched, redirection, board, step);
  drive.set(describe(disks[0]).status, layout.HEADER_STATUS);
  const pool = new BlockPool(drive.length + disks.length * step, step);
  if (board === 'thecart') storeStockAnswers(drive, pool);
  const roots = patched.map((disk) => {
    const root = new Uint8Array(step);
    const { status, geometry } = describe(disk);
    root.set(storeSectors(pool, disk), layout.ROOT_TABLE);
    root.set(status, layout.ROOT_STATUS);
    root.set(geometry, layout.ROOT_GEOMETRY);
    root[layout.ROOT_LAYOUT] = bootLayouts.indexOf(disk.layout);
    root.set(disk.header, layout.ROOT_FILE_HEADER);
    root.set(status.with(0, status[0] & ~layout.STATUS_PROTECTED), layout.ROOT_WRITABLE_STATUS);
    return root;
  });
  const originals = reversed(disks, redirection.patches).map(({ disk, sector, offset, value }) =>
    Uint8Array.of(disk, sector, sector >> 8, offset, value),
  );
  const data = concat([drive, ...roots, pool.bytes, ...originals]);
  if (board === 'thecart') nameOwner(data);
  return data;
}

export function writeStoredDisks(set: DiskSet, describe: Describe): Uint8Array {
  const narrow = writeInSteps(set, describe, NARROW_STEP);
  if (narrow.length <= MAX_NARROW_SIZE) return narrow;
  const wide = writeInSteps(set, describe, WIDE_STEP);
  if (wide.length <= MAX_WIDE_SIZE) return wide;
  const message = `its distinct sectors and their tables take ${byteCount(wide.length)}; an entry holds ${byteCount(MAX_WIDE_SIZE)}`;
  throw new InputError('too-large', message, 'spread the files over several entries');
}

function damaged(what: string): InputError {
  return new InputError('damaged-entry', `the disk entry is damaged: ${what}`);
}

function readOriginals(data: Uint8Array): Patch[] {
  const count = readWord(data, layout.HEADER_PATCHES);
  const start = data.length - count * PATCH_SIZE;
  if (start < LEAST_DRIVE_SIZE) throw damaged('it is shorter than its list of patches');
  return Array.from({ length: count }, (_, index) => {
    const [disk, low, high, offset, value] = data.subarray(start + index * PATCH_SIZE);
    return { disk, sector: low | (high << 8), offset, value };
  });
}

export function readStoredDisks(data: Uint8Array): DiskSet {
  if (!hasText(data, layout.HEADER_TAG, DISK_TAG) || data.length < LEAST_DRIVE_SIZE) throw damaged('it has no header');
  const version = data[layout.HEADER_TAG + 1];
  if (version < 1) throw damaged('it has no version');
  if (version > VERSION) {
    const message = `the disk entry has format ${version}, and this cartbuild reads up to ${VERSION}`;
    throw new InputError('newer-format', message, 'update cartbuild');
  }
  const [flags, diskCount] = [data[layout.HEADER_FLAGS], data[layout.HEADER_DISKS]];
  if (diskCount < 1 || diskCount > MAX_DISKS) throw damaged(`it counts ${diskCount} disks`);
  const blocks = { bytes: data, step: flags & layout.FLAG_WIDE ? WIDE_STEP : NARROW_STEP };
  const firstRoot = version === 1 ? Math.ceil(LEAST_DRIVE_SIZE / blocks.step) : data[layout.HEADER_ROOT];
  const patched = Array.from({ length: diskCount }, (_, index): StoredDisk => {
    const root = blockAt(blocks, firstRoot + index);
    const sectorSize = root[layout.ROOT_STATUS] & layout.STATUS_DOUBLE_DENSITY ? 256 : 128;
    const sectors = loadSectors(blocks, root.subarray(layout.ROOT_TABLE), sectorSize);
    const header = root.subarray(layout.ROOT_FILE_HEADER, layout.ROOT_FILE_HEADER + ATR_HEADER_SIZE);
    const bootLayout = bootLayouts.at(root[layout.ROOT_LAYOUT]);
    if (sectors.length === 0 || !bootLayout) throw damaged(`disk ${index + 1} has no sectors`);
    return { sectorSize, sectors, layout: bootLayout, header: hasAtrHeader(header) ? header : new Uint8Array() };
  });
  const originals = readOriginals(data);
  const redirection: Redirection = {
    method: flags & layout.FLAG_OS_COPY ? 'os-copy' : 'patch',
    stub: readWord(data, layout.HEADER_STUB),
    patches: reversed(patched, originals),
    basic: (flags & layout.FLAG_BASIC) !== 0,
    holdsPortB: (flags & layout.FLAG_HOLD_PORTB) !== 0,
    blankOnly: (flags & layout.FLAG_BLANK_ONLY) !== 0,
  };
  return {
    disks: applyPatches(patched, originals),
    redirection,
    board: flags & layout.FLAG_THECART ? 'thecart' : 'jataricart',
    isVersion1: version === 1,
  };
}

export function sizeOfFiles({ disks }: DiskSet): number {
  return disks.reduce((sum, disk) => sum + restoreFile(disk).length, 0);
}

/** The file that a disk came from. */
export function restoreFile(disk: StoredDisk): Uint8Array {
  return concat([disk.header, writeXfd(disk, disk.layout)]);
}
