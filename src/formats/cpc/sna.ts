// Amstrad CPC snapshot, versions 1 to 3 (CPCWiki, "SNA format"): 256 bytes of header, flat RAM, then chunks.
import { isBlank } from '../../mappers/cpc/banks.js';
import { asBuffer, ascii, concat, hasText, isFilledWith, readText, readWord, writeWord } from '../../model/bytes.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { byteCount, KB } from '../../model/units.js';
import { mapZ80Pairs, type Z80Registers, z80Pairs } from '../z80-registers.js';
import { BASE_RAM, BORDER, type CpcChips, type CpcSnapshot, cpcModels, FULL_RAM, PPI_STANDARD } from './snapshot.js';

export interface CpcSna {
  version: number;
  snapshot: CpcSnapshot;
  /** The ids of a version 3 file's chunks, in order. */
  chunks: string[];
  /** A DSK file, in a snapshot that `extract` wrote of an entry whose disc is served. */
  disc?: Uint8Array;
  /** About content that the snapshot leaves out. */
  warnings: Problem[];
}

const MAGIC = 'MV - SNA';
const HEADER_SIZE = 0x100;
const CHUNK_HEADER_SIZE = 8;
/** Our own, which emulators pass over. */
const DISC_CHUNK = 'CBDK';
const RUN_MARK = 0xe5;
/** Far above real use; bounds the work on a damaged file. */
const MAX_CHUNKS = 1000;

const AT = {
  version: 0x10,
  af: 0x11,
  bc: 0x13,
  de: 0x15,
  hl: 0x17,
  r: 0x19,
  i: 0x1a,
  iff1: 0x1b,
  iff2: 0x1c,
  ix: 0x1d,
  iy: 0x1f,
  sp: 0x21,
  pc: 0x23,
  im: 0x25,
  af2: 0x26,
  bc2: 0x28,
  de2: 0x2a,
  hl2: 0x2c,
  pen: 0x2e,
  palette: 0x2f,
  rmr: 0x40,
  ramConfig: 0x41,
  crtcSelected: 0x42,
  crtc: 0x43,
  upperRom: 0x55,
  ppiA: 0x56,
  ppiC: 0x58,
  ppiControl: 0x59,
  psgSelected: 0x5a,
  psg: 0x5b,
  ramSize: 0x6b,
  model: 0x6d,
};

const damaged = (message: string): InputError => new InputError('bad-snapshot', message, 'save the snapshot again');

function readRegisters(file: Uint8Array): Z80Registers {
  if (file[AT.im] > 2) throw damaged(`the snapshot gives interrupt mode ${file[AT.im]}; a Z80 has 0, 1 and 2`);
  const [iff1, iff2] = [AT.iff1, AT.iff2].map((at) => (file[at] & 1) === 1);
  const pairs = mapZ80Pairs((pair) => readWord(file, AT[pair]));
  return { ...pairs, i: file[AT.i], r: file[AT.r], iff1, iff2, im: file[AT.im] };
}

function readChips(file: Uint8Array): CpcChips {
  const table = (at: number, length: number): Uint8Array => Uint8Array.from(file.subarray(at, at + length));
  return {
    palette: table(AT.palette, BORDER + 1).map((color) => color & 0x1f),
    pen: Math.min(file[AT.pen] & 0x1f, BORDER),
    rmr: file[AT.rmr] & 0x0f,
    ramConfig: file[AT.ramConfig] & 0x3f,
    upperRom: file[AT.upperRom],
    crtc: table(AT.crtc, 16),
    crtcSelected: file[AT.crtcSelected] & 0x1f,
    ppiA: file[AT.ppiA],
    ppiC: file[AT.ppiC],
    // Without bit 7 the byte is no mode: some assemblers leave it 0.
    ppiControl: file[AT.ppiControl] & 0x80 ? file[AT.ppiControl] : PPI_STANDARD,
    psg: table(AT.psg, 16),
    psgSelected: file[AT.psgSelected] & 0x0f,
  };
}

/** `E5 00` is one E5, `E5 n v` is n times v, and any other byte is itself. */
function unpackChunk(id: string, packed: Uint8Array): Uint8Array {
  if (packed.length === BASE_RAM) return packed;
  const ram = new Uint8Array(BASE_RAM);
  let [at, length] = [0, 0];
  while (at < packed.length) {
    const byte = packed[at++];
    const count = byte === RUN_MARK ? packed[at++] : 0;
    if (count) ram.fill(packed[at++], length, length + count);
    else if (length < BASE_RAM) ram[length] = byte;
    length += count || 1;
  }
  if (at > packed.length) throw damaged(`chunk ${id} is damaged: it ends inside a run`);
  if (length !== BASE_RAM) throw damaged(`chunk ${id} is damaged: it unpacks to ${byteCount(length)} instead of 64K`);
  return ram;
}

function readChunks(file: Uint8Array, start: number): [id: string, data: Uint8Array][] {
  const chunks: [string, Uint8Array][] = [];
  // Copying through a disc image pads a file to whole records.
  const isPadding = (rest: Uint8Array): boolean => isBlank(rest) || isFilledWith(rest, 0x1a);
  for (let at = start; !isPadding(file.subarray(at)); ) {
    if (chunks.length === MAX_CHUNKS) throw damaged(`the snapshot has more than ${MAX_CHUNKS} chunks`);
    if (at + CHUNK_HEADER_SIZE > file.length) throw damaged('the file ends inside the header of a chunk');
    const [id, length] = [readText(file, at, 4).replace(/[^ -~]/g, '?'), asBuffer(file).readUInt32LE(at + 4)];
    const data = file.subarray(at + CHUNK_HEADER_SIZE, at + CHUNK_HEADER_SIZE + length);
    if (data.length < length) {
      throw damaged(`chunk ${id} is damaged: it should have ${byteCount(length)}, but has ${byteCount(data.length)}`);
    }
    chunks.push([id, data]);
    at += CHUNK_HEADER_SIZE + length;
  }
  return chunks;
}

