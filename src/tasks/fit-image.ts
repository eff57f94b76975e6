// Moves an image to the board or the size that the user asks for, where it can run there.
import { BANK_SIZE } from '../mappers/atari/storage.js';
import { type AtariMapper, describeMapper, findMapper, mappersOfSize } from '../mappers/atari/types.js';
import { isFilledWith } from '../model/bytes.js';
import type { SystemRoms } from '../model/cart.js';
import { createImage, imageOf, readImage, repeatImage, touchesRange } from '../model/image.js';
import { InputError, warning } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { byteCount, counted, sizeName } from '../model/units.js';
import { boardOf, type FoundImage } from '../targets/find-image.js';
import { firstDisagreement } from '../trials/atari/detection.js';

export interface Fitting {
  size?: number;
  carType?: number;
  /** Drops the banks at the end that hold nothing but $00 or $FF. */
  trim?: boolean;
  /** `false` boots nothing. */
  verify?: boolean;
}

/** Families that show one 8K bank at $A000 and select it by address, as the boards do. */
const SWITCHING_ALIKE = /^(standard-[248]$|jataricart|atarimax|williams|turbosoft|dcart)/;
/** Of those, the ones that switch off where the larger boards select a bank. */
const OFF_ADDRESSES: readonly [RegExp, string][] = [
  [/^(atarimax-128|turbosoft)/, '$D510-$D51F'],
  [/^williams/, '$D508-$D50F'],
];

/** Whether J(atari)Cart and MaxFlash can hold the image as it is, with none of our code. */
export function switchesLikeBoard({ id }: AtariMapper): boolean {
  return SWITCHING_ALIKE.test(id);
}

function imitationHint({ mode }: AtariMapper): string | undefined {
  return mode === undefined ? undefined : '--target thecart can imitate it';
}

function sizeOn(target: Target, needed: number, wanted: number | undefined): number {
  const size = wanted ?? target.sizes.find((candidate) => candidate >= needed) ?? Math.max(...target.sizes);
  if (size >= needed) return size;
  const fitting = target.sizes.filter((candidate) => candidate >= needed).map(sizeName);
  const message = `the image needs ${byteCount(needed)}, ${byteCount(needed - size)} more than a ${target.id} of ${sizeName(size)} holds`;
  throw new InputError('does-not-fit', message, fitting.length > 0 ? `--size ${fitting[0]} would hold it` : undefined);
}

function ontoBoard(
  found: FoundImage,
  mapper: AtariMapper,
  board: Target,
  { size: wanted, carType, verify }: Fitting,
  roms: SystemRoms,
): FoundImage {
  const stored = readImage(found.image);
  const rom = stored.length < BANK_SIZE ? (mapper.wiring?.(stored) ?? stored) : stored;
  const size = sizeOn(board, rom.length, wanted ?? findMapper(carType ?? 0)?.size);
  const types = mappersOfSize(size).filter((candidate) => boardOf(candidate) === board);
  const sameStart = types.find(({ startBank }) => startBank === mapper.startBank);
  const to = mappersOfSize(size).find((type) => type.carType === carType) ?? sameStart ?? types[0];
  if (to === mapper) return { ...found, target: board };
  // A small chip repeats in a large socket, and programs rely on it: for the start bank, and for high bank numbers.
  const image = repeatImage(imageOf(rom), size);
  // Whether it also starts from the new board's first bank is for the verifier to say.
  const alike =
    to.startBank === mapper.startBank
      ? to
      : (mappersOfSize(size).find((type) => boardOf(type) && type.startBank === mapper.startBank) ?? to);
  const difference =
    found.maker || verify === false ? undefined : firstDisagreement(mapper, stored, alike, readImage(image), roms);
  if (difference) {
    throw new InputError(
      'wrong-target',
      `this ${mapper.id} image cannot run as ${to.id}: ${difference}`,
      imitationHint(mapper),
    );
  }
  const off = found.maker ? undefined : OFF_ADDRESSES.find(([family]) => family.test(mapper.id))?.[1];
  const risk = warning(
    'off-address',
    `${describeMapper(mapper)} switches off at ${off}, and ${to.id} may not; a program that does so later in its run will fail`,
  );
  const notes = size > rom.length ? [`the ${sizeName(rom.length)} image is repeated to fill ${sizeName(size)}`] : [];
  return {
    ...found,
    target: board,
    mapper: to,
    image,
    problems: [...found.problems, ...(off ? [risk] : [])],
    notes: [...found.notes, ...notes],
  };
}

function resizedTheCart(found: FoundImage, { size = found.image.size }: Fitting): FoundImage {
  const { image, target } = found;
  const last = image.ranges.at(-1);
  if (last && touchesRange(image, size, image.size)) sizeOn(target, last.offset + last.bytes.length, size);
  return {
    ...found,
    image: { ...image, size },
    mapper: mappersOfSize(size).find((mapper) => boardOf(mapper) === target),
  };
}

export function isFiller(bank: Uint8Array): boolean {
  return isFilledWith(bank, 0x00) || isFilledWith(bank, 0xff);
}

function trimmed(found: FoundImage, bankSize: number): FoundImage {
  const rom = readImage(found.image);
  const before = Math.ceil(rom.length / bankSize);
  let banks = before;
  while (banks > 1 && isFiller(rom.subarray((banks - 1) * bankSize, banks * bankSize))) banks--;
  const bytes = rom.subarray(0, banks * bankSize);
  return {
    ...found,
    image: createImage(bytes.length, [{ offset: 0, bytes }]),
    notes: [...found.notes, `trimmed ${counted(before - banks, 'empty bank')}`],
  };
}

export function fitImage(found: FoundImage, target: Target, fitting: Fitting, roms: SystemRoms = {}): FoundImage {
  const { mapper } = found;
  if (target.family !== found.target.family) {
    throw new InputError(
      'wrong-target',
      `the image is for ${found.target.hardware}, and cannot run on ${target.hardware}`,
    );
  }
  if (!mapper) {
    if (found.maker && target !== found.target) {
      throw new InputError(
        'wrong-target',
        `the menu in this image works only on ${found.target.id}`,
        '`cartbuild extract` gives a manifest whose target you can change',
      );
    }
    const fitted = fitting.trim ? trimmed(found, target.bankSize) : found;
    sizeOn(target, fitted.image.size, fitting.size);
    return { ...fitted, target };
  }
  if (target.id === 'atari-cart') return { ...found, target };
  if (target.id === 'thecart' && found.target === target) return resizedTheCart(found, fitting);
  if (target.id !== 'thecart' && switchesLikeBoard(mapper)) return ontoBoard(found, mapper, target, fitting, roms);
  const message = `${describeMapper(mapper)} does not switch banks as ${target.id} does, so it cannot run there`;
  throw new InputError('wrong-target', message, imitationHint(mapper));
}
