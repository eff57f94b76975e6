// Moves an image to the board or the size that the user asks for, where it can run there.
import type { SystemRoms } from '../model/cart.js';
import type { Fitting, FoundImage } from '../model/found-image.js';
import { imageOf, readImage } from '../model/image.js';
import { InputError } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { counted } from '../model/units.js';
import { isFiller, sizeOn } from '../targets/images/sizes.js';

function trimmed(found: FoundImage, bankSize: number): FoundImage {
  const rom = readImage(found.image);
  const before = Math.ceil(rom.length / bankSize);
  let banks = before;
  while (banks > 1 && isFiller(rom.subarray((banks - 1) * bankSize, banks * bankSize))) banks--;
  return {
    ...found,
    image: imageOf(rom.subarray(0, banks * bankSize)),
    notes: [...found.notes, `trimmed ${counted(before - banks, 'empty bank')}`],
  };
}

export function fitImage(found: FoundImage, target: Target, fitting: Fitting, roms: SystemRoms = {}): FoundImage {
  if (target.family !== found.target.family) {
    throw new InputError(
      'wrong-target',
      `the image is for ${found.target.hardware}, and cannot run on ${target.hardware}`,
    );
  }
  if (target.images?.fit) return { ...found, ...target.images.fit(found, target, fitting, roms), target };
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
