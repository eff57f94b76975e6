// From a finished image back to a build, and to files.

import { type Directory, findLauncher, type MenuLine, readDirectory } from '../../formats/cpc/directory.js';
import { writeDsk } from '../../formats/cpc/dsk.js';
import { unpatchKernel } from '../../formats/cpc/patched-roms.js';
import { readRecord } from '../../formats/cpc/record.js';
import { writeCpcSna, writeCpcSnaWithDisc } from '../../formats/cpc/sna.js';
import { MAX_SIZE } from '../../mappers/cpc/banks.js';
import type { CpcBoard } from '../../mappers/cpc/mappers.js';
import type { ExtractedEntry } from '../../model/build.js';
import type { Settings } from '../../model/cart.js';
import { type Image, readImage } from '../../model/image.js';
import { attempt, error, InputError, type Problem } from '../../model/problem.js';
import type { Extracted, Packed } from '../../model/target.js';
import type { CpcPlan, CpcTask } from '../../trials/cpc/tasks.js';
import { openBanks, paddedImage } from './banks.js';
import { type Content, describeCompilation, withItsDisc } from './describe.js';
import { menuPens } from './launcher.js';
import { pictureFile } from './menu-picture.js';
import { trainersFile } from './pokes.js';

function readContent(rom: Uint8Array, directory: Directory, line: MenuLine): Content {
  const problems: Problem[] = [];
  return (
    attempt(problems, undefined, () => withItsDisc(rom, directory.romBanks, readRecord(rom, line))) ?? {
      damage: problems[0].message,
    }
  );
}

export function recognises(board: CpcBoard, image: Image): boolean {
  return image.size <= MAX_SIZE && findLauncher(readImage(image), board) !== undefined;
}

export function openImage(board: CpcBoard, given: Image, { size }: Settings): Packed<CpcPlan, CpcTask> {
  const rom = readImage(given);
  const image = paddedImage(board, rom, size);
  const launcherAt = findLauncher(rom, board);
  if (launcherAt === undefined) return { build: openBanks(board, image, rom), problems: [] };
  const directory = readDirectory(rom, launcherAt);
  const contents = directory.lines.map((line) => readContent(rom, directory, line));
  return { build: describeCompilation(image, directory, launcherAt, contents), problems: [] };
}

/** Every entry comes back as a snapshot, with its pokes in it, and with the disc that it is served. */
export function extractImage(board: CpcBoard, image: Image): Extracted {
  const rom = readImage(image);
  const launcherAt = findLauncher(rom, board);
  if (launcherAt === undefined) {
    throw new InputError(
      'no-directory',
      'the image has no directory of entries',
      'cartbuild convert gives its raw banks',
    );
  }
  const directory = readDirectory(rom, launcherAt);
  const { title, picture, extras, lines, roms } = directory;
  const [paper] = menuPens(directory.menu, []);
  const menu = { ...directory.menu, ...(picture && { picture: pictureFile(picture, paper) }) };
  const problems: Problem[] = [];
  const entries = lines.flatMap((line): ExtractedEntry[] => {
    const content = readContent(rom, directory, line);
    if ('damage' in content) {
      problems.push(error('damaged-image', `${line.title}: ${content.damage}`, 'get another copy of the image'));
      return [];
    }
    const { snapshot, handover, served } = content;
    const bytes = served ? writeCpcSnaWithDisc(unpatchKernel(snapshot), writeDsk(served.disc)) : writeCpcSna(snapshot);
    const file = { name: `${line.title}.sna`, bytes };
    const trainers = line.trainers?.length ? { trainers: trainersFile(line.trainers) } : {};
    return [
      {
        title: line.title,
        file,
        ...trainers,
        ...line.extras,
        ...(handover.exit === 'tail' && { stub: handover.address }),
      },
    ];
  });
  const files = Object.entries(roms).map(([role, bytes]) => [role, { name: `${role}.rom`, bytes }]);
  return { settings: { title, menu, ...extras, roms: Object.fromEntries(files) }, entries, problems };
}
