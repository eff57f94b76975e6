// How much of a disc a program has not read.
import { listFiles } from '../../../formats/cpc/disc-files.js';
import { type Disc, sectorKey } from '../../../formats/cpc/dsk.js';
import { isBlankSector } from '../../../formats/cpc/served-disc.js';
import { KB } from '../../../model/units.js';

/** In bytes, blank sectors aside. */
export interface Unread {
  inFiles: number;
  /** On tracks that it has never read from. */
  onOtherTracks: number;
}

/** Protections and filler come to no more than this; levels do. */
export const MOST_FILLER = 16 * KB;

export function mayHoldMore({ inFiles, onOtherTracks }: Unread): boolean {
  return inFiles > 0 || onOtherTracks > MOST_FILLER;
}

/** Gives a function of the sectors that have been read, by `sectorKey`. */
export function unreadOf(disc: Disc): (read: ReadonlySet<number>) => Unread {
  const inFiles = new Set(listFiles(disc).flatMap(({ user, sectors }) => (user === 0 ? sectors : [])));
  const filled = disc.sides.flatMap((tracks, side) =>
    tracks.flatMap(({ sectors }, track) =>
      sectors
        .filter((sector) => !isBlankSector(sector))
        .map(({ id, readings }) => ({ key: sectorKey(track, id, side), size: readings[0].length })),
    ),
  );
  return (read) => {
    const visited = new Set(Array.from(read, (key) => key >> 8));
    const total = (counts: (key: number) => boolean): number =>
      filled.reduce((sum, { key, size }) => (counts(key) ? sum + size : sum), 0);
    return {
      inFiles: total((key) => inFiles.has(key) && !read.has(key)),
      onOtherTracks: total((key) => !visited.has(key >> 8)),
    };
  };
}
