// Every option of the commands and of the library's functions. Both check their values with this one schema.

import * as z from 'zod';
import { flag, nameOrNumber, size, spelled, wholeNumber } from '../manifest/values.js';
import { limits } from '../model/limits.js';
import { error, type Problem, warning } from '../model/problem.js';
import { closestName, parseNumber } from '../model/spelling.js';
import { listed } from '../model/units.js';
import type { OptionName } from './option-names.js';

const MOST_THREADS = 256;

/** Unlike a name in a manifest it is taken as it is, since the caller has it from this very system. */
const givenPath = z.string('a file name').refine((name) => !name.includes('\0'), 'a file name');
const name = z.string('a name');
const number = spelled<number>({}, parseNumber, () => ['a number such as 42 or 0x4000']);

const optionSchema = {
  frames: wholeNumber(limits.frames),
  screenshots: givenPath,
  strict: flag,
  threads: wholeNumber(MOST_THREADS, 1),
  onProgress: z.custom((value) => typeof value === 'function', 'a function'),
  cache: z.union([z.boolean(), givenPath], 'true, false or a folder'),
  verify: flag,
  dryRun: flag,
  repack: flag,
  depfile: givenPath,
  folder: givenPath,
  os: givenPath,
  basic: givenPath,
  amsdos: givenPath,
  target: name,
  type: nameOrNumber,
  size,
  carType: number,
  trim: flag,
  load: number,
  run: number,
  format: name,
  output: givenPath,
  update: flag,
  title: z.union([z.string(), z.number().transform(String)], 'some text'),
} satisfies Record<OptionName, z.ZodType>;

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

/** The value as the code wants it, or else what it must be. */
export function readOption(option: OptionName, given: unknown): { value?: unknown; wanted?: string } {
  const result = optionSchema[option].safeParse(typeof given === 'object' ? {} : given);
  return result.success ? { value: result.data } : { wanted: result.error.issues[0].message };
}

const badValue = (subject: string, wanted: string, value: unknown): Problem =>
  error('bad-value', `${subject} must be ${wanted}, not ${shown(value)}`);

function unknownOption(key: string, known: readonly OptionName[]): Problem {
  const negated = /^no-?([a-z]+)$/i.exec(key)?.[1].toLowerCase();
  const near = known.some((option) => option === negated) ? `${negated}: false` : closestName(key, known);
  const hint = near ? `did you mean ${near}?` : `the options here are ${listed(known, 'and')}`;
  return warning('unknown-option', `there is no option "${key}", so it has no effect`, hint);
}

/** Gives the options that are known and right. */
export function checkOptions(given: unknown, known: readonly OptionName[], problems: Problem[]): object {
  if (typeof given !== 'object' || Array.isArray(given)) {
    if (given !== undefined) problems.push(badValue('the options', 'an object', given));
    return {};
  }
  for (const [key, value] of Object.entries(given ?? {})) {
    if (value !== undefined && !known.includes(key as OptionName)) problems.push(unknownOption(key, known));
  }
  const checked = known.flatMap((option) => {
    const value = (given as Record<string, unknown> | null)?.[option];
    if (value === undefined || value === null) return [];
    const { value: read, wanted } = readOption(option, value);
    if (wanted) problems.push(badValue(`the option ${option}`, wanted, value));
    return wanted ? [] : [[option, read]];
  });
  return Object.fromEntries(checked);
}

/** `paths` are a function's arguments, by what a message calls them. */
export function checkPaths(paths: readonly (readonly [subject: string, value: unknown])[], problems: Problem[]): void {
  for (const [subject, value] of paths) {
    if (!givenPath.safeParse(value).success) problems.push(badValue(subject, 'a file name', value));
  }
}
