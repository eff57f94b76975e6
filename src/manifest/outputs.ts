// Which files a cart is written to, and in which formats.
import { extname, resolve } from 'node:path';
import { error, type ManifestPath, type Problem } from '../model/problem.js';
import type { ListingFormat } from '../model/report.js';
import type { OutputFormat, Target } from '../model/target.js';
import { listed } from '../model/units.js';
import { listingFormats } from '../writers/listings/index.js';

export interface Output {
  /** Absolute. */
  file: string;
  format: OutputFormat | ListingFormat;
  path: ManifestPath;
}

export function isListing(format: Output['format']): format is ListingFormat {
  return listingFormats.includes(format as ListingFormat);
}

export function hasParts(format: Output['format']): format is OutputFormat & { suffixes: RegExp } {
  return 'suffixes' in format && format.suffixes !== undefined;
}

/** The name of one of the output's files: the suffix goes before the extension. */
export function partName({ file }: Output, suffix: string): string {
  const extension = extname(file);
  return file.slice(0, file.length - extension.length) + suffix + extension;
}

export function suffixOf({ file: named }: Output, file: string): string {
  const { length } = extname(named);
  return file.slice(named.length - length, file.length - length);
}

/** Whether `file` has a name that the output writes, or would write if it had more parts. */
export function belongsTo(output: Output, file: string): boolean {
  const suffix = suffixOf(output, file);
  return (
    partName(output, suffix) === file && (hasParts(output.format) ? output.format.suffixes.test(suffix) : suffix === '')
  );
}

export function chooseFormat(
  target: Target,
  file: string,
  id: string | undefined,
  path: ManifestPath,
): Output['format'] | Problem {
  const formats = [...target.formats, ...listingFormats];
  const extension = extname(file).toLowerCase();
  const format = formats.find((candidate) => (id ? candidate.id === id : candidate.extensions.includes(extension)));
  if (format) return format;
  const hint = `it has ${listed(
    formats.map(({ id, extensions }) => `${id} (${extensions[0]})`),
    'and',
  )}`;
  if (id) return error('bad-format', `${target.id} has no format ${id}`, hint, [...path, 'format']);
  return error(
    'bad-format',
    `${target.id} has no format for ${extension ? `${extension} files` : `a file named ${file}`}`,
    hint,
    [...path, 'file'],
  );
}

/** `defaultStem` is the name, without extension, for a cart that has no `outputs`. */
export function planOutputs(
  items: readonly (string | { file: string; format?: string } | undefined)[] | undefined,
  target: Target,
  folder: string,
  defaultStem: string,
  problems: Problem[],
): Output[] {
  if (!items?.length) {
    const [format] = target.formats;
    return [{ file: resolve(folder, defaultStem + format.extensions[0]), format, path: ['outputs'] }];
  }
  return items.flatMap((item, index): Output[] => {
    if (item === undefined) return [];
    const output = typeof item === 'string' ? { file: item } : item;
    if ('format' in output && output.format === undefined) return [];
    const path = ['outputs', index];
    const format = chooseFormat(target, output.file, output.format, path);
    if ('render' in format) return [{ file: resolve(folder, output.file), format, path }];
    problems.push(format);
    return [];
  });
}

/** The manifest's name; where carts would then collide, with the target, and a number if that is not enough. */
export function defaultStems(name: string, targets: readonly (Target | undefined)[]): string[] {
  const extensionOf = (target?: Target): string | undefined => target?.formats[0].extensions[0];
  return targets.map((target, index) => {
    const rivals = targets.filter((other) => extensionOf(other) === extensionOf(target));
    if (rivals.length === 1) return name;
    return `${name}-${target?.id}${rivals.filter((other) => other === target).length === 1 ? '' : `-${index + 1}`}`;
  });
}
