import { BANK_SIZE } from '../mappers/cpc/banks.js';
import { type CpcBoard, cpcSizes } from '../mappers/cpc/mappers.js';
import type { Target } from '../model/target.js';
import { packBanks } from '../packers/cpc/banks.js';
import { packCompilation } from '../packers/cpc/compilation.js';
import { extractImage, openImage, recognises } from '../packers/cpc/open.js';
import { type CpcItem, prepareEntry } from '../packers/cpc/prepare.js';
import type { CpcPlan, CpcTask } from '../trials/cpc/tasks.js';
import { cpcVerifier } from '../verify/cpc/verifier.js';
import { cprFormat } from '../writers/cpr.js';
import { rawFormat } from '../writers/raw.js';
import { cpcDandanatorImages, cpcPlusImages } from './images/cpc.js';

type CpcTarget = Target<CpcItem, CpcPlan, CpcTask>;

function cpcTarget(board: CpcBoard, row: Pick<CpcTarget, 'hardware' | 'entryKeys' | 'images' | 'formats'>): CpcTarget {
  return {
    ...row,
    id: `cpc-${board}`,
    family: 'cpc',
    bankSize: BANK_SIZE,
    sizes: cpcSizes[board],
    kinds: ['cpc-sna', 'amsdos', 'dsk', 'tzx'],
    cartKeys: [],
    romKeys: ['os', 'basic', 'amsdos'],
    prepare: (entry, settings) => prepareEntry(board, entry, settings),
    pack: (cart, entries) => (cart.banks.length > 0 ? packBanks(board, cart) : packCompilation(board, cart, entries)),
    verifier: cpcVerifier,
    recognises: (image) => recognises(board, image),
    open: (image, settings) => openImage(board, image, settings),
    extract: (image) => extractImage(board, image),
  };
}

export const cpcTargets: Target[] = [
  cpcTarget('plus', {
    hardware: 'Amstrad Plus, GX4000, C4CPC, Plus2CPC, M4',
    entryKeys: ['pokes', 'trainers', 'load', 'run', 'command', 'stub'],
    images: cpcPlusImages,
    formats: [cprFormat, rawFormat],
  }),
  cpcTarget('dandanator', {
    hardware: 'CPC Dandanator, DES',
    entryKeys: ['pokes', 'trainers', 'load', 'run', 'command'],
    images: cpcDandanatorImages,
    formats: [rawFormat],
  }),
];
