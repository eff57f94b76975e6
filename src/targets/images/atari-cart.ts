// Images of any Atari cartridge: CAR files and raw dumps.
import { byteSum, hasCarHeader, readCar } from '../../formats/atari/car.js';
import { namedMapper } from '../../formats/atari/cartridge-file.js';
import { romFamily } from '../../formats/rom-family.js';
import { type AtariMapper, describeMapper, isTheCart, mappersOfSize } from '../../mappers/atari/types.js';
import type { InputFile } from '../../model/cart.js';
import { type BareImage, bareImage, type ImageHints, type ImageRules } from '../../model/found-image.js';
import { imageOf } from '../../model/image.js';
import { InputError, warning } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { detectCartridge } from '../../trials/atari/detection.js';

/** A `type` that fits the ROM overrules the header, so that a wrong one can be put right. */
export function readAtariImage(file: InputFile, { type, roms }: ImageHints): BareImage {
  const named = type === undefined ? undefined : namedMapper(type);
  const car = hasCarHeader(file.bytes) ? readCar(file.bytes) : undefined;
  if (car && named?.size === car.rom.length) {
    const notes = car.type === named.carType ? [] : [`the header says CAR type ${car.type}; taken as ${named.id}`];
    const wrongSum = warning('bad-checksum', `${file.name} has a wrong checksum, so it is damaged or was patched`);
    const problems = byteSum(car.rom) === car.checksum ? [] : [wrongSum];
    return { image: imageOf(car.rom), mapper: named, notes, problems };
  }
  const theCart = car || named ? undefined : mappersOfSize(file.bytes.length).find(isTheCart);
  if (theCart) return bareImage(imageOf(file.bytes), { mapper: theCart });
  const { mapper, rom, problems, notes } = detectCartridge({ file, type }, roms);
  return { image: imageOf(rom), mapper, problems, notes };
}

export function imitationHint({ mode }: AtariMapper): string | undefined {
  return mode === undefined ? undefined : '--target thecart can imitate it';
}

export function switchesOtherwise(mapper: AtariMapper, { id }: Target): InputError {
  const message = `${describeMapper(mapper)} does not switch banks as ${id} does, so it cannot run there`;
  return new InputError('wrong-target', message, imitationHint(mapper));
}

export const atariCartImages: ImageRules = {
  containers: [{ matches: (_, kind) => kind === 'car', read: readAtariImage }],
  isLikely: (rom) => romFamily(rom) === 'atari',
  readRaw: readAtariImage,
  adopt: (found) => found,
  fit: (found) => found,
  keysOf: ({ mapper }) => ({ type: mapper?.id }),
};
