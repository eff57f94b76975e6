import { hasDirectory } from '../formats/zx/directory.js';
import { KARTUSHO_SIZE, PAGE_SIZE } from '../mappers/kartusho.js';
import type { Target } from '../model/target.js';
import { packBanks } from '../packers/zx/banks.js';
import { extractImage, openImage } from '../packers/zx/open.js';
import { packEntries } from '../packers/zx/pack.js';
import { prepareEntry, type ZxItem } from '../packers/zx/prepare.js';
import type { ZxPlan, ZxTask } from '../trials/zx/checks.js';
import { zxVerifier } from '../verify/zx/verifier.js';
import { rawFormat } from '../writers/raw.js';
import { zxImages } from './images/zx.js';

export const kartusho: Target<ZxItem, ZxPlan, ZxTask> = {
  id: 'kartusho',
  family: 'zx',
  hardware: 'Kartusho for the ZX Spectrum',
  bankSize: PAGE_SIZE,
  sizes: [KARTUSHO_SIZE],
  kinds: ['rom', 'zx-sna', 'zx-z80', 'szx', 'tap', 'tzx'],
  cartKeys: [],
  entryKeys: ['load', 'run', 'pokes'],
  romKeys: ['basic'],
  images: zxImages,
  formats: [rawFormat],
  prepare: prepareEntry,
  pack: (cart, entries) => (cart.banks.length > 0 ? packBanks(cart) : packEntries(cart, entries)),
  verifier: zxVerifier,
  recognises: hasDirectory,
  open: openImage,
  extract: extractImage,
};

export const zxTargets: Target[] = [kartusho];
