import type { Code } from './codes.js';

/** Keys and list positions that lead to a value in one cart of a manifest. */
export type ManifestPath = readonly (string | number)[];

/** What a stage found wrong. The pipeline turns `path` into a file, line and column. */
export interface Problem {
  severity: 'error' | 'warning';
  /** For scripts. */
  code: Code;
  message: string;
  /** What to do about it. */
  hint?: string;
  path?: ManifestPath;
}

/** A problem as users and scripts get it. */
export interface Diagnostic extends Omit<Problem, 'path' | 'code'> {
  /** Editors offer today's codes, and later releases add more. */
  code: Code | (string & {});
  file?: string;
  line?: number;
  column?: number;
  /** The text of that line, and how many of its characters are meant. */
  excerpt?: string;
  length?: number;
}

export function error(code: Code, message: string, hint?: string, path?: ManifestPath): Problem {
  return { severity: 'error', code, message, hint, path };
}

export function warning(code: Code, message: string, hint?: string, path?: ManifestPath): Problem {
  return { severity: 'warning', code, message, hint, path };
}

/** With further advice after its own. */
export function withHint(problem: Problem, more: string | undefined): Problem {
  return more ? { ...problem, hint: problem.hint ? `${problem.hint}; ${more}` : more } : problem;
}

export function hasErrors(problems: readonly Pick<Problem, 'severity'>[]): boolean {
  return problems.some((problem) => problem.severity === 'error');
}

/** Input that cannot be used. Any other exception is a bug of ours. */
export class InputError extends Error {
  readonly problem: Problem;

  constructor(code: Code, message: string, hint?: string, path?: ManifestPath) {
    super(message);
    this.problem = error(code, message, hint, path);
  }
}

/** Runs `action`; an InputError goes to `problems`, at `path` unless it has its own, and gives undefined. */
export function attempt<T>(problems: Problem[], path: ManifestPath | undefined, action: () => T): T | undefined {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    problems.push({ ...thrown.problem, path: thrown.problem.path ?? path });
    return undefined;
  }
}
