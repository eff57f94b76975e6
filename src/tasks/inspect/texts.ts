// What there is to say of the text files that we read or write.
import { isMenu4carList, readMenu4carList } from '../../formats/atari/menu4car-list.js';
import { isWorkbook, readWorkbook } from '../../formats/atari/studio-workbook.js';
import { readDatabase } from '../../formats/database.js';
import { readLock } from '../../formats/lock.js';
import { decodeText } from '../../formats/text.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { type Describe, type Facts, tell } from './facts.js';

interface TextKind {
  kind: string;
  description: string;
  matches(text: string): boolean;
  read?(text: string): Partial<Facts>;
}

function lockFacts(text: string): Partial<Facts> {
  const locks = [...readLock(text)];
  return {
    carts: locks.map(([cart, { date, places, blocks }]) => ({
      cart,
      date: new Date(date * 1000).toISOString(),
      places: places.length,
      blocks: blocks.length,
    })),
    places: locks.flatMap(([cart, { places }]) =>
      places.map(({ name, offset, length, crc }) => ({
        cart,
        file: name,
        bank: Math.floor(offset / BANK_SIZE),
        size: length,
        crc32: crc,
      })),
    ),
  };
}

function workbookFacts(text: string): Partial<Facts> {
  const { title, flashTarget, userSpace, entries } = readWorkbook(text);
  const rows = entries.map((entry) => ({
    title: entry.title,
    genre: entry.genre,
    favorite: entry.favorite,
    type: entry.mapper?.id ?? entry.contentType,
    bank: entry.bank,
    file: entry.fileName,
  }));
  return { title, flashTarget, userSpace, entries: rows };
}

function databaseFacts(text: string): Partial<Facts> {
  const dumps = [...readDatabase(text).values()];
  return { roms: dumps.length, romsWithType: dumps.filter(({ carType }) => carType).length };
}

/** Enough to hold the start that tells each kind. */
const SAMPLE = 4096;
const starting =
  (pattern: RegExp) =>
  (text: string): boolean =>
    pattern.test(text.slice(0, SAMPLE));

const TEXT_KINDS: readonly TextKind[] = [
  { kind: 'lock', description: 'a cartbuild lock file', matches: starting(/^cartbuild-lock \d/m), read: lockFacts },
  { kind: 'workbook', description: 'a The!Cart Studio workbook', matches: isWorkbook, read: workbookFacts },
  {
    kind: 'database',
    description: 'a list of known ROMs',
    matches: starting(/<(!DOCTYPE )?(softwarelist|datafile)|^(clrmamepro|game) \(/m),
    read: databaseFacts,
  },
  {
    kind: 'listing',
    description: 'an HTML listing of a cart',
    matches: starting(/<meta name="generator" content="cartbuild">/),
  },
  { kind: 'listing', description: 'a text listing of a cart', matches: starting(/^\S+, \w+: [\d,]+ bytes? used, /m) },
  { kind: 'listing', description: 'a JSON listing of a cart', matches: starting(/^ {2}"used": \d+,\n {2}"entries"/m) },
  {
    kind: 'manifest',
    description: 'a cartbuild manifest',
    matches: (text) => /(^|[{,])[ \t-]*"?(target|carts)"? *:/im.test(text),
  },
  {
    kind: 'menu4car-list',
    description: 'a list for menu4car',
    matches: isMenu4carList,
    read: (text) => ({
      entries: readMenu4carList(text).map(({ title, path, options }) => ({ title, file: path, options })),
    }),
  },
];

export const describeText: Describe = ({ bytes }, facts) => {
  const text = decodeText(bytes);
  const found = TEXT_KINDS.find(({ matches }) => matches(text));
  if (!found) return;
  tell(facts, { kind: found.kind, description: found.description });
  tell(facts, found.read?.(text) ?? {});
};
