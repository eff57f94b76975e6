// From a finished image back to what it holds.
import {
  type DirectoryEntry,
  damagedImage,
  hasDirectory,
  pageOf,
  readDirectory,
  STUBS_END,
} from '../../formats/zx/directory.js';
import { writePok } from '../../formats/zx/pok.js';
import { readLevels, withOwnLoaders, writeLevelTape } from '../../formats/zx/stored-levels.js';
import { readStoredSnapshot } from '../../formats/zx/stored-snapshot.js';
import { asPokTrainer } from '../../formats/zx/stored-trainers.js';
import { writeSzx } from '../../formats/zx/szx.js';
import { KARTUSHO_SIZE, ONE_SHIFT_PAGE } from '../../mappers/kartusho.js';
import type { ZxBoard } from '../../mappers/zx/cartridge.js';
import type { ExtractedEntry } from '../../model/build.js';
import { crc32 } from '../../model/bytes.js';
import type { InputFile } from '../../model/cart.js';
import type { Image } from '../../model/image.js';
import { attempt, InputError, type Problem } from '../../model/problem.js';
import type { Extracted, Packed } from '../../model/target.js';
import { byteCount } from '../../model/units.js';
import type { Expected, ZxPlan, ZxTask } from '../../trials/zx/checks.js';
import { describeBanks } from './banks.js';
import { describeImage } from './describe.js';
import { pictureFile } from './menu-picture.js';

function contentOf(image: Image, { title, memory, bytes, state, crc, isMld, basicPage }: DirectoryEntry): Expected {
  if (crc32(bytes) !== crc) throw damagedImage(`"${title}" does not match its CRC`);
  if (!memory) return { rom: bytes, isMld };
  const levels = basicPage ? readLevels(image, basicPage, title) : undefined;
  return { ...readStoredSnapshot(memory, state, bytes), levels };
}

/** A multi-load comes out as two tapes' worth: its snapshot, with its loaders as they were, and its levels. */
function filesOf(title: string, content: Expected): Pick<ExtractedEntry, 'file' | 'tapes'> {
  const file = (extension: string, bytes: Uint8Array): InputFile => ({ name: `${title}.${extension}`, bytes });
  if ('rom' in content) return { file: file(content.isMld ? 'mld' : 'rom', content.rom) };
  const { snapshot, levels } = content;
  if (!levels) return { file: file('szx', writeSzx(snapshot)) };
  return {
    tapes: [file('szx', writeSzx(withOwnLoaders(snapshot, levels.copies))), file('tzx', writeLevelTape(levels.blocks))],
  };
}

export function openImage(board: ZxBoard, image: Image): Packed<ZxPlan, ZxTask> {
  if (image.size > KARTUSHO_SIZE) {
    const message = `the image has ${byteCount(image.size)}, but the cartridge holds ${byteCount(KARTUSHO_SIZE)}`;
    throw new InputError('does-not-fit', message, 'check that it is a raw image for this cartridge');
  }
  if (!hasDirectory(image, board)) {
    const region = { offset: 0, length: image.size, kind: 'banks', label: 'program' } as const;
    return { build: describeBanks(board, { ...image, size: KARTUSHO_SIZE }, [region]), problems: [] };
  }
  const directory = readDirectory(image);
  const problems: Problem[] = [];
  const contents = directory.entries.flatMap(
    (entry) => attempt(problems, undefined, () => contentOf(image, entry)) ?? [],
  );
  return problems.length > 0 ? { problems } : { build: describeImage(image, directory, contents), problems };
}

/** Snapshots come out as SZX, which loses nothing, with their pokes in them. A damaged entry is left out, as an error. */
export function extractImage(image: Image): Extracted {
  const { heading, color, background, basic, stubs, ...directory } = readDirectory(image);
  const problems: Problem[] = [];
  let levelsBasic: Uint8Array | undefined;
  const entries = directory.entries.flatMap((entry): ExtractedEntry[] => {
    const { title, trainers = [], extras } = entry;
    const content = attempt(problems, undefined, () => contentOf(image, entry));
    if (!content) return [];
    if ('levels' in content) levelsBasic ??= content.levels?.basic;
    const pok = trainers.length > 0 && {
      trainers: { name: `${title}.pok`, bytes: writePok(trainers.map(asPokTrainer)) },
    };
    return [{ title, ...filesOf(title, content), ...pok, ...extras }];
  });
  const withoutStubs = Uint8Array.from(pageOf(image, ONE_SHIFT_PAGE)).fill(0xff, stubs, STUBS_END);
  const bytes = basic === 'user' ? withoutStubs : levelsBasic;
  const roms = bytes ? { basic: { name: 'basic.rom', bytes } } : {};
  const menu = { color, background, ...(directory.picture && { picture: pictureFile(directory.picture) }) };
  return { settings: { title: heading, menu, roms, ...directory.extras }, entries, problems };
}
