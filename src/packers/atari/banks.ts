// An Atari image with none of our code in it: the manifest's `banks`, or somebody else's finished image.

import { HASH_BLOCK, HASH_SIGNATURE, HASH_SIZE, holdsData } from '../../formats/atari/programming-atr.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { BANKS_PER_BLOCK, BLOCK_SIZE } from '../../mappers/atari/thecart.js';
import { type AtariMapper, isTheCart } from '../../mappers/atari/types.js';
import type { Build, Region } from '../../model/build.js';
import { hasText } from '../../model/bytes.js';
import type { Cart } from '../../model/cart.js';
import { createImage, type Image, readImage } from '../../model/image.js';
import { error, hasErrors, type ManifestPath, type Problem } from '../../model/problem.js';
import type { Packed } from '../../model/target.js';
import { MB } from '../../model/units.js';
import type { BanksTask } from '../../trials/atari/tasks.js';
import { layOutBanks } from '../banks.js';
import { checkSystemRoms } from './system-roms.js';

export interface BanksPlan {
  carType: number;
}

const HASHES_AT = HASH_BLOCK * BLOCK_SIZE;

/** The older MaxFlash of 1M wakes in its last bank. */
function otherStartsOf({ size, wakesAnywhere }: AtariMapper, mayBeOld: boolean = false): number[] {
  const later = Array.from({ length: size / BANK_SIZE - 1 }, (_, index) => index + 1);
  return wakesAnywhere ? later : mayBeOld ? later.slice(-1) : [];
}

function buildOf(
  image: Image,
  regions: Region[],
  mapper: AtariMapper,
  board: Pick<BanksTask, 'rescueKey' | 'tv'> & { mayBeOld?: boolean },
): Build<BanksPlan, BanksTask> {
  const { carType } = mapper;
  const { mayBeOld, ...rest } = board;
  const otherStarts = otherStartsOf(mapper, mayBeOld);
  return {
    image,
    used: regions.reduce((sum, { length }) => sum + length, 0),
    entries: [],
    regions,
    plan: { carType },
    checks: [{ label: 'banks', task: { kind: 'banks', carType, otherStarts, ...rest } }],
    notes: [],
  };
}

/** Programming disks put their hashes over block 1, which may lose nothing but earlier hashes. */
function hashBlockProblems(image: Image, formats: readonly string[], path?: ManifestPath): Problem[] {
  if (!formats.some((format) => format.startsWith('atr')) || !holdsData(image, HASHES_AT, BLOCK_SIZE)) return [];
  if (hasText(readImage(image, HASHES_AT + HASH_SIZE, HASH_SIZE), 0, HASH_SIGNATURE)) return [];
  const first = HASH_BLOCK * BANKS_PER_BLOCK;
  const message = `there is data in banks ${first} to ${first + BANKS_PER_BLOCK - 1}, where programming disks keep their hashes`;
  return [error('hash-block', message, `move it to bank ${first + BANKS_PER_BLOCK} or above`, path)];
}

/** `sizes` are the target's, for the hint when the files do not fit. */
export function packAtariBanks(
  cart: Cart,
  mapper: AtariMapper,
  sizes?: readonly number[],
): Packed<BanksPlan, BanksTask> {
  const { ranges, regions, problems } = layOutBanks(cart.banks, {
    bankSize: mapper.bankSize,
    size: mapper.size,
    sizes,
  });
  checkSystemRoms(cart.roms, problems);
  if (hasErrors(problems)) return { problems };
  const image = createImage(
    mapper.size,
    ranges.map(({ offset, bytes }) => ({ offset, bytes })),
  );
  const inHashBlock = ranges.find(({ offset, bytes }) => offset + bytes.length > HASHES_AT);
  problems.push(...hashBlockProblems(image, cart.formats, inHashBlock?.item.path));
  if (hasErrors(problems)) return { problems };
  const rescueKey = ['thecart', 'jataricart'].includes(cart.target);
  const mayBeOld = cart.target === 'maxflash' && cart.carType === undefined && mapper.size === MB;
  return { build: buildOf(image, regions, mapper, { rescueKey, mayBeOld, tv: cart.tv }), problems };
}

/** The runs of banks that are not erased. */
function usedRegions(image: Image): Region[] {
  const regions: Region[] = [];
  const length = Math.min(BANK_SIZE, image.size);
  for (let offset = 0; offset < image.size; offset += length) {
    if (!holdsData(image, offset, length)) continue;
    const last = regions.at(-1);
    if (last && last.offset + last.length === offset) last.length += length;
    else regions.push({ offset, length, kind: 'banks', label: 'data' });
  }
  return regions;
}

/** `formats` are those that the image will be converted to. */
export function openAtariBanks(
  image: Image,
  mapper: AtariMapper,
  formats: readonly string[] = [],
): Packed<BanksPlan, BanksTask> {
  const problems = hashBlockProblems(image, formats);
  if (hasErrors(problems)) return { problems };
  // Trimmed to its data, so that programming disks do not carry the erased rest of the flash.
  const regions = usedRegions(image);
  const ranges = regions.map(({ offset, length }) => ({ offset, bytes: readImage(image, offset, length) }));
  const rescueKey = isTheCart(mapper) || mapper.id.startsWith('jataricart');
  return { build: buildOf(createImage(image.size, ranges), regions, mapper, { rescueKey }), problems };
}
