// Where entries go: first those that take whole pages, then the snapshots' data end to end.
import { spread } from '../../formats/zx/directory.js';
import { mldPages, relocateMld } from '../../formats/zx/mld.js';
import { type PackedLevels, writeLevels } from '../../formats/zx/stored-levels.js';
import { RAW_SIZE } from '../../formats/zx/stored-snapshot.js';
import { KARTUSHO_SIZE, PAGE_COUNT, PAGE_SIZE, PAGING_ADDRESS } from '../../mappers/kartusho.js';
import { SECTOR_SIZE } from '../../mappers/zx/dandanator.js';
import { sameBytes } from '../../model/bytes.js';
import { endOf, type Range } from '../../model/image.js';
import { error, type Problem } from '../../model/problem.js';
import type { PreparedEntry } from '../../model/target.js';
import { byteCount, counted } from '../../model/units.js';
import { asFullRom } from '../../trials/zx/play.js';
import type { ZxItem } from './prepare.js';

/** An entry's own bytes, as they are stored. Snapshots with the same RAM share one place. */
export interface Place extends Range {
  /** Where a multi-load's BASIC and levels start. */
  basicPage?: number;
}

export interface Placement {
  places: Place[];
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

/** Fills the flash from the bottom up, and on past its end, so that what is too much can be measured. */
class Flash {
  readonly ranges: Range[] = [];
  private readonly snapshots: Range[] = [];

  constructor(public end: number) {}

  addProgram({ bytes, mld }: ZxItem): Place {
    const offset = this.end;
    this.end += (mld ? mldPages(mld) : 1) * PAGE_SIZE;
    const stored = mld ? relocateMld(bytes, offset / PAGE_SIZE, this.end / SECTOR_SIZE - 1) : bytes;
    this.ranges.push({ offset, bytes: mld ? stored : asFullRom(bytes) });
    return { offset, bytes: stored };
  }

  /** Snapshots go on where the last levels end. */
  addLevels(levels: PackedLevels): number {
    const page = Math.ceil(this.end / PAGE_SIZE);
    const range = { offset: page * PAGE_SIZE, bytes: writeLevels(levels, page) };
    this.ranges.push(range);
    this.end = endOf(range);
    return page;
  }

  addSnapshot({ bytes }: ZxItem): Place {
    const twin = this.snapshots.find((other) => sameBytes(other.bytes, bytes));
    if (twin) return twin;
    const inPage = this.end % PAGE_SIZE;
    const place = { offset: inPage + RAW_SIZE > PAGING_ADDRESS ? this.end - inPage + PAGE_SIZE : this.end, bytes };
    for (const piece of spread(place.offset, bytes)) {
      this.ranges.push(piece);
      this.end = piece.offset + piece.bytes.length;
    }
    this.snapshots.push(place);
    return place;
  }
}

export function placeEntries(entries: readonly PreparedEntry<ZxItem>[], firstPage: number): Placement {
  const programs = entries.filter(({ item }) => !item.snapshot);
  const roms = programs.filter(({ item }) => !item.mld);
  const flash = new Flash(firstPage * PAGE_SIZE);
  const places = new Map<PreparedEntry<ZxItem>, Place>();
  const basicPages = new Map<PreparedEntry<ZxItem>, number>();
  let overflow: { prepared: PreparedEntry<ZxItem>; start: number; end: number } | undefined;
  const add = (prepared: PreparedEntry<ZxItem>, adding: () => unknown): void => {
    const start = flash.end;
    adding();
    if (flash.end > KARTUSHO_SIZE) overflow ??= { prepared, start, end: flash.end };
  };
  for (const prepared of programs) add(prepared, () => places.set(prepared, flash.addProgram(prepared.item)));
  for (const prepared of entries) {
    const { served } = prepared.item;
    if (served) add(prepared, () => basicPages.set(prepared, flash.addLevels(served)));
  }
  for (const prepared of entries.filter(({ item }) => item.snapshot)) {
    add(prepared, () =>
      places.set(prepared, { ...flash.addSnapshot(prepared.item), basicPage: basicPages.get(prepared) }),
    );
  }
  const placement = { places: entries.flatMap((prepared) => places.get(prepared) ?? []), ranges: flash.ranges };
  if (!overflow) return { ...placement, problems: [] };
  if (firstPage + roms.length > PAGE_COUNT) return { ...placement, problems: [tooManyRoms(roms, firstPage)] };

  const { prepared, start, end } = overflow;
  const [needed, free] = [end, KARTUSHO_SIZE].map((offset) => byteCount(usableBelow(offset) - usableBelow(start)));
  const excess = byteCount(usableBelow(flash.end) - usableBelow(KARTUSHO_SIZE));
  const hint = `remove entries that take at least ${excess}, or move this one and those after it to a second cart`;
  const message = `${prepared.entry.title} needs ${needed}, but only ${free} are left`;
  return { ...placement, problems: [error('does-not-fit', message, hint, [...prepared.entry.path, 'file'])] };
}
