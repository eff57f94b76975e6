// Images of J(atari)Cart and MaxFlash, and of the cartridges that can be moved onto them as they are.
import { hasDirectory } from '../../formats/atari/directory.js';
import { isFlasher, readFlasher } from '../../formats/atari/flasher.js';
import { isMaxflashDisk, readMaxflashDisk } from '../../formats/atari/maxflash-disk.js';
import { SOCKET_SIZE } from '../../mappers/atari/flash-board.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { type AtariMapper, atariMappers, describeMapper, findMapper, mapperOf } from '../../mappers/atari/types.js';
import { sameBytes } from '../../model/bytes.js';
import type { InputFile, SystemRoms } from '../../model/cart.js';
import {
  type BareImage,
  bareImage,
  type CartridgeType,
  type Fitting,
  type FoundImage,
  type ImageKeys,
  type ImageRules,
} from '../../model/found-image.js';
import { imageOf, readImage, repeatImage } from '../../model/image.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { MB, sizeName } from '../../model/units.js';
import { firstDisagreement } from '../../trials/atari/detection.js';
import { imitationHint, readAtariImage, switchesOtherwise } from './atari-cart.js';
import { sizeOn } from './sizes.js';

/** Families that show one 8K bank at $A000 and select it by address, as the boards do. */
const SWITCHING_ALIKE = /^(standard-[248]$|jataricart|atarimax|williams|turbosoft|dcart)/;
/** Of those, the ones that switch off where the larger boards select a bank. */
const OFF_ADDRESSES: readonly [RegExp, string][] = [
  [/^(atarimax-128|turbosoft)/, '$D510-$D51F'],
  [/^williams/, '$D508-$D50F'],
];

const switchesAlike = ({ id }: CartridgeType): boolean => SWITCHING_ALIKE.test(id);
const familyOf = (prefix: string): AtariMapper[] =>
  atariMappers.filter(({ id }) => id.startsWith(prefix)).sort((a, b) => b.commonness - a.commonness);
const [jatariCartTypes, maxflashTypes] = [familyOf('jataricart'), familyOf('atarimax')];

/** Runs the program on both. Whether it also starts from the new board's first bank is for the verifier to say. */
function refuseDisagreement(
  from: AtariMapper,
  stored: Uint8Array,
  to: AtariMapper,
  moved: Uint8Array,
  roms: SystemRoms,
): void {
  const startsAlike = ({ size, startBank }: AtariMapper): boolean => size === to.size && startBank === from.startBank;
  const alike = [to, ...maxflashTypes, ...jatariCartTypes].find(startsAlike) ?? to;
  const difference = firstDisagreement(from, stored, alike, moved, roms);
  if (difference)
    throw new InputError(
      'wrong-target',
      `this ${from.id} image cannot run as ${to.id}: ${difference}`,
      imitationHint(from),
    );
}

function offAddressWarnings(from: AtariMapper, to: AtariMapper): Problem[] {
  return OFF_ADDRESSES.filter(([family]) => family.test(from.id)).map(([, off]) =>
    warning(
      'off-address',
      `${describeMapper(from)} switches off at ${off}, and ${to.id} may not; a program that does so later in its run will fail`,
    ),
  );
}

function ontoBoard(
  found: FoundImage,
  board: Target,
  { size: wanted, carType, verify }: Fitting,
  roms: SystemRoms,
): BareImage {
  if (!found.mapper) return found;
  const from = mapperOf(found.mapper.carType);
  if (!switchesAlike(from)) throw switchesOtherwise(from, board);
  const stored = readImage(found.image);
  const rom = stored.length < BANK_SIZE ? (from.wiring?.(stored) ?? stored) : stored;
  const size = sizeOn(board, rom.length, wanted ?? findMapper(carType ?? 0)?.size);
  const types = (board.images?.mappers ?? [])
    .filter((type) => type.size === size)
    .map((type) => mapperOf(type.carType));
  const named = findMapper(carType ?? 0);
  const to = named?.size === size ? named : (types.find(({ startBank }) => startBank === from.startBank) ?? types[0]);
  if (to === from) return found;
  // A small chip repeats in a large socket, and programs rely on it: for the start bank, and for high bank numbers.
  const image = repeatImage(imageOf(rom), size);
  if (!found.maker && verify !== false) refuseDisagreement(from, stored, to, readImage(image), roms);
  const notes = size > rom.length ? [`the ${sizeName(rom.length)} image is repeated to fill ${sizeName(size)}`] : [];
  return {
    ...found,
    mapper: to,
    image,
    problems: [...found.problems, ...(found.maker ? [] : offAddressWarnings(from, to))],
    notes: [...found.notes, ...notes],
  };
}

function readFlasherImage({ bytes }: InputFile): BareImage {
  const { image, carType } = readFlasher(bytes);
  return bareImage(imageOf(readImage(image)), { mapper: mapperOf(carType) });
}

function readMaxflashImage(file: InputFile): BareImage {
  const { type, rom } = readMaxflashDisk(file);
  return bareImage(imageOf(rom), { mapper: mapperOf(type), notes: [`${file.name} is a Maxflash programming disk`] });
}

/** A small J(atari)Cart that has the CAR type of a large MaxFlash, for older emulators, is repeated to fill it. */
function smallerBoard({ image }: BareImage): ImageKeys {
  if (image.size < MB) return {};
  let size = image.size;
  while (size > BANK_SIZE && sameBytes(readImage(image, 0, size / 2), readImage(image, size / 2, size / 2))) size /= 2;
  return size < image.size ? { target: 'jataricart', size } : {};
}

function boardImages(mappers: readonly CartridgeType[]): ImageRules {
  return {
    readRaw: readAtariImage,
    mappers,
    // Without our directory, it is an author's program like that on any other cartridge.
    adopt: (found) =>
      mappers.some((mapper) => mapper === found.mapper) && hasDirectory(found.image, 'jataricart') ? found : undefined,
    needsStarter: (mapper) => !switchesAlike(mapper) && mapper.id.startsWith('standard'),
    fit: ontoBoard,
    keysOf: ({ image, mapper }) => ({ size: image.size, carType: mapper?.carType }),
  };
}

export const jatariCartImages: ImageRules = {
  ...boardImages(jatariCartTypes),
  containers: [
    { matches: (bytes, kind) => kind === 'xex' && isFlasher(bytes), isForFlashing: true, read: readFlasherImage },
  ],
  chipSize: SOCKET_SIZE,
};

export const maxflashImages: ImageRules = {
  ...boardImages(maxflashTypes),
  containers: [{ matches: isMaxflashDisk, read: readMaxflashImage }],
  keysToRebuild: smallerBoard,
};
