// The!Cart: up to 128 MB of flash, RAM and an EEPROM behind the registers at $D5A0, and a mode that imitates a mapper.
import { noise } from '../../model/bytes.js';
import { createImage, type Image } from '../../model/image.js';
import { KB, MB } from '../../model/units.js';
import { OPEN_BUS, windowIndex, windowOf } from './banked-cartridge.js';
import type { AtariCartridge } from './cartridge.js';
import { Eeprom } from './eeprom.js';
import { FlashChip, theCartChip } from './flash-chip.js';
import { FLASH_MEGACART_MODE, theCartModes } from './modes.js';
import { CONTROL_PAGE, type Latches, NOTHING, type Pages, type Scheme } from './schemes.js';
import { BANK_SIZE, PAGE_SIZE, Ram, type Storage } from './storage.js';
import { FLEXI_MODE } from './types.js';

export const theCartSizes: readonly number[] = [32 * MB, 64 * MB, 128 * MB];
/** The flash's unit of erasing. */
export const BLOCK_SIZE = 128 * KB;
export const BANKS_PER_BLOCK = BLOCK_SIZE / BANK_SIZE;

export const theCartRegisters = {
  bankLow: 0xd5a0,
  bankHigh: 0xd5a1,
  enable: 0xd5a2,
  secondBankLow: 0xd5a3,
  secondBankHigh: 0xd5a4,
  secondEnable: 0xd5a5,
  mode: 0xd5a6,
  config: 0xd5a7,
  eeprom: 0xd5a8,
  lock: 0xd5af,
} as const;

/** Bits of the config register. Flexi mode's second window has the same two, two places up. */
const WRITABLE = 1;
const IS_RAM = 2;

export interface TheCartOptions {
  /** The old logic has no lock and no mode $25, and a bank write does not enable the window. */
  logic?: 'new' | 'old';
  /** 256 bytes; erased by default. 'absent' leaves $D5A8 reading $FF, as in atari800. */
  eeprom?: Uint8Array | 'absent';
}

function theCartRamSize(flashSize: number): number {
  return flashSize === 128 * MB ? 512 * KB : 128 * KB;
}

function uncleanRam(size: number): Ram {
  const bytes = noise(BANK_SIZE, 0xca27);
  const banks = Array.from({ length: size / BANK_SIZE }, (_, bank) => ({ offset: bank * BANK_SIZE, bytes }));
  return new Ram(createImage(size, banks));
}

export class TheCart implements AtariCartridge {
  windows: readonly (Uint8Array | undefined)[] = [];
  primary: Latches = { bank: 0, on: true, extra: 0 };
  secondary: Latches = { bank: 0, on: false, extra: 0 };
  mode = 1;
  config = 0;
  locked = false;
  flash: FlashChip;
  ram: Ram;
  eeprom: Eeprom | undefined;
  readonly logic: 'new' | 'old';
  private pages: Pages = NOTHING;

  constructor(image: Image, { logic = 'new', eeprom }: TheCartOptions = {}) {
    this.logic = logic;
    this.flash = new FlashChip(theCartChip(image.size), image);
    this.ram = uncleanRam(theCartRamSize(image.size));
    this.eeprom = eeprom === 'absent' ? undefined : new Eeprom(eeprom);
    this.remap();
  }

  get watchesReads(): boolean {
    return this.flash.answers;
  }

  /** The cartridge's own button. The computer's RESET key does not reach it. */
  pressButton(): void {
    this.primary = { bank: 0, on: true, extra: 0 };
    this.secondary = { bank: 0, on: false, extra: 0 };
    this.mode = 1;
    this.config = 0;
    this.locked = false;
    this.remap();
  }

  read(address: number, cycle: number): number {
    if (address < CONTROL_PAGE) {
      const index = windowIndex(address);
      const page = this.pages[index];
      return page < 0 ? OPEN_BUS : this.storageOf(index).read(page * PAGE_SIZE + (address % PAGE_SIZE), cycle);
    }
    if (this.isRegister(address)) return this.readRegister(address);
    const { scheme } = this;
    if (scheme?.trigger === 'access') this.write(address, OPEN_BUS, cycle);
    return scheme?.readBack?.(this.primary, address & 0xff, () => OPEN_BUS) ?? OPEN_BUS;
  }

  write(address: number, value: number, cycle: number): void {
    if (address < CONTROL_PAGE) {
      const index = windowIndex(address);
      const page = this.pages[index];
      if (page < 0 || !(this.configOf(index) & WRITABLE)) return;
      this.storageOf(index).write(page * PAGE_SIZE + (address % PAGE_SIZE), value, cycle);
    } else if (this.isRegister(address)) {
      this.writeRegister(address, value, cycle);
      // The EEPROM takes two writes for each bit, and none of them changes the map.
      if (address === theCartRegisters.eeprom) return;
    } else this.scheme?.select(this.primary, address & 0xff, value);
    this.remap();
  }

  clone(): TheCart {
    return Object.assign(Object.create(TheCart.prototype), this, {
      primary: { ...this.primary },
      secondary: { ...this.secondary },
      flash: this.flash.clone(),
      ram: this.ram.clone(),
      eeprom: this.eeprom?.clone(),
    });
  }

  private get scheme(): Scheme | undefined {
    return this.logic === 'old' && this.mode === FLASH_MEGACART_MODE ? undefined : theCartModes.get(this.mode);
  }

  private isRegister(address: number): boolean {
    const { bankLow, eeprom, lock } = theCartRegisters;
    return !this.locked && ((address >= bankLow && address <= eeprom) || address === lock);
  }

  private configOf(window: number): number {
    return this.mode === FLEXI_MODE && window < 2 ? this.config >> 2 : this.config;
  }

  private storageOf(window: number): Storage {
    return this.configOf(window) & IS_RAM ? this.ram : this.flash;
  }

  private readRegister(address: number): number {
    const three = ({ bank, on }: Latches): number[] => [bank & 0xff, bank >> 8, Number(on)];
    const values = [...three(this.primary), ...three(this.secondary), this.mode, this.config, this.eeprom?.read()];
    return values[address - theCartRegisters.bankLow] ?? OPEN_BUS;
  }

  private writeRegister(address: number, value: number, cycle: number): void {
    const registers = theCartRegisters;
    const latches = address < registers.secondBankLow ? this.primary : this.secondary;
    switch (address) {
      case registers.bankLow:
      case registers.secondBankLow:
        this.setBank(latches, (latches.bank & 0x3f00) | value);
        break;
      case registers.bankHigh:
      case registers.secondBankHigh:
        this.setBank(latches, (latches.bank & 0xff) | ((value & 0x3f) << 8));
        break;
      case registers.enable:
      case registers.secondEnable:
        latches.on = (value & 1) === 1;
        break;
      case registers.mode:
        this.mode = value & 0x3f;
        break;
      case registers.config:
        this.config = value & 0x0f;
        break;
      case registers.eeprom:
        this.eeprom?.write(value, cycle);
        break;
      case registers.lock:
        this.locked = this.logic === 'new';
    }
  }

  private setBank(latches: Latches, bank: number): void {
    latches.bank = bank;
    latches.on ||= this.logic === 'new';
  }

  private remap(): void {
    const { scheme, primary, secondary } = this;
    const pages = scheme && primary.on ? scheme.pages(primary) : NOTHING;
    const second = 2 * secondary.bank;
    this.pages = this.mode === FLEXI_MODE && secondary.on ? [second, second + 1, pages[2], pages[3]] : pages;
    this.windows = this.pages.map((page, index) => windowOf(this.storageOf(index), page));
  }
}
