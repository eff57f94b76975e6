import { resolve } from 'node:path';
import { clashes } from '../manifest/clashes.js';
import type { Problem } from '../model/problem.js';
import type { CartReport, Report } from '../model/report.js';
import { finishCart } from '../pipeline/finish.js';
import { type OptionName, RUN_OPTIONS } from '../pipeline/option-names.js';
import type { BuildOptions } from '../pipeline/options.js';
import { runTask, type Task } from '../pipeline/task.js';
import { unwritten, writeCarts } from '../pipeline/write.js';
import { OPEN_OPTIONS, type OpenOptions } from './choose-target.js';
import type { Sized } from './given-files.js';
import { openImage } from './open-image.js';

interface Options extends OpenOptions, Omit<BuildOptions, 'verify' | 'repack' | 'depfile' | 'folder'> {
  /** Default: from the output's extension. */
  format?: string;
}

export interface ConvertOptions extends Sized<Options> {}

const OPTIONS: readonly OptionName[] = [...OPEN_OPTIONS, ...RUN_OPTIONS, 'dryRun', 'format'];

/** The CPR reader's advice is to do what is being done. */
function asRepaired(problem: Problem): Problem {
  return problem.code.startsWith('cpr-')
    ? { ...problem, message: `${problem.message} (repaired)`, hint: undefined }
    : problem;
}

async function run(
  input: string,
  file: string,
  { result, options, problems }: Task<{ carts: CartReport[] }, Options>,
): Promise<void> {
  const found: Problem[] = [];
  const opened = await openImage(input, options, found, { file, format: options.format });
  problems.push(...found.map(asRepaired));
  if (!opened?.format) return;
  const { packed, format, inputs } = opened;
  const outputs = [{ file: resolve(file), format, path: [] }];
  const inTheWay = clashes(outputs, inputs, '.');
  problems.push(...inTheWay);
  if (inTheWay.length > 0) return;

  const finished = await finishCart(packed, { ...opened, outputs }, options, problems);
  result.carts = [unwritten(finished)];
  result.carts = await writeCarts([finished], { folder: '.', inputs }, options, problems);
}

/**
 * Writes one file in another format, or one program as a cartridge that starts it.
 * As with a build, the result is booted first, and nothing is written unless the report is `ok`.
 */
export function convert(input: string, output: string, options: ConvertOptions = {}): Promise<Report> {
  const paths = Object.entries({ 'the input': input, 'the output': output });
  return runTask({ paths, options, known: OPTIONS }, { carts: [] as CartReport[] }, (task) => run(input, output, task));
}
