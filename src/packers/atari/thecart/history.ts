// What the lock remembers: each content's place, the blocks' hashes, and the date of the last change.
import { blockHashes, HASH_BLOCK } from '../../../formats/atari/programming-atr.js';
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import { BLOCK_SIZE } from '../../../mappers/atari/thecart.js';
import { asBuffer } from '../../../model/bytes.js';
import { groupBy } from '../../../model/groups.js';
import { type Image, touchesRange } from '../../../model/image.js';
import type { CartLock, LockedPlace } from '../../../model/lock.js';
import { type Sha512All, sha512 } from '../../../model/sha512.js';
import type { History } from '../../../model/target.js';
import { counted, grouped } from '../../../model/units.js';
import type { Content } from './contents.js';

/** Of each SHA-512. The lock only counts changes; the flasher compares the whole hashes. */
const HASH_BYTES_KEPT = 8;
/** What the serial line carries at its top rate and at 19200 baud, in bytes a second. */
const FAST_RATE = 12_700;
const SLOW_RATE = 1_860;
const ERASE_SECONDS = 0.5;

/** Where each content lay: found by its bytes, so a file may be renamed, or else by its name, so it may change. */
export function earlierPlaces(
  contents: readonly Content[],
  places: readonly LockedPlace[],
): (LockedPlace | undefined)[] {
  const [byCrc, byName] = [groupBy(places, ({ crc }) => crc), groupBy(places, ({ name }) => name)];
  const unchanged = contents.map(({ crc, length, names }) => {
    const equal = byCrc.get(crc)?.filter((place) => place.length === length) ?? [];
    return equal.find(({ name }) => name === names[0]) ?? equal[0];
  });
  const kept = new Set(unchanged.map((place) => place?.offset));
  return contents.map(
    ({ names }, index) =>
      unchanged[index] ?? names.flatMap((name) => byName.get(name) ?? []).find(({ offset }) => !kept.has(offset)),
  );
}

function duration(seconds: number): string {
  if (seconds < 90) return counted(Math.max(5, 5 * Math.round(seconds / 5)), 'second');
  return seconds < 90 * 60 ? counted(Math.round(seconds / 60), 'minute') : `${(seconds / 3600).toFixed(1)} hours`;
}

/** The flasher erases each block, and reads only the banks that hold data. */
function flashingTime(image: Image, blocks: readonly number[]): string {
  let bytes = BANK_SIZE;
  for (const block of blocks) {
    for (let offset = block * BLOCK_SIZE; offset < (block + 1) * BLOCK_SIZE; offset += BANK_SIZE) {
      if (touchesRange(image, offset, BANK_SIZE)) bytes += BANK_SIZE;
    }
  }
  const at = (rate: number): string => duration(blocks.length * ERASE_SECONDS + bytes / rate);
  return `about ${at(FAST_RATE)} with high-speed SIO, ${at(SLOW_RATE)} at 19200 baud`;
}

function changeNote(image: Image, changed: readonly number[], total: number, isFirst: boolean): string {
  if (isFirst) return `${counted(total, 'block')} to flash: ${flashingTime(image, changed)}`;
  if (changed.length === 0) return 'no block changed since the last programming disks: nothing to flash';
  const count = `${grouped(changed.length)} of ${counted(total, 'block')}`;
  return `${count} changed since the last programming disks: flashing takes ${flashingTime(image, changed)}`;
}

/** What the lock keeps of each block. `name` is that of the programming disks. */
export function lockedBlocks(image: Image, name: string, sha512All?: Sha512All): string[] {
  const hashes = blockHashes(image, sha512All);
  // The hash block follows from the other blocks and the name.
  return hashes
    .with(HASH_BLOCK, sha512([...hashes, Buffer.from(name)]))
    .map((hash) => asBuffer(hash).toString('hex', 0, HASH_BYTES_KEPT));
}

/** The new lock, the date for programming disks, and a line for the summary. */
export function recordBuild(
  image: Image,
  name: string,
  { places, tables }: Pick<CartLock, 'places' | 'tables'>,
  { lock, now, sourceDate, sha512All }: History,
): { lock: CartLock; date: number; note: string } {
  const blocks = lockedBlocks(image, name, sha512All);
  const changed = [...blocks.keys()].filter((block) => blocks[block] !== lock?.blocks[block]);
  const date = lock && changed.length === 0 ? lock.date : (sourceDate ?? now);
  return {
    lock: { date, places, tables, blocks },
    date: sourceDate ?? date,
    note: changeNote(image, changed, blocks.length, !lock?.blocks.length),
  };
}
