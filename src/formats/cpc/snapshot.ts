// A CPC at one instant: what an SNA file, the emulated machine and a cartridge's record have in common.
import { KB } from '../../model/units.js';
import type { Z80Registers } from '../z80-registers.js';

/** In the order of the SNA format's numbers. */
export const cpcModels = ['464', '664', '6128', 'unknown', '6128 Plus', '464 Plus', 'GX4000'] as const;
export type CpcModel = (typeof cpcModels)[number];

/** The RAM that every model has, and that the video circuit reads. */
export const BASE_RAM = 64 * KB;
export const FULL_RAM = 128 * KB;
/** The palette's entry after the 16 pens. */
export const BORDER = 16;

/** The registers of the chips around the CPU. */
export interface CpcChips {
  /** Hardware colours, 0 to 31, of 16 pens and the border. */
  palette: Uint8Array;
  pen: number;
  /** Screen mode in bits 0-1; bit 2 turns the lower ROM off, and bit 3 the upper. */
  rmr: number;
  /** The arrangement in bits 0-2, and which 64K of an expansion in bits 3-5. */
  ramConfig: number;
  upperRom: number;
  /** R0 to R15. */
  crtc: Uint8Array;
  crtcSelected: number;
  ppiA: number;
  ppiC: number;
  ppiControl: number;
  /** R0 to R15. */
  psg: Uint8Array;
  psgSelected: number;
}

export interface CpcSnapshot {
  model: CpcModel;
  registers: Z80Registers;
  chips: CpcChips;
  /** 64K or 128K, as blocks of 16K in their own order, whatever the configuration. */
  ram: Uint8Array;
}

/** Port A drives the PSG, port B is read, port C is written. */
export const PPI_STANDARD = 0x82;

export function blankChips(): CpcChips {
  return {
    palette: new Uint8Array(BORDER + 1),
    pen: 0,
    rmr: 0,
    ramConfig: 0,
    upperRom: 0,
    crtc: new Uint8Array(16),
    crtcSelected: 0,
    psg: new Uint8Array(16),
    psgSelected: 0,
    ppiA: 0,
    ppiC: 0,
    ppiControl: PPI_STANDARD,
  };
}

export function copyChips(chips: CpcChips): CpcChips {
  const [palette, crtc, psg] = [chips.palette, chips.crtc, chips.psg].map((bytes) => new Uint8Array(bytes));
  return { ...chips, palette, crtc, psg };
}
