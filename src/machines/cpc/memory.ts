// The CPC's memory as the CPU sees it: a page of 16K for each quarter, one table for reading and one for writing.
import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../formats/cpc/system-roms.js';
import { showsRegisters } from '../../mappers/cpc/asic.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { type CpcCartridge, splitIntoBanks } from '../../mappers/cpc/cartridge.js';
import { ownRoms, type Paging, ramIndex, type Source } from '../../mappers/cpc/mappers.js';

/** A mark for each byte, which is 0 until a watcher has seen that kind of cycle there. */
export interface Seen {
  fetched: Uint8Array;
  read: Uint8Array;
}

export interface Page extends Seen {
  readonly source: Source;
  readonly bytes: Uint8Array;
  /** Where it begins in the computer's RAM, or `NOT_RAM`. */
  readonly ramStart: number;
}

export const NOT_RAM = -1;
export const IN_PAGE = BANK_SIZE - 1;
/** What a ROM or a cartridge that is not there reads as. */
export const NOTHING: Uint8Array = new Uint8Array(BANK_SIZE).fill(0xff);

export const ANY_MARK = 0xff;
const NONE_SEEN = new Uint8Array(BANK_SIZE);
const ALL_SEEN = new Uint8Array(BANK_SIZE).fill(ANY_MARK);

function pageOf(source: Source, bytes: Uint8Array, ramStart: number = NOT_RAM): Page {
  return { source, bytes, ramStart, fetched: NONE_SEEN, read: NONE_SEEN };
}

/** Marks for a whole page, but for some addresses in it. */
export function allSeenBut(addresses: readonly number[]): Uint8Array {
  const marks = ALL_SEEN.slice();
  for (const address of addresses) marks[address & IN_PAGE] = 0;
  return marks;
}

/** For a page that has no marks from a watcher. */
export function markSeen(page: Page): void {
  if (page.fetched === NONE_SEEN) page.fetched = ALL_SEEN;
  if (page.read === NONE_SEEN) page.read = ALL_SEEN;
}

export class CpcMemory {
  readonly readPages: Page[];
  readonly writePages: Page[];
  /** The RAM in each quarter, whatever lies over it. */
  readonly ramPages: Page[];
  private readonly blocks: Page[];
  /** Each source has one page, so pages can be compared. */
  private readonly others: Map<Source, Page>;

  constructor(
    private readonly ram: Uint8Array,
    asicRegisters: Uint8Array,
    private readonly roms: CpcRoms,
    private readonly cartridge: CpcCartridge | undefined,
  ) {
    this.blocks = splitIntoBanks(ram).map((bytes, block) => pageOf('ram', bytes, block * BANK_SIZE));
    this.others = new Map([['asic', pageOf('asic', asicRegisters)]]);
    this.readPages = this.blocks.slice(0, 4);
    this.writePages = this.blocks.slice(0, 4);
    this.ramPages = this.blocks.slice(0, 4);
  }

  /** For a new watcher, which keeps the marks for all of RAM. Nothing else has been seen then. */
  markWith({ fetched, read }: Seen): void {
    for (const page of this.others.values()) page.fetched = page.read = NONE_SEEN;
    for (const page of this.blocks) {
      page.fetched = fetched.subarray(page.ramStart, page.ramStart + BANK_SIZE);
      page.read = read.subarray(page.ramStart, page.ramStart + BANK_SIZE);
    }
  }

  /** To be called whenever the paging may have changed. */
  map(paging: Paging & { chips: { ramConfig: number } }): void {
    const ramConfig = this.ram.length > BASE_RAM ? paging.chips.ramConfig : 0;
    for (let quarter = 0; quarter < 4; quarter++) {
      const source = this.sourceOf(quarter, paging);
      const ram = this.blocks[ramIndex(ramConfig, quarter << 14) >> 14];
      const read = source === 'ram' ? ram : this.other(source);
      this.ramPages[quarter] = ram;
      this.readPages[quarter] = read;
      this.writePages[quarter] = source === 'asic' ? read : ram;
    }
  }

  private sourceOf(quarter: number, paging: Paging): Source {
    if (quarter === 1 && showsRegisters(paging.asic)) return 'asic';
    return this.cartridge ? this.cartridge.source(quarter, paging) : ownRoms(quarter, paging);
  }

  private other(source: Exclude<Source, 'ram'>): Page {
    const known = this.others.get(source);
    if (known) return known;
    const banks = this.cartridge?.banks ?? [];
    const bytes = typeof source === 'number' ? banks[source % banks.length] : this.roms[source as keyof CpcRoms];
    const page = pageOf(source, bytes ?? NOTHING);
    this.others.set(source, page);
    return page;
  }
}
