import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  type YAMLError,
} from 'yaml';
import type { Code } from '../model/codes.js';
import { checkBounds, type Field, type Span, SyntaxProblems, type TextProblem, type Tree, textError } from './tree.js';

const QUOTE_IT = "put the value in single quotes if it holds ': ' or begins with a sign";
const MERGE_KEY = '<<';
const COMMENT_REACH = 80;

/** Feeds the parser by hand, so that a limit stops it before it has used much memory. */
function* boundedTokens(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let values = 0;
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // A value comes with about four lexemes of punctuation and space.
    values += 1 / 4;
    checkBounds(parser.stack.length, values, { start: parser.offset - 1, end: parser.offset });
  }
  yield* parser.end();
}

function syntaxProblem({ code, message, pos: [start, end] }: YAMLError): TextProblem {
  const hint =
    code === 'MISSING_CHAR' || code === 'BAD_INDENT' ? 'check the indentation, brackets and quotes' : QUOTE_IT;
  return textError('syntax', `this is not valid YAML: ${message}`, hint, { start, end });
}

/** One wrong space sets off a run of the parser's errors that do not name it. */
function indentProblems(text: string): TextProblem[] {
  return [...text.matchAll(/^([ -]*)([\t\u00a0]+)[ \t\u00a0]*[^\s#]/gm)].map(({ index, 1: before, 2: blanks }) => {
    const span = { start: index + before.length, end: index + before.length + blanks.length };
    const [code, what]: [Code, string] = blanks[0] === '\t' ? ['tab', 'a tab'] : ['syntax', 'a non-breaking space'];
    return textError(
      code,
      `this line is indented with ${what}, which YAML does not allow`,
      'indent with plain spaces',
      span,
    );
  });
}

interface Reading {
  text: string;
  /** Of double-quoted strings that are no valid YAML, such as "Games\Urban.rom". */
  badEscapes: number[];
  anchors: Map<string, ParsedNode>;
  values: number;
  problems: TextProblem[];
}

function spanOf({ range: [start, end] }: ParsedNode): Span {
  return { start, end };
}

function scalarTree(node: Scalar.Parsed, { text, badEscapes, problems }: Reading): Tree {
  const span = spanOf(node);
  const value = String(node.value ?? '');
  if (node.type === 'QUOTE_DOUBLE') {
    const literal = text.slice(span.start + 1, span.end - 1);
    const broken = badEscapes.some((offset) => offset >= span.start && offset < span.end);
    return { kind: 'scalar', text: broken ? literal : value.normalize('NFC'), literal, span };
  }
  if (node.type !== 'PLAIN' || !/^(|~|null)$/.test(value)) return { kind: 'scalar', text: value, span };
  if (node.anchor && /^h?[\da-f]+$/i.test(node.anchor)) {
    const start = text.lastIndexOf(`&${node.anchor}`, span.start);
    const message = `to YAML, &${node.anchor} is an anchor and no number`;
    const hint = `write 0x${node.anchor}, $${node.anchor} or '&${node.anchor}'`;
    problems.push(textError('anchor', message, hint, { start, end: start + 1 + node.anchor.length }));
  }
  return { kind: 'empty', span, commented: /^ *#\S/.test(text.slice(span.start, span.start + COMMENT_REACH)) };
}

function aliasTree(name: string, span: Span, reading: Reading, depth: number): Tree {
  const anchored = reading.anchors.get(name);
  if (anchored) return toTree(anchored, reading, depth + 1);
  // An unquoted *.xex is meant as a glob.
  if (/[./]/.test(name)) return { kind: 'scalar', text: `*${name}`, span };
  const message = `to YAML, *${name} is an alias, and no anchor &${name} comes before it`;
  reading.problems.push(textError('syntax', message, `write '*${name}' if it is a glob`, span));
  return { kind: 'empty', span };
}

/** `<<: *other` brings in the keys that the map does not have itself. */
function withMerged(fields: Field[]): Field[] {
  const own = fields.filter(({ key }) => key !== MERGE_KEY);
  const merged = fields
    .filter(({ key }) => key === MERGE_KEY)
    .flatMap(({ value }) => (value.kind === 'list' ? value.items : value));
  const keys = new Set(own.map(({ key }) => key));
  for (const field of merged.flatMap((tree) => (tree.kind === 'map' ? tree.fields : []))) {
    if (!keys.has(field.key)) own.push(field);
    keys.add(field.key);
  }
  return own;
}

function toTree(node: ParsedNode | null, reading: Reading, depth: number): Tree {
  if (!node) return { kind: 'empty' };
  const span = spanOf(node);
  checkBounds(depth, ++reading.values, span);
  if (isAlias(node)) return aliasTree(node.source, span, reading, depth);
  if (node.anchor) reading.anchors.set(node.anchor, node);
  const child = (item: ParsedNode | null): Tree => toTree(item, reading, depth + 1);
  if (isSeq(node)) return { kind: 'list', items: node.items.map(child), span };
  if (!isMap(node)) return scalarTree(node, reading);
  const fields = node.items.map(({ key, value }): Field => {
    const name = child(key);
    return { key: name.kind === 'scalar' ? name.text : '', keySpan: name.span, value: child(value) };
  });
  return { kind: 'map', fields: withMerged(fields), span };
}

/** Text copied from a web page has non-breaking spaces after its colons. */
export function parseYaml(typed: string): Tree {
  const text = typed.replaceAll(':\u00a0', ': ');
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false });
  const [document, ...others] = composer.compose(boundedTokens(text), true, text.length);
  const errors = document.errors.filter(({ code }) => code !== 'BAD_DQ_ESCAPE');
  const indents = indentProblems(text).filter(({ code }) => errors.length > 0 || code !== 'tab');
  if (indents.length > 0) throw new SyntaxProblems(indents);
  if (errors.length > 0) throw new SyntaxProblems(errors.map(syntaxProblem));

  const badEscapes = document.errors.map(({ pos }) => pos[0]);
  const reading: Reading = { text, badEscapes, anchors: new Map(), values: 0, problems: [] };
  const tree = toTree(document.contents, reading, 0);
  const second = others.find(({ contents }) => contents && contents.range[1] > contents.range[0])?.contents;
  if (second) {
    reading.problems.push(
      textError('syntax', 'a second YAML document begins here', 'list several carts under "carts"', spanOf(second)),
    );
  }
  if (reading.problems.length > 0) throw new SyntaxProblems(reading.problems);
  return tree;
}
