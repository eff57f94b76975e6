// ROMs that visit their banks without checking what they find, so that surviving tells a detector little.

import { createOriginal } from '../../../src/mappers/atari/banked-cartridge.js';
import { tourOf } from '../../../src/mappers/atari/reachability.js';
import { atariMappers } from '../../../src/mappers/atari/types.js';
import { noise } from '../../../src/model/bytes.js';
import { word } from '../../support/code-bytes.js';

const MAX_STEPS = 24;

/** The types whose file is the ROM as the bus sees it. They cover every mode of The!Cart. */
export const tourableMappers = atariMappers.filter(
  ({ id, scheme, wiring }) => scheme && !wiring && !/ram-cart|sidicar|low-bank/.test(id),
);

/** Without the selections that only reach mirrors of a small ROM. */
function stepsOf(mapper, rom) {
  const mapAfter = ({ address, value }) => {
    const cartridge = createOriginal(mapper, rom);
    cartridge.write(address, value, 0);
    return cartridge.windows.map((window) => window?.byteOffset).join();
  };
  const maps = tourOf(mapper).map(mapAfter);
  const tour = tourOf(mapper).filter((_, index) => maps.indexOf(maps[index]) === index);
  if (/ultracart|adawliah|blizzard-32/.test(mapper.id)) return Array(4).fill(tour[0]);
  return tour.length > MAX_STEPS ? [...tour.slice(0, MAX_STEPS / 2), ...tour.slice(-MAX_STEPS / 2)] : tour;
}

/** Runs at $0600: selects each bank, calls it, and waits. */
function tourCode(mapper, rom, byReading) {
  const cartridge = createOriginal(mapper, rom);
  const code = [0x78]; // SEI
  for (const { address, value } of stepsOf(mapper, rom)) {
    const byAddress = mapper.scheme.trigger === 'access';
    if (byAddress && byReading) code.push(0xad, ...word(address));
    else code.push(0xa9, byAddress ? (address * 37) & 0xff : value, 0x8d, ...word(address));
    cartridge.write(address, value, 0);
    const window = cartridge.windows.findIndex(Boolean);
    if (window >= 0) code.push(0x20, ...word(0x8000 + window * 0x1000));
  }
  return [...code, 0x4c, ...word(0x600 + code.length)];
}

/** `everywhere` puts the start code into every 4K page, as for a board that powers up in any bank. */
export function touringRom(mapper, { everywhere = false, byReading = false } = {}) {
  const rom = noise(mapper.size, mapper.carType);
  const code = tourCode(mapper, rom, byReading);
  const { windows } = createOriginal(mapper, rom);
  const base = windows[3] ? 0xb000 : 0x9000;
  // LDX #0; LDA code,X; STA $0600,X; INX; BNE; JMP $0600
  const copier = [0xa2, 0, 0xbd, ...word(base + 0xe00), 0x9d, 0, 6, 0xe8, 0xd0, 0xf7, 0x4c, 0, 6];
  for (let at = 0; at < rom.length; at += 0x1000) {
    const page = rom.subarray(at, at + 0x1000);
    page.set([0xe6, 0x80, 0x60]); // INC $80; RTS
    page[0xffc] = 0xff;
    if (!everywhere && at !== (windows[3] ?? windows[1]).byteOffset) continue;
    page.set(code, 0xe00);
    page.set(copier, 0xf00);
    page.set([...word(base + 0xf00), 0, 4, ...word(base + 2)], 0xffa);
  }
  return rom;
}
