// The pipeline: load, pack, verify, write.

import type { Manifest } from './manifest/generated/manifest.js';
import { type Job, loadProject, within } from './manifest/load.js';
import { freshHistory, openLock } from './manifest/lock-file.js';
import { isListing } from './manifest/outputs.js';
import { diagnose, openSource, type Source } from './manifest/source.js';
import { problemsIn, type TextProblem, type Tree } from './manifest/tree.js';
import { hasErrors, type Problem } from './model/problem.js';
import type { CartReport, Report } from './model/report.js';
import { unmetNeeds } from './pipeline/needs.js';
import { type BuildOptions, fails } from './pipeline/options.js';
import { type PackedCart, packCart } from './pipeline/pack.js';
import { listingOf, verifyCart } from './pipeline/verify.js';
import { type Finished, type Origin, screenshotsOf, writeBuild } from './pipeline/write.js';
import { writeFiles } from './writers/atomic.js';

/** What is known so far, which a build that stops early reports too. */
interface Run {
  source?: Source;
  tree?: Tree;
  carts: CartReport[];
  problems: TextProblem[];
}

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
    problems.push(...within(job.path, found));
    if (cart) packed.set(job, cart);
  }
  return packed;
}

async function verifyAll(carts: Map<Job, PackedCart>, options: BuildOptions, problems: Problem[]): Promise<Finished[]> {
  const finished: Finished[] = [];
  for (const [job, packed] of carts) {
    const found: Problem[] = [];
    const pictures =
      options.screenshots !== undefined ||
      job.outputs.some(({ format }) => isListing(format) && format.needsScreenshots);
    const outcomes = options.verify === false ? [] : await verifyCart(packed, job.cart.roms, pictures, options, found);
    const listing = listingOf(packed, outcomes, job.notes);
    problems.push(...within(job.path, [...found, ...unmetNeeds(listing.report, packed, job.cart)]));
    finished.push({ job, packed, listing });
  }
  return finished;
}

async function runStages(manifest: string | Manifest, options: BuildOptions, run: Run): Promise<void> {
  const { problems } = run;
  const source = openSource(manifest, options.folder);
  run.source = source;
  run.tree = source.parse();
  const project = await loadProject(source, run.tree, problems);
  const origin = { source, project, lock: openLock(source, project.jobs, options.repack ?? false, problems) };

  const packed = await packAll(origin, options, problems);
  if (hasErrors(problems)) return;

  const finished = await verifyAll(packed, options, problems);
  run.carts = finished.map(({ listing }) => ({ ...listing.report, outputs: [] }));
  if (fails(problems, options)) {
    // They show what went wrong.
    await writeFiles(
      screenshotsOf(
        finished.map(({ listing }) => listing),
        options.screenshots,
      ),
    );
    return;
  }

  const outputs = await writeBuild(finished, origin, options);
  run.carts = run.carts.map((cart, index) => ({ ...cart, outputs: outputs[index] }));
}

/**
 * Builds every cart of a manifest: a file, a folder that holds a cart.yaml, or an object.
 * Bad input does not throw: the report has `ok: false` and every problem found, and nothing is written.
 */
export async function build(manifest: string | Manifest = '.', options: BuildOptions = {}): Promise<Report> {
  const run: Run = { carts: [], problems: [] };
  await runStages(manifest, options, run).catch((thrown) => run.problems.push(...problemsIn(thrown)));
  return {
    ok: !fails(run.problems, options),
    carts: run.carts,
    diagnostics: diagnose(run.problems, run.source, run.tree),
  };
}
