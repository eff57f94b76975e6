// What the CPU reads in each 16K quarter of memory: RAM, the computer's own ROMs, or the banks of a CPR.
import { type Asic, lowerRomBank, lowerRomQuarter } from './asic.js';
import { BANK_SIZE, banksFor, MAX_BANKS, MAX_SIZE } from './banks.js';

export type SystemRom = 'os' | 'basic' | 'amsdos';
/** A number is a bank of the cartridge; 'asic' is the Plus's page of registers. */
export type Source = number | SystemRom | 'ram' | 'asic';

/** All the computer's state that paging depends on. */
export interface Paging {
  chips: { rmr: number; upperRom: number };
  asic: Asic;
}

export const RMR = { mark: 0x80, mode: 0x03, lowerOff: 0x04, upperOff: 0x08, clearInterrupt: 0x10 };
/** Plus a bank, as a ROM number: shows that bank of a CPR. */
export const CARTRIDGE_ROM = 0x80;
export const DISC_ROM = 7;
/** The banks of a CPR that stand in for a classic machine's ROMs. */
export const SYSTEM_BANKS: Record<SystemRom, number> = { os: 0, basic: 1, amsdos: 3 };

/** The RAM block in each quarter, by configuration. */
const RAM_BLOCKS = ['0123', '0127', '4567', '0327', '0423', '0523', '0623', '0723'].map((row) =>
  Array.from(row, Number),
);

/** The index into RAM that an address reaches, on a machine of 128K. */
export function ramIndex(ramConfig: number, address: number): number {
  return RAM_BLOCKS[ramConfig & 7][address >> 14] * BANK_SIZE + (address % BANK_SIZE);
}

const showsLower = (rmr: number): boolean => !(rmr & RMR.lowerOff);
const showsUpper = (rmr: number): boolean => !(rmr & RMR.upperOff);
const upperSystemRom = (upperRom: number): SystemRom => (upperRom === DISC_ROM ? 'amsdos' : 'basic');

/** Whether an address reads as ROM, with the ROMs in their usual places. */
export function isUnderRom(rmr: number, address: number): boolean {
  return (address >> 14 === 0 && showsLower(rmr)) || (address >> 14 === 3 && showsUpper(rmr));
}

/** With no cartridge. */
export function ownRoms(quarter: number, { chips }: Paging): Source {
  if (!isUnderRom(chips.rmr, quarter * BANK_SIZE)) return 'ram';
  return quarter === 0 ? 'os' : upperSystemRom(chips.upperRom);
}

/** With a CPR, which takes the place of all ROMs. */
export function cartridgeRoms(quarter: number, { chips: { rmr, upperRom }, asic }: Paging): Source {
  if (quarter === lowerRomQuarter(asic) && showsLower(rmr)) return lowerRomBank(asic);
  if (quarter !== 3 || !showsUpper(rmr)) return 'ram';
  return upperRom & CARTRIDGE_ROM ? upperRom % MAX_BANKS : SYSTEM_BANKS[upperSystemRom(upperRom)];
}

/** The two cartridges that images are built for. */
export type CpcBoard = 'plus' | 'dandanator';

/** What `size` may be: the EPROMs that a CPR board takes, and the Dandanator's one chip. */
export const cpcSizes: Record<CpcBoard, readonly number[]> = {
  plus: [1, 2, 4, 8, 16, 32].map((banks) => banks * BANK_SIZE),
  dandanator: [MAX_SIZE],
};

/** Unless `size` is given, a CPR is only as long as its content needs. */
export function imageSize(board: CpcBoard, contentEnd: number, size?: number): number {
  return size ?? (board === 'plus' ? Math.max(banksFor(contentEnd), 1) * BANK_SIZE : MAX_SIZE);
}
