// The kinds of single value in a manifest. Each takes every usual spelling, and says what it wants otherwise.
import * as z from 'zod';
import { closestName, looseName, parseNumber, parseSize } from '../model/spelling.js';
import { grouped, listed } from '../model/units.js';

/** What a value must be, to follow "must be", and a hint. */
type Wanted = [what: string, hint?: string];

/** `appearance` is the JSON Schema that editors get. `read` gets any scalar as text; undefined refuses it. */
export function spelled<Output>(
  appearance: z.core.JSONSchema.BaseSchema,
  read: (text: string) => Output | undefined,
  wanted: (text: string) => Wanted,
): z.ZodType<Output> {
  const scalar = z.any().meta(appearance as z.GlobalMeta);
  return scalar.transform((value, context) => {
    const typed = String(value).trim();
    const result = read(typed);
    if (result !== undefined) return result;
    const [message, hint] = wanted(typed);
    context.addIssue({ code: 'custom', message, params: { hint } });
    return z.NEVER;
  });
}

const numberOrText: z.core.JSONSchema.BaseSchema = { anyOf: [{ type: 'number' }, { type: 'string' }] };
const unlessBlank = (typed: string): string | undefined => typed || undefined;

export const text = spelled<string>(numberOrText, unlessBlank, () => ['some text']);

export const path = spelled<string>(
  { type: 'string' },
  (typed) => (/\p{Cc}/u.test(typed) ? undefined : unlessBlank(typed.replaceAll('\\', '/'))),
  () => ['a file name'],
);

export const flag = spelled<boolean>(
  { type: 'boolean' },
  (typed) => (/^(true|yes|y|on|1)$/i.test(typed) ? true : /^(false|no|n|off|0)$/i.test(typed) ? false : undefined),
  () => ['true or false'],
);

export const size = spelled<number>(numberOrText, parseSize, () => ['a size such as 256K or 1M']);

export function wholeNumber(highest: number, lowest: number = 0): z.ZodType<number> {
  const read = (typed: string): number | undefined => {
    const value = parseNumber(typed);
    return value !== undefined && value >= lowest && value <= highest ? value : undefined;
  };
  return spelled(numberOrText, read, () => [
    `a whole number from ${lowest} to ${grouped(highest)}`,
    'write it as 32, 0x20 or $20',
  ]);
}

export const nameOrNumber = spelled<string | number>(
  numberOrText,
  (typed) => parseNumber(typed) ?? unlessBlank(typed),
  () => ['a name or a number'],
);

export function oneOf<Name extends string>(names: readonly Name[]): z.ZodType<Name> {
  const wanted = (typed: string): Wanted => {
    const near = closestName(typed, names);
    return [listed(names), near && `did you mean ${near}?`];
  };
  const read = (typed: string): Name | undefined => names.find((name) => looseName(name) === looseName(typed));
  return spelled({ type: 'string', enum: [...names] }, read, wanted);
}

/** "35899,0", also after the word POKE. */
export const inlinePoke = spelled<{ address: number; value: number }>(
  { type: 'string' },
  (typed) => {
    const parts = typed.replace(/^poke\s*/i, '').split(/\s*[,=\s]\s*/);
    const [address = Infinity, value = Infinity] = parts.map(parseNumber);
    return parts.length === 2 && address <= 0xffff && value <= 0xff ? { address, value } : undefined;
  },
  () => ['an address and a byte, such as "35899,0"', 'inside [ ], put each poke in quotes'],
);
