// Names and numbers as people type them.
import { KB, MB } from './units.js';

/** What two spellings of one name share: "The!Cart" is "thecart", "user_space" is "userSpace". */
export function looseName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_!()-]/g, '');
}

/** Edits between two words, where swapping neighbours counts as one; Infinity as soon as they are over `most`. */
function distance(a: string, b: string, most: number): number {
  let [beforeLast, last]: number[][] = [[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    let least = i;
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, replaced, swapped ? beforeLast[j - 2] + 1 : Infinity);
      least = Math.min(least, row[j]);
    }
    if (least > most) return Infinity;
    [beforeLast, last] = [last, row];
  }
  return last[b.length];
}

/** The candidate that `typed` was most likely meant to be, if any is near. */
export function closestName(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = looseName(typed);
  let allowed = Math.min(3, Math.ceil((wanted.length + 1) / 3));
  let closest: string | undefined;
  for (const candidate of candidates) {
    const name = looseName(candidate);
    const edits = Math.abs(name.length - wanted.length) > allowed ? Infinity : distance(wanted, name, allowed);
    if (edits <= allowed) [closest, allowed] = [candidate, edits - 1];
  }
  return closest;
}

const NUMBER_FORMS: [pattern: RegExp, radix: number][] = [
  [/^\+?(\d+)(?:\.0+)?$/, 10],
  [/^(?:0x|\$|&h?|#)([\da-f]+)$/i, 16],
  [/^([\da-f]+)h$/i, 16],
  [/^(?:0b|%)([01]+)$/i, 2],
];

/** Whole numbers: 32, 0x20, $20, &20, #20, 20h, %100000, 32,768. */
export function parseNumber(text: string): number | undefined {
  const bare = text.trim().replace(/_/g, '');
  // "32.000" is thirty-two in one country and thousands in the next.
  if (/^\d{1,3}\.\d{3}$/.test(bare)) return undefined;
  const digits = /^\d{1,3}([,'\s]\d{3})+$/.test(bare) ? bare.replace(/\D/g, '') : bare;
  for (const [pattern, radix] of NUMBER_FORMS) {
    const match = pattern.exec(digits);
    if (match) return Number.parseInt(match[1], radix);
  }
  return undefined;
}

/** Bytes: any number, or 256K, 1MB, 1 MiB, 0.5M, 8 Mbit. K and M are powers of two, as with every ROM chip. */
export function parseSize(text: string): number | undefined {
  const [, amount, prefix, unit = ''] = /^(.+?)\s*(?:(k|m)(?:i|ilo|ega)?)?(b|bytes?|bits?)?$/i.exec(text.trim()) ?? [];
  if (amount === undefined) return undefined;
  const count = /^\d*[.,]\d{1,2}$|^0[.,]\d+$/.test(amount) ? Number(amount.replace(',', '.')) : parseNumber(amount);
  const scale = prefix === undefined ? 1 : /k/i.test(prefix) ? KB : MB;
  const size = parseNumber(text) ?? ((count ?? Number.NaN) * scale) / (/^bit/i.test(unit) ? 8 : 1);
  return Number.isInteger(size) ? size : undefined;
}
