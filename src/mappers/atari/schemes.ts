// How cartridges switch banks. A scheme serves both the original cartridge and The!Cart's mode that imitates it:
// each changes only its own low bits of the bank number, which is why an image must be aligned to its size.
import { BANK_SIZE } from './storage.js';

export const CONTROL_PAGE = 0xd500;
/** In place of a page number: the computer's memory shows. */
const UNMAPPED = -1;
/** In place of a page number: the window is mapped but no chip answers, so it reads $FF. */
export const FLOATING = -2;

export interface Latches {
  /** In 8K units, whatever the size of the scheme's own banks. */
  bank: number;
  on: boolean;
  /** State that is no part of the bank number. It is 0 at power-on. */
  extra: number;
}

/** The 4K pages of the ROM that show at $8000, $9000, $A000 and $B000. */
export type Pages = readonly [number, number, number, number];

export interface Scheme {
  /** How much ROM it can reach, in 8K banks. */
  banks: number;
  /** With 'access', reads count too and only the address matters; with 'write', mostly only the data does. */
  trigger: 'none' | 'access' | 'write';
  /** The effect of touching $D500 + `low`. */
  select(latches: Latches, low: number, data: number): void;
  /** What shows while `on`. */
  pages(latches: Latches): Pages;
  /** What $D500 + `low` reads as, where the cartridge answers. */
  readBack?(latches: Latches, low: number, rom: (address: number) => number): number | undefined;
  /** The effect of touching a window. */
  selectInWindow?(latches: Latches, address: number): void;
  /** For the few that are off at power-on. */
  startsOff?: boolean;
}

export const NOTHING: Pages = [UNMAPPED, UNMAPPED, UNMAPPED, UNMAPPED];

function twoBanks(low: number | undefined, high: number | undefined): Pages {
  const half = (bank: number | undefined, which: number): number => (bank === undefined ? UNMAPPED : 2 * bank + which);
  return [half(low, 0), half(low, 1), half(high, 0), half(high, 1)];
}

const atA000 = ({ bank }: Latches): Pages => twoBanks(undefined, bank);
const at8000 = ({ bank }: Latches): Pages => twoBanks(bank, undefined);
const atBoth = ({ bank }: Latches): Pages => twoBanks(bank & ~1, bank | 1);

function setBank(latches: Latches, mask: number, value: number, on: boolean = true): void {
  latches.bank = (latches.bank & ~mask) | (value & mask);
  latches.on = on;
}

/** Switching off leaves the bank as it was. */
function setBankOrOff(latches: Latches, mask: number, value: number, on: boolean): void {
  setBank(latches, on ? mask : 0, value, on);
}

function scheme(
  banks: number,
  trigger: Scheme['trigger'],
  pages: Scheme['pages'],
  select: Scheme['select'] = () => {},
): Scheme {
  return { banks, trigger, pages, select };
}

export const plain8 = scheme(1, 'none', atA000);
export const plain16 = scheme(2, 'none', atBoth);
export const lowBank = scheme(1, 'none', at8000);

/** Phoenix and Blizzard: one touch switches it off until power-off. */
export function oneShot(banks: 1 | 2, trigger: Scheme['trigger']): Scheme {
  return scheme(banks, trigger, banks === 1 ? atA000 : atBoth, (latches) => setBank(latches, 0, 0, false));
}

/** Each access steps to the next bank. After the last it wraps, stays off, or is off for one step. */
export function stepping(banks: number, end: 'wrap' | 'stay off' | 'off once'): Scheme {
  return scheme(banks, 'access', atA000, (latches) => {
    if (!latches.on && end === 'stay off') return;
    const next = latches.on ? latches.bank + 1 : 0;
    setBank(latches, banks - 1, next, next < banks || end === 'wrap');
  });
}

/** The address is the bank; the next bit up switches off. Addresses from `decoded` on are ignored. */
export function byAddress(banks: number, decoded: number = 0x100): Scheme {
  return scheme(banks, 'access', atA000, (latches, low) => {
    if (low < decoded) setBankOrOff(latches, banks - 1, low, !(low & banks));
  });
}

export const williams = scheme(8, 'access', atA000, (latches, low) => {
  if (low < 0x10) setBank(latches, 7, low, !(low & 8));
});

/** Express, Diamond and SpartaDOS X count down from `base`. */
export function countingDown(base: number): Scheme {
  return scheme(8, 'access', atA000, (latches, low) => {
    if ((low & 0xf0) === base) setBank(latches, 7, ~low, !(low & 8));
  });
}

export const sdx128 = scheme(16, 'access', atA000, (latches, low) => {
  if (low >= 0xe0) setBank(latches, 15, (~low & 7) | (low & 0x10 ? 0 : 8), !(low & 8));
});

export const atrax = scheme(16, 'write', atA000, (latches, _, data) => setBank(latches, 15, data, data < 0x80));

/** While it is off too, the bank's $B5xx shows at $D5xx. */
export const dcart: Scheme = {
  ...byAddress(128),
  trigger: 'write',
  readBack: ({ bank }, low, rom) => rom(bank * BANK_SIZE + 0x1500 + low),
};

/** A switched bank at $8000, and the last one fixed at $A000. */
function lastFixed(banks: number): Scheme['pages'] {
  return ({ bank }) => twoBanks(bank, bank | (banks - 1));
}

