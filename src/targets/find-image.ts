// From any file that holds a whole cartridge to its bare image and the target that it is for.
import { byteSum, hasCarHeader, readCar } from '../formats/atari/car.js';
import { namedMapper } from '../formats/atari/cartridge-file.js';
import { ATR_HEADER_SIZE } from '../formats/atari/disk.js';
import { isFlasher, readFlasher } from '../formats/atari/flasher.js';
import { isMaxflashDisk, readMaxflashDisk } from '../formats/atari/maxflash-disk.js';
import { HASH_BLOCK, HASH_SIGNATURE, HASH_SIZE, withHashBlock } from '../formats/atari/programming-atr.js';
import { readProgrammingAtrs } from '../formats/atari/programming-atr-reader.js';
import { isStudioImage, readStudioImage } from '../formats/atari/studio-image.js';
import { readCpr } from '../formats/cpc/cpr.js';
import { identify } from '../formats/identify.js';
import { romFamily } from '../formats/rom-family.js';
import { BANK_SIZE, ERASED } from '../mappers/atari/storage.js';
import { BLOCK_SIZE, theCartSizes } from '../mappers/atari/thecart.js';
import { type AtariMapper, isTheCart, mapperOf, mappersOfSize } from '../mappers/atari/types.js';
import { concat, hasText, isFilledWith, readWord } from '../model/bytes.js';
import type { InputFile, SystemRoms } from '../model/cart.js';
import { type FileKind, fileKinds } from '../model/file-kind.js';
import { createImage, type Image, imageOf, type Range, readImage } from '../model/image.js';
import { attempt, InputError, type Problem, warning } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { byteCount, KB, listed } from '../model/units.js';
import { detectCartridge } from '../trials/atari/detection.js';
import { targets } from './index.js';
import { targetNamed } from './named.js';

export interface ImageHints {
  /** Counts only for a raw image that does not say itself what it is for. */
  target?: Target;
  type?: string | number;
  roms?: SystemRoms;
  /** The files beside it that are named as its parts, NAME_1 and so on, itself included. */
  parts?(): InputFile[];
}

export interface FoundImage {
  target: Target;
  image: Image;
  /** For an Atari image. */
  mapper?: AtariMapper;
  /** Whose directory it carries. */
  maker?: 'cartbuild' | 'studio';
  /** The name and date on programming disks. */
  label?: { name: string; date: number };
  /** Warnings. */
  problems: Problem[];
  notes: string[];
}

export const CHIP_SIZE = 512 * KB;

/** The flash board that has this CAR type. */
export function boardOf(mapper: AtariMapper): Target | undefined {
  if (isTheCart(mapper)) return targetNamed('thecart');
  if (mapper.id.startsWith('jataricart')) return targetNamed('jataricart');
  return mapper.id.startsWith('atarimax') ? targetNamed('maxflash') : undefined;
}

/** Leaves out the erased banks, which a programming disk need not hold. */
function withoutErasedBanks(bytes: Uint8Array, size: number = bytes.length): Image {
  const ranges: Range[] = [];
  let start = 0;
  for (let at = 0; start < bytes.length; at += BANK_SIZE) {
    if (!isFilledWith(bytes.subarray(at, at + BANK_SIZE), ERASED)) continue;
    ranges.push({ offset: start, bytes: bytes.subarray(start, at) });
    start = at + BANK_SIZE;
  }
  return createImage(size, ranges);
}

function found(target: Target, image: Image, rest: Partial<FoundImage> = {}): FoundImage {
  const maker = target.recognises(image) ? 'cartbuild' : isStudioImage(image) ? 'studio' : undefined;
  return { target, image, maker, problems: [], notes: [], ...rest };
}

function theCartImage(flash: Image, rest: Partial<FoundImage> = {}): FoundImage {
  // A dump of a real cartridge holds the flasher's hashes, which are no part of the content.
  const hasHashes = hasText(readImage(flash, HASH_BLOCK * (BLOCK_SIZE + HASH_SIZE), HASH_SIZE), 0, HASH_SIGNATURE);
  const image = hasHashes ? withHashBlock(flash, new Uint8Array()) : flash;
  return found(targetNamed('thecart'), image, { mapper: mappersOfSize(image.size).find(isTheCart), ...rest });
}

function atariImage(mapper: AtariMapper, rom: Uint8Array, rest: Partial<FoundImage> = {}): FoundImage {
  if (isTheCart(mapper)) return theCartImage(withoutErasedBanks(rom), rest);
  const [image, board] = [imageOf(rom), boardOf(mapper)];
  return found(board?.recognises(image) ? board : targetNamed('atari-cart'), image, { mapper, ...rest });
}

/** A `type` that fits the ROM overrules the header, so that a wrong one can be put right. */
function fromAtariFile(file: InputFile, { type, roms }: ImageHints): FoundImage {
  const named = type === undefined ? undefined : namedMapper(type);
  const car = hasCarHeader(file.bytes) ? readCar(file.bytes) : undefined;
  if (car && named?.size === car.rom.length) {
    const notes = car.type === named.carType ? [] : [`the header says CAR type ${car.type}; taken as ${named.id}`];
    const wrongSum = warning('bad-checksum', `${file.name} has a wrong checksum, so it is damaged or was patched`);
    return atariImage(named, car.rom, { notes, problems: byteSum(car.rom) === car.checksum ? [] : [wrongSum] });
  }
  const { mapper, rom, problems, notes } = detectCartridge({ file, type }, roms);
  return atariImage(mapper, rom, { problems, notes });
}

