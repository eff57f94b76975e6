// Reads one entry for The!Cart, and refuses what the cartridge cannot run.
import { writeCar } from '../../../formats/atari/car.js';
import { namedMapper, readCartridge } from '../../../formats/atari/cartridge-file.js';
import { isMaxflashDisk, readMaxflashDisk } from '../../../formats/atari/maxflash-disk.js';
import { type Placement, placementOf } from '../../../mappers/atari/modes.js';
import { type AtariMapper, describeMapper } from '../../../mappers/atari/types.js';
import type { Entry, InputFile, Settings } from '../../../model/cart.js';
import { attempt, error, InputError, type ManifestPath, type Problem, warning } from '../../../model/problem.js';
import type { Prepared } from '../../../model/target.js';
import { detectCartridge } from '../../../trials/atari/detection.js';
import type { Original } from '../../../trials/atari/tasks.js';
import { type AtariProgram, isCartridge, prepareProgram } from '../program.js';

export interface CartridgeItem {
  carType: number;
  /** Part of the input file's memory. Absent for a line that points into the user space. */
  rom?: Uint8Array;
  right?: Original;
}

export type TheCartItem = CartridgeItem | { program: AtariProgram };

export const cartridgeKeys = ['right', 'ram', 'lock'] as const;
export const programKeys = ['basic', 'compress', 'method', 'stub'] as const;

export function requirePlacement(mapper: AtariMapper, path?: ManifestPath): Placement {
  const placement = placementOf(mapper);
  if (placement) return placement;
  const message = `The!Cart has no mode for ${mapper.name}, ${describeMapper(mapper)}: ${mapper.noMode}`;
  throw new InputError('no-mode', message, 'use an XEX or ATR of the program, or a conversion to another type', path);
}

function idleKeys(entry: Entry, keys: readonly (keyof Entry)[], kind: string): Problem[] {
  return keys
    .filter((key) => entry[key] !== undefined)
    .map((key) => {
      // An idle `right` would drop a file.
      const report = key === 'right' ? error : warning;
      return report('unused-key', `"${key}" does not apply to ${kind}`, 'remove it', [...entry.path, key]);
    });
}

function readRightHalf(file: InputFile, path: ManifestPath, problems: Problem[]): Original {
  const choose = (_: InputFile, candidates: AtariMapper[]): { mapper: AtariMapper; problems: []; notes: [] } => ({
    mapper: candidates.find(({ id }) => id.startsWith('right')) ?? candidates[0],
    problems: [],
    notes: [],
  });
  const { mapper, rom, problems: found } = readCartridge({ file }, choose);
  problems.push(...found.map((problem) => ({ ...problem, path })));
  if (placementOf(mapper)?.banks === 1) return { carType: mapper.carType, rom };
  const message = `the right half must be a plain cartridge of up to 8K, but ${file.name} is ${describeMapper(mapper)}`;
  throw new InputError('bad-flexi', message, 'give it an entry of its own');
}

/** Flexi mode has two windows of 8K, and no bank switching. */
function flexiProblems({ right, ram, path }: Entry, mapper: AtariMapper, placement: Placement): Problem[] {
  const key = right ? 'right' : 'ram';
  if (right && ram) return [error('bad-flexi', '"right" and "ram" both want $8000', 'keep one', [...path, 'ram'])];
  if (!(right || ram) || (placement.banks === 1 && !placement.right)) return [];
  const message = `"${key}" needs a plain left cartridge of up to 8K, but this is ${describeMapper(mapper)}`;
  return [error('bad-flexi', message, `remove "${key}"`, [...path, key])];
}

function prepareCartridge(entry: Entry, settings: Settings): Prepared<CartridgeItem> {
  const { file, right, type, path } = entry;
  const problems = idleKeys(entry, programKeys, 'a cartridge');
  const rightPath = [...path, 'right'];
  const rightHalf = right && attempt(problems, rightPath, () => readRightHalf(right, rightPath, problems));
  const found = attempt(problems, undefined, () =>
    file
      ? detectCartridge({ file, type, path }, settings.roms)
      : { mapper: namedMapper(type ?? 'standard-8', [...path, 'type']), rom: undefined, problems: [], notes: [] },
  );
  const placement = found && attempt(problems, undefined, () => requirePlacement(found.mapper));
  if (!found || !placement) return { problems, notes: [] };
  problems.push(...found.problems, ...flexiProblems(entry, found.mapper, placement));
  if (placement.needsNewLogic) {
    const message = `${describeMapper(found.mapper)} starts only with The!Cart's logic of December 2025 or later`;
    problems.push(warning('needs-new-logic', message, "update the cartridge's CPLD if it is older"));
  }
  return { item: { carType: found.mapper.carType, rom: found.rom, right: rightHalf }, problems, notes: found.notes };
}

function prepareMaxflashDisk(entry: Entry, file: InputFile, settings: Settings): Prepared<CartridgeItem> {
  const converted = { name: file.name, bytes: writeCar(readMaxflashDisk(file)) };
  const { item, problems } = prepareCartridge({ ...entry, file: converted }, settings);
  const notes = [`${file.name} is a Maxflash programming disk; the cartridge on it is stored`];
  return { item, problems, notes };
}

export function prepareForTheCart(entry: Entry, settings: Settings): Prepared<TheCartItem> {
  if (entry.file && !entry.disks && isMaxflashDisk(entry.file.bytes))
    return prepareMaxflashDisk(entry, entry.file, settings);
  if (!entry.file || isCartridge(entry)) return prepareCartridge(entry, settings);
  const { item, problems, ...rest } = prepareProgram(entry, settings, 'thecart');
  const idle = idleKeys(entry, cartridgeKeys, 'a program that is loaded into RAM');
  return { ...rest, item: item && { program: item }, problems: [...idle, ...problems] };
}
