// The lock file: one fact on each line, in a fixed order, so that a commit shows what moved.
// docs/formats/lock.md has the grammar.
import { BANK_SIZE } from '../mappers/atari/storage.js';
import type { CartLock, LockedPlace } from '../model/lock.js';
import { InputError } from '../model/problem.js';

const VERSION = 1;
const HEADING = '# Where cartbuild put each entry, so that the next flash rewrites few blocks. Commit this file.';
const START_AFRESH = 'restore it from version control, or delete it to place everything afresh';
const NO_CRC = '--------';

const QUOTED = String.raw`("(?:[^"\\]|\\.)*")`;
const patterns = {
  version: /^cartbuild-lock (\d+)$/,
  cart: new RegExp(`^cart ${QUOTED}$`),
  date: /^date (\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ)$/,
  tables: /^tables((?: \d{1,5})+)$/,
  place: new RegExp(String.raw`^bank +(\d{1,5})(?:\+(\d{1,4}))? +(\d{1,9}) ([0-9a-f]{8}|${NO_CRC}) ${QUOTED}$`),
  block: /^block +(\d{1,4}) ([0-9a-f]+)$/,
};

function damaged(why: string): InputError {
  return new InputError('bad-lock', `the lock file is damaged: ${why}`, START_AFRESH);
}

function unquote(text: string): string | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Adds a line's fact to `cart`; false if the line states none. */
function readFact(cart: CartLock, line: string): boolean {
  const [date, tables, place, block] = [patterns.date, patterns.tables, patterns.place, patterns.block].map((pattern) =>
    pattern.exec(line)?.slice(1),
  );
  if (date) cart.date = Date.parse(date[0]) / 1000;
  if (tables) cart.tables = tables[0].trim().split(' ').map(Number);
  if (place) {
    const [bank, within = '0', length, crc, quoted] = place;
    const name = unquote(quoted);
    if (name === undefined) return false;
    const found: LockedPlace = { name, offset: Number(bank) * BANK_SIZE + Number(within), length: Number(length) };
    cart.places.push(crc === NO_CRC ? found : { ...found, crc: Number.parseInt(crc, 16) });
  }
  if (block) return Number(block[0]) === cart.blocks.push(block[1]) - 1;
  return Boolean(date ?? tables ?? place);
}

function checkVersion(line: string = ''): void {
  const version = Number(patterns.version.exec(line)?.[1]);
  if (version > VERSION) {
    const message = `the lock file has version ${version}, from a newer cartbuild; this one reads version ${VERSION}`;
    throw new InputError('newer-lock', message, 'update cartbuild, or delete the file to place everything afresh');
  }
  if (version !== VERSION) throw damaged(`it does not begin with "cartbuild-lock ${VERSION}"`);
}

export function isLock(text: string): boolean {
  return /^cartbuild-lock \d+ *$/m.test(text);
}

/** By the key that the pipeline gives each cart of a manifest. */
export function readLock(text: string): Map<string, CartLock> {
  const lines = text
    .split('\n')
    .map((line, index) => ({ line: line.trim(), number: index + 1 }))
    .filter(({ line }) => line !== '' && !line.startsWith('#'));
  checkVersion(lines[0]?.line);
  const carts = new Map<string, CartLock>();
  let cart: CartLock | undefined;
  for (const { line, number } of lines.slice(1)) {
    const key = cart ? undefined : unquote(patterns.cart.exec(line)?.[1] ?? '');
    if (key !== undefined && !carts.has(key)) {
      cart = { date: Number.NaN, places: [], tables: [], blocks: [] };
      carts.set(key, cart);
    } else if (cart && line === 'end') {
      if (Number.isNaN(cart.date)) throw damaged(`the cart that ends in line ${number} has no valid date`);
      cart = undefined;
    } else if (!cart || !readFact(cart, line)) {
      const isConflict = /^[<=>|]{7}/.test(line);
      throw damaged(`line ${number} ${isConflict ? 'marks a merge conflict' : 'is not understood'}`);
    }
  }
  if (cart) throw damaged('it is cut short');
  return carts;
}

function placeLine({ name, offset, length, crc }: LockedPlace): string {
  const within = offset % BANK_SIZE;
  const where = `${String(Math.floor(offset / BANK_SIZE)).padStart(5)}${within ? `+${within}` : ''}`.padEnd(10);
  const sum = crc?.toString(16).padStart(8, '0') ?? NO_CRC;
  return `bank ${where} ${String(length).padStart(7)} ${sum} ${JSON.stringify(name)}`;
}

const byText = (a: string, b: string): number => Number(a > b) - Number(a < b);

function cartLines(key: string, { date, places, tables, blocks }: CartLock): string[] {
  const facts = [
    `date ${new Date(date * 1000).toISOString().slice(0, 19)}Z`,
    ...(tables.length > 0 ? [`tables ${tables.join(' ')}`] : []),
    ...places.toSorted((a, b) => a.offset - b.offset || byText(a.name, b.name)).map(placeLine),
    ...blocks.map((hash, number) => `block ${String(number).padStart(4)} ${hash}`),
  ];
  return ['', `cart ${JSON.stringify(key)}`, ...facts.map((fact) => `  ${fact}`), 'end'];
}

export function writeLock(carts: ReadonlyMap<string, CartLock>): string {
  const sorted = [...carts].sort(([a], [b]) => byText(a, b));
  return [HEADING, `cartbuild-lock ${VERSION}`, ...sorted.flatMap(([key, cart]) => cartLines(key, cart)), ''].join(
    '\n',
  );
}
