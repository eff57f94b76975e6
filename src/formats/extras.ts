// What a directory records of a cart or an entry besides its fixed fields: a list of tagged values, the same on every
// target. A new kind of value is a key in `Extras` and a row in `FIELDS`. docs/formats/common.md has the layout.
import { asBuffer, concat, readWord } from '../model/bytes.js';
import type { Tv } from '../model/needs.js';
import { KB } from '../model/units.js';

/** Named as in a manifest, to which `extract` gives them back. */
export interface Extras {
  verify?: boolean;
  memory?: number;
  tv?: Tv;
  keys?: string[];
}

interface Field<Value> {
  /** Never to be changed or used again: images hold it. */
  tag: number;
  /** Undefined for a value that goes without saying. */
  write(value: Value): Uint8Array | undefined;
  read(data: Uint8Array): Value;
}

type Values = Required<Extras>;

const END = 0;
const HEAD_SIZE = 3;

const FIELDS: { [Key in keyof Values]: Field<Values[Key]> } = {
  verify: { tag: 1, write: (verify) => (verify ? undefined : new Uint8Array()), read: () => false },
  memory: {
    tag: 2,
    write: (size) => Uint8Array.of(size / KB, (size / KB) >> 8),
    read: (data) => readWord(data, 0) * KB,
  },
  tv: { tag: 3, write: (tv) => Uint8Array.of(Number(tv === 'ntsc')), read: ([ntsc]) => (ntsc ? 'ntsc' : 'pal') },
  keys: {
    tag: 4,
    write: (keys) => Buffer.from(keys.map((key) => `${key}\0`).join('')),
    read: (data) => asBuffer(data).toString().split('\0').slice(0, -1),
  },
};
const KEYS = Object.keys(FIELDS) as (keyof Extras)[];

function writeField<Key extends keyof Extras>(key: Key, extras: Partial<Values>): Uint8Array[] {
  const value: Values[Key] | undefined = extras[key];
  const data = value === undefined ? undefined : FIELDS[key].write(value);
  return data ? [Uint8Array.of(FIELDS[key].tag, data.length, data.length >> 8), data] : [];
}

/** What every directory records of its cart. */
export const cartExtras = ({ memory, tv }: Extras): Extras => ({ memory, tv });

export function writeExtras(extras: Extras = {}): Uint8Array {
  return concat([...KEYS.flatMap((key) => writeField(key, extras)), Uint8Array.of(END)]);
}

/** Reads the list at the start of `bytes`, and tells its length. A tag that we do not know is passed over. */
export function readExtras(bytes: Uint8Array): { extras: Extras; length: number } {
  const extras: Extras = {};
  let at = 0;
  while (at + HEAD_SIZE <= bytes.length && bytes[at] !== END) {
    const key = KEYS.find((candidate) => FIELDS[candidate].tag === bytes[at]);
    const data = bytes.subarray(at + HEAD_SIZE).subarray(0, readWord(bytes, at + 1));
    if (key) Object.assign(extras, { [key]: FIELDS[key].read(data) });
    at += HEAD_SIZE + data.length;
  }
  return { extras, length: at + 1 };
}
