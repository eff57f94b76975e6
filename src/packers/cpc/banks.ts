// An image with no firmware of ours: the user's `banks`, or somebody else's cartridge.
import { bankOf } from '../../formats/cpc/directory.js';
import { readSystemRoms } from '../../formats/cpc/system-roms.js';
import { identify } from '../../formats/identify.js';
import { BANK_FILL, BANK_SIZE, banksFor, isBlank, MAX_BANKS, MAX_SIZE } from '../../mappers/cpc/banks.js';
import { type CpcBoard, cpcSizes, imageSize } from '../../mappers/cpc/mappers.js';
import type { Region } from '../../model/build.js';
import type { BankItem, Cart } from '../../model/cart.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { createImage, type Image } from '../../model/image.js';
import { attempt, error, hasErrors, InputError, type Problem, warning } from '../../model/problem.js';
import type { Packed } from '../../model/target.js';
import { counted, sizeName } from '../../model/units.js';
import type { CpcPlan, CpcTask } from '../../trials/cpc/tasks.js';
import { layOutBanks } from '../banks.js';
import type { CpcBuild } from './describe.js';

/** Files that are more than a bank's bytes, with what to do instead. */
const CONTAINERS: Partial<Record<FileKind, string>> = {
  cpr: 'cartbuild convert turns it into raw banks',
  'cpc-sna': 'a snapshot goes under `entries`',
  dsk: 'a disc goes under `entries`',
  amsdos: 'save it without the header, or give it under `entries`',
};

/** Further on, such a file may be data that the program reads; at the start it cannot boot. */
function containerProblems({ file, path }: BankItem, offset: number): Problem[] {
  const kind = identify(file.bytes, '');
  const hint = CONTAINERS[kind];
  if (!hint) return [];
  const message = `${file.name} is ${fileKinds[kind]}, not the plain bytes of a bank`;
  return [(offset === 0 ? error : warning)('wrong-kind', message, hint, path)];
}

function tooManyBanks(end: number): InputError {
  const message = `the image has ${counted(banksFor(end), 'bank')}, but a cartridge holds at most ${MAX_BANKS} (${sizeName(MAX_SIZE)})`;
  return new InputError('too-many-banks', message, 'use a version of 512K or less');
}

function buildOf(board: CpcBoard, image: Image, regions: Region[]): CpcBuild {
  const banks = regions.flatMap(({ offset, length }) =>
    Array.from({ length: banksFor(offset + length) - bankOf(offset) }, (_, index) => bankOf(offset) + index),
  );
  return {
    image,
    regions,
    entries: [],
    notes: [],
    used: regions.reduce((sum, { length }) => sum + length, 0),
    plan: { board, heading: '', titles: [], romBanks: {}, filledBanks: [...new Set(banks)] },
    checks: [{ label: 'the program', task: { kind: 'banks' } }],
  };
}

export function packBanks(board: CpcBoard, cart: Cart): Packed<CpcPlan, CpcTask> {
  const geometry = { bankSize: BANK_SIZE, size: cart.size ?? MAX_SIZE, sizes: cpcSizes[board] };
  const { ranges, regions, end, problems } = layOutBanks(cart.banks, geometry);
  problems.push(...ranges.flatMap(({ item, offset }) => containerProblems(item, offset)));
  attempt(problems, undefined, () => readSystemRoms(cart.roms));
  if (hasErrors(problems)) return { problems };
  return { build: buildOf(board, createImage(imageSize(board, end, cart.size), ranges, BANK_FILL), regions), problems };
}

/** Pads to whole banks, or to `size`. */
export function paddedImage(board: CpcBoard, rom: Uint8Array, size?: number): Image {
  if (rom.length > MAX_SIZE) throw tooManyBanks(rom.length);
  if (size !== undefined && rom.length > size) {
    const message = `the image has ${counted(banksFor(rom.length), 'bank')}, more than ${sizeName(size)} holds`;
    throw new InputError('does-not-fit', message, 'give a larger size');
  }
  return createImage(imageSize(board, rom.length, size), [{ offset: 0, bytes: rom }], BANK_FILL);
}

export function openBanks(board: CpcBoard, image: Image, rom: Uint8Array): CpcBuild {
  const regions: Region[] = [];
  for (let offset = 0; offset < rom.length; offset += BANK_SIZE) {
    const bank = rom.subarray(offset, offset + BANK_SIZE);
    if (isBlank(bank)) continue;
    regions.push({ offset, length: bank.length, kind: 'banks', label: `bank ${bankOf(offset)}` });
  }
  return buildOf(board, image, regions);
}
