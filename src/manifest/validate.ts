// Checks a tree against the schema one value at a time. What is wrong is reported and left out, so that the
// later stages can still find their own problems in the same run.
import * as z from 'zod';
import { closestName, looseName } from '../model/spelling.js';
import { listed } from '../model/units.js';
import { placeOfKey } from './misplaced-key.js';
import { type Field, type Span, type TextProblem, type Tree, textError } from './tree.js';
import { path } from './values.js';

const BRITISH_KEYS = new Map([
  ['favourite', 'favorite'],
  ['colour', 'color'],
]);

/** The key that a value stands under, for messages. */
interface Owner {
  key: string;
  span?: Span;
}

export function schemaKey(typed: string, keys: readonly string[]): string | undefined {
  const wanted = BRITISH_KEYS.get(looseName(typed)) ?? looseName(typed);
  return keys.includes(typed) ? typed : keys.find((key) => looseName(key) === wanted);
}

function shown(tree: Tree): string {
  if (tree.kind === 'scalar') return `"${tree.text.length > 60 ? `${tree.text.slice(0, 60)}...` : tree.text}"`;
  return { empty: 'nothing', list: 'a list', map: 'a set of keys' }[tree.kind];
}

function wrongValue(owner: Owner, wanted: string, tree: Tree, hint?: string): TextProblem {
  const span = tree.kind === 'scalar' ? tree.span : (owner.span ?? tree.span);
  return textError('bad-value', `${owner.key} must be ${wanted}, not ${shown(tree)}`, hint, span);
}

function unknownKey({ key, keySpan }: Field, near: string | undefined, keys: readonly string[]): TextProblem {
  const hint = near
    ? `did you mean "${near}"?`
    : `the keys here are ${listed(
        keys.filter((name) => name !== '$schema'),
        'and',
      )}`;
  return textError('unknown-key', `unknown key "${key}"`, hint, keySpan);
}

function readMap(schema: z.ZodObject, tree: Tree, owner: Owner, problems: TextProblem[]): object | undefined {
  const keys = Object.keys(schema.shape);
  if (tree.kind !== 'map') {
    problems.push(wrongValue(owner, `a set of keys such as "${keys[0]}: ..."`, tree));
    return undefined;
  }
  const result: Record<string, unknown> = {};
  const given = new Set(tree.fields.map((field) => schemaKey(field.key, keys)));
  for (const field of tree.fields) {
    const known = schemaKey(field.key, keys);
    const place = known ? undefined : placeOfKey((others) => schemaKey(field.key, others) !== undefined);
    if (place) {
      problems.push(textError('unknown-key', `unknown key "${field.key}"`, place, field.keySpan));
      continue;
    }
    const key = known ?? closestName(field.key, keys);
    if (!known) problems.push(unknownKey(field, key, keys));
    // A misspelled key is read as the one suggested, so that it is not reported again as missing.
    if (!key || (!known && given.has(key))) continue;
    if (key in result) {
      problems.push(
        textError(
          'repeated-key',
          `the key "${key}" is repeated`,
          'keep one; a new list item begins with "- "',
          field.keySpan,
        ),
      );
      continue;
    }
    const isBlank = field.value.kind === 'empty' && !field.value.commented;
    if (isBlank && schema.shape[key] instanceof z.ZodOptional) continue;
    // Problems are located by path later, and paths use the schema's spelling.
    field.key = key;
    result[key] = validate(schema.shape[key], field.value, { key, span: field.keySpan }, problems);
  }
  const required = keys.filter((key) => !(schema.shape[key] instanceof z.ZodOptional));
  for (const key of required.filter((name) => !(name in result))) {
    problems.push(textError('missing-key', `${owner.key} needs the key "${key}"`, undefined, tree.span));
  }
  return required.every((key) => result[key] !== undefined) ? result : undefined;
}

function readScalar(schema: z.ZodType, tree: Tree, owner: Owner, problems: TextProblem[]): unknown {
  if (tree.kind !== 'scalar') {
    const isBlank = tree.kind === 'empty' && !tree.commented;
    const hint = isBlank ? undefined : "put it in quotes if it holds ': ', or begins with [, { or the # of a comment";
    problems.push(wrongValue(owner, 'a single value', tree, hint));
    return undefined;
  }
  // In "games\river.rom", \r is no carriage return.
  const isPath = schema === path || schema._zod.parent === path;
  const result = schema.safeParse(isPath && tree.literal && /\p{Cc}/u.test(tree.text) ? tree.literal : tree.text);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  problems.push(wrongValue(owner, issue.message, tree, issue.code === 'custom' ? issue.params?.hint : undefined));
  return undefined;
}

/** Gives the value, with undefined in place of each part that is wrong. */
export function validate(schema: z.core.$ZodType, tree: Tree, owner: Owner, problems: TextProblem[]): unknown {
  if (schema instanceof z.ZodOptional) return validate(schema.unwrap(), tree, owner, problems);
  if (schema instanceof z.ZodObject) return readMap(schema, tree, owner, problems);
  if (schema instanceof z.ZodUnion) {
    const [short, long] = schema.options;
    const isLong = tree.kind === 'map' || (tree.kind === 'list' && long instanceof z.ZodArray);
    return validate(isLong ? long : short, tree, owner, problems);
  }
  if (!(schema instanceof z.ZodArray)) return readScalar(schema as z.ZodType, tree, owner, problems);
  // One item may stand for a list of one.
  const items = tree.kind === 'list' ? tree.items : tree.kind === 'empty' ? [] : [tree];
  return items.map((item) => validate(schema.element, item, { key: `an item of ${owner.key}` }, problems));
}
