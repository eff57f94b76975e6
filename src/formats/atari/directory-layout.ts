// What the directory's reader and writer share. The numbers come from firmware/atari/menu/directory.inc.

import * as jatariCart from '../../firmware/generated/atari-menu-jataricart.js';
import * as theCart from '../../firmware/generated/atari-menu-thecart.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import type { EntryKind, Region } from '../../model/build.js';
import type { Settings } from '../../model/cart.js';
import type { Need } from '../../model/needs.js';
import type { Extras } from '../extras.js';
import type { MenuPicture } from './menu-picture.js';

/** MaxFlash counts as a J(atari)Cart. */
export type Board = 'thecart' | 'jataricart';

/** What the directory says of an entry, besides where it lies. Texts are in printable ASCII and the cart's `letters`. */
export interface Label {
  title: string;
  genre?: string;
  favorite?: boolean;
  needs?: Need[];
  extras?: Extras;
}

export interface Stretch {
  /** In bytes, from the start of the flash. */
  offset: number;
  length: number;
  crc: number;
}

export interface ProgramEntry extends Label, Stretch {
  kind: EntryKind;
  /** The code that the menu copies to $2000 and runs. */
  starter: Uint8Array;
}

/** It runs from the flash. All but `carType` are for The!Cart only. */
export interface CartridgeEntry extends Label, Stretch {
  kind: EntryKind;
  carType: number;
  /** False leaves the registers open. */
  lock?: boolean;
  /** What shows at $8000 in flexi mode: the cartridge's RAM, or a second ROM. */
  ram?: boolean;
  right?: Stretch & { carType: number };
}

export type DirectoryEntry = ProgramEntry | CartridgeEntry;

export interface Directory {
  board: Board;
  title: string;
  menu: Omit<Settings['menu'], 'picture'>;
  /** The accented letters, each at the index of its place in `LETTER_CODES`. A space is no letter. */
  letters?: string;
  picture?: MenuPicture;
  extras?: Extras;
  entries: DirectoryEntry[];
  userSpace?: number;
  /** The official menu's ROM. */
  expertMenu?: Uint8Array;
}

export const menuFirmware = { thecart: theCart, jataricart: jatariCart };
/** The constants that are the same on both boards, and those that only The!Cart has. */
export const layout = theCart.symbols;

export const SIGNATURE = 'cartbuild';
export const WINDOW = 0xa000;
export const VECTORS_SIZE = 6;
/** By the number in a record's flags. */
export const STORED_KINDS: readonly EntryKind[] = ['cartridge', 'executable', 'disk', 'basic', 'user-space'];
export const KIND_SHIFT = 4;
/** Bits of $D5A7: the second window is RAM, and writable. */
export const SECOND_WINDOW_RAM = 0x0c;

export const bankOf = (offset: number): number => Math.floor(offset / BANK_SIZE);

/** The places in the font for accented letters: those that hold nothing, then those of the copyright sign and ` { } ~. */
export const LETTER_CODES = [...Array.from({ length: 18 }, (_, index) => 0x4e + index), 0x7f, 0x60, 0x7b, 0x7d, 0x7e];
/** In the flags that open the record of the menu's look. */
export const LOOK_HAS_PICTURE = 0x01;

/** ANTIC's character codes. Small letters keep their ASCII codes. */
export function toScreenCodes(text: string, letters: string = ''): Uint8Array {
  const codes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    codes[at] = code < 0x60 ? code - 0x20 : code < 0x80 ? code : LETTER_CODES[letters.indexOf(text[at])];
  }
  return codes;
}

export function fromScreenCodes(codes: Uint8Array, letters: string = ''): string {
  const characterOf = (code: number): string =>
    (code >= 0x40 && letters[LETTER_CODES.indexOf(code)]?.trim()) ||
    String.fromCharCode(code < 0x40 ? code + 0x20 : code >= 0x60 && code < 0x7f ? code : 0x3f);
  return Array.from(codes, characterOf).join('');
}

/** In ascending order, with neighbours of one label joined. */
export function joinRegions(regions: readonly Region[]): Region[] {
  const joined: Region[] = [];
  for (const region of regions.toSorted((a, b) => a.offset - b.offset)) {
    const previous = joined.at(-1);
    if (previous?.label === region.label && previous.offset + previous.length === region.offset) {
      previous.length += region.length;
    } else if (region.length > 0) joined.push({ ...region });
  }
  return joined;
}
