// J(atari)Cart and MaxFlash with their chips: banks $00-$3F are the first socket's, $40-$7F the second's.
import { type Image, readImage } from '../../model/image.js';
import { KB } from '../../model/units.js';
import { BankedCartridge, powerOnLatches } from './banked-cartridge.js';
import { PAGE_SIZE, type Storage } from './storage.js';
import type { AtariMapper } from './types.js';

export const SOCKET_SIZE = 512 * KB;

/** A board with one socket shows its chip in all banks. */
class Sockets implements Storage {
  constructor(private readonly chips: readonly Storage[]) {}

  get answers(): boolean {
    return this.chips.some((chip) => chip.answers);
  }

  page(number: number): Uint8Array {
    return this.chipAt(number * PAGE_SIZE).page(number);
  }

  read(address: number, cycle: number): number {
    return this.chipAt(address).read(address, cycle);
  }

  write(address: number, value: number, cycle: number): void {
    this.chipAt(address).write(address, value, cycle);
  }

  clone(): Sockets {
    return new Sockets(this.chips.map((chip) => chip.clone()));
  }

  private chipAt(address: number): Storage {
    return this.chips[address < SOCKET_SIZE ? 0 : this.chips.length - 1];
  }
}

/** What an image has for each socket. */
export function socketContents(image: Image): Uint8Array[] {
  return Array.from({ length: Math.ceil(image.size / SOCKET_SIZE) }, (_, socket) =>
    readImage(image, socket * SOCKET_SIZE, Math.min(SOCKET_SIZE, image.size)),
  );
}

/** Each of the one or two `chips` is a FlashChip, or a Rom for an EPROM or a write-protected chip. */
export function createFlashBoard(mapper: AtariMapper, chips: readonly Storage[]): BankedCartridge {
  if (!mapper.scheme) throw new Error(`${mapper.id} has no scheme`);
  return new BankedCartridge(mapper.scheme, new Sockets(chips), powerOnLatches(mapper));
}
