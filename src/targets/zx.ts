import { hasDirectory } from '../formats/zx/directory.js';
import { KARTUSHO_SIZE, PAGE_SIZE } from '../mappers/kartusho.js';
import type { ZxBoard } from '../mappers/zx/cartridge.js';
import type { Target } from '../model/target.js';
import { packBanks } from '../packers/zx/banks.js';
import { prepareForDandanator } from '../packers/zx/dandanator-entry.js';
import { extractImage, openImage } from '../packers/zx/open.js';
import { packEntries } from '../packers/zx/pack.js';
import { prepareEntry, type ZxItem } from '../packers/zx/prepare.js';
import type { ZxPlan, ZxTask } from '../trials/zx/checks.js';
import { zxVerifier } from '../verify/zx/verifier.js';
import { rawFormat } from '../writers/raw.js';
import { kartushoImages, zxDandanatorImages } from './images/zx.js';

type ZxTarget = Target<ZxItem, ZxPlan, ZxTask>;

const KINDS: ZxTarget['kinds'] = ['rom', 'zx-sna', 'zx-z80', 'szx', 'tap', 'tzx'];
const ENTRY_KEYS: ZxTarget['entryKeys'] = ['load', 'run', 'pokes', 'trainers'];

const areAllMld: NonNullable<Target['suits']> = (files) => files.every(({ kind }) => kind === 'mld');

function zxTarget(
  board: ZxBoard,
  row: Pick<ZxTarget, 'id' | 'hardware' | 'kinds' | 'entryKeys' | 'images' | 'prepare' | 'suits' | 'avoids'>,
): ZxTarget {
  return {
    ...row,
    family: 'zx',
    bankSize: PAGE_SIZE,
    sizes: [KARTUSHO_SIZE],
    cartKeys: [],
    romKeys: ['basic'],
    formats: [rawFormat],
    pack: (cart, entries) => (cart.banks.length > 0 ? packBanks(board, cart) : packEntries(board, cart, entries)),
    verifier: zxVerifier,
    recognises: (image) => hasDirectory(image, board),
    open: (image) => openImage(board, image),
    extract: extractImage,
  };
}

export const zxTargets: Target[] = [
  zxTarget('kartusho', {
    id: 'kartusho',
    hardware: 'Kartusho for the ZX Spectrum',
    kinds: KINDS,
    entryKeys: ENTRY_KEYS,
    images: kartushoImages,
    prepare: prepareEntry,
    suits: (files) => !areAllMld(files),
  }),
  zxTarget('dandanator', {
    id: 'zx-dandanator',
    hardware: 'ZX Dandanator Mini, with or without a Multiply',
    kinds: [...KINDS, 'mld'],
    entryKeys: [...ENTRY_KEYS, 'tapes'],
    images: zxDandanatorImages,
    prepare: prepareForDandanator,
    suits: areAllMld,
    avoids: [
      'multi-load',
      'waits-for-tape',
      'needs-basic',
      'needs-basic-later',
      'needs-editor-rom',
      'needs-editor-rom-later',
    ],
  }),
];
