// TZX 1.20, which the CPC calls CDT: "ZXTape!", $1A, two bytes of version, then blocks that each begin with an id.
import { asBuffer, hasText, readText } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { byteCount, grouped, hex } from '../../model/units.js';
import { standardBlock, type Tape, type TapeBlock, type TapeSymbol } from './blocks.js';
import { damagedTape, tapeLimits, tapeOf } from './playing-order.js';
import { bitsPerSymbol } from './signal.js';

const SIGNATURE = 'ZXTape!';
const HEADER_SIZE = 10;

const ARCHIVE_FIELDS = ['title', 'publisher', 'author', 'year', 'language', 'type', 'price', 'loader', 'origin'];

/** Reads the fields of one block in turn. Numbers are little-endian. */
class Fields {
  at = 0;

  constructor(
    private readonly source: Uint8Array,
    /** As messages call the block. */
    readonly name: string,
  ) {}

  bytes(length: number): Uint8Array {
    const lacking = this.at + length - this.source.length;
    if (lacking > 0) throw damagedTape(`the tape is cut short: ${this.name} lacks ${byteCount(lacking)}`);
    this.at += length;
    return this.source.subarray(this.at - length, this.at);
  }

  number(size: number): number {
    return asBuffer(this.bytes(size)).readUIntLE(0, size);
  }

  distance(): number {
    return asBuffer(this.bytes(2)).readInt16LE();
  }

  /** Bytes that follow their own length. */
  counted(lengthSize: number): Uint8Array {
    return this.bytes(this.number(lengthSize));
  }

  /** Fields that follow their own length, and may not reach past it. */
  enclosed(lengthSize: number): Fields {
    return new Fields(this.counted(lengthSize), this.name);
  }

  text(length: number = this.number(1)): string {
    return readText(this.bytes(length), 0, length).replace(/\r\n?/g, '\n').replace(/\0/g, ' ').trim();
  }

  list<T>(count: number, read: () => T): T[] {
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }
}

/** What ends a turbo or a pure data block. */
function dataTail(fields: Fields): { lastBits: number; pause: number; bytes: Uint8Array } {
  return { lastBits: Math.min(8, fields.number(1)), pause: fields.number(2), bytes: fields.counted(3) };
}

function readTurbo(fields: Fields): TapeBlock {
  const [pilot, sync1, sync2, zero, one, pilotPulses] = fields.list(6, () => fields.number(2));
  return { kind: 'data', style: 'turbo', pilot, pilotPulses, sync: [sync1, sync2], zero, one, ...dataTail(fields) };
}

function readPureData(fields: Fields): TapeBlock {
  const [zero, one] = fields.list(2, () => fields.number(2));
  return { kind: 'data', style: 'pure', pilot: 0, pilotPulses: 0, sync: [], zero, one, ...dataTail(fields) };
}

function readRecording(fields: Fields): TapeBlock {
  const [samplePeriod, pause] = fields.list(2, () => fields.number(2));
  return { kind: 'recording', samplePeriod, pause, lastBits: Math.min(8, fields.number(1)), bytes: fields.counted(3) };
}

function readSymbols(outer: Fields): TapeBlock {
  const fields = outer.enclosed(4);
  const pause = fields.number(2);
  const [lead, data] = fields.list(2, () => ({
    count: fields.number(4),
    width: fields.number(1),
    size: fields.number(1) || 256,
  }));
  const readAlphabet = ({ count, width, size }: typeof lead): TapeSymbol[] =>
    fields.list(count > 0 ? size : 0, () => {
      const start = fields.number(1) & 3;
      const pulses = fields.list(width, () => fields.number(2));
      // A length of zero ends a symbol that is shorter than the longest.
      return { start, pulses: pulses.includes(0) ? pulses.slice(0, pulses.indexOf(0)) : pulses };
    });
  const leadAlphabet = readAlphabet(lead);
  if (lead.count > tapeLimits.blocks) throw damagedTape(`${fields.name} has a lead-in of ${grouped(lead.count)} parts`);
  const leadIn = fields.list(lead.count, () => ({ symbol: leadAlphabet[fields.number(1)], count: fields.number(2) }));
  if (leadIn.some(({ symbol }) => !symbol)) throw damagedTape(`${fields.name} uses a symbol that it does not define`);
  const alphabet = readAlphabet(data);
  const bytes = fields.bytes(Math.ceil((data.count * bitsPerSymbol(data.size)) / 8));
  return {
    kind: 'symbols',
    leadIn: leadIn.filter(({ count }) => count > 0),
    alphabet,
    symbolCount: data.count,
    bytes,
    pause,
  };
}

function readSelect(outer: Fields): TapeBlock {
  const fields = outer.enclosed(2);
  return {
    kind: 'select',
    choices: fields.list(fields.number(1), () => ({ distance: fields.distance(), text: fields.text() })),
  };
}

