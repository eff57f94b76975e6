import { hasDirectory } from '../formats/atari/directory.js';
import { BANK_SIZE } from '../mappers/atari/storage.js';
import { theCartSizes } from '../mappers/atari/thecart.js';
import { hasText } from '../model/bytes.js';
import type { Target } from '../model/target.js';
import { programKinds } from '../packers/atari/program.js';
import type { TheCartPlan } from '../packers/atari/thecart/assemble.js';
import { extractTheCart } from '../packers/atari/thecart/extract.js';
import { openTheCart } from '../packers/atari/thecart/open.js';
import { packTheCart } from '../packers/atari/thecart/pack.js';
import { cartridgeKeys, prepareForTheCart, programKeys, type TheCartItem } from '../packers/atari/thecart/prepare.js';
import type { AtariTask } from '../trials/atari/tasks.js';
import { atariVerifier } from '../verify/atari/verifier.js';
import { carFormat, programmingAtrFormat, splitProgrammingAtrFormat } from '../writers/atari.js';
import { rawFormat } from '../writers/raw.js';
import { theCartImages } from './images/thecart.js';

const theCart: Target<TheCartItem, TheCartPlan, AtariTask> = {
  id: 'thecart',
  family: 'atari',
  hardware: 'The!Cart',
  bankSize: BANK_SIZE,
  sizes: theCartSizes,
  kinds: ['car', 'rom', ...programKinds],
  cartKeys: ['userSpace', 'expertMenu'],
  entryKeys: ['genre', 'favorite', 'type', 'bank', 'disks', ...cartridgeKeys, ...programKeys],
  romKeys: ['os', 'basic'],
  images: theCartImages,
  formats: [carFormat, rawFormat, programmingAtrFormat, splitProgrammingAtrFormat],
  keepsLock: true,
  prepare: prepareForTheCart,
  // A cartridge whose type is known is only read, and its item is the file's own memory.
  isQuick: ({ file, type, disks }) => !file || (!disks && (type !== undefined || hasText(file.bytes, 0, 'CART'))),
  pack: packTheCart,
  verifier: atariVerifier,
  recognises: (image) => hasDirectory(image, 'thecart'),
  open: openTheCart,
  extract: extractTheCart,
};

export const theCartTargets: Target[] = [theCart];
