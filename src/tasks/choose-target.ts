// Which cartridge a single file goes on, from its content, the user's flags and the output's format.
import { extname } from 'node:path';
import { identify } from '../formats/identify.js';
import { tapeFamily } from '../formats/tape/family.js';
import { chooseFormat } from '../manifest/outputs.js';
import type { SystemRoms } from '../model/cart.js';
import { type FileKind, fileKinds } from '../model/file-kind.js';
import type { Fitting, FoundImage } from '../model/found-image.js';
import { InputError } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { listed, sizeName } from '../model/units.js';
import { type OptionName, ROM_OPTIONS } from '../pipeline/option-names.js';
import { boardOf, findImage, holdsImage } from '../targets/find-image.js';
import { targets } from '../targets/index.js';
import { targetNamed } from '../targets/named.js';
import { fitImage } from './fit-image.js';
import type { GivenFile, RomOptions } from './given-files.js';

export interface OpenOptions extends RomOptions, Fitting {
  /** The cartridge to run it on. Default: the one that the file is for. */
  target?: string;
  /** A raw Atari ROM's mapper, by name or CAR number. Default: found by running it. */
  type?: string | number;
  /** For a CPC binary without a header. */
  load?: number;
  run?: number;
}

export const OPEN_OPTIONS: readonly OptionName[] = [
  ...ROM_OPTIONS,
  'target',
  'type',
  'size',
  'carType',
  'trim',
  'load',
  'run',
  'verify',
];

/** The file that it will be written to, which has a say in the target. */
export interface Destination {
  file: string;
  format?: string;
}

/** An image, or else a program, with the target for it. */
interface Choice {
  target: Target;
  found?: FoundImage;
  type?: string | number;
}

const writes = (target: Target, { file, format }: Destination): boolean =>
  'render' in chooseFormat(target, file, format, []);

const largestSize = ({ sizes }: Target): number => Math.max(...sizes);

export function smallestFirst(list: readonly Target[]): Target[] {
  return list.toSorted((a, b) => largestSize(a) - largestSize(b));
}

/** A format that only one family has tells whose tape it is; failing that, the tape does. */
function targetsForTape({ bytes, name }: GivenFile, takers: readonly Target[], destination?: Destination): Target[] {
  const able = takers.filter((target) => destination && writes(target, destination));
  const isImplied = able.length > 0 && able.every(({ family }) => family === able[0].family);
  const family = isImplied ? able[0].family : tapeFamily(bytes, name);
  return takers.filter((target) => target.family === family);
}

/** The smallest cartridge that takes the program; best of all one whose usual format is the destination's. */
function targetForProgram(file: GivenFile, kind: FileKind, destination?: Destination): Target | undefined {
  const ofKind = targets.filter(({ kinds }) => kinds.includes(kind));
  const takers = smallestFirst(kind === 'tzx' ? targetsForTape(file, ofKind, destination) : ofKind);
  const able = takers.filter((target) => !destination || writes(target, destination));
  const extension = extname(destination?.file ?? '').toLowerCase();
  return able.find(({ formats }) => formats[0].extensions.includes(extension)) ?? able[0] ?? takers[0];
}

/** An Atari image moves to a flash board when only that has the format or the size. */
function targetForImage({ target, mapper }: FoundImage, { size, carType }: Fitting, destination?: Destination): Target {
  if (!mapper) return target;
  const resized = (size ?? mapper.size) !== mapper.size || (carType ?? mapper.carType) !== mapper.carType;
  const own = boardOf(mapper);
  const others = smallestFirst(targets.filter((board) => board.images?.mappers));
  const boards = own ? [own, ...others.filter((board) => largestSize(board) >= mapper.size)] : others;
  const suits = (board: Target): boolean =>
    (!destination || writes(board, destination)) && (!size || board.sizes.includes(size));
  return (resized ? boards : [target, ...boards]).find(suits) ?? target;
}

/** The target on which a small raw file is a program to start. */
function targetForRomEntry(rom: Uint8Array, asked: Target | undefined, destination?: Destination): Target | undefined {
  const takes = ({ images }: Target): boolean => rom.length <= (images?.romEntry?.largest ?? 0);
  if (asked) return takes(asked) ? asked : undefined;
  return targets.find(
    (target) =>
      takes(target) && target.images?.romEntry?.isLikely(rom) && (!destination || writes(target, destination)),
  );
}

export function chooseTarget(
  file: GivenFile,
  options: OpenOptions,
  roms: SystemRoms,
  destination?: Destination,
): Choice {
  const asked = options.target === undefined ? undefined : targetNamed(options.target);
  const kind = options.load === undefined ? identify(file.bytes, file.name) : 'amsdos';
  const forRom = kind === 'rom' && options.type === undefined && targetForRomEntry(file.bytes, asked, destination);
  if (forRom) return { target: forRom };
  const forProgram = holdsImage(file.bytes, kind) ? undefined : targetForProgram(file, kind, destination);
  if (forProgram && options.type !== undefined)
    throw new InputError('wrong-key', `${file.name} is ${fileKinds[kind]}, so --type means nothing`, 'leave it out');
  if (forProgram) return { target: asked ?? forProgram };
  // A format that only one family has tells what a raw image is for.
  const able = destination ? targets.filter((target) => writes(target, destination)) : [];
  const implied = able.every(({ family }) => family === able[0].family) ? able[0] : undefined;
  const found = findImage(file, { target: asked ?? implied, type: options.type, roms, parts: file.parts });
  const target = asked ?? targetForImage(found, options, destination);
  return found.mapper && target.images?.needsStarter?.(found.mapper)
    ? { target, type: found.mapper.id }
    : { target, found: fitImage(found, target, options, roms) };
}

export function checkRequest(target: Target, { size, carType, type, trim, load, run }: OpenOptions): void {
  if (size !== undefined && !target.sizes.includes(size)) {
    throw new InputError(
      'bad-size',
      `there is no ${target.id} of size ${sizeName(size)}`,
      `it comes in ${listed(target.sizes.map(sizeName), 'and')}`,
    );
  }
  const flags: [flag: string, value: unknown, applies: boolean][] = [
    ['--car-type', carType, target.cartKeys.includes('carType')],
    ['--type', type, target.cartKeys.includes('type') || target.entryKeys.includes('type')],
    ['--trim', trim || undefined, target.images?.canTrim === true],
    ['--load', load, target.entryKeys.includes('load')],
    ['--run', run, target.entryKeys.includes('run')],
  ];
  const idle = flags.find(([, value, applies]) => value !== undefined && !applies);
  if (idle) throw new InputError('wrong-key', `${idle[0]} means nothing on ${target.id}`, 'leave it out');
}
