// From an image of The!Cart back to files, and the lock that puts them in the same places again.

import { writeCar } from '../../../formats/atari/car.js';
import { type CartridgeEntry, type DirectoryEntry, readDirectory } from '../../../formats/atari/directory.js';
import { bankOf, type Stretch } from '../../../formats/atari/directory-layout.js';
import { mapperOf } from '../../../mappers/atari/types.js';
import type { ExtractedEntry } from '../../../model/build.js';
import type { InputFile } from '../../../model/cart.js';
import type { Image } from '../../../model/image.js';
import type { LockedPlace } from '../../../model/lock.js';
import { attempt, error, type Problem } from '../../../model/problem.js';
import type { Extracted } from '../../../model/target.js';
import { menuSettings } from '../menu-picture.js';
import { openProgram } from '../program.js';
import { lockedBlocks } from './history.js';
import { bytesAt, damageOf, originalAt } from './open.js';

interface Taken {
  stored: DirectoryEntry;
  entry: ExtractedEntry;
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

/** The CRCs of contents that lie in several places. Only pins keep a build from storing them once. */
function storedTwice(entries: readonly DirectoryEntry[]): Set<number> {
  const offsets = new Map(entries.map(({ crc, offset }) => [crc, offset]));
  return new Set(entries.filter(({ crc, offset }) => offsets.get(crc) !== offset).map(({ crc }) => crc));
}

function extractEntry(image: Image, stored: DirectoryEntry, needsPin: boolean, problems: Problem[]): Taken[] {
  const { title, genre, favorite, extras, offset } = stored;
  const damage = damageOf(image, stored);
  if (damage) problems.push(error('damaged-entry', `${title}: ${damage}`, 'copy the image again'));
  const files = attempt(problems, undefined, () =>
    'starter' in stored ? openProgram(bytesAt(image, stored), title).extracted : extractCartridge(image, stored),
  );
  const keys = {
    ...(genre && { genre }),
    ...(favorite && { favorite }),
    ...extras,
    ...(needsPin && { bank: bankOf(offset) }),
  };
  return files ? [{ stored, entry: { title, ...keys, ...files } }] : [];
}

function placesOf({ stored, entry }: Taken, nameOf: (file: InputFile) => string): LockedPlace[] {
  const place = (file?: InputFile, stretch?: Stretch): LockedPlace[] =>
    file && stretch ? [{ name: nameOf(file), offset: stretch.offset, length: stretch.length, crc: stretch.crc }] : [];
  return [
    ...place(entry.disks?.[0] ?? entry.file, stored),
    ...place(entry.right, 'right' in stored ? stored.right : undefined),
  ];
}

export function extractTheCart(image: Image): Extracted {
  const directory = readDirectory(image, 'thecart');
  const { title, extras, userSpace, expertMenu, entries, furtherBanks } = directory;
  const problems: Problem[] = [];
  const pinned = storedTwice(entries);
  const taken = entries.flatMap((stored) => extractEntry(image, stored, pinned.has(stored.crc), problems));
  const expertFile = expertMenu && { expertMenu: { name: 'cartmenu.rom', bytes: expertMenu } };
  return {
    settings: { title, menu: menuSettings(directory), ...extras, ...(userSpace && { userSpace }), ...expertFile },
    entries: taken.map(({ entry }) => entry),
    problems,
    lock: (nameOf, date) => ({
      date,
      places: taken.flatMap((one) => placesOf(one, nameOf)),
      tables: furtherBanks,
      blocks: lockedBlocks(image, title),
    }),
  };
}
