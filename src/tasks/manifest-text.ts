// The manifests that `init` and `extract` write: short, commented, and one line for each entry.

import { resolve } from 'node:path';
import { stringify } from 'yaml';
import { writeLock } from '../formats/lock.js';
import { schemaLocation } from '../manifest/installed.js';
import type { CartSpec, EntrySpec } from '../manifest/schema.js';
import type { Code } from '../model/codes.js';
import type { CartLock } from '../model/lock.js';
import type { Need } from '../model/needs.js';
import type { OutputFormat } from '../model/target.js';
import { printable } from '../model/text.js';
import { hex, listed, sizeName } from '../model/units.js';
import { targetNamed } from '../targets/named.js';
import type { FileToWrite } from '../writers/atomic.js';

export interface DraftEntry {
  spec: EntrySpec;
  /** Why it would not build. It is written as a comment. */
  leftOut?: string;
  /** The file that has the same bytes. Then too it is written as a comment. */
  sameAs?: string;
  comment?: string;
  /** The disks or sides that its names promise, and that are not there. */
  missing?: string[];
  /** What its rehearsal has shown. */
  needs?: Need[];
  isUnknown?: boolean;
  codes?: Code[];
}

export interface DraftCart {
  keys: Omit<CartSpec, 'entries' | 'banks' | 'outputs'>;
  entries: DraftEntry[];
  banks?: { file: string; bank?: number }[];
  outputs: (string | { file: string; format: string })[];
  lock?: CartLock;
}

export const SOURCES_LINE = '# cartbuild init --update looks in: ';
/** The two comments that stand for an entry that is not taken. */
export const NOTED_ENTRY = /^ *# (?:Left out|Same as): .*\n *# (- .*)\n/gm;
const SPELLINGS: Record<string, (value: number) => string> = {
  size: sizeName,
  userSpace: sizeName,
  memory: sizeName,
  stub: hex,
  load: hex,
  run: hex,
  address: hex,
};

export const isKept = ({ leftOut, sameAs }: DraftEntry): boolean => !leftOut && !sameAs;

export function filesOf({ file, disks, tapes }: EntrySpec & { tapes?: string[] }): string[] {
  return disks ?? tapes ?? (file === undefined ? [] : [file]);
}

const stated = (keys: object): [string, unknown][] => Object.entries(keys).filter(([, value]) => value !== undefined);

/** Escapes are a last resort, since in a path a backslash is a separator. */
function quoted(text: string): string {
  return /["\\]/.test(text) && !/\p{Cc}/u.test(text) ? `'${text.replaceAll("'", "''")}'` : JSON.stringify(text);
}

/** On one line, and in quotes only where YAML needs them. */
export function inline(value: unknown, key: string = ''): string {
  if (Array.isArray(value)) return `[${value.map((item) => inline(item)).join(', ')}]`;
  if (typeof value === 'object' && value !== null)
    return `{ ${stated(value)
      .map(([name, item]) => `${name}: ${inline(item, name)}`)
      .join(', ')} }`;
  if (typeof value !== 'string')
    return typeof value === 'number' && key in SPELLINGS ? SPELLINGS[key](value) : String(value);
  return /[,[\]{}\p{Cc}]/u.test(value) || stringify(value, { lineWidth: 0 }) !== `${value}\n` ? quoted(value) : value;
}

const comment = (text: string): string => `# ${printable(text)}`;
/** An item with no other key is just its name. */
export const shortest = (spec: { file?: string }): unknown =>
  stated(spec).length === 1 && spec.file ? spec.file : spec;
const item = (spec: { file?: string }): string => `- ${inline(shortest(spec))}`;
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export function entryLines({ spec, leftOut, sameAs, comment: remark }: DraftEntry): string[] {
  if (leftOut) return [comment(`Left out: ${leftOut}`), comment(item(spec))];
  if (sameAs) return [comment(`Same as: ${sameAs}`), comment(item(spec))];
  return [remark ? `${item(spec)} ${comment(remark)}` : item(spec)];
}

function cartLines({ keys, entries, banks, outputs }: DraftCart): string[] {
  const { hardware, sizes, formats } = targetNamed(keys.target);
  const { target, ...others } = keys;
  const sizeAdvice = keys.size === undefined && !banks && sizes.length > 1 && sizes.length < 10;
  const isWritten = ({ id, extensions }: OutputFormat): boolean =>
    outputs.some((output) => (typeof output === 'string' ? output.endsWith(extensions[0]) : output.format === id));
  const otherFormats = [
    ...formats.filter((format) => !isWritten(format)).map(({ id }) => id),
    'html (a page with screenshots)',
  ];
  return [
    `target: ${target} ${comment(hardware)}`,
    ...(sizeAdvice
      ? [comment(`size: ${sizeName(sizes.at(-1) ?? 0)} # or ${listed(sizes.slice(0, -1).map(sizeName))}`)]
      : []),
    ...stated(others).map(([key, value]) => `${key}: ${inline(value, key)}`),
    banks ? 'banks:' : `entries: ${comment(keys.menu?.sort ? 'the menu sorts them' : 'in the order of the menu')}`,
    ...indented(banks ? banks.map(item) : entries.flatMap(entryLines)),
    `outputs: ${comment(`other formats: ${otherFormats.join(', ')}`)}`,
    ...indented(outputs.map((output) => `- ${inline(output)}`)),
  ];
}

/** As an item of `carts`, not yet indented. */
export function cartItemLines(cart: DraftCart): string[] {
  return cartLines(cart).map((line, index) => `${index === 0 ? '- ' : '  '}${line}`);
}

export interface Heading {
  /** Of the manifest. */
  folder: string;
  origin: string;
  /** What it was made from, relative to it. */
  sources?: readonly string[];
}

/** `strays` are files that fit no cart. */
export function manifestText(
  carts: readonly DraftCart[],
  { folder, origin, sources = [] }: Heading,
  strays: readonly DraftEntry[] = [],
): string {
  const schema = schemaLocation(resolve(folder));
  return [
    ...(schema ? [`# yaml-language-server: $schema=${schema}`] : []),
    comment(`${origin} Build it with: cartbuild build`),
    ...(sources.length > 0 ? [SOURCES_LINE + inline(sources)] : []),
    ...(carts.length === 1 ? cartLines(carts[0]) : ['carts:', ...indented(carts.flatMap(cartItemLines))]),
    ...(strays.length > 0 ? ['', ...strays.flatMap(entryLines)] : []),
    '',
  ].join('\n');
}

/** Nothing, where no cart has a lock. A cart's record goes by its first output. */
export function lockFiles(carts: readonly DraftCart[], path: string): FileToWrite[] {
  const records = carts.flatMap(({ lock, outputs: [first] }): [string, CartLock][] =>
    lock ? [[typeof first === 'string' ? first : first.file, lock]] : [],
  );
  return records.length > 0 ? [{ path, chunks: [Buffer.from(writeLock(new Map(records)))], durable: true }] : [];
}
