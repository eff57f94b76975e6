// What an Atari entry's verdict rests on, as read from the finished image, and where the menu's part ends.
import { type DirectoryEntry, type FoundDirectory, uses } from '../../formats/atari/directory.js';
import { bankOf, layout, menuFirmware, WINDOW } from '../../formats/atari/directory-layout.js';
import type { Atari } from '../../machines/atari/atari.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { sameBytes } from '../../model/bytes.js';
import { type Image, readImage } from '../../model/image.js';
import { COLD_START_FRAMES } from '../../trials/atari/power-on.js';

/** Where a starter finds its data: the address, then the bank. */
const [ENTRY_DATA, ENTRY_BANK] = [0x80, 0x82];

/**
 * The boot code without the header, and the menu without its heading and the parts that labels bring in. A starter counts
 * with its entries.
 */
export function firmwareOf(image: Image, { board, regions }: FoundDirectory): unknown {
  const { symbols } = menuFirmware[board];
  const { BOOT_START, BOOT_SIZE, HEADER_SIZE, TRAILER_START, STARTER, heading } = symbols;
  const menus = regions.filter(({ label }) => label === uses.menu.label);
  return {
    size: image.size,
    boot: readImage(image, BOOT_START - WINDOW + HEADER_SIZE, BOOT_SIZE - HEADER_SIZE),
    trailer: readImage(image, TRAILER_START - WINDOW, WINDOW + BANK_SIZE - TRAILER_START),
    menus: menus.map(({ offset, length }) =>
      Uint8Array.from(readImage(image, offset, Math.min(length, symbols.needs_start - STARTER)))
        .fill(0, heading - STARTER, heading - STARTER + layout.COLUMNS)
        .fill(0, symbols.choices - STARTER, symbols.choices_end - STARTER),
    ),
  };
}

/** The entry's record without its labels, and the bytes that it points at. */
export function storedOf(image: Image, { title, genre, favorite, ...record }: DirectoryEntry): unknown {
  const stretches = 'right' in record && record.right ? [record, record.right] : [record];
  return [record, stretches.map(({ offset, length }) => readImage(image, offset, length))];
}

/** Whether the boot code enters this entry's starter, and points it at this entry's data. */
export function reachesStarter(atari: Atari, entry: DirectoryEntry, { board }: FoundDirectory): boolean {
  if (!('starter' in entry) || atari.runUntil(layout.STARTER, COLD_START_FRAMES) === undefined) return false;
  const bank = board === 'thecart' ? atari.peekWord(ENTRY_BANK) : atari.peek(ENTRY_BANK);
  return (
    bank === bankOf(entry.offset) &&
    atari.peekWord(ENTRY_DATA) === WINDOW + (entry.offset % BANK_SIZE) &&
    sameBytes(atari.peekBytes(layout.STARTER, entry.starter.length), entry.starter)
  );
}
