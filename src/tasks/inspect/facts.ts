import type { Region } from '../../model/build.js';
import type { InputFile } from '../../model/cart.js';
import type { Problem } from '../../model/problem.js';

export type Value = string | number | boolean | undefined;
export type Row = Record<string, Value>;

/** What is known of a file. Which keys there are depends on its kind; docs/commands.md lists them. */
export interface Facts {
  /** Finer than what `identify` tells: a flasher, a lock, a manifest. */
  kind: string;
  description: string;
  /** Of an image. */
  bankSize?: number;
  imageSize?: number;
  regions?: Region[];
  [key: string]: Value | Row | string[] | Row[] | Region[];
}

/** Adds to `facts` as it reads, so that what came before a fault is still told. */
export type Describe = (file: InputFile, facts: Facts, problems: Problem[]) => void;

export function tell(facts: Facts, more: Partial<Facts>): void {
  Object.assign(facts, more);
}
