import type { CartReport, Report } from '../model/report.js';
import { finishCart } from '../pipeline/finish.js';
import { RUN_OPTIONS } from '../pipeline/option-names.js';
import type { RunOptions } from '../pipeline/options.js';
import { runTask, type Task } from '../pipeline/task.js';
import { unwritten, writeCarts } from '../pipeline/write.js';
import { OPEN_OPTIONS, type OpenOptions } from './choose-target.js';
import type { Sized } from './given-files.js';
import { openImage } from './open-image.js';

export type VerifyOptions = Sized<OpenOptions> & RunOptions;

async function run(
  image: string,
  { result, options, problems }: Task<{ carts: CartReport[] }, OpenOptions & RunOptions>,
): Promise<void> {
  const opened = await openImage(image, options, problems);
  if (!opened) return;
  const finished = await finishCart(opened.packed, { ...opened, outputs: [] }, { ...options, verify: true }, problems);
  result.carts = [unwritten(finished)];
  await writeCarts([finished], { folder: '.', inputs: opened.inputs }, options, problems);
}

/** Boots an image, ours or anyone's. One of ours has each entry started through its menu. */
export function verify(image: string, options: VerifyOptions = {}): Promise<Report> {
  const call = { paths: [['the image', image] as const], options, known: [...OPEN_OPTIONS, ...RUN_OPTIONS] };
  return runTask(call, { carts: [] as CartReport[] }, (task) => run(image, task));
}
