// From a finished image back to what it holds.
import {
  type DirectoryEntry,
  damagedImage,
  hasDirectory,
  pageOf,
  readDirectory,
  STUBS_END,
} from '../../formats/zx/directory.js';
import { readStoredSnapshot } from '../../formats/zx/stored-snapshot.js';
import { writeSzx } from '../../formats/zx/szx.js';
import { KARTUSHO_SIZE, ONE_SHIFT_PAGE } from '../../mappers/kartusho.js';
import type { ZxBoard } from '../../mappers/zx/cartridge.js';
import type { ExtractedEntry } from '../../model/build.js';
import { crc32 } from '../../model/bytes.js';
import type { Image } from '../../model/image.js';
import { attempt, InputError, type Problem } from '../../model/problem.js';
import type { Extracted, Packed } from '../../model/target.js';
import { byteCount } from '../../model/units.js';
import type { Expected, ZxPlan, ZxTask } from '../../trials/zx/checks.js';
import { describeBanks } from './banks.js';
import { describeImage } from './describe.js';

function contentOf({ title, memory, bytes, state, crc, isMld }: DirectoryEntry): Expected {
  if (crc32(bytes) !== crc) throw damagedImage(`"${title}" does not match its CRC`);
  return memory ? readStoredSnapshot(memory, state, bytes) : { rom: bytes, isMld };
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
  const contents = directory.entries.flatMap((entry) => attempt(problems, undefined, () => contentOf(entry)) ?? []);
  return problems.length > 0 ? { problems } : { build: describeImage(image, directory, contents), problems };
}

/** Snapshots come out as SZX, which loses nothing, with their pokes in them. A damaged entry is left out, as an error. */
export function extractImage(image: Image): Extracted {
  const { heading, color, background, basic, stubs, ...directory } = readDirectory(image);
  const problems: Problem[] = [];
  const entries = directory.entries.flatMap((entry): ExtractedEntry[] => {
    const { title, extras } = entry;
    const content = attempt(problems, undefined, () => contentOf(entry));
    if (!content) return [];
    const [extension, bytes] =
      'rom' in content ? [content.isMld ? 'mld' : 'rom', content.rom] : ['szx', writeSzx(content.snapshot)];
    return [{ title, file: { name: `${title}.${extension}`, bytes }, ...extras }];
  });
  const withoutStubs = Uint8Array.from(pageOf(image, ONE_SHIFT_PAGE)).fill(0xff, stubs, STUBS_END);
  const roms = basic === 'user' ? { basic: { name: 'basic.rom', bytes: withoutStubs } } : {};
  return { settings: { title: heading, menu: { color, background }, roms, ...directory.extras }, entries, problems };
}
