// The keys that only The!Cart has: `userSpace` and `expertMenu`.
import { layout, WINDOW } from '../../../formats/atari/directory-layout.js';
import { BANK_SIZE, ERASED } from '../../../mappers/atari/storage.js';
import { BLOCK_SIZE, theCartSizes } from '../../../mappers/atari/thecart.js';
import { isFilledWith } from '../../../model/bytes.js';
import type { InputFile, Settings } from '../../../model/cart.js';
import { InputError } from '../../../model/problem.js';
import { byteCount, hex, sizeName } from '../../../model/units.js';
import { trailer } from '../../../trials/atari/power-on.js';
import { FIRST_OFFSET } from './allocator.js';
import type { Flash } from './places.js';

/** Half of block 0; the official menu has five. */
const MAX_EXPERT_SIZE = BLOCK_SIZE / 2;

/** The user space is rounded up to whole blocks, since the flasher erases no less. */
export function flashOf({ size = Math.max(...theCartSizes), userSpace = 0 }: Settings): Flash {
  const rounded = Math.ceil(userSpace / BLOCK_SIZE) * BLOCK_SIZE;
  if (rounded <= size - FIRST_OFFSET) return { size, userSpace: rounded };
  const message = `a userSpace of ${sizeName(userSpace)} leaves no room for the menu in ${sizeName(size)}`;
  throw new InputError('bad-user-space', message, `give at most ${sizeName(size - FIRST_OFFSET)}`, ['userSpace']);
}

function expertMenuFault(rom: Uint8Array): string | undefined {
  if (rom.length % BANK_SIZE !== 0 || rom.length > MAX_EXPERT_SIZE) {
    return `it has ${byteCount(rom.length)}, not whole banks of up to ${sizeName(MAX_EXPERT_SIZE)} in all`;
  }
  if (rom[trailer.present - WINDOW] !== 0) return 'its first bank is no cartridge';
  const end = layout.TRAILER_START + layout.TRAILER_CODE_SIZE;
  if (isFilledWith(rom.subarray(layout.BOOT_START - WINDOW, end - WINDOW), ERASED)) return undefined;
  return `it uses ${hex(layout.BOOT_START)}-${hex(end - 1)} of its first bank, where our boot code goes`;
}

export function readExpertMenu({ name, bytes }: InputFile): Uint8Array {
  const fault = expertMenuFault(bytes);
  if (!fault) return bytes;
  const hint = "give cartmenu.rom (40,960 bytes) from The!Cart's software";
  throw new InputError('bad-expert-menu', `${name} cannot be the expert menu: ${fault}`, hint, ['expertMenu']);
}
