// From an image of The!Cart back to a build that can be verified, and to files.
import { writeCar } from '../../../formats/atari/car.js';
import {
  type CartridgeEntry,
  type Directory,
  type DirectoryEntry,
  hasDirectory,
  readDirectory,
} from '../../../formats/atari/directory.js';
import { bankOf, type Stretch } from '../../../formats/atari/directory-layout.js';
import { DISK_ALIGNMENT } from '../../../formats/atari/stored-disk.js';
import { restoreFromTheCart } from '../../../mappers/atari/modes.js';
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import { mapperOf } from '../../../mappers/atari/types.js';
import type { ExtractedEntry } from '../../../model/build.js';
import { crc32 } from '../../../model/bytes.js';
import type { InputFile, Settings } from '../../../model/cart.js';
import { type Image, readImage } from '../../../model/image.js';
import { attempt, error, type Problem } from '../../../model/problem.js';
import type { Extracted, History, Packed } from '../../../model/target.js';
import { hex } from '../../../model/units.js';
import type { AtariTask, Original } from '../../../verify/atari/tasks.js';
import { openAtariBanks } from '../banks.js';
import { furtherBanksNeeded } from '../firmware.js';
import { openProgram } from '../program.js';
import { allocate } from './allocator.js';
import { assembleBuild, boardMapper, type Details, planOf, stretchesOf, type TheCartPlan } from './assemble.js';
import { describeBanks } from './places.js';

const bytesAt = (image: Image, { offset, length }: Stretch): Uint8Array => readImage(image, offset, length);

function damageOf(image: Image, entry: DirectoryEntry): string | undefined {
  for (const stretch of stretchesOf(entry)) {
    const found = crc32(bytesAt(image, stretch));
    if (found === stretch.crc) continue;
    const where = describeBanks(stretch.offset, stretch.length);
    return `its data in ${where} is damaged: the CRC-32 is ${hex(found, 8)}, but the directory says ${hex(stretch.crc, 8)}`;
  }
  return undefined;
}

function originalAt(image: Image, stored: Stretch & { carType: number }): Original {
  const { mapper, rom } = restoreFromTheCart(mapperOf(stored.carType), bytesAt(image, stored));
  return { carType: mapper.carType, rom };
}

function detailsOf(image: Image, entry: DirectoryEntry, index: number): Details {
  const damage = damageOf(image, entry);
  if ('starter' in entry) {
    const problems: Problem[] = [];
    const opened = damage
      ? undefined
      : attempt(problems, undefined, () => openProgram(bytesAt(image, entry), entry.title));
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
    task: { kind: 'cartridge', index, ...left, right, ram, lock, damage },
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

function alignmentOf(entry: DirectoryEntry, length: number): number {
  if ('starter' in entry) return entry.kind === 'disk' ? DISK_ALIGNMENT : 1;
  return length;
}

/** Whether a build without a lock or pins would put everything where it is. */
function liesAsPackedAfresh(directory: Directory, size: number): boolean {
  const stretches = directory.entries.flatMap((entry) =>
    stretchesOf(entry).map(
      ({ offset, length }) => [offset, { length, alignment: alignmentOf(entry, length) }] as const,
    ),
  );
  const requests = new Map(stretches);
  const tables = Array(furtherBanksNeeded(directory)).fill({ length: BANK_SIZE, alignment: BANK_SIZE });
  const offsets = allocate([...tables, ...requests.values()], size - (directory.userSpace ?? 0)).slice(tables.length);
  return [...requests.keys()].every((offset, index) => offset === offsets[index]);
}

function extractCartridge(image: Image, entry: CartridgeEntry): Omit<ExtractedEntry, 'title'> {
  const fileOf = (stored: Stretch & { carType: number }, name: string): InputFile => {
    const { carType, rom } = originalAt(image, stored);
    return { name: `${name}.car`, bytes: writeCar({ type: carType, rom }) };
  };
  const { kind, title, carType, offset, right, ram, lock } = entry;
  return {
    ...(kind === 'user-space' ? { bank: bankOf(offset), type: mapperOf(carType).id } : { file: fileOf(entry, title) }),
    ...(right && { right: fileOf(right, `${title} (right)`) }),
    ...(ram && { ram }),
    ...(lock === false && { lock }),
  };
}

export function extractTheCart(image: Image): Extracted {
  const directory = readDirectory(image, 'thecart');
  const { title, menu, userSpace, expertMenu } = directory;
  const problems: Problem[] = [];
  const needsPins = !liesAsPackedAfresh(directory, image.size);
  const entries = directory.entries.flatMap((entry): ExtractedEntry[] => {
    const { title, genre, favorite, verify, offset } = entry;
    const damage = damageOf(image, entry);
    if (damage) problems.push(error('damaged-entry', `${title}: ${damage}`, 'copy the image again'));
    const files = attempt(problems, undefined, () =>
      'starter' in entry ? openProgram(bytesAt(image, entry), title).extracted : extractCartridge(image, entry),
    );
    const pin = needsPins && offset % BANK_SIZE === 0 && { bank: bankOf(offset) };
    const keys = {
      ...(genre && { genre }),
      ...(favorite && { favorite }),
      ...(verify === false && { verify }),
      ...pin,
    };
    return files ? [{ title, ...keys, ...files }] : [];
  });
  const expertFile = expertMenu && { expertMenu: { name: 'cartmenu.rom', bytes: expertMenu } };
  return { settings: { title, menu, ...(userSpace && { userSpace }), ...expertFile }, entries, problems };
}
