// From a CAR file or a raw ROM, and the `type` that the user gave, to a mapper and its ROM.

import {
  type AtariMapper,
  atariMappers,
  describeMapper,
  findMapper,
  mappersOfSize,
} from '../../mappers/atari/types.js';
import { isFilledWith } from '../../model/bytes.js';
import type { InputFile } from '../../model/cart.js';
import { InputError, type ManifestPath, type Problem, warning } from '../../model/problem.js';
import { closestName } from '../../model/spelling.js';
import { byteCount, hex, listed, sizeName } from '../../model/units.js';
import { byteSum, hasCarHeader, readCar, sumOfInput } from './car.js';
import { romBehindLoadHeader } from './load-header.js';

export interface CartridgeFile {
  mapper: AtariMapper;
  rom: Uint8Array;
  /** Warnings. */
  problems: Problem[];
  /** Choices made on the user's behalf. */
  notes: string[];
}

/** An entry, or anything like one. With `path`, a fault of `type` points at that key. */
export interface CartridgeSource {
  file: InputFile;
  type?: string | number;
  path?: ManifestPath;
}

/** Picks among the types that a raw ROM's size allows, or throws an InputError. */
export type TypeChooser = (file: InputFile, candidates: AtariMapper[]) => Omit<CartridgeFile, 'rom'>;

const SEE_TARGETS = '`cartbuild targets` lists the types';

/** The mapper that a user's `type` names. */
export function namedMapper(type: string | number, path?: ManifestPath): AtariMapper {
  const mapper = findMapper(type);
  if (mapper) return mapper;
  const ids = atariMappers.map(({ id }) => id);
  const family = ids.filter((id) => id.replace(/-\d+m?(-old)?$/, '') === String(type).toLowerCase());
  const closest = typeof type === 'string' ? listed(family) || closestName(type, ids) : undefined;
  const hint = closest ? `did you mean ${closest}?` : SEE_TARGETS;
  throw new InputError('unknown-type', `${JSON.stringify(type)} is no Atari cartridge type`, hint, path);
}

export function ambiguousType(file: InputFile, candidates: readonly AtariMapper[], why: string = ''): InputError {
  const names = listed(candidates.map(({ id, carType }) => `${id} (${carType})`));
  const message = `${file.name} is a raw ${sizeName(file.bytes.length)} ROM, which does not say how it switches banks${why}: it could be ${names}`;
  return new InputError(
    'ambiguous-type',
    message,
    `name its type, such as type: ${candidates[0].id} (or --type, with no manifest)`,
  );
}

function otherTypesHint(size: number): string {
  const fitting = mappersOfSize(size).map(({ id }) => id);
  return fitting.length > 0 ? `types of that size are ${listed(fitting, 'and')}` : 'copy, download or dump it again';
}

function fromCar({ name, bytes }: InputFile): CartridgeFile {
  const car = readCar(bytes);
  const mapper = findMapper(car.type);
  if (!mapper) throw new InputError('unknown-type', `${name} has the unknown CAR type ${car.type}`, SEE_TARGETS);
  const excess = car.rom.length - mapper.size;
  if (excess < 0) {
    const amounts = `${describeMapper(mapper)} has ${byteCount(mapper.size)}, but ${byteCount(car.rom.length)} follow the header`;
    const mislabelled = byteSum(car.rom) === car.checksum;
    const hint = mislabelled
      ? `its checksum is right, so the header may name the wrong type; ${otherTypesHint(car.rom.length)}`
      : 'copy, download or dump it again';
    throw new InputError('truncated', `${name} is truncated: ${amounts}`, hint);
  }
  const rom = car.rom.subarray(0, mapper.size);
  const sum = sumOfInput(rom);
  if (sum !== car.checksum) {
    const message = `${name} has a wrong checksum: the header says ${hex(car.checksum, 8)}, the ROM sums to ${hex(sum, 8)}`;
    const hint = `it is damaged or was patched; to use it as it is, mend the header with: cartbuild convert ${JSON.stringify(name)} mended.car --type ${mapper.id}`;
    throw new InputError('bad-checksum', message, hint);
  }
  const leftOut = `${name} has ${byteCount(excess)} after its ${sizeName(mapper.size)} ROM, which are left out`;
  return { mapper, rom, problems: excess > 0 ? [warning('extra-bytes', leftOut)] : [], notes: [] };
}

