import { type CartridgeFile, type CartridgeSource, readCartridge } from '../../formats/atari/cartridge-file.js';
import type { SystemRoms } from '../../model/cart.js';

/** The mapper and ROM of a CAR file or a raw ROM. */
export function detectCartridge(source: CartridgeSource, _roms: SystemRoms = {}): CartridgeFile {
  return readCartridge(source);
}
