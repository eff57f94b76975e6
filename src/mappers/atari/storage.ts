// What lies behind a cartridge's windows: ROM or RAM here, flash in flash-chip.ts.
import { type Image, readImage } from '../../model/image.js';

export const PAGE_SIZE = 0x1000;
export const BANK_SIZE = 0x2000;
export const ERASED = 0xff;

/** Addresses and page numbers wrap at the size, as unconnected address lines make them. */
export interface Storage {
  /** True while reads give something other than the content, or have an effect. */
  readonly answers: boolean;
  /** 4K of the content. The same array for as long as nothing writes to it. */
  page(number: number): Uint8Array;
  read(address: number, cycle: number): number;
  write(address: number, value: number, cycle: number): void;
  clone(): Storage;
}

/** RAM that starts as an image. A page is copied when it is first written, so clones are cheap. */
export class Ram implements Storage {
  readonly answers = false;
  private readonly pageCount: number;
  /** The changed pages that no clone shares. */
  private readonly own = new Set<number>();

  constructor(
    private readonly image: Image,
    private readonly unchanged: Map<number, Uint8Array> = new Map(),
    private readonly changed: Map<number, Uint8Array> = new Map(),
  ) {
    this.pageCount = image.size / PAGE_SIZE;
  }

  page(number: number): Uint8Array {
    const wrapped = number % this.pageCount;
    let page = this.changed.get(wrapped) ?? this.unchanged.get(wrapped);
    if (!page) {
      page = readImage(this.image, wrapped * PAGE_SIZE, PAGE_SIZE);
      this.unchanged.set(wrapped, page);
    }
    return page;
  }

  read(address: number): number {
    return this.page(address >> 12)[address % PAGE_SIZE];
  }

  write(address: number, value: number): void {
    this.ownPage(address)[address % PAGE_SIZE] = value;
  }

  /** The stretch is either part of one page or whole pages. */
  fill(address: number, length: number, value: number): void {
    if (length < PAGE_SIZE) {
      this.ownPage(address).fill(value, address % PAGE_SIZE, (address % PAGE_SIZE) + length);
      return;
    }
    const filled = new Uint8Array(PAGE_SIZE).fill(value);
    for (let at = address; at < address + length; at += PAGE_SIZE) {
      const number = (at >> 12) % this.pageCount;
      this.changed.set(number, filled);
      this.own.delete(number);
    }
  }

  clone(): Ram {
    this.own.clear();
    return new Ram(this.image, this.unchanged, new Map(this.changed));
  }

  private ownPage(address: number): Uint8Array {
    const number = (address >> 12) % this.pageCount;
    if (!this.own.has(number)) {
      this.changed.set(number, new Uint8Array(this.page(number)));
      this.own.add(number);
    }
    return this.page(number);
  }
}

export class Rom extends Ram {
  override write(): void {}

  override clone(): Rom {
    return this;
  }
}
