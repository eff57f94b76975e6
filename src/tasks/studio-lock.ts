import { freshHistory } from '../manifest/lock-file.js';
import { convertForTheCart, placementOf } from '../mappers/atari/modes.js';
import { BANK_SIZE } from '../mappers/atari/storage.js';
import { theCartSizes } from '../mappers/atari/thecart.js';
import type { AtariMapper } from '../mappers/atari/types.js';
import { crc32 } from '../model/bytes.js';
import { createImage, type Image, type Range } from '../model/image.js';
import type { CartLock } from '../model/lock.js';
import { lockedBlocks } from '../packers/atari/thecart/history.js';

export interface StudioPlace {
  /** The file, relative to the manifest. */
  name: string;
  bank: number;
  mapper: AtariMapper;
  rom: Uint8Array;
}

/**
 * Keeps cartridges in the banks where The!Cart Studio put them, so that the flasher skips their blocks.
 * Programs and disks are stored in another form by each tool, so they have no place to keep.
 * `flash` is what Studio wrote, from which the first build reckons its flashing time; by default, the cartridges alone.
 */
export function studioLock(cartridges: readonly StudioPlace[], flash?: Image): CartLock {
  const { sourceDate, now } = freshHistory();
  const size = Math.max(...theCartSizes);
  const ranges: (Range & { name: string })[] = [];
  let end = 0;
  for (const { name, bank, mapper, rom } of cartridges.toSorted((a, b) => a.bank - b.bank)) {
    const offset = bank * BANK_SIZE;
    const bytes = placementOf(mapper) && convertForTheCart(mapper, rom);
    if (!bytes || offset < end || offset + bytes.length > size) continue;
    ranges.push({ name, offset, bytes });
    end = offset + bytes.length;
  }
  const places = ranges.map(({ name, offset, bytes }) => ({ name, offset, length: bytes.length, crc: crc32(bytes) }));
  return { date: sourceDate ?? now, places, tables: [], blocks: lockedBlocks(flash ?? createImage(size, ranges), '') };
}
