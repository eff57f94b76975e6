// A cartridge that is one scheme in front of one storage: every original cartridge, and the flash boards.
import { type Image, imageOf, readImage } from '../../model/image.js';
import type { AtariCartridge } from './cartridge.js';
import { CONTROL_PAGE, FLOATING, type Latches, NOTHING, type Pages, type Scheme } from './schemes.js';
import { PAGE_SIZE, Rom, type Storage } from './storage.js';
import type { AtariMapper } from './types.js';

/** What a read gives when nothing answers. */
export const OPEN_BUS = 0xff;
const floatingPage = new Uint8Array(PAGE_SIZE).fill(OPEN_BUS);

export function windowOf(storage: Storage, page: number): Uint8Array | undefined {
  return page >= 0 ? storage.page(page) : page === FLOATING ? floatingPage : undefined;
}

/** Which of the four windows an address from $8000 to $BFFF lies in. */
export const windowIndex = (address: number): number => (address >> 12) & 3;

export class BankedCartridge implements AtariCartridge {
  windows: readonly (Uint8Array | undefined)[] = [];
  /** The ROM's page behind each window. */
  pages: Pages = NOTHING;

  constructor(
    private readonly scheme: Scheme,
    readonly storage: Storage,
    readonly latches: Latches,
  ) {
    this.remap();
  }

  get watchesReads(): boolean {
    return this.storage.answers || this.scheme.selectInWindow !== undefined;
  }

  read(address: number, cycle: number): number {
    const { scheme, latches, storage } = this;
    if (address >= CONTROL_PAGE) {
      if (scheme.trigger === 'access') this.write(address, OPEN_BUS, cycle);
      return scheme.readBack?.(latches, address & 0xff, (at) => storage.read(at, cycle)) ?? OPEN_BUS;
    }
    const page = this.pages[windowIndex(address)];
    const value = page < 0 ? OPEN_BUS : storage.read(page * PAGE_SIZE + (address % PAGE_SIZE), cycle);
    if (scheme.selectInWindow) this.write(address, OPEN_BUS, cycle);
    return value;
  }

  write(address: number, value: number, cycle: number): void {
    const { scheme, latches, storage } = this;
    const { bank, on, extra } = latches;
    if (address >= CONTROL_PAGE) scheme.select(latches, address & 0xff, value);
    else {
      const page = this.pages[windowIndex(address)];
      if (page >= 0) storage.write(page * PAGE_SIZE + (address % PAGE_SIZE), value, cycle);
      scheme.selectInWindow?.(latches, address);
      if (storage.answers) this.remap(); // a flash chip is at work on its pages
    }
    if (bank !== latches.bank || on !== latches.on || extra !== latches.extra) this.remap();
  }

  clone(): BankedCartridge {
    return new BankedCartridge(this.scheme, this.storage.clone(), { ...this.latches });
  }

  private remap(): void {
    this.pages = this.latches.on ? this.scheme.pages(this.latches) : NOTHING;
    this.windows = this.pages.map((page) => windowOf(this.storage, page));
  }
}

export function powerOnLatches({ scheme, startBank = 0 }: AtariMapper): Latches {
  return { bank: startBank, on: !scheme?.startsOff, extra: 0 };
}

/** The original cartridge at power-on, read-only. The mapper must have a scheme. */
export function createOriginal(mapper: AtariMapper, content: Uint8Array | Image, startBank?: number): BankedCartridge {
  if (!mapper.scheme) throw new Error(`${mapper.id} has no scheme`);
  const image = content instanceof Uint8Array ? imageOf(content) : content;
  const storage = new Rom(mapper.wiring ? imageOf(mapper.wiring(readImage(image))) : image);
  const latches = powerOnLatches(mapper);
  return new BankedCartridge(mapper.scheme, storage, { ...latches, bank: startBank ?? latches.bank });
}