/** A transfer pads a file to its block size, and some dumpers add a header; neither comes to this much. */
const MOST_PADDING = 1024;

/** How a dump that is a little over `size` can be put right; undefined if it is not. */
function paddingHint({ bytes }: InputFile, size: number): string | undefined {
  const excess = bytes.length - size;
  if (excess <= 0 || excess > MOST_PADDING) return undefined;
  return isFilledWith(bytes.subarray(size), bytes[size])
    ? `the last ${byteCount(excess)} are padding; cut the file to ${byteCount(size)}`
    : `it may have a header or a tail of ${byteCount(excess)}; cut that off`;
}

function fromSize(file: InputFile, choose?: TypeChooser): CartridgeFile {
  const candidates = mappersOfSize(file.bytes.length);
  if (candidates.length === 0) {
    const sizes = atariMappers.filter(({ reserved }) => !reserved).map(({ size }) => size);
    const below = Math.max(...sizes.filter((size) => size < file.bytes.length));
    const padding = paddingHint(file, below);
    if (padding) {
      const excess = byteCount(file.bytes.length - below);
      throw new InputError(
        'bad-size',
        `${file.name} has no CAR header, and is ${excess} longer than a cartridge of ${sizeName(below)}`,
        padding,
      );
    }
    const next = Math.min(...sizes.filter((size) => size > file.bytes.length));
    const short = Number.isFinite(next)
      ? `; it is ${byteCount(next - file.bytes.length)} short of ${sizeName(next)}`
      : '';
    const message = `${file.name} has no CAR header, and no Atari cartridge has ${byteCount(file.bytes.length)}${short}`;
    throw new InputError('bad-size', message, 'it may be truncated, or no cartridge at all');
  }
  if (candidates.length === 1) return { mapper: candidates[0], rom: file.bytes, problems: [], notes: [] };
  if (!choose) throw ambiguousType(file, candidates);
  return { ...choose(file, candidates), rom: file.bytes };
}

export function readCartridge({ file, type, path }: CartridgeSource, choose?: TypeChooser): CartridgeFile {
  const typePath = path && [...path, 'type'];
  const named = type === undefined ? undefined : namedMapper(type, typePath);
  if (hasCarHeader(file.bytes)) {
    const found = fromCar(file);
    if (!named || named === found.mapper) return found;
    const message = `type says ${describeMapper(named)}, but the header of ${file.name} says ${describeMapper(found.mapper)}`;
    throw new InputError('type-mismatch', message, 'leave type out: a CAR file names its own', typePath);
  }
  const dumped = romBehindLoadHeader(file.bytes);
  if (dumped) {
    // Its header shows that all of it was in the window at once.
    const standard = mappersOfSize(dumped.length).find(({ id }) => id.startsWith('standard'));
    const found = readCartridge({ file: { ...file, bytes: dumped }, type: type ?? standard?.id, path });
    return { ...found, notes: [`${file.name} is a dump of ${describeMapper(found.mapper)} behind a DOS load header`] };
  }
  if (!named) return fromSize(file, choose);
  if (named.size !== file.bytes.length) {
    const message = `${describeMapper(named)} has ${byteCount(named.size)}, but ${file.name} has ${byteCount(file.bytes.length)}`;
    throw new InputError(
      'wrong-size',
      message,
      paddingHint(file, named.size) ?? otherTypesHint(file.bytes.length),
      typePath,
    );
  }
  return { mapper: named, rom: file.bytes, problems: [], notes: [] };
}
