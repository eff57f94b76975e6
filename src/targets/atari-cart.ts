// An author's own program on any Atari cartridge. `type` names the mapper, and with it the size.

import { namedMapper } from '../formats/atari/cartridge-file.js';
import { BANK_SIZE } from '../mappers/atari/storage.js';
import { type AtariMapper, atariMappers, describeMapper } from '../mappers/atari/types.js';
import type { Settings } from '../model/cart.js';
import { InputError } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { sizeName } from '../model/units.js';
import { type BanksPlan, openAtariBanks, packAtariBanks } from '../packers/atari/banks.js';
import type { BanksTask } from '../trials/atari/tasks.js';
import { checkBanks } from '../verify/atari/banks.js';
import { carFormat } from '../writers/atari.js';
import { rawFormat } from '../writers/raw.js';
import { atariCartImages } from './images/atari-cart.js';

function mapperFor({ type }: Settings, size: number | undefined): AtariMapper {
  if (type === undefined) {
    const hint = 'add one, such as type: xegs-128; `cartbuild targets` lists them';
    throw new InputError('missing-type', 'atari-cart needs a type, which says how the cartridge switches banks', hint, [
      'target',
    ]);
  }
  const mapper = namedMapper(type, ['type']);
  if (size !== undefined && size !== mapper.size) {
    const message = `${describeMapper(mapper)} has ${sizeName(mapper.size)}, not ${sizeName(size)}`;
    throw new InputError('wrong-size', message, 'the type gives the size: choose a type of that size', ['size']);
  }
  return mapper;
}

const atariCart: Target<never, BanksPlan, BanksTask> = {
  id: 'atari-cart',
  family: 'atari',
  hardware: 'any Atari cartridge, named by `type`',
  bankSize: BANK_SIZE,
  sizes: [...new Set(atariMappers.map(({ size }) => size))].sort((a, b) => a - b),
  kinds: [],
  cartKeys: ['type'],
  entryKeys: [],
  romKeys: ['os', 'basic'],
  images: atariCartImages,
  formats: [carFormat, rawFormat],
  pack: (cart) => packAtariBanks(cart, mapperFor(cart, cart.size)),
  verifier:
    ({ image }, options) =>
    (task) =>
      checkBanks(image, task, options),
  recognises: () => false,
  open: (image, settings) => openAtariBanks(image, mapperFor(settings, image.size)),
};

export const atariCartTargets: Target[] = [atariCart];
