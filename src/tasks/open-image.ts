import { ignoredRoms } from '../manifest/ignored-keys.js';
import { freshHistory } from '../manifest/lock-file.js';
import { chooseFormat, type Output } from '../manifest/outputs.js';
import type { Entry, Settings, SystemRoms } from '../model/cart.js';
import type { FoundImage } from '../model/found-image.js';
import { hasErrors, InputError, type Problem } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { titleFromFileName } from '../model/title.js';
import type { RunOptions } from '../pipeline/options.js';
import { type PackedCart, packCart } from '../pipeline/pack.js';
import { targetNamed } from '../targets/named.js';
import { checkRequest, chooseTarget, type Destination, type OpenOptions } from './choose-target.js';
import { readGivenFile, readGivenRoms, romPaths } from './given-files.js';

export type { OpenOptions };

export interface Opened {
  packed: PackedCart;
  roms: SystemRoms;
  /** The files on disk that were read. */
  inputs: string[];
  /** Of the destination. */
  format?: Output['format'];
  notes: string[];
}

function formatOf(target: Target, { file, format }: Destination): Output['format'] {
  const chosen = chooseFormat(target, file, format, []);
  if ('render' in chosen) return chosen;
  throw new InputError(chosen.code, chosen.message, chosen.hint);
}

/** Undefined after an error. */
export function openFound(found: FoundImage, given: Partial<Settings>, problems: Problem[]): PackedCart | undefined {
  const { target, image, label } = found;
  const keys = target.images?.keysOf?.(found) ?? {};
  const settings: Settings = {
    target: target.id,
    title: '',
    menu: {},
    roms: {},
    formats: [],
    ...given,
    ...keys,
    size: keys.size ?? given.size,
    carType: given.carType ?? keys.carType,
  };
  const history = freshHistory();
  const opened = target.open(
    image,
    { ...settings, title: label?.name ?? settings.title },
    { ...history, sourceDate: history.sourceDate ?? label?.date },
  );
  problems.push(...found.problems, ...opened.problems);
  return opened.build && !hasErrors(opened.problems) ? { target, build: opened.build, sources: [] } : undefined;
}

/** Undefined after an error in `problems`; may also throw an InputError. */
export async function openImage(
  path: string,
  options: OpenOptions & RunOptions,
  problems: Problem[],
  destination?: Destination,
): Promise<Opened | undefined> {
  const [file, roms] = [readGivenFile(path), readGivenRoms(options)];
  if (options.target !== undefined) checkRequest(targetNamed(options.target), options);
  const { target, found, type = options.type } = chooseTarget(file, options, roms, destination);
  checkRequest(target, options);
  problems.push(...ignoredRoms(roms, target, (key) => `--${key}`));
  const format = destination && formatOf(target, destination);
  const { size, carType, load, run } = options;
  const title = titleFromFileName(file.name);
  const settings: Settings = {
    target: target.id,
    size,
    carType,
    title,
    menu: {},
    roms,
    formats: format ? [format.id] : [],
  };
  const entry: Entry = { path: [], title, file: { name: file.name, bytes: file.bytes }, type, load, run };
  if (!found && target.kinds.length === 0) {
    throw new InputError(
      'wrong-target',
      `${target.id} has none of our code, so it cannot start ${file.name}`,
      'leave --target out',
    );
  }
  const packed = found
    ? openFound(found, settings, problems)
    : await packCart(target, { ...settings, entries: [entry], banks: [] }, freshHistory(), options, problems);
  const inputs = [file.path, ...file.partPaths(), ...romPaths(options).map(([, name]) => name)];
  return packed && { packed, roms, inputs, format, notes: found?.notes ?? [] };
}
