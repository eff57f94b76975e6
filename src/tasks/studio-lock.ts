import { freshHistory } from '../manifest/lock-file.js';
import { convertForTheCart, placementOf } from '../mappers/atari/modes.js';
import { BANK_SIZE } from '../mappers/atari/storage.js';
import type { AtariMapper } from '../mappers/atari/types.js';
import { crc32 } from '../model/bytes.js';
import type { CartLock } from '../model/lock.js';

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
 */
export function studioLock(cartridges: readonly StudioPlace[]): CartLock {
  const { sourceDate, now } = freshHistory();
  const places = cartridges
    .filter(({ mapper }) => placementOf(mapper))
    .map(({ name, bank, mapper, rom }) => {
      const stored = convertForTheCart(mapper, rom);
      return { name, offset: bank * BANK_SIZE, length: stored.length, crc: crc32(stored) };
    });
  return { date: sourceDate ?? now, places, tables: [], blocks: [] };
}
