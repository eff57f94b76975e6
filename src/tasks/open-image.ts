// Makes any file ready to boot and to write out: an image as it is, a single program as a cartridge that starts it.
import { extname } from 'node:path';
import { identify } from '../formats/identify.js';
import { romFamily } from '../formats/rom-family.js';
import { freshHistory } from '../manifest/lock-file.js';
import { chooseFormat, type Output } from '../manifest/outputs.js';
import { isTheCart } from '../mappers/atari/types.js';
import type { Entry, Settings, SystemRoms } from '../model/cart.js';
import type { FileKind } from '../model/file-kind.js';
import { hasErrors, InputError, type Problem } from '../model/problem.js';
import type { Listing } from '../model/report.js';
import type { Target } from '../model/target.js';
import { titleFromFileName } from '../model/title.js';
import { KB, listed, sizeName } from '../model/units.js';
import type { RunOptions } from '../pipeline/options.js';
import { type PackedCart, packCart } from '../pipeline/pack.js';
import { listingOf, verifyCart } from '../pipeline/verify.js';
import { boardOf, type FoundImage, findImage, holdsImage } from '../targets/find-image.js';
import { targets } from '../targets/index.js';
import { targetNamed } from '../targets/named.js';
import { type Fitting, fitImage, switchesLikeBoard } from './fit-image.js';
import { type GivenFile, type RomOptions, readGivenFile, readGivenRoms } from './given-files.js';

export interface OpenOptions extends RomOptions, Fitting {
  /** The cartridge to run it on. Default: the one that the file is for. */
  target?: string;
  /** A raw Atari ROM's mapper, by name or CAR number. Default: found by running it. */
  type?: string | number;
  /** For a CPC binary without a header. */
  load?: number;
  run?: number;
}

/** The file that it will be written to, which has a say in the target. */
export interface Destination {
  file: string;
  format?: string;
}

export interface Opened {
  packed: PackedCart;
  roms: SystemRoms;
  file: GivenFile;
  /** Of the destination. */
  format?: Output['format'];
  notes: string[];
}

/** An image, or else a program, with the target for it. */
interface Choice {
  target: Target;
  found?: FoundImage;
  type?: string | number;
}

const writes = (target: Target, { file, format }: Destination): boolean =>
  'render' in chooseFormat(target, file, format, []);

/** The smallest cartridge that takes the program; best of all one whose usual format is the destination's. */
function targetForProgram(kind: FileKind, destination?: Destination): Target | undefined {
  const takers = targets
    .filter(({ kinds }) => kinds.includes(kind))
    .sort((a, b) => Math.max(...a.sizes) - Math.max(...b.sizes));
  const able = takers.filter((target) => !destination || writes(target, destination));
  const extension = extname(destination?.file ?? '').toLowerCase();
  return able.find(({ formats }) => formats[0].extensions.includes(extension)) ?? able[0] ?? takers[0];
}

/** An Atari image moves to a flash board when only that has the format or the size. */
function targetForImage({ target, mapper }: FoundImage, { size, carType }: Fitting, destination?: Destination): Target {
  if (!mapper || isTheCart(mapper)) return target;
  const resized = (size ?? mapper.size) !== mapper.size || (carType ?? mapper.carType) !== mapper.carType;
  const boards = [boardOf(mapper) ?? [], targetNamed('jataricart'), targetNamed('thecart')].flat();
  const suits = (board: Target): boolean =>
    (!destination || writes(board, destination)) && (!size || board.sizes.includes(size));
  return (resized ? boards : [target, ...boards]).find(suits) ?? target;
}

/** A cartridge that the board cannot hold as it is goes in as an entry, which our code starts. */
function needsStarter({ mapper }: FoundImage, target: Target): boolean {
  if (!mapper || isTheCart(mapper) || target.family !== 'atari' || target.kinds.length === 0) return false;
  return target.id === 'thecart' || (!switchesLikeBoard(mapper) && mapper.id.startsWith('standard'));
}

function choose(file: GivenFile, options: OpenOptions, roms: SystemRoms, destination?: Destination): Choice {
  const asked = options.target === undefined ? undefined : targetNamed(options.target);
  const kind = options.load === undefined ? identify(file.bytes, file.name) : 'amsdos';
  if (kind === 'rom' && options.type === undefined && file.bytes.length <= 16 * KB) {
    const isForSpectrum = asked
      ? asked.family === 'zx'
      : romFamily(file.bytes) === 'zx' && !/\.c(ar|pr)$/i.test(destination?.file ?? '');
    if (isForSpectrum) return { target: targetNamed('kartusho') };
  }
  const forProgram = holdsImage(file.bytes, kind) ? undefined : targetForProgram(kind, destination);
  if (forProgram) return { target: asked ?? forProgram };
  // A format that only one family has tells what a raw image is for.
  const able = destination ? targets.filter((target) => writes(target, destination)) : [];
  const implied = able.every(({ family }) => family === able[0].family) ? able[0] : undefined;
  const found = findImage(file, { target: asked ?? implied, type: options.type, roms, parts: file.parts });
  const target = asked ?? targetForImage(found, options, destination);
  return needsStarter(found, target)
    ? { target, type: found.mapper?.id }
    : { target, found: fitImage(found, target, options, roms) };
}

export function checkRequest(target: Target, { size, carType }: OpenOptions): void {
  if (size !== undefined && !target.sizes.includes(size)) {
    throw new InputError(
      'bad-size',
      `there is no ${target.id} of size ${sizeName(size)}`,
      `it comes in ${listed(target.sizes.map(sizeName), 'and')}`,
    );
  }
  if (carType !== undefined && !target.cartKeys.includes('carType')) {
    throw new InputError('wrong-key', `--car-type means nothing on ${target.id}`, 'leave it out');
  }
}

function formatOf(target: Target, { file, format }: Destination): Output['format'] {
  const chosen = chooseFormat(target, file, format, []);
  if ('render' in chosen) return chosen;
  throw new InputError(chosen.code, chosen.message, chosen.hint);
}

/** The settings that say what an image is, as its manifest would. */
export function imageKeys({ target, image, mapper }: FoundImage): Pick<Settings, 'size' | 'type' | 'carType'> {
  if (target.id === 'atari-cart') return { type: mapper?.id };
  return {
    size: target.family === 'atari' ? image.size : undefined,
    carType: target.cartKeys.includes('carType') ? mapper?.carType : undefined,
  };
}

/** Undefined after an error. */
export function openFound(found: FoundImage, given: Partial<Settings>, problems: Problem[]): PackedCart | undefined {
  const { target, image, label } = found;
  const keys = imageKeys(found);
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
  const { target, found, type = options.type } = choose(file, options, roms, destination);
  checkRequest(target, options);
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
  return packed && { packed, roms, file, format, notes: found?.notes ?? [] };
}

/** Boots it, as a build would. */
export async function verifyOpened(
  { packed, roms, notes }: Opened,
  options: RunOptions,
  problems: Problem[],
  pictures: boolean = false,
): Promise<Listing> {
  return listingOf(
    packed,
    await verifyCart(packed, roms, pictures || options.screenshots !== undefined, options, problems),
    notes,
  );
}
