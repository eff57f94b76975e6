// J(atari)Cart and Atarimax's MaxFlash. They switch banks alike, so they differ only in sizes and CAR types.

import { CAR_HEADER_SIZE } from '../formats/atari/car.js';
import { hasDirectory } from '../formats/atari/directory.js';
import { BANK_SIZE } from '../mappers/atari/storage.js';
import { type AtariMapper, mapperOf } from '../mappers/atari/types.js';
import type { Settings } from '../model/cart.js';
import { type Image, repeatImage } from '../model/image.js';
import { InputError } from '../model/problem.js';
import type { OutputFormat, Packed, Target } from '../model/target.js';
import { listed, MB, sizeName } from '../model/units.js';
import { type BanksPlan, openAtariBanks, packAtariBanks } from '../packers/atari/banks.js';
import { withFlasher } from '../packers/atari/flasher.js';
import { extractEntries, openEntries } from '../packers/atari/jataricart/open.js';
import { packEntries } from '../packers/atari/jataricart/pack.js';
import { type BoardItem, prepareEntry } from '../packers/atari/jataricart/prepare.js';
import { programKinds } from '../packers/atari/program.js';
import type { AtariPlan, AtariTask } from '../trials/atari/tasks.js';
import { atariVerifier } from '../verify/atari/verifier.js';
import { carFormat, chipsFormat } from '../writers/atari.js';
import { flasherFormat } from '../writers/flasher.js';
import { rawFormat } from '../writers/raw.js';
import { jatariCartImages, maxflashImages } from './images/atari-boards.js';

/** `olderType` is the 1M type that a smaller board's CAR file claims to be, for emulators that lack its own. */
type BoardPlan = AtariPlan & { olderType?: number };

interface BoardRow
  extends Pick<Target<BoardItem, BoardPlan, AtariTask>, 'id' | 'hardware' | 'suits' | 'images' | 'formats'> {
  /** The usual type of each size, ascending. */
  carTypes: readonly number[];
  /** What else `carType` may say. */
  otherTypes: readonly number[];
}

const boardCarFormat: OutputFormat<BoardPlan> = {
  ...carFormat,
  render: (build) => {
    const { olderType: carType } = build.plan;
    if (carType === undefined) return carFormat.render(build);
    return carFormat.render({ ...build, image: repeatImage(build.image, mapperOf(carType).size), plan: { carType } });
  },
};

function chooseMapper(row: BoardRow, { size, carType }: Settings): { mapper: AtariMapper; olderType?: number } {
  const allowed = [...row.carTypes, ...row.otherTypes];
  if (carType !== undefined && !allowed.includes(carType)) {
    const types = listed(allowed.toSorted((a, b) => a - b).map(String));
    throw new InputError('bad-car-type', `${carType} is no CAR type of ${row.id}`, `use ${types}`, ['carType']);
  }
  const usual = row.carTypes.map(mapperOf);
  const named = carType === undefined ? undefined : mapperOf(carType);
  const wanted = size ?? (named ?? usual[usual.length - 1]).size;
  if (named?.size === wanted) return { mapper: named };
  const mapper = usual.find((candidate) => candidate.size === wanted);
  if (!mapper)
    throw new InputError('bad-size', `there is no ${row.id} of size ${sizeName(wanted)}`, undefined, ['size']);
  if (!named) return { mapper };
  if (row.id === 'jataricart' && row.otherTypes.includes(named.carType)) return { mapper, olderType: named.carType };
  const message = `CAR type ${carType} has ${sizeName(named.size)}, but the size is ${sizeName(wanted)}`;
  throw new InputError('bad-car-type', message, `use ${mapper.carType}, or leave carType out`, ['carType']);
}

/** Our own boot code suits either start bank, but the user's is verified for only one. */
function refuseOtherStartBank(mapper: AtariMapper, olderType: number | undefined): void {
  if (olderType === undefined || mapperOf(olderType).startBank === mapper.startBank) return;
  const message = `CAR type ${olderType} starts in its last bank, and a board of ${sizeName(mapper.size)} in its first`;
  throw new InputError('bad-car-type', message, 'use 75, or size: 1M', ['carType']);
}

function finish(
  { build, problems }: Packed<BanksPlan, AtariTask>,
  settings: Settings,
  olderType?: number,
): Packed<BoardPlan, AtariTask> {
  if (!build) return { problems };
  const plan: BoardPlan = { ...build.plan, board: 'jataricart', olderType };
  return { build: withFlasher({ ...build, plan }, settings), problems };
}

/** Files that add up to more would hardly pack into the largest board. */
const MOST_TO_PACK = 2 * MB;

const mayFit: Target['suits'] = (files) =>
  files.every(({ kind, size }) => !['car', 'rom'].includes(kind) || size <= BANK_SIZE + CAR_HEADER_SIZE) &&
  files.reduce((sum, { size }) => sum + size, 0) <= MOST_TO_PACK;

function boardTarget(row: BoardRow): Target<BoardItem, BoardPlan, AtariTask> {
  const { id, hardware, suits, images, formats } = row;
  const sizes = row.carTypes.map((carType) => mapperOf(carType).size);
  const recognises = (image: Image): boolean => hasDirectory(image, 'jataricart');
  return {
    id,
    family: 'atari',
    hardware,
    bankSize: BANK_SIZE,
    sizes,
    kinds: [...programKinds, 'car', 'rom'],
    cartKeys: ['carType'],
    entryKeys: ['genre', 'favorite', 'type', 'basic', 'compress', 'disks', 'method', 'stub'],
    romKeys: ['os', 'basic'],
    suits,
    images,
    formats,
    prepare: prepareEntry,
    pack: (cart, entries) => {
      const { mapper, olderType } = chooseMapper(row, cart);
      if (cart.banks.length > 0) {
        refuseOtherStartBank(mapper, olderType);
        return finish(packAtariBanks(cart, mapper, sizes), cart, olderType);
      }
      return finish(packEntries(cart, entries, { size: mapper.size, carType: mapper.carType, sizes }), cart, olderType);
    },
    verifier: atariVerifier,
    recognises,
    open: (image, settings) => {
      const { mapper, olderType } = chooseMapper(row, { ...settings, size: image.size });
      if (!recognises(image)) return finish(openAtariBanks(image, mapper), settings, olderType);
      return finish({ build: openEntries(image, mapper.carType), problems: [] }, settings, olderType);
    },
    extract: extractEntries,
  };
}

export const jatariCartTargets: Target[] = [
  boardTarget({
    id: 'jataricart',
    hardware: 'J(atari)Cart',
    carTypes: [104, 105, 106, 107, 108, 109, 110, 111],
    otherTypes: [42, 75],
    suits: mayFit,
    images: jatariCartImages,
    formats: [boardCarFormat, rawFormat, flasherFormat, chipsFormat],
  }),
  boardTarget({
    id: 'maxflash',
    hardware: 'Atarimax MaxFlash',
    carTypes: [41, 75],
    otherTypes: [42],
    // It holds nothing that a J(atari)Cart does not.
    suits: () => false,
    images: maxflashImages,
    formats: [boardCarFormat, rawFormat, flasherFormat],
  }),
];
