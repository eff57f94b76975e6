// A manifest's values with their places in the text, whether that is YAML or JSON.
import type { Code } from '../model/codes.js';
import { limits } from '../model/limits.js';
import { InputError, type ManifestPath, type Problem } from '../model/problem.js';
import { grouped } from '../model/units.js';

/** Offsets in the text. */
export interface Span {
  start: number;
  end: number;
}

export interface Field {
  key: string;
  keySpan?: Span;
  value: Tree;
}

/** Scalars stay text, so that `title: 007` keeps its zeros; the schema reads numbers out of them. */
export type Tree = { span?: Span } /** `commented`: a comment stands where the value would, as in `load: #4000`. */ & (
  | { kind: 'empty'; commented?: boolean }
  /** `literal` is a double-quoted string with its backslashes left alone, as a Windows path needs. */
  | { kind: 'scalar'; text: string; literal?: string }
  | { kind: 'list'; items: Tree[] }
  | { kind: 'map'; fields: Field[] }
);

/** A problem that knows its place without a path. */
export interface TextProblem extends Problem {
  span?: Span;
}

/** Ends the reading of a manifest whose text makes no tree. */
export class SyntaxProblems extends Error {
  constructor(readonly problems: TextProblem[]) {
    super(problems[0].message);
  }
}

/** The problems that an exception carries. A bug of ours is thrown on. */
export function problemsIn(thrown: unknown): TextProblem[] {
  if (thrown instanceof SyntaxProblems) return thrown.problems;
  if (thrown instanceof InputError) return [thrown.problem];
  throw thrown;
}

export function textError(code: Code, message: string, hint: string | undefined, span: Span | undefined): TextProblem {
  return { severity: 'error', code, message, hint, span };
}

/** Stops a manifest that nests too deeply or holds too much. */
export function checkBounds(depth: number, values: number, span?: Span): void {
  const refuse = (message: string, hint: string): never => {
    throw new SyntaxProblems([textError('limit', message, hint, span)]);
  };
  if (depth > limits.manifestDepth) {
    refuse(
      `the manifest nests more than ${limits.manifestDepth} levels deep`,
      'look for an unclosed bracket, or an alias inside its own anchor',
    );
  }
  if (values > limits.manifestValues) {
    refuse(
      `the manifest holds more than ${grouped(limits.manifestValues)} values, aliases included`,
      'name folders or globs instead of single files',
    );
  }
}

/** For a manifest that a script hands over as an object. */
export function treeOfObject(root: unknown): Tree {
  let values = 0;
  const convert = (value: unknown, depth: number): Tree => {
    checkBounds(depth, ++values);
    if (value === null || value === undefined) return { kind: 'empty' };
    if (typeof value !== 'object') return { kind: 'scalar', text: String(value).normalize('NFC') };
    if (Array.isArray(value)) return { kind: 'list', items: value.map((item) => convert(item, depth + 1)) };
    const given = Object.entries(value).filter(([, item]) => item !== undefined);
    return { kind: 'map', fields: given.map(([key, item]) => ({ key, value: convert(item, depth + 1) })) };
  };
  return convert(root, 0);
}

function childOf(tree: Tree, step: string | number): { tree: Tree; span?: Span } | undefined {
  if (tree.kind === 'list' && typeof step === 'number') {
    const item: Tree | undefined = tree.items[step];
    return item && { tree: item, span: item.span };
  }
  const field = tree.kind === 'map' ? tree.fields.find(({ key }) => key === step) : undefined;
  return field && { tree: field.value, span: field.value.kind === 'scalar' ? field.value.span : field.keySpan };
}

/** The place of the value at `path`, or of the nearest part of it that exists. */
export function locate(root: Tree, path: ManifestPath): Span | undefined {
  let found: { tree: Tree; span?: Span } = { tree: root, span: root.span };
  for (const step of path) found = childOf(found.tree, step) ?? found;
  return found.span;
}
