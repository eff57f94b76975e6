// Images of the CPC's cartridges: CPR files and raw dumps.
import { readCpr } from '../../formats/cpc/cpr.js';
import { romFamily } from '../../formats/rom-family.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { cpcSizes } from '../../mappers/cpc/mappers.js';
import type { InputFile } from '../../model/cart.js';
import { type BareImage, bareImage, type ImageKeys, type ImageRules } from '../../model/found-image.js';
import { imageOf, readImage } from '../../model/image.js';
import { isFiller } from './sizes.js';

function readCprImage({ bytes }: InputFile): BareImage {
  const { rom, warnings } = readCpr(bytes);
  return bareImage(imageOf(rom), { problems: warnings });
}

/** A CPR is only as long as it needs to be, so an empty last bank means that it was given a size. */
function paddedSize({ image }: BareImage): ImageKeys {
  const isPadded = isFiller(readImage(image, image.size - BANK_SIZE));
  return isPadded && cpcSizes.plus.includes(image.size) ? { size: image.size } : {};
}

export const cpcPlusImages: ImageRules = {
  containers: [{ matches: (_, kind) => kind === 'cpr', read: readCprImage }],
  isLikely: (rom) => romFamily(rom) === 'cpc',
  keysToRebuild: paddedSize,
  canTrim: true,
};

export const cpcDandanatorImages: ImageRules = {
  isLikely: (rom) => romFamily(rom) === 'dandanator',
};
