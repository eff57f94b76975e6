import { resolve } from 'node:path';
import { belongsTo, isListing, type Output } from '../manifest/outputs.js';
import { portableName } from '../manifest/places.js';
import { realPath } from '../manifest/read-file.js';
import { staleParts } from '../manifest/stale-parts.js';
import { InputError, type Problem } from '../model/problem.js';
import type { CartReport, Report } from '../model/report.js';
import { measure, outputFiles } from '../pipeline/files.js';
import { type BuildOptions, fails } from '../pipeline/options.js';
import { listingOf } from '../pipeline/verify.js';
import { screenshotsOf } from '../pipeline/write.js';
import { writeFiles } from '../writers/atomic.js';
import { romPaths } from './given-files.js';
import { type OpenOptions, openImage, verifyOpened } from './open-image.js';
import { runTask } from './result.js';

export interface ConvertOptions extends OpenOptions, Omit<BuildOptions, 'verify' | 'repack' | 'depfile' | 'folder'> {
  /** Default: from the output's extension. */
  format?: string;
}

function checkSpares(inputs: readonly string[], output: Output): void {
  const real = { ...output, file: realPath(output.file) };
  const input = inputs.find((path) => belongsTo(real, realPath(resolve(path))));
  if (input)
    throw new InputError(
      'output-is-input',
      `the output would overwrite the input ${portableName('.', input)}`,
      'give it another name',
    );
}

async function run(
  input: string,
  file: string,
  options: ConvertOptions,
  carts: CartReport[],
  problems: Problem[],
): Promise<void> {
  const found: Problem[] = [];
  const opened = await openImage(input, options, found, { file, format: options.format });
  problems.push(...found.map(asRepaired));
  if (!opened?.format) return;
  const { packed, format, notes } = opened;
  const output = { file: resolve(file), format, path: [] };
  const parts = opened.file.parts().map(({ name }) => name);
  checkSpares([opened.file.path, ...parts, ...romPaths(options).map(([, path]) => path)], output);

  const pictures = isListing(format) && format.needsScreenshots;
  const listing =
    options.verify === false ? listingOf(packed, [], notes) : await verifyOpened(opened, options, problems, pictures);
  const cart: CartReport = { ...listing.report, outputs: [] };
  carts.push(cart);

  const files = fails(problems, options) ? [] : outputFiles(output, packed.build, listing);
  const written = options.dryRun ? [] : files;
  const remove =
    written.length > 0
      ? staleParts(
          output,
          files.map(({ path }) => path),
        )
      : [];
  const sizes = await writeFiles([...written, ...screenshotsOf([listing], options.screenshots)], { remove });
  cart.outputs = files.map((part, index) => ({
    file: portableName('.', part.path),
    format: format.id,
    size: options.dryRun ? measure(part) : sizes[index],
  }));
}

/** The CPR reader's advice is to do what is being done. */
function asRepaired(problem: Problem): Problem {
  return problem.code.startsWith('cpr-')
    ? { ...problem, message: `${problem.message} (repaired)`, hint: undefined }
    : problem;
}

/**
 * Writes one file in another format, or one program as a cartridge that starts it.
 * As with a build, the result is booted first, and nothing is written unless the report is `ok`.
 */
export function convert(input: string, output: string, options: ConvertOptions = {}): Promise<Report> {
  return runTask({ carts: [] as CartReport[] }, options, ({ carts }, problems) =>
    run(input, output, options, carts, problems),
  );
}
