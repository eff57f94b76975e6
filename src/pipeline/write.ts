// The last stage of a build: outputs, lock, screenshots and Make rule, in one step.
import { resolve } from 'node:path';
import type { Job, Project } from '../manifest/load.js';
import { type LockFile, lockUpdate } from '../manifest/lock-file.js';
import { portableName } from '../manifest/places.js';
import { realPath } from '../manifest/read-file.js';
import type { Source } from '../manifest/source.js';
import { staleParts } from '../manifest/stale-parts.js';
import { InputError } from '../model/problem.js';
import type { Listing, OutputReport } from '../model/report.js';
import { type FileToWrite, writeFiles } from '../writers/atomic.js';
import { makeRule, touchOutputs } from '../writers/depfile.js';
import { measure, outputFiles, screenshotFiles } from './files.js';
import type { BuildOptions } from './options.js';
import type { PackedCart } from './pack.js';

export interface Finished {
  job: Job;
  packed: PackedCart;
  listing: Listing;
}

/** Everything that a build was made from. */
export interface Origin {
  source: Source;
  project: Project;
  lock: LockFile;
}

function inputFiles({ source, project }: Origin): string[] {
  return [...(source.file ? [resolve(source.file)] : []), ...project.inputs.files];
}

function depfile(path: string, outputs: readonly string[], origin: Origin, hasLock: boolean): FileToWrite {
  const inputs = [...inputFiles(origin), ...(hasLock ? [origin.lock.path] : []), ...origin.project.inputs.folders];
  const taken = [...inputs, ...outputs].find((file) => realPath(file) === realPath(resolve(path)));
  if (taken)
    throw new InputError(
      'output-is-input',
      `--depfile ${path} would overwrite a file of the build`,
      'give it a name of its own, such as cart.d',
    );
  // Make runs us from the folder that its own paths are relative to.
  const fromHere = (files: readonly string[]): string[] => [...new Set(files)].map((file) => portableName('.', file));
  return { path, chunks: [Buffer.from(makeRule(fromHere(outputs), fromHere(inputs)))] };
}

/** Several carts get a folder each. */
export function screenshotsOf(listings: readonly Listing[], folder: string | undefined): FileToWrite[] {
  if (folder === undefined) return [];
  return listings.flatMap((listing, index) => {
    return screenshotFiles(
      listings.length > 1 ? resolve(folder, `${index + 1}-${listing.report.target}`) : folder,
      listing,
    );
  });
}

/** Gives the outputs of each cart. A dry run only measures them. */
export async function writeBuild(
  carts: readonly Finished[],
  origin: Origin,
  options: BuildOptions,
): Promise<OutputReport[][]> {
  const filesOfCarts = carts.map(({ job, packed, listing }) =>
    job.outputs.flatMap((output) => outputFiles(output, packed.build, listing)),
  );
  const outputs = filesOfCarts.flat();
  const paths = outputs.map(({ path }) => path);
  const screenshots = screenshotsOf(
    carts.map(({ listing }) => listing),
    options.screenshots,
  );
  let sizes: number[];
  if (options.dryRun) {
    sizes = outputs.map(measure);
    await writeFiles(screenshots);
  } else {
    const lock = lockUpdate(origin.lock, new Map(carts.map(({ job, packed }) => [job, packed.lock])));
    const hasLock = lock.length > 0 || origin.lock.text !== undefined;
    const rule = options.depfile === undefined ? [] : [depfile(options.depfile, paths, origin, hasLock)];
    const files = [...outputs, ...lock, ...screenshots, ...rule];
    sizes = await writeFiles(files, {
      remove: carts.flatMap(({ job }) => job.outputs.flatMap((output) => staleParts(output, paths))),
      onProgress: (done) => options.onProgress?.({ stage: 'writing', done, total: files.length }),
    });
    if (rule.length > 0) touchOutputs(paths);
  }
  return filesOfCarts.map((files) =>
    files.map((file) => ({
      file: portableName(origin.source.folder, file.path),
      format: file.format,
      size: sizes[outputs.indexOf(file)],
    })),
  );
}
