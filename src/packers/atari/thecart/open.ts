import { type DirectoryEntry, hasDirectory, readDirectory } from '../../../formats/atari/directory.js';
import type { Stretch } from '../../../formats/atari/directory-layout.js';
import { restoreFromTheCart } from '../../../mappers/atari/modes.js';
import { mapperOf } from '../../../mappers/atari/types.js';
import { crc32 } from '../../../model/bytes.js';
import type { Settings } from '../../../model/cart.js';
import { type Image, readImage } from '../../../model/image.js';
import { attempt, type Problem } from '../../../model/problem.js';
import type { History, Packed } from '../../../model/target.js';
import { hex } from '../../../model/units.js';
import type { AtariTask, Original } from '../../../trials/atari/tasks.js';
import { openAtariBanks } from '../banks.js';
import { openProgram } from '../program.js';
import { assembleBuild, boardMapper, type Details, planOf, stretchesOf, type TheCartPlan } from './assemble.js';
import { describeBanks } from './places.js';

export const bytesAt = (image: Image, { offset, length }: Stretch): Uint8Array => readImage(image, offset, length);

export function damageOf(image: Image, entry: DirectoryEntry): string | undefined {
  for (const stretch of stretchesOf(entry)) {
    const found = crc32(bytesAt(image, stretch));
    if (found === stretch.crc) continue;
    const where = describeBanks(stretch.offset, stretch.length);
    return `its data in ${where} is damaged: the CRC-32 is ${hex(found, 8)}, but the directory says ${hex(stretch.crc, 8)}`;
  }
  return undefined;
}

export function originalAt(image: Image, stored: Stretch & { carType: number }): Original {
  const { mapper, rom } = restoreFromTheCart(mapperOf(stored.carType), bytesAt(image, stored));
  return { carType: mapper.carType, rom };
}

function detailsOf(image: Image, entry: DirectoryEntry, index: number): Details {
  const damage = damageOf(image, entry);
  if ('starter' in entry) {
    const problems: Problem[] = [];
    const opened = damage
      ? undefined
      : attempt(problems, undefined, () => openProgram(bytesAt(image, entry), entry.title, entry.extras));
    if (!opened) return { size: entry.length, task: { kind: 'damaged', reason: damage ?? problems[0].message } };
    const { size, carType, method, stub, task } = opened;
    return { size, carType, method, stub, task: { kind: 'program', index, program: task } };
  }
  const { kind, carType, ram, lock } = entry;
  const right = entry.right && originalAt(image, entry.right);
  const rightSize = right?.rom.length ?? 0;
  if (kind === 'user-space') return { carType, size: rightSize };
  const left = originalAt(image, entry);
  return {
    carType,
    size: left.rom.length + rightSize,
    task: { kind: 'cartridge', index, ...left, right, ram, lock, memory: entry.extras?.memory, damage },
  };
}

export function openTheCart(
  whole: Image,
  settings: Settings,
  { now, sourceDate }: History,
): Packed<TheCartPlan, AtariTask> {
  const { build: bare, problems } = openAtariBanks(whole, boardMapper(whole.size), settings.formats);
  if (!bare) return { problems };
  const { image } = bare;
  const date = sourceDate ?? now;
  if (!hasDirectory(image, 'thecart')) {
    return { build: { ...bare, plan: planOf(image.size, { name: settings.title, date }) }, problems };
  }
  const directory = readDirectory(image, 'thecart');
  const details = directory.entries.map((entry, index) => detailsOf(image, entry, index));
  return {
    build: assembleBuild(image, directory, directory.regions, details, { name: directory.title, date }),
    problems,
  };
}
