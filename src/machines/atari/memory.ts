// The XL/XE memory map: cartridge over BASIC over RAM, and what PORTB switches. It knows nothing of $D000-$D7FF.
import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { PAGE_SIZE } from '../mos6502/cpu.js';
import { BASIC_START, OS_START, type SystemRoms } from './roms.js';

export { EXECUTED, READ, READ_FIRST, WRITTEN } from '../mos6502/usage.js';

/** By RAM size in K: the PORTB bits that choose a 16K bank, the lowest first. */
const BANK_BITS = { 64: [], 128: [2, 3], 320: [2, 3, 5, 6], 576: [2, 3, 5, 6, 1], 1088: [2, 3, 5, 6, 1, 7] };
export type RamSize = keyof typeof BANK_BITS;

const [OS_ON, BASIC_OFF, CPU_BANK_OFF, ANTIC_BANK_OFF, SELF_TEST_OFF] = [0x01, 0x02, 0x10, 0x20, 0x80];
const [BANK_PAGE, SELF_TEST_PAGE, CARTRIDGE_PAGE, BASIC_PAGE, OS_PAGE] = [4, 5, 8, BASIC_START >> 12, OS_START >> 12];
const PAGES = 16;
const PAGES_PER_BANK = 4;
/** The self test is the part of the OS ROM that the hardware registers hide. */
const SELF_TEST_OFFSET = 0x1000;
export const NOT_RAM = -1;

/** The 16K bank that shows at $4000 on a computer with so much RAM: 0 for the ordinary RAM, and from 1 on for the rest. */
export function bankAt(portb: number, size: RamSize): number {
  return portb & CPU_BANK_OFF || size === 64 ? 0 : 1 + bankNumber(portb, BANK_BITS[size]);
}

function bankNumber(portb: number, bits: readonly number[]): number {
  let bank = 0;
  for (let place = 0; place < bits.length; place++) bank |= ((portb >> bits[place]) & 1) << place;
  return bank;
}

export class Memory {
  /** What the CPU sees in each 4K page, the self test aside. */
  readonly visible: Uint8Array[] = [];
  /** Which 4K of `ram` that is, or NOT_RAM. */
  readonly ramPage: number[] = [];
  /** What the cartridge showed when the map was last made. */
  readonly windows: (Uint8Array | undefined)[] = [undefined, undefined, undefined, undefined];
  selfTestOn = false;
  basicOn = false;
  private anticBankPage = BANK_PAGE;
  private readonly ramPages: Uint8Array[] = [];

  constructor(
    readonly ram: Uint8Array,
    readonly roms: SystemRoms,
  ) {}

  get size(): RamSize {
    return (this.ram.length >> 10) as RamSize;
  }

  get osOn(): boolean {
    return this.ramPage[OS_PAGE] === NOT_RAM;
  }

  map(portb: number, cartridge: AtariCartridge | undefined): void {
    const bankBits: number[] = BANK_BITS[this.size];
    const bank = bankNumber(portb, bankBits);
    const bankPage = bankBits.length > 0 ? PAGES + bank * PAGES_PER_BANK : BANK_PAGE;
    const cpuBankPage = portb & CPU_BANK_OFF ? BANK_PAGE : bankPage;
    this.anticBankPage = portb & (bankBits.includes(5) ? CPU_BANK_OFF : ANTIC_BANK_OFF) ? BANK_PAGE : bankPage;
    // While a bank is in use, the bits that choose it lose their other job.
    const lines = portb & CPU_BANK_OFF ? portb : bankBits.reduce((all, bit) => all | (1 << bit), portb);
    this.selfTestOn = (lines & (OS_ON | SELF_TEST_OFF)) === OS_ON;
    this.basicOn = !(lines & BASIC_OFF);
    for (let page = 0; page < PAGES; page++) {
      const rom = page >= OS_PAGE && lines & OS_ON ? this.roms.osPages[page - OS_PAGE] : undefined;
      this.show(page, rom, page >> 2 === 1 ? cpuBankPage + page - BANK_PAGE : page);
    }
    this.mapCartridge(cartridge);
  }

  mapCartridge(cartridge: AtariCartridge | undefined): void {
    for (let page = CARTRIDGE_PAGE; page < OS_PAGE; page++) {
      const window = cartridge?.windows[page - CARTRIDGE_PAGE];
      const basic = this.basicOn && page >= BASIC_PAGE ? this.roms.basicPages[page - BASIC_PAGE] : undefined;
      this.windows[page - CARTRIDGE_PAGE] = window;
      this.show(page, window ?? basic, page);
    }
  }

  isCartridge(page: number): boolean {
    return page >= CARTRIDGE_PAGE && page < OS_PAGE && this.windows[page - CARTRIDGE_PAGE] !== undefined;
  }

  hasSelfTest(page: number): boolean {
    return this.selfTestOn && page === SELF_TEST_PAGE;
  }

  /** The index in `ram` of the byte that the CPU sees at an address, or NOT_RAM. */
  ramOffset(address: number): number {
    const page = this.ramPage[address >> 12];
    return page === NOT_RAM || this.isSelfTest(address) ? NOT_RAM : page * PAGE_SIZE + (address & 0xfff);
  }

  read(address: number): number {
    if (this.isSelfTest(address)) return this.roms.os[SELF_TEST_OFFSET + (address & 0x7ff)];
    return this.visible[address >> 12][address & 0xfff];
  }

  readForAntic(address: number): number {
    if (address >> 14 !== 1 || this.isSelfTest(address)) return this.read(address);
    return this.ram[this.anticBankPage * PAGE_SIZE + (address & 0x3fff)];
  }

  private isSelfTest(address: number): boolean {
    return this.selfTestOn && address >> 11 === SELF_TEST_PAGE * 2;
  }

  private show(page: number, rom: Uint8Array | undefined, ramPage: number): void {
    this.ramPages[ramPage] ??= this.ram.subarray(ramPage * PAGE_SIZE, (ramPage + 1) * PAGE_SIZE);
    this.visible[page] = rom ?? this.ramPages[ramPage];
    this.ramPage[page] = rom ? NOT_RAM : ramPage;
  }
}
