// Where entries go: a page for each ROM, then the snapshots' data end to end.
import { spread } from '../../formats/zx/directory.js';
import { RAW_SIZE } from '../../formats/zx/stored-snapshot.js';
import { KARTUSHO_SIZE, PAGE_COUNT, PAGE_SIZE, PAGING_ADDRESS } from '../../mappers/kartusho.js';
import { sameBytes } from '../../model/bytes.js';
import type { Range } from '../../model/image.js';
import { error, type Problem } from '../../model/problem.js';
import type { PreparedEntry } from '../../model/target.js';
import { byteCount, counted } from '../../model/units.js';
import { asFullRom } from '../../trials/zx/play.js';
import type { ZxItem } from './prepare.js';

export interface Placement {
  /** For each entry. Snapshots with the same RAM share one. */
  offsets: number[];
  ranges: Range[];
  problems: Problem[];
}

/** How many bytes of data the image holds below an offset. */
const usableBelow = (offset: number): number =>
  Math.floor(offset / PAGE_SIZE) * PAGING_ADDRESS + Math.min(offset % PAGE_SIZE, PAGING_ADDRESS);

function tooManyRoms(roms: readonly PreparedEntry<ZxItem>[], firstPage: number): Problem {
  const room = PAGE_COUNT - firstPage;
  const beside = firstPage > 1 ? 'the menu and the BASIC that snapshots need' : 'the menu';
  const message = `there are ${counted(roms.length, 'ROM')}, but only ${room} pages beside ${beside}`;
  return error('does-not-fit', message, `remove ${counted(roms.length - room, 'ROM')}`, roms[room].entry.path);
}

export function placeEntries(entries: readonly PreparedEntry<ZxItem>[], firstPage: number): Placement {
  const roms = entries.filter(({ item }) => !item.snapshot);
  if (firstPage + roms.length > PAGE_COUNT)
    return { offsets: [], ranges: [], problems: [tooManyRoms(roms, firstPage)] };
  const ranges = roms.map(({ item }, index) => ({
    offset: (firstPage + index) * PAGE_SIZE,
    bytes: asFullRom(item.bytes),
  }));
  const placed: Range[] = [];
  let end = (firstPage + roms.length) * PAGE_SIZE;
  let overflow: { prepared: PreparedEntry<ZxItem>; free: number } | undefined;

  const offsets = entries.map((prepared) => {
    const { bytes, snapshot } = prepared.item;
    if (!snapshot) return ranges[roms.indexOf(prepared)].offset;
    const twin = placed.find((other) => sameBytes(other.bytes, bytes));
    if (twin) return twin.offset;
    const inPage = end % PAGE_SIZE;
    const offset = inPage + RAW_SIZE > PAGING_ADDRESS ? end - inPage + PAGE_SIZE : end;
    for (const piece of spread(offset, bytes)) {
      ranges.push(piece);
      end = piece.offset + piece.bytes.length;
    }
    if (end > KARTUSHO_SIZE) overflow ??= { prepared, free: usableBelow(KARTUSHO_SIZE) - usableBelow(offset) };
    placed.push({ offset, bytes });
    return offset;
  });
  if (!overflow) return { offsets, ranges, problems: [] };

  const { entry, item } = overflow.prepared;
  const message = `${entry.title} needs ${byteCount(item.bytes.length)}, but only ${byteCount(overflow.free)} are left`;
  const excess = byteCount(usableBelow(end) - usableBelow(KARTUSHO_SIZE));
  const hint = `remove entries that take at least ${excess}, or move this one and those after it to a second cart`;
  return { offsets, ranges, problems: [error('does-not-fit', message, hint, [...entry.path, 'file'])] };
}
