// Changes to a manifest's text that leave every other character, and every comment, as it was typed.
import { Lexer } from 'yaml';
import type { Field, Span, Tree } from '../../manifest/tree.js';
import { InputError } from '../../model/problem.js';
import { type DraftEntry, entryLines, inline, isKept, shortest } from '../manifest-text.js';

export interface Edit extends Span {
  text: string;
}

export interface Manuscript {
  text: string;
  isJson: boolean;
}

export function cannotEdit(why: string): InputError {
  return new InputError(
    'cannot-update',
    `the manifest cannot be updated: ${why}`,
    'write its lists out with one "- " item on each line',
  );
}

export const fieldOf = (tree: Tree | undefined, key: string): Field | undefined =>
  tree?.kind === 'map' ? tree.fields.find((field) => field.key === key) : undefined;
export const itemsOf = (tree: Tree | undefined): Tree[] => (tree?.kind === 'list' ? tree.items : tree ? [tree] : []);

const lineStart = (text: string, at: number): number => text.lastIndexOf('\n', at - 1) + 1;
/** After the line break. */
const lineEnd = (text: string, at: number): number => text.indexOf('\n', at) + 1 || text.length;
const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });
export const indentAt = (text: string, at: number): string => ' '.repeat(at - lineStart(text, at));

/** Without the blank lines and comments that YAML counts to the end of an indented block. */
export function extentOf(text: string, { span = { start: 0, end: 0 } }: Tree): Span {
  return {
    start: span.start,
    end: span.start + text.slice(span.start, span.end).replace(/(\n[ \t]*(#.*)?)*$/, '').length,
  };
}

export function isInBrackets(text: string, { span }: Tree): boolean {
  return '[{'.includes(text[span?.start ?? 0]);
}

export function valueText({ isJson }: Manuscript, value: unknown): string {
  return isJson ? JSON.stringify(value) : inline(value);
}

export function replaceField(manuscript: Manuscript, { keySpan, value }: Field, key: string, content: unknown): Edit {
  const { text, isJson } = manuscript;
  const [start, { end }] = [keySpan?.start ?? 0, extentOf(text, value)];
  const comments = isJson ? [] : commentsIn(text.slice(start, end));
  const pair = `${valueText(manuscript, key)}: ${valueText(manuscript, content)}`;
  return { start, end, text: [pair, ...comments].join(`\n${indentAt(text, start)}`) };
}

/** Goes in front of another key of the same map. */
export function insertField(manuscript: Manuscript, map: Tree, before: Field, key: string, content: unknown): Edit {
  const { text } = manuscript;
  const start = before.keySpan?.start ?? 0;
  const separator = isInBrackets(text, map) ? ', ' : `\n${indentAt(text, start)}`;
  return insertion(start, `${valueText(manuscript, key)}: ${valueText(manuscript, content)}${separator}`);
}

function commentsIn(yaml: string): string[] {
  return [...new Lexer().lex(yaml)].filter((lexeme) => lexeme.startsWith('#'));
}

/** The whole lines of an item of an indented list, from its dash. */
export function linesOfItem(text: string, item: Tree): Span & { indent: string } {
  const { start, end } = extentOf(text, item);
  const dash = /(?<=^|\n)( *)-(?:\s+(?:[&!]\S+|#.*))*\s+$/.exec(text.slice(Math.max(0, start - 500), start));
  if (!dash) throw cannotEdit('an item of a list is an alias');
  return { start: start - dash[0].length, end: lineEnd(text, end - 1), indent: dash[1] };
}

function editIndentedList(
  text: string,
  items: readonly Tree[],
  dropped: ReadonlySet<number>,
  added: readonly DraftEntry[],
): Edit[] {
  const removals = [...dropped].map((index): Edit => {
    const { indent, ...span } = linesOfItem(text, items[index]);
    const comments = commentsIn(text.slice(span.start, span.end));
    return { ...span, text: comments.map((comment) => `${indent}${comment}\n`).join('') };
  });
  if (added.length === 0) return removals;
  const { end, indent } = linesOfItem(text, items[items.length - 1]);
  return [
    ...removals,
    insertion(
      end,
      added
        .flatMap(entryLines)
        .map((line) => `${indent}${line}\n`)
        .join(''),
    ),
  ];
}

/** Each item goes with the comma after it, and the last that stays loses or gains one. */
function editBracketedList(
  manuscript: Manuscript,
  list: Span,
  items: readonly Tree[],
  dropped: ReadonlySet<number>,
  added: readonly string[],
): Edit[] {
  const { text } = manuscript;
  const spans = items.map((item) => extentOf(text, item));
  const commas = spans.map(({ end }) => /^[ \t]*,/.exec(text.slice(end, end + 80))?.[0].length ?? 0);
  const removals = [...dropped].map((index): Edit => {
    const [start, end] = [spans[index].start, spans[index].end + commas[index]];
    const lines = { start: lineStart(text, start), end: lineEnd(text, end) };
    const isAlone = (text.slice(lines.start, start) + text.slice(end, lines.end)).trim() === '';
    return { ...(isAlone ? lines : { start, end: end + Number(text[end] === ' ') }), text: '' };
  });
  const last = spans.findLastIndex((_, index) => !dropped.has(index));
  const comma =
    last < 0
      ? []
      : [{ start: spans[last].end, end: spans[last].end + commas[last], text: added.length > 0 ? ',' : '' }];
  const closing = list.end - 1;
  if (added.length === 0) return [...removals, ...(dropped.has(items.length - 1) ? comma : [])];
  const hasOwnLines = text.slice(lineStart(text, closing), closing).trim() === '';
  const indent = indentAt(text, spans.at(-1)?.start ?? closing);
  const addition = hasOwnLines
    ? insertion(lineStart(text, closing), `${added.map((item) => indent + item).join(',\n')}\n`)
    : insertion(closing, (last === items.length - 1 && last >= 0 ? ' ' : '') + added.join(', '));
  return [...removals, ...comma, addition];
}

/** Drops items by their numbers, and appends entries. Only an indented list has room for those that are left out. */
export function editList(
  manuscript: Manuscript,
  list: Tree,
  dropped: ReadonlySet<number>,
  added: readonly DraftEntry[],
): Edit[] {
  const { text } = manuscript;
  const span = extentOf(text, list);
  if (list.kind === 'list' && !isInBrackets(text, list)) return editIndentedList(text, list.items, dropped, added);
  const items = added.filter(isKept).map(({ spec }) => valueText(manuscript, shortest(spec)));
  if (dropped.size + items.length === 0) return [];
  if (list.kind === 'list') return editBracketedList(manuscript, span, list.items, dropped, items);
  // One item stands for the list.
  const only = list.kind === 'scalar' ? valueText(manuscript, list.text) : text.slice(span.start, span.end);
  return [{ ...span, text: `[${[...(dropped.size > 0 ? [] : [only]), ...items].join(', ')}]` }];
}

/** Carts that share a list through an alias give the same edit twice. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const distinct = new Map(edits.map((edit) => [`${edit.start} ${edit.end} ${edit.text}`, edit]));
  let [result, at] = ['', 0];
  for (const edit of [...distinct.values()].sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < at) throw cannotEdit('several places share a value through an alias');
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}
