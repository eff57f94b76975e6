// Adds whole carts to a manifest's text, and takes empty ones out of use.
import { readSpecs } from '../../manifest/load.js';
import { parseText } from '../../manifest/source.js';
import { problemsIn, type TextProblem, type Tree } from '../../manifest/tree.js';
import { parseYaml } from '../../manifest/yaml.js';
import { hasErrors } from '../../model/problem.js';
import { cartItemLines, type DraftCart } from '../manifest-text.js';
import {
  applyEdits,
  cannotEdit,
  type Edit,
  extentOf,
  fieldOf,
  isInBrackets,
  itemsOf,
  linesOfItem,
  type Manuscript,
} from './text-edits.js';

/** A cart whose files have all gone becomes a comment, so that its settings can be had back. */
export function withoutCart({ text }: Manuscript, root: Tree, cart: Tree): Edit[] {
  const list = fieldOf(root, 'carts')?.value;
  if (list?.kind !== 'list' || isInBrackets(text, list))
    throw cannotEdit('all files of a cart have gone, so take it out');
  const { start, end } = linesOfItem(text, cart);
  return [{ start, end, text: text.slice(start, end).replace(/^(?=.)/gm, '#~') }];
}

/** Puts a manifest of one cart under `carts`. */
function asList(text: string, root: Tree): string {
  const { start, end } = extentOf(text, root);
  const body = text.slice(start, end).replace(/\n(?=.)/g, '\n    ');
  return `${text.slice(0, start)}carts:\n  - ${body}${text.slice(end)}`;
}

export function withMoreCarts(typed: string, carts: readonly DraftCart[]): string {
  if (carts.length === 0) return typed;
  const root = parseYaml(typed);
  const text = fieldOf(root, 'carts') ? typed : asList(typed, root);
  const last = itemsOf(fieldOf(parseYaml(text), 'carts')?.value).at(-1);
  const { end, indent } = last && last.kind !== 'empty' ? linesOfItem(text, last) : { end: text.length, indent: '  ' };
  const lines = carts.flatMap(cartItemLines).map((line) => `${indent}${line}\n`);
  return applyEdits(text, [{ start: end, end, text: lines.join('') }]);
}

/** An edited text is written only if it still is a manifest. */
export function checkReadable(text: string, isJson: boolean): void {
  let problems: TextProblem[] = [];
  try {
    readSpecs(parseText(text, isJson), problems);
  } catch (thrown) {
    problems = problemsIn(thrown);
  }
  if (hasErrors(problems)) throw cannotEdit(`after the change, ${problems[0].message}`);
}
