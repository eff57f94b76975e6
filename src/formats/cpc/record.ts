// An entry's record in a compilation: all of a snapshot but the RAM in its streams, in the order it is restored.
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { asBuffer, crc32, readWord, writeWord } from '../../model/bytes.js';
import type { Range } from '../../model/image.js';
import { mapZ80Pairs, type Z80Pair } from '../z80-registers.js';
import { unpackZx0 } from '../zx0.js';
import { damagedImage, layout, type MenuLine, POINTER_SIZE, readPointer, writePointer } from './directory.js';
import { writeCpcSna } from './sna.js';
import { BASE_RAM, blankChips, type CpcChips, type CpcSnapshot, cpcModels, FULL_RAM } from './snapshot.js';

/**
 * How the cartridge gives way to the program. A CPR needs a `tail` of code in RAM. A Dandanator goes at a `return`
 * through the stack, or else at a `landing`: code in the cartridge that ends just where the program resumes.
 */
export const exits = ['tail', 'return', 'landing'] as const;

export interface Handover {
  exit: (typeof exits)[number];
  /** Of the tail, or of the two bytes below SP. */
  address: number;
  /** The program runs on the patched OS and AMSDOS, so a Dandanator stays unlocked. */
  servesDisc?: boolean;
}

export interface StoredSnapshot {
  snapshot: CpcSnapshot;
  handover: Handover;
  /** For each block of RAM. */
  streams: Range[];
}

/** In the byte of the exit. */
const SERVES_DISC = 0x80;
const LAST_BLOCK = 7;
/** In the order that the ending pops them. */
const PAIRS: readonly Z80Pair[] = ['af2', 'bc2', 'de2', 'hl2', 'ix', 'iy', 'bc', 'de', 'hl', 'af', 'sp', 'pc'];
/** Each is stored last register first, and followed by the number of the selected one. */
const TABLES = [
  ['psg', 'psgSelected', layout.RECORD_PSG],
  ['crtc', 'crtcSelected', layout.RECORD_CRTC],
  ['palette', 'pen', layout.RECORD_PALETTE],
] as const;
const SINGLES = [
  ['ppiControl', layout.RECORD_PPI],
  ['ppiA', layout.RECORD_PPI + 1],
  ['ppiC', layout.RECORD_PPI + 2],
  ['rmr', layout.RECORD_RMR],
  ['ramConfig', layout.RECORD_RAM_CONFIG],
  ['upperRom', layout.RECORD_UPPER_ROM],
] as const;

const pairAt = (pair: Z80Pair): number => layout.RECORD_REGISTERS + 2 * PAIRS.indexOf(pair);
const pointerAt = (block: number): number => layout.RECORD_STREAMS + POINTER_SIZE * (LAST_BLOCK - block);

/** The part of each block that its stream holds. The bytes under the loader are in the record instead. */
export function streamedBlocks(ram: Uint8Array): Uint8Array[] {
  return Array.from({ length: ram.length / BANK_SIZE }, (_, block) => {
    const end = (block + 1) * BANK_SIZE;
    return ram.subarray(block * BANK_SIZE, end === layout.WINDOW ? layout.LOADER : end);
  });
}

/** Up to the ending. */
export function writeRecord({ snapshot, handover, streams }: StoredSnapshot): Uint8Array {
  const { model, registers, chips, ram } = snapshot;
  const record = new Uint8Array(layout.RECORD_ENDING);
  for (const [block, { offset }] of streams.entries()) writePointer(record, pointerAt(block), offset);
  for (const [table, selected, at] of TABLES) record.set([...chips[table].toReversed(), chips[selected]], at);
  for (const [name, at] of SINGLES) record[at] = chips[name];
  for (const pair of PAIRS) writeWord(record, pairAt(pair), registers[pair]);
  record[layout.RECORD_I] = registers.i;
  record[layout.RECORD_IM] = registers.im;
  record[layout.RECORD_R] = registers.r;
  record[layout.RECORD_IFF] = Number(registers.iff1);
  record[layout.RECORD_MODEL] = cpcModels.indexOf(model);
  record[layout.RECORD_EXIT] = exits.indexOf(handover.exit) | (handover.servesDisc ? SERVES_DISC : 0);
  writeWord(record, layout.RECORD_CHANGED, handover.address);
  asBuffer(record).writeUInt32LE(crc32(writeCpcSna(snapshot)), layout.RECORD_CRC);
  record.set(ram.subarray(layout.LOADER, layout.WINDOW), layout.RECORD_DISPLACED);
  return record;
}

function readChips(record: Uint8Array): CpcChips {
  const chips = blankChips();
  for (const [table, selected, at] of TABLES) {
    const { length } = chips[table];
    chips[table].set(record.subarray(at, at + length).toReversed());
    chips[selected] = record[at + length];
  }
  for (const [name, at] of SINGLES) chips[name] = record[at];
  return chips;
}

/** Unpacks the entry, and checks it against its CRC. */
export function readRecord(rom: Uint8Array, line: MenuLine): StoredSnapshot {
  const record = rom.subarray(line.record, line.record + layout.RECORD_ENDING);
  if (record.length < layout.RECORD_ENDING) throw damagedImage("it ends before the entry's record");
  const ram = new Uint8Array(line.blocks * BANK_SIZE > BASE_RAM ? FULL_RAM : BASE_RAM);
  ram.set(record.subarray(layout.RECORD_DISPLACED), layout.LOADER);
  const streams = streamedBlocks(ram).map((target, block) => {
    const offset = readPointer(record, pointerAt(block));
    const { bytes, consumed } = unpackZx0(rom.subarray(offset), target.length);
    target.set(bytes);
    return { offset, bytes: rom.subarray(offset, offset + consumed) };
  });
  const enabled = record[layout.RECORD_IFF] === 1;
  const registers = {
    ...mapZ80Pairs((pair) => readWord(record, pairAt(pair))),
    i: record[layout.RECORD_I],
    r: record[layout.RECORD_R],
    im: record[layout.RECORD_IM],
    iff1: enabled,
    iff2: enabled,
  };
  const snapshot = { model: cpcModels[record[layout.RECORD_MODEL]], registers, chips: readChips(record), ram };
  const exit = exits.at(record[layout.RECORD_EXIT] & ~SERVES_DISC);
  if (!exit || crc32(writeCpcSna(snapshot)) !== asBuffer(record).readUInt32LE(layout.RECORD_CRC)) {
    throw damagedImage('the entry does not match its checksum');
  }
  const servesDisc = (record[layout.RECORD_EXIT] & SERVES_DISC) !== 0;
  return { snapshot, streams, handover: { exit, address: readWord(record, layout.RECORD_CHANGED), servesDisc } };
}
