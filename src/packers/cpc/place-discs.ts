// Lays out the discs that a compilation serves. Equal sectors are stored once, whichever discs they are on.
import { type DiscRow, markOf, tableSize, writeTable } from '../../formats/cpc/served-disc.js';
import { readText } from '../../model/bytes.js';
import type { Range } from '../../model/image.js';
import type { ServedDisc } from './disc-entry.js';
import type { Space } from './space.js';

export interface PlacedDiscs {
  rows: DiscRow[];
  /** For each entry, what it adds to the image. */
  ranges: Range[][];
}

const keyOf = (bytes: Uint8Array): string => readText(bytes, 0, bytes.length);

export function placeDiscs(space: Space, discs: readonly (ServedDisc | undefined)[]): PlacedDiscs {
  const [sectors, tables] = [new Map<string, number>(), new Map<string, number>()];
  const rows = new Map<string, DiscRow>();
  const ranges = discs.map((served) => {
    const added: Range[] = [];
    if (served?.markAt === undefined) return added;
    const offsetOf = (bytes: Uint8Array): number => {
      const key = keyOf(bytes);
      const offset = sectors.get(key) ?? space.takeWithinBank(bytes.length);
      if (!sectors.has(key)) added.push({ offset, bytes });
      sectors.set(key, offset);
      return offset;
    };
    const mark = markOf(served.disc);
    const table = tables.get(keyOf(mark)) ?? space.takeWithinBank(tableSize(served.disc));
    if (!tables.has(keyOf(mark))) added.push({ offset: table, bytes: writeTable(served.disc, table, offsetOf) });
    tables.set(keyOf(mark), table);
    rows.set(`${served.markAt} ${table}`, { address: served.markAt, mark, table });
    return added;
  });
  return { rows: [...rows.values()], ranges };
}
