// Images of The!Cart: programming disks, dumps of its flash, and the smaller and larger boards.
import { ATR_HEADER_SIZE } from '../../formats/atari/disk.js';
import { HASH_BLOCK, HASH_SIGNATURE, HASH_SIZE, withHashBlock } from '../../formats/atari/programming-atr.js';
import { readProgrammingAtrs } from '../../formats/atari/programming-atr-reader.js';
import { isStudioImage, readStudioImage } from '../../formats/atari/studio-image.js';
import { identify } from '../../formats/identify.js';
import { BANK_SIZE, ERASED } from '../../mappers/atari/storage.js';
import { BLOCK_SIZE, theCartSizes } from '../../mappers/atari/thecart.js';
import { atariMappers, isTheCart, mapperOf } from '../../mappers/atari/types.js';
import { hasText, isFilledWith, readWord } from '../../model/bytes.js';
import type { InputFile } from '../../model/cart.js';
import {
  type BareImage,
  bareImage,
  type CartridgeType,
  type Fitting,
  type FoundImage,
  type ImageHints,
  type ImageRules,
} from '../../model/found-image.js';
import { createImage, endOf, type Image, type Range, readImage, touchesRange } from '../../model/image.js';
import { InputError } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { byteCount } from '../../model/units.js';
import { readAtariImage, switchesOtherwise } from './atari-cart.js';
import { sizeOn } from './sizes.js';

const mappers = atariMappers.filter(isTheCart);
const isOwnType = (type?: CartridgeType): boolean => mappers.some((mapper) => mapper === type);
const mapperOfSize = (size: number): CartridgeType | undefined => mappers.find((mapper) => mapper.size === size);

/** Leaves out the erased banks, which a programming disk need not hold. */
function withoutErasedBanks({ offset, bytes }: Range): Range[] {
  const ranges: Range[] = [];
  let start = 0;
  for (let at = 0; start < bytes.length; at += BANK_SIZE) {
    if (!isFilledWith(bytes.subarray(at, at + BANK_SIZE), ERASED)) continue;
    ranges.push({ offset: offset + start, bytes: bytes.subarray(start, at) });
    start = at + BANK_SIZE;
  }
  return ranges;
}

/** A dump of a real cartridge holds the flasher's hashes, which are no part of the content. */
function contentOf(dump: Image): Image {
  const flash = createImage(dump.size, dump.ranges.flatMap(withoutErasedBanks));
  const hasHashes = hasText(readImage(flash, HASH_BLOCK * (BLOCK_SIZE + HASH_SIZE), HASH_SIZE), 0, HASH_SIGNATURE);
  return hasHashes ? withHashBlock(flash, new Uint8Array()) : flash;
}

function readProgrammingDisks(file: InputFile, { parts }: ImageHints): BareImage {
  const isSplit = readWord(file.bytes, 4) !== BANK_SIZE;
  const others = isSplit
    ? (parts?.() ?? []).filter(({ name, bytes }) => name !== file.name && identify(bytes) === 'programming-atr')
    : [];
  const { image, header } = readProgrammingAtrs([file, ...others]);
  const stated = isStudioImage(image) ? readStudioImage(image).size : image.size;
  const size = image.ranges.every(({ offset }) => offset < stated) ? stated : image.size;
  return bareImage({ ...image, size }, { mapper: mapperOfSize(size), label: header });
}

/** What The!Cart's rom2atr8 writes: bare banks behind an ATR header. */
function readBankDisk(file: InputFile): BareImage {
  const [bytes, size] = [file.bytes.subarray(ATR_HEADER_SIZE), Math.max(...theCartSizes)];
  if (bytes.length > size)
    throw new InputError('does-not-fit', `${byteCount(bytes.length)} are more than The!Cart holds`);
  return bareImage(createImage(size, [{ offset: 0, bytes }]), { mapper: mapperOfSize(size) });
}

function resized(found: FoundImage, target: Target, { size = found.image.size }: Fitting): BareImage {
  const { image, mapper } = found;
  if (mapper && !isOwnType(mapper)) throw switchesOtherwise(mapperOf(mapper.carType), target);
  const last = image.ranges.at(-1);
  if (last && touchesRange(image, size, image.size)) sizeOn(target, endOf(last), size);
  return { ...found, image: { ...image, size }, mapper: mapperOfSize(size) };
}

export const theCartImages: ImageRules = {
  containers: [
    { matches: (_, kind) => kind === 'programming-atr', isForFlashing: true, read: readProgrammingDisks },
    { matches: (bytes, kind) => kind === 'atr' && readWord(bytes, 4) === BANK_SIZE, read: readBankDisk },
  ],
  isLikely: ({ length }) => theCartSizes.includes(length),
  readRaw: readAtariImage,
  mappers,
  adopt: (found) => (isOwnType(found.mapper) ? { ...found, image: contentOf(found.image) } : undefined),
  needsStarter: (mapper) => !isOwnType(mapper),
  fit: resized,
  keysOf: ({ image }) => ({ size: image.size }),
  otherMaker: (image) => (isStudioImage(image) ? 'studio' : undefined),
  isSparse: true,
};