/** Tools have miscounted these texts, and the tape plays all the same: what is whole is kept. */
function readArchive(outer: Fields): TapeBlock {
  const bytes = outer.counted(2);
  const fields = [];
  for (let at = 1; fields.length < bytes[0] && at + 2 + bytes[at + 1] <= bytes.length; at += 2 + bytes[at + 1]) {
    const text = new Fields(bytes.subarray(at + 1), outer.name).text();
    fields.push({ name: ARCHIVE_FIELDS[bytes[at]] ?? 'comment', text });
  }
  return { kind: 'archive', fields };
}

function readHardware(fields: Fields): TapeBlock {
  const machines = fields.list(fields.number(1), () => fields.bytes(3)).map(([type, id, use]) => ({ type, id, use }));
  return { kind: 'hardware', machines };
}

function refuse({ name }: Fields, what: string, hint: string): never {
  throw new InputError('unsupported-tape', `${name} of the tape is ${what}, which cartbuild does not play`, hint);
}

/** For a block whose remaining fields mean nothing to us. */
const passing = (_unused: unknown, block: TapeBlock): TapeBlock => block;

const refuseCommodore = (fields: Fields): never => refuse(fields, 'Commodore 64 data', 'use a Spectrum or CPC tape');

const READERS: Record<number, (fields: Fields) => TapeBlock> = {
  16: (fields) => {
    const pause = fields.number(2);
    return standardBlock(fields.counted(2), pause);
  },
  17: readTurbo,
  18: (fields) => ({ kind: 'tone', pulse: fields.number(2), count: fields.number(2) }),
  19: (fields) => ({ kind: 'pulses', pulses: fields.list(fields.number(1), () => fields.number(2)) }),
  20: readPureData,
  21: readRecording,
  22: refuseCommodore,
  23: refuseCommodore,
  24: (fields) =>
    refuse(fields, 'a CSW recording', 'use another copy of the tape, or load it in an emulator and save a snapshot'),
  25: readSymbols,
  32: (fields) => {
    const pause = fields.number(2);
    return pause === 0 ? { kind: 'stop', only48K: false } : { kind: 'pause', pause };
  },
  33: (fields) => ({ kind: 'group', text: fields.text() }),
  34: () => ({ kind: 'group-end' }),
  35: (fields) => ({ kind: 'jump', distance: fields.distance() }),
  36: (fields) => ({ kind: 'loop', count: fields.number(2) }),
  37: () => ({ kind: 'loop-end' }),
  38: (fields) => ({ kind: 'call', distances: fields.list(fields.number(2), () => fields.distance()) }),
  39: () => ({ kind: 'return' }),
  40: readSelect,
  42: (fields) => passing(fields.counted(4), { kind: 'stop', only48K: true }),
  43: (fields) => ({ kind: 'level', high: fields.enclosed(4).number(1) !== 0 }),
  48: (fields) => ({ kind: 'text', text: fields.text() }),
  49: (fields) => passing(fields.number(1), { kind: 'message', text: fields.text() }),
  50: readArchive,
  51: readHardware,
  // $34 (hints for emulators) and $40 (a snapshot) were withdrawn, and lack the length that other unknown blocks have.
  52: (fields) => passing(fields.bytes(8), { kind: 'unknown', id: 0x34 }),
  53: (fields) => {
    const text = fields.text(16);
    return passing(fields.counted(4), { kind: 'custom', text });
  },
  64: (fields) => passing([fields.number(1), fields.counted(3)], { kind: 'unknown', id: 0x40 }),
  // The header of a second file that was appended to the first.
  90: (fields) => passing(fields.bytes(HEADER_SIZE - 1), { kind: 'glue' }),
};

export function isTzx(file: Uint8Array): boolean {
  return hasText(file, 0, SIGNATURE);
}

/** What a transfer or a disc's whole records add to a file. */
const isPadding = (rest: Uint8Array): boolean =>
  rest.length < 1024 && rest.every((byte) => byte === 0 || byte === 0x1a);

export function readTzx(file: Uint8Array): Tape {
  if (!isTzx(file)) throw damagedTape(`the tape does not begin with "${SIGNATURE}"`);
  const [major, minor] = new Fields(file, 'its header').bytes(HEADER_SIZE).subarray(-2);
  const version = `${major}.${String(minor).padStart(2, '0')}`;
  if (major > 1) throw new InputError('unsupported-tape', `the tape is TZX ${version}, and cartbuild reads version 1`);
  const blocks: TapeBlock[] = [];
  for (let at = HEADER_SIZE; !isPadding(file.subarray(at)); ) {
    if (blocks.length === tapeLimits.blocks)
      throw damagedTape(`the tape has more than ${grouped(tapeLimits.blocks)} blocks`);
    const id = file[at];
    const fields = new Fields(file.subarray(at + 1), `block ${blocks.length + 1} (id ${hex(id, 2)})`);
    blocks.push(READERS[id]?.(fields) ?? passing(fields.counted(4), { kind: 'unknown', id }));
    at += 1 + fields.at;
  }
  return tapeOf(blocks, version);
}
