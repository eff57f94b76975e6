// The last stage of a build, a conversion or a verification: outputs, screenshots and their companions, in one step.
import { resolve } from 'node:path';
import { clearTheWay } from '../manifest/in-the-way.js';
import type { Output } from '../manifest/outputs.js';
import { portableName } from '../manifest/places.js';
import { pathKind } from '../manifest/read-file.js';
import type { Build } from '../model/build.js';
import { InputError, type Problem } from '../model/problem.js';
import type { CartReport, Listing } from '../model/report.js';
import { listed } from '../model/units.js';
import { type FileToWrite, writeFiles } from '../writers/atomic.js';
import { realPath } from '../writers/real-path.js';
import { measure, type OutputFile, outputFiles, screenshotFiles } from './files.js';
import { type BuildOptions, fails } from './options.js';

export interface Finished {
  build: Build;
  listing: Listing;
  outputs: readonly Output[];
}

export interface Surroundings {
  /** What names in the report are relative to. */
  folder: string;
  /** The files that were read. */
  inputs: readonly string[];
  /** Further files to write together with these outputs. */
  companions?(outputs: readonly string[]): FileToWrite[];
}

interface Planned {
  files: OutputFile[];
  /** Parts of a larger, earlier build. */
  stale: string[];
}

/** The report of a cart of which nothing is written. */
export const unwritten = ({ listing }: Finished): CartReport => ({ ...listing.report, outputs: [] });

/** Several carts get a folder each. */
function screenshotsOf(
  carts: readonly Finished[],
  folder: string | undefined,
  inputs: readonly string[],
): FileToWrite[] {
  if (folder === undefined) return [];
  const files = carts.flatMap(({ listing }, index) =>
    screenshotFiles(carts.length > 1 ? resolve(folder, `${index + 1}-${listing.report.target}`) : folder, listing),
  );
  const replaced = new Set(files.filter(({ path }) => pathKind(path)).map(({ path }) => realPath(path)));
  const input = replaced.size > 0 ? inputs.find((path) => replaced.has(realPath(path))) : undefined;
  if (input) {
    const message = `a screenshot would overwrite the input ${portableName('.', input)}`;
    throw new InputError('output-is-input', message, 'give the screenshots a folder of their own');
  }
  return files;
}

function plan({ build, listing, outputs }: Finished, folder: string, problems: Problem[]): Planned {
  const filesOfOutputs = outputs.map((output) => outputFiles(output, build, listing));
  const stale = outputs.flatMap((output, index) =>
    clearTheWay(
      output,
      filesOfOutputs[index].map(({ path }) => path),
      build.image,
      folder,
      problems,
    ),
  );
  return { files: filesOfOutputs.flat(), stale };
}

function removalNotes(stale: readonly string[], folder: string, dryRun: boolean | undefined): string[] {
  const names = listed(
    stale.map((path) => portableName(folder, path)),
    'and',
  );
  return stale.length > 0 ? [`${dryRun ? 'would remove' : 'removed'} ${names}, left by a larger earlier build`] : [];
}

/** After a failure, or in a dry run, only the screenshots are written. */
export async function writeCarts(
  carts: readonly Finished[],
  { folder, inputs, companions }: Surroundings,
  options: BuildOptions,
  problems: Problem[],
): Promise<CartReport[]> {
  const screenshots = screenshotsOf(carts, options.screenshots, inputs);
  const plans = fails(problems, options) ? [] : carts.map((cart) => plan(cart, folder, problems));
  const outputs = plans.flatMap(({ files }) => files);
  const others = (plans.length > 0 && companions?.(outputs.map(({ path }) => path))) || [];
  const hasFailed = fails(problems, options);
  const isReal = !hasFailed && !options.dryRun;
  const files = isReal ? [...outputs, ...others, ...screenshots] : screenshots;
  const sizes = await writeFiles(files, {
    remove: isReal ? plans.flatMap(({ stale }) => stale) : [],
    onProgress: (done) => options.onProgress?.({ stage: 'writing', done, total: files.length }),
  });
  if (hasFailed) return carts.map(unwritten);
  return carts.map(({ listing: { report } }, index) => ({
    ...report,
    notes: [...report.notes, ...removalNotes(plans[index].stale, folder, options.dryRun)],
    outputs: plans[index].files.map((file) => ({
      file: portableName(folder, file.path),
      format: file.format,
      size: isReal ? sizes[outputs.indexOf(file)] : measure(file),
    })),
  }));
}
