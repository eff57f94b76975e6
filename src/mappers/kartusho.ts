// Kartusho: 32 pages in place of the Spectrum's ROM. Any access to the last four addresses of that ROM shifts
// address bit 0 into the page number, and bit 1 locks it until the power goes off.
import type { Access, ZxCartridge } from './zx/cartridge.js';

export const PAGE_SIZE = 0x4000;
export const PAGE_COUNT = 32;
export const KARTUSHO_SIZE = PAGE_COUNT * PAGE_SIZE;
/** The first of the four addresses, and so also the bytes that a page can hold while paging is open. */
export const PAGING_ADDRESS = 0x3ffc;
/** From page 0, one access to the last address selects this page and locks it. */
export const ONE_SHIFT_PAGE = 1;

export function isPagingAddress(address: number): boolean {
  return (address & 0xfffc) === PAGING_ADDRESS;
}

/** The two things that are not known of the hardware. */
export interface KartushoReading {
  /** The page that a paging read takes its byte from. */
  byteFrom: 'old' | 'new';
  /** Whether a refresh cycle pages. The slot has no signal to tell it from a read. */
  refreshPages: boolean;
}

export const likeliestReading: KartushoReading = { byteFrom: 'new', refreshPages: true };

export class Kartusho implements ZxCartridge {
  page = 0;
  locked = false;
  /** Called after each access that paged. A clone does not inherit it. */
  onPaging?: (access: Access, address: number) => void;

  constructor(
    readonly image: Uint8Array,
    readonly reading: KartushoReading = likeliestReading,
  ) {}

  get pagesOnReads(): boolean {
    return !this.locked;
  }

  /** Any bus cycle. Gives whether it paged. */
  touch(address: number, access: Access = 'write'): boolean {
    if (this.locked || !isPagingAddress(address)) return false;
    this.page = ((this.page << 1) | (address & 1)) % PAGE_COUNT;
    this.locked = (address & 2) !== 0;
    this.onPaging?.(access, address);
    return true;
  }

  peek(address: number): number {
    return this.image[this.page * PAGE_SIZE + address];
  }

  read(address: number, _time?: number, access: Access = 'read'): number {
    const old = this.peek(address);
    return this.touch(address, access) && this.reading.byteFrom === 'new' ? this.peek(address) : old;
  }

  write(address: number): void {
    this.touch(address, 'write');
  }

  refresh(address: number): void {
    if (this.reading.refreshPages) this.touch(address, 'refresh');
  }

  clone(): this {
    return Object.assign(new Kartusho(this.image, this.reading), { page: this.page, locked: this.locked }) as this;
  }
}