export const db = scheme(4, 'access', lastFixed(4), (latches, low) => setBank(latches, 3, low));

export function xegs(banks: number): Scheme {
  return scheme(banks, 'write', lastFixed(banks), (latches, _, data) => setBank(latches, banks - 1, data, latches.on));
}

export function switchableXegs(banks: number): Scheme {
  return scheme(banks, 'write', lastFixed(banks), (latches, _, data) => setBank(latches, banks - 1, data, data < 0x80));
}

export function megaCart(banks: number): Scheme {
  return scheme(banks, 'write', atBoth, (latches, _, data) => setBank(latches, banks - 2, 2 * data, data < 0x80));
}

export const flashMegaCart: Scheme = {
  ...scheme(512, 'write', atBoth, (latches, low, data) => {
    if (low < 0x20) setBankOrOff(latches, 0x1fe, 2 * data, data !== 0xff);
  }),
  readBack: ({ bank, on }, low) => (low < 0x20 && on ? (bank >> 1) & 0xff : undefined),
};

export const megaMax = scheme(256, 'access', atBoth, (latches, low) =>
  setBankOrOff(latches, 0xfe, 2 * low, low < 0x80),
);

/** OSS: one 4K piece is fixed at $B000. `pieces` tells what $A000 shows, by the address bits in `mask`. */
function oss(fixed: number, mask: number, pieces: Readonly<Record<number, number>>): Scheme {
  const pages = ({ bank, extra }: Latches): Pages => {
    const piece: number | undefined = pieces[extra & mask];
    const first = 2 * (bank & ~1);
    if (piece === undefined) return NOTHING;
    return [UNMAPPED, UNMAPPED, piece === FLOATING ? FLOATING : first + piece, first + fixed];
  };
  return scheme(2, 'access', pages, (latches, low) => {
    latches.extra = (latches.extra & ~mask) | (low & mask);
  });
}

export const ossOneChip = oss(0, 9, { 0: 1, 1: 3, 9: 2 });
export const oss043M = oss(3, 15, [0, FLOATING, FLOATING, 2, 1, FLOATING, FLOATING, 2]);
export const oss034M = oss(3, 15, [0, FLOATING, FLOATING, 1, 2, FLOATING, FLOATING, 1]);

/** The halves of a 16K bank, switched apart by two bits of `extra`. */
function halves(showLow: number, hideHigh: number): Scheme['pages'] {
  return ({ bank, extra }) =>
    twoBanks(extra & showLow ? bank & ~1 : undefined, extra & hideHigh ? undefined : bank | 1);
}

const SIC_HALVES = 0x60;

export const sic: Scheme = {
  ...scheme(64, 'write', halves(0x20, 0x40), (latches, low, data) => {
    if (low >= 0x20) return;
    setBank(latches, 0x3e, 2 * data, latches.on);
    latches.extra = (latches.extra & ~SIC_HALVES) | (data & SIC_HALVES);
  }),
  readBack: ({ bank, extra }, low) => (low < 0x20 ? ((bank >> 1) & 0x1f) | (extra & SIC_HALVES) : undefined),
};

/**
 * Ram-Cart with its switch on "read" and its bank switches at 0. `bits` of the data make the 16K bank, lowest first.
 * Where bit 2 is not among them, it locks the register on the small boards.
 */
export function ramCart(banks: number, bits: readonly number[]): Scheme {
  const isSmall = banks <= 32;
  const locks = isSmall && !bits.includes(2);
  const select: Scheme['select'] = (latches, low, data) => {
    if (locks && latches.extra & 4) return;
    if (isSmall || low === 0) {
      const bank = bits.reduce((sum, bit, place) => sum | (((data >> bit) & 1) << place), 0);
      setBank(latches, 0x7e, 2 * bank);
      latches.extra = data;
    } else if (low === 1 && bits.length === 6) setBank(latches, ~0x7f, data << 7);
  };
  const readBack: Scheme['readBack'] = ({ bank, extra }, low) => (isSmall ? undefined : [extra, bank >> 7][low]);
  return { ...scheme(banks, 'write', halves(2, 1), select), readBack };
}

export const sidiCar: Scheme = {
  ...scheme(4, 'write', at8000, (latches, _, data) => {
    if (data < 0x80) setBank(latches, 3, data, (data & 0x10) !== 0);
  }),
  startsOff: true,
};

/** Touching $8FF6-$8FF9 or $9FF6-$9FF9 picks one of four pieces for that 4K window. */
export const bountyBob: Scheme = {
  ...scheme(5, 'none', ({ extra }) => [extra & 3, 4 + (extra >> 2), 8, 9]),
  selectInWindow(latches, address) {
    const piece = (address & 0xfff) - 0xff6;
    if (address >= 0xa000 || piece < 0 || piece > 3) return;
    latches.extra = address < 0x9000 ? (latches.extra & 12) | piece : (latches.extra & 3) | (piece << 2);
  },
};

/** The first write switches the window off; each write shows the next 256 bytes at $D5xx. */
export const ast: Scheme = {
  ...scheme(5, 'write', atA000, (latches) => {
    latches.on = false;
    latches.extra = (latches.extra + 1) & 0x7f;
  }),
  // The ROM itself follows the 8K that its wiring makes of the first 256 bytes.
  readBack: ({ extra }, low, rom) => rom(BANK_SIZE + (extra << 8) + low),
};