function fromProgrammingAtr(file: InputFile, { parts }: ImageHints): FoundImage {
  const isSplit = readWord(file.bytes, 4) !== BANK_SIZE;
  const others = isSplit
    ? (parts?.() ?? []).filter(({ name, bytes }) => name !== file.name && identify(bytes) === 'programming-atr')
    : [];
  const { image, header } = readProgrammingAtrs([file, ...others]);
  const stated = isStudioImage(image) ? readStudioImage(image).size : image.size;
  const fits = image.ranges.every(({ offset }) => offset < stated);
  return theCartImage(fits ? { ...image, size: stated } : image, { label: header });
}

/** What The!Cart's rom2atr8 writes: bare banks behind an ATR header. */
function isRawBankDisk(bytes: Uint8Array): boolean {
  return identify(bytes) === 'atr' && readWord(bytes, 4) === BANK_SIZE;
}

function theCartStart(bytes: Uint8Array): FoundImage {
  const size = Math.max(...theCartSizes);
  if (bytes.length > size)
    throw new InputError('does-not-fit', `${byteCount(bytes.length)} are more than The!Cart holds`);
  return theCartImage(withoutErasedBanks(bytes, size));
}

/** Both chips of a 1 MB board, where the file is one of them. */
function joinedChips({ bytes }: InputFile, { parts }: ImageHints): Uint8Array | undefined {
  const chips = bytes.length === CHIP_SIZE ? (parts?.() ?? []).map((part) => part.bytes) : [];
  return chips.length === 2 && chips.every(({ length }) => length === CHIP_SIZE) ? concat(chips) : undefined;
}

function onTarget(target: Target, bytes: Uint8Array): FoundImage | undefined {
  if (target.family !== 'atari') return found(target, imageOf(bytes));
  const mapper = mappersOfSize(bytes.length)
    .filter((candidate) => boardOf(candidate) === target)
    .at(-1);
  return mapper && atariImage(mapper, bytes);
}

/** A raw image of ours names its target. */
function findOwnImage(bytes: Uint8Array, preferred?: Target): FoundImage | undefined {
  const image = imageOf(bytes);
  const candidates = preferred ? [preferred, ...targets] : targets;
  const target = candidates.find(
    (candidate) => candidate.sizes.some((size) => size >= image.size) && candidate.recognises(image),
  );
  return target && onTarget(target, bytes);
}

function fromRaw(file: InputFile, hints: ImageHints): FoundImage {
  const { name, bytes } = file;
  const { target, type } = hints;
  if (type !== undefined) return fromAtariFile(file, hints);
  const chips = joinedChips(file, hints);
  const own = (chips && findOwnImage(chips, target)) ?? findOwnImage(bytes, target);
  if (own) return own;
  if (theCartSizes.includes(bytes.length)) return theCartImage(withoutErasedBanks(bytes));
  if (target && target.family !== 'atari') return found(target, imageOf(bytes));
  const family = target?.family ?? romFamily(bytes);
  if (family === 'atari') return fromAtariFile(file, hints);
  if (family === 'dandanator' || family === 'cpc')
    return found(targetNamed(family === 'cpc' ? 'cpc-plus' : 'cpc-dandanator'), imageOf(bytes));
  const others = targets.filter((other) => other.family !== 'atari').map(({ id }) => id);
  const hint = `give --type for an Atari cartridge, or --target ${listed(others)}`;
  throw new InputError(
    'unknown-image',
    `${name} is a raw image of ${byteCount(bytes.length)} that does not say what it is for`,
    hint,
  );
}

/** Whether the file is a whole cartridge in some wrapping, as against a program to put on one. */
export function holdsImage(bytes: Uint8Array, kind: FileKind): boolean {
  if (kind === 'xex') return isFlasher(bytes);
  return ['car', 'rom', 'cpr', 'programming-atr'].includes(kind) || isRawBankDisk(bytes) || isMaxflashDisk(bytes);
}

export function findImage(file: InputFile, hints: ImageHints = {}): FoundImage {
  const { name, bytes } = file;
  const kind = identify(bytes, name);
  if (kind === 'car') return fromAtariFile(file, hints);
  if (kind === 'programming-atr') return fromProgrammingAtr(file, hints);
  if (isRawBankDisk(bytes)) return theCartStart(bytes.subarray(ATR_HEADER_SIZE));
  if (isMaxflashDisk(bytes)) {
    const { type, rom } = readMaxflashDisk(file);
    return atariImage(mapperOf(type), rom, { notes: [`${name} is a Maxflash programming disk`] });
  }
  if (kind === 'xex' && isFlasher(bytes)) {
    const { image, carType } = readFlasher(bytes);
    return atariImage(mapperOf(carType), readImage(image));
  }
  if (kind === 'cpr') {
    const { rom, warnings } = readCpr(bytes);
    return found(targetNamed('cpc-plus'), imageOf(rom), { problems: warnings });
  }
  if (kind === 'rom' || (kind === 'unknown' && (hints.target || hints.type !== undefined))) return fromRaw(file, hints);
  throw new InputError(
    'not-an-image',
    `${name} is ${fileKinds[kind]}, not a cartridge image`,
    '`cartbuild inspect` tells more about it',
  );
}

/** Whether a file is a compilation of ours, a flasher or a programming disk. It runs nothing. */
export function isOwnImage(file: InputFile): boolean {
  const kind = identify(file.bytes, file.name);
  if (kind === 'programming-atr' || (kind === 'xex' && isFlasher(file.bytes))) return true;
  if (!['car', 'cpr', 'rom'].includes(kind)) return false;
  const open = (): FoundImage | undefined => (kind === 'rom' ? findOwnImage(file.bytes) : findImage(file));
  return attempt([], undefined, open)?.maker === 'cartbuild';
}

/** The unit that `banks` counts in for this image. */
export function bankSizeOf({ target, mapper }: FoundImage): number {
  return mapper?.bankSize ?? target.bankSize;
}
