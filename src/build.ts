// The pipeline: load, pack, verify, write.

import type { Manifest } from './manifest/generated/manifest.js';
import { addWithin, type Job, loadProject, outputsOf } from './manifest/load.js';
import { freshHistory, openLock } from './manifest/lock-file.js';
import { openSource } from './manifest/source.js';
import { hasErrors, type Problem } from './model/problem.js';
import type { CartReport, Report } from './model/report.js';
import { companions, inputFiles, type Origin } from './pipeline/companions.js';
import { finishCart } from './pipeline/finish.js';
import { unmetNeeds } from './pipeline/needs.js';
import { type OptionName, RUN_OPTIONS } from './pipeline/option-names.js';
import type { BuildOptions } from './pipeline/options.js';
import { type PackedCart, packCart } from './pipeline/pack.js';
import { runTask, type Task } from './pipeline/task.js';
import { type Finished, unwritten, writeCarts } from './pipeline/write.js';

const OPTIONS: readonly OptionName[] = [...RUN_OPTIONS, 'verify', 'dryRun', 'repack', 'depfile', 'folder'];

async function packAll(
  { project, lock }: Origin,
  options: BuildOptions,
  problems: Problem[],
): Promise<Map<Job, PackedCart>> {
  const history = { ...freshHistory(), repack: options.repack ?? false };
  const packed = new Map<Job, PackedCart>();
  for (const job of project.jobs) {
    const found: Problem[] = [];
    const cart = await packCart(job.target, job.cart, { ...history, lock: lock.carts.get(job)?.lock }, options, found);
    addWithin(problems, job.path, found);
    if (cart) packed.set(job, cart);
  }
  return packed;
}

async function verifyAll(carts: Map<Job, PackedCart>, options: BuildOptions, problems: Problem[]): Promise<Finished[]> {
  const finished: Finished[] = [];
  for (const [job, packed] of carts) {
    const found: Problem[] = [];
    const cart = await finishCart(
      packed,
      { roms: job.cart.roms, outputs: outputsOf(job), notes: job.notes },
      options,
      found,
    );
    finished.push(cart);
    addWithin(problems, job.path, [...found, ...unmetNeeds(cart.listing.report, packed, job.cart)]);
  }
  return finished;
}

async function runStages(
  manifest: string | Manifest,
  task: Task<{ carts: CartReport[] }, BuildOptions>,
): Promise<void> {
  const { result, options, problems } = task;
  const source = openSource(manifest, options.folder);
  task.source = source;
  task.tree = source.parse(problems);
  const project = await loadProject(source, task.tree, problems);
  const origin = { source, project, lock: openLock(source, project.jobs, options.repack ?? false, problems) };

  const packed = await packAll(origin, options, problems);
  if (hasErrors(problems)) return;

  const finished = await verifyAll(packed, options, problems);
  result.carts = finished.map(unwritten);

  const locks = new Map([...packed].map(([job, { lock }]) => [job, lock]));
  const surroundings = {
    folder: source.folder,
    inputs: inputFiles(origin),
    companions: (outputs: readonly string[]) => companions(origin, locks, outputs, options.depfile, problems),
  };
  result.carts = await writeCarts(finished, surroundings, options, problems);
}

/**
 * Builds every cart of a manifest: a file, a folder that holds a cart.yaml, or an object.
 * Bad input does not throw: the report has `ok: false` and every problem found, and nothing is written.
 */
export function build(manifest: string | Manifest = '.', options: BuildOptions = {}): Promise<Report> {
  const paths = typeof manifest === 'string' ? [['the manifest', manifest] as const] : [];
  return runTask({ paths, options, known: OPTIONS }, { carts: [] as CartReport[] }, (task) =>
    runStages(manifest, task),
  );
}