/** `pages` are of 64K; a file may leave some out. */
function joinPages(pages: readonly (Uint8Array | undefined)[]): Uint8Array {
  const [base, second, ...expansion] = pages;
  if (!base && !second) throw damaged('the snapshot holds no RAM');
  if (expansion.some((page) => page && !isBlank(page))) {
    const message = `the snapshot uses a RAM expansion (${pages.length * 64}K); at most 128K can be restored`;
    throw new InputError('too-much-ram', message, 'take the snapshot on a machine of 64K or 128K');
  }
  const ram = new Uint8Array(second ? FULL_RAM : BASE_RAM);
  if (base) ram.set(base);
  if (second) ram.set(second, BASE_RAM);
  return ram;
}

/**
 * Emulators save the ASIC of any Plus, with the colours that the gate array gave it. Its state counts while it is unlocked,
 * or if the program locked it again with a sprite, the raster interrupt, a split or sound DMA left on.
 */
function isAsicInUse(state: Uint8Array): boolean {
  const [MAGNIFICATIONS, RASTER_INTERRUPT, SPLIT_LINE, DMA_CONTROL, UNLOCKED] = [0x804, 0x8c0, 0x8c1, 0x8df, 0x8f6];
  const sprites = Array.from({ length: 16 }, (_, sprite) => state[MAGNIFICATIONS + 8 * sprite]);
  const showsSprite = sprites.some((size) => size & 0x03 && size & 0x0c);
  return (
    showsSprite || (state[UNLOCKED] | state[RASTER_INTERRUPT] | state[SPLIT_LINE] | (state[DMA_CONTROL] & 7)) !== 0
  );
}

function omissions([id, data]: [string, Uint8Array]): Problem[] {
  if (id === 'CPC+' && isAsicInUse(data)) {
    const message = 'the state of the Plus ASIC (sprites, 12-bit colours, DMA) in the snapshot is not restored';
    return [warning('plus-state', message, 'take the snapshot before the program unlocks the ASIC, or on a 6128')];
  }
  if (!/^(LOWR|RM[0-9A-F]{2})$/.test(id)) return [];
  return [warning('rom-chunk', `the ROM in chunk ${id} is left out`, 'give system ROMs as `roms`')];
}

export function readCpcSna(file: Uint8Array): CpcSna {
  if (!hasText(file, 0, MAGIC)) throw damaged(`the file does not start with "${MAGIC}"`);
  if (file.length < HEADER_SIZE) throw damaged(`the file ends inside the header, after ${byteCount(file.length)}`);
  const version = file[AT.version];
  if (version < 1 || version > 3) throw damaged(`the snapshot is of version ${version}; 1 to 3 are known`);

  const flatSize = readWord(file, AT.ramSize) * KB;
  const flat = file.subarray(HEADER_SIZE, HEADER_SIZE + flatSize);
  if (flat.length < flatSize || flatSize % BASE_RAM !== 0) {
    throw damaged(`the header promises ${flatSize / KB}K of RAM, but the file has ${byteCount(flat.length)} of it`);
  }
  const pages = Array.from({ length: flatSize / BASE_RAM }, (_, page) =>
    flat.subarray(page * BASE_RAM).subarray(0, BASE_RAM),
  );
  const chunks = version === 3 ? readChunks(file, HEADER_SIZE + flatSize) : [];
  for (const [id, data] of chunks) if (/^MEM[0-8]$/.test(id)) pages[Number(id[3])] = unpackChunk(id, data);

  const model = (version > 1 && cpcModels[file[AT.model]]) || 'unknown';
  const snapshot = { model, registers: readRegisters(file), chips: readChips(file), ram: joinPages(pages) } as const;
  const disc = chunks.find(([id]) => id === DISC_CHUNK)?.[1];
  return { version, snapshot, disc, chunks: chunks.map(([id]) => id), warnings: chunks.flatMap(omissions) };
}

/** Writes flat RAM, which every emulator reads, as version 2 unless the model needs 3. */
export function writeCpcSna({ model, registers, chips, ram }: CpcSnapshot): Uint8Array {
  const file = new Uint8Array(HEADER_SIZE + ram.length);
  file.set(ascii(MAGIC));
  file[AT.model] = cpcModels.indexOf(model);
  file[AT.version] = file[AT.model] > cpcModels.indexOf('unknown') ? 3 : 2;
  for (const pair of z80Pairs) writeWord(file, AT[pair], registers[pair]);
  for (const name of ['i', 'r', 'iff1', 'iff2', 'im'] as const) file[AT[name]] = Number(registers[name]);
  for (const [name, value] of Object.entries(chips)) {
    file.set(typeof value === 'number' ? [value] : value, AT[name as keyof CpcChips]);
  }
  // Some emulators send this byte to the gate array as it stands.
  file[AT.rmr] |= 0x80;
  writeWord(file, AT.ramSize, ram.length / KB);
  file.set(ram, HEADER_SIZE);
  return file;
}

/** As version 3, with the DSK file in a chunk. */
export function writeCpcSnaWithDisc(snapshot: CpcSnapshot, disc: Uint8Array): Uint8Array {
  const header = concat([ascii(DISC_CHUNK), new Uint8Array(4)]);
  asBuffer(header).writeUInt32LE(disc.length, 4);
  return concat([writeCpcSna(snapshot).with(AT.version, 3), header, disc]);
}
