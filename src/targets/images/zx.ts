// Raw files for the Spectrum's cartridges.
import { romFamily } from '../../formats/rom-family.js';
import { isOfficialSet, SET_SIZE } from '../../formats/zx/official-set/directory.js';
import type { ImageRules } from '../../model/found-image.js';
import { readImage } from '../../model/image.js';
import { KB } from '../../model/units.js';

export const kartushoImages: ImageRules = {
  // An Interface 2 cartridge takes the place of the machine's own ROM.
  romEntry: { largest: 16 * KB, isLikely: (rom) => romFamily(rom) === 'zx' },
};

export const zxDandanatorImages: ImageRules = {
  ...kartushoImages,
  isLikely: (rom) => romFamily(rom) === 'zx-dandanator',
  otherMaker: (image) => (image.size === SET_SIZE && isOfficialSet(readImage(image)) ? 'official' : undefined),
};
