// Flash chips as the bus sees them: command sequences, identification, and status while they work.
// Programming only clears bits; erasing sets a whole sector to $FF.
import type { Image } from '../../model/image.js';
import { KB, MB } from '../../model/units.js';
import { ERASED, Ram, type Storage } from './storage.js';

export const CYCLES_PER_SECOND = 1_773_447;

export interface ChipType {
  name: string;
  size: number;
  sectorSize: number;
  /** What it answers while identifying, by the low byte of the address. */
  ids: Readonly<Record<number, number>>;
  /** The address lines that it decodes, and where $AA and $55 go. Absent for the 28SF040, which has its own scheme. */
  unlock?: { mask: number; first: number; second: number };
  hasWriteBuffer?: boolean;
  seconds: { byte: number; sector: number; chip: number };
}

const unlockOn = (mask: number): ChipType['unlock'] => ({ mask, first: 0x5555 & mask, second: 0x2aaa & mask });

function sst39(name: string, size: number, device: number): ChipType {
  const seconds = { byte: 20e-6, sector: 0.025, chip: 0.1 };
  return { name, size, sectorSize: 4 * KB, ids: [0xbf, device], unlock: unlockOn(0x7fff), seconds };
}

function amd29(name: string, size: number, ids: number[], addressMask: number): ChipType {
  const seconds = { byte: 20e-6, sector: 1, chip: 10 };
  return { name, size, sectorSize: size / 8, ids, unlock: unlockOn(addressMask), seconds };
}

/** The chips that fit the sockets of J(atari)Cart and MaxFlash. */
export const socketChips = {
  '39sf010': sst39('SST39SF010', 128 * KB, 0xb5),
  '39sf020': sst39('SST39SF020', 256 * KB, 0xb6),
  '39sf040': sst39('SST39SF040', 512 * KB, 0xb7),
  '29f010': amd29('Am29F010', 128 * KB, [0x01, 0x20], 0x7fff),
  m29f010b: amd29('M29F010B', 128 * KB, [0x20, 0x20], 0x7ff),
  '29f040': amd29('Am29F040', 512 * KB, [0x01, 0xa4], 0x7fff),
  '29f040b': amd29('Am29F040B', 512 * KB, [0x01, 0xa4], 0x7ff),
  m29f040b: amd29('M29F040B', 512 * KB, [0x20, 0xe2], 0x7ff),
  mx29f040: amd29('MX29F040', 512 * KB, [0xc2, 0xa4], 0x7ff),
  hy29f040a: amd29('HY29F040A', 512 * KB, [0xad, 0xa4], 0x7ff),
  a29040: amd29('A29040', 512 * KB, [0x37, 0x86], 0x7ff),
  bm29f040: amd29('BM29F040', 512 * KB, [0xad, 0x40], 0x7fff),
  '28sf040': {
    name: 'SST28SF040',
    size: 512 * KB,
    sectorSize: 256,
    ids: [0xbf, 0x04],
    seconds: { byte: 40e-6, sector: 0.004, chip: 0.02 },
  },
} satisfies Record<string, ChipType>;

/** The!Cart's S29GL, in byte mode. */
export function theCartChip(size: number): ChipType {
  const density = size === 128 * MB ? 0x28 : size === 64 * MB ? 0x23 : 0x22;
  return {
    name: 'S29GL',
    size,
    sectorSize: 128 * KB,
    ids: { 0: 0x01, 2: 0x7e, 28: density, 30: 0x01 },
    unlock: { mask: 0xfff, first: 0xaaa, second: 0x555 },
    hasWriteBuffer: true,
    seconds: { byte: 60e-6, sector: 0.5, chip: 10 },
  };
}

/** Six reads, then a seventh that lifts or restores the 28SF040's write protection. */
const SST28_READS = [0x1823, 0x1820, 0x1822, 0x0418, 0x041b, 0x0419];
const SST28_UNPROTECT = 0x041a;
const SST28_PROTECT = 0x040a;

type Step =
  | 'idle'
  | 'unlocking'
  | 'unlocked'
  | 'program'
  | 'buffer count'
  | 'buffer data'
  | 'buffer confirm'
  | 'erase'
  | 'erase unlocking'
  | 'erase unlocked'
  | 'erase sector'
  | 'erase chip';

export class FlashChip implements Storage {
  /** How many bytes have been programmed, and how many erase commands carried out. */
  programmed = 0;
  erases = 0;
  /** The 28SF040's software protection, which is on at power-up. */
  guarded = true;
  private cells: Ram;
  private step: Step = 'idle';
  private identifying = false;
  private busyUntil = 0;
  private status = 0;
  private buffer: readonly (readonly [address: number, value: number])[] = [];
  private bufferSize = 0;
  private readsMatched = 0;

  constructor(
    readonly type: ChipType,
    content: Image,
  ) {
    this.cells = new Ram(content);
  }

  get answers(): boolean {
    return this.identifying || this.busyUntil > 0 || !this.type.unlock;
  }

  page(number: number): Uint8Array {
    return this.cells.page(number);
  }

  read(address: number, cycle: number): number {
    if (this.isBusy(cycle)) {
      this.status ^= 0x40;
      return this.status;
    }
    if (!this.type.unlock) this.watchProtectionReads(address & 0x1fff);
    return this.identifying ? (this.type.ids[address & 0xff] ?? 0) : this.cells.read(address);
  }

  write(address: number, value: number, cycle: number): void {
    if (this.isBusy(cycle)) return;
    const { unlock } = this.type;
    this.step = unlock ? this.jedecCommand(address, value, cycle, unlock) : this.sst28Command(address, value, cycle);
  }

  clone(): FlashChip {
    return Object.assign(Object.create(FlashChip.prototype), this, { cells: this.cells.clone() });
  }

  private isBusy(cycle: number): boolean {
    if (cycle >= this.busyUntil) this.busyUntil = 0;
    return this.busyUntil > 0;
  }

  private work(seconds: number, target: number, cycle: number): void {
    this.busyUntil = cycle + seconds * CYCLES_PER_SECOND;
    this.status = ~target & 0x80;
  }

  private program(address: number, value: number, cycle: number): void {
    this.cells.write(address, this.cells.read(address) & value);
    this.programmed++;
    this.work(this.type.seconds.byte, value, cycle);
  }

  private erase(unit: 'sector' | 'chip', address: number, cycle: number): void {
    const size = unit === 'chip' ? this.type.size : this.type.sectorSize;
    this.cells.fill(address & -size, size, ERASED);
    this.erases++;
    this.work(this.type.seconds[unit], ERASED, cycle);
  }

  private jedecCommand(address: number, value: number, cycle: number, unlock: NonNullable<ChipType['unlock']>): Step {
    const atFirst = (address & unlock.mask) === unlock.first;
    const opens = atFirst && value === 0xaa;
    const confirms = (address & unlock.mask) === unlock.second && value === 0x55;
    switch (this.step) {
      case 'program':
        this.program(address, value, cycle);
        return 'idle';
      case 'buffer count':
        this.buffer = [];
        this.bufferSize = value + 1;
        return 'buffer data';
      case 'buffer data':
        this.buffer = [...this.buffer, [address, value]];
        return this.buffer.length < this.bufferSize ? 'buffer data' : 'buffer confirm';
      case 'buffer confirm':
        if (value === 0x29) for (const [at, byte] of this.buffer) this.program(at, byte, cycle);
        return 'idle';
      case 'idle':
        if (opens) return 'unlocking';
        break;
      case 'unlocking':
        if (confirms) return 'unlocked';
        break;
      case 'unlocked':
        if (atFirst && value === 0xa0) return 'program';
        if (atFirst && value === 0x80) return 'erase';
        if (value === 0x25 && this.type.hasWriteBuffer) return 'buffer count';
        if (atFirst && value === 0x90) this.identifying = true;
        break;
      case 'erase':
        if (opens) return 'erase unlocking';
        break;
      case 'erase unlocking':
        if (confirms) return 'erase unlocked';
        break;
      case 'erase unlocked':
        if (value === 0x30) this.erase('sector', address, cycle);
        if (atFirst && value === 0x10) this.erase('chip', address, cycle);
        break;
    }
    if (value === 0xf0) this.identifying = false;
    return 'idle';
  }

  private sst28Command(address: number, value: number, cycle: number): Step {
    this.readsMatched = 0;
    if (this.step === 'idle') {
      this.identifying = value === 0x90;
      return value === 0x10 ? 'program' : value === 0x20 ? 'erase sector' : value === 0x30 ? 'erase chip' : 'idle';
    }
    if (this.guarded || value === 0xff) return 'idle';
    if (this.step === 'program') this.program(address, value, cycle);
    if (this.step === 'erase sector' && value === 0xd0) this.erase('sector', address, cycle);
    if (this.step === 'erase chip' && value === 0x30) this.erase('chip', address, cycle);
    return 'idle';
  }

  private watchProtectionReads(offset: number): void {
    if (this.readsMatched === SST28_READS.length && (offset === SST28_UNPROTECT || offset === SST28_PROTECT)) {
      this.guarded = offset === SST28_PROTECT;
    }
    if (offset === SST28_READS[this.readsMatched]) this.readsMatched++;
    else this.readsMatched = offset === SST28_READS[0] ? 1 : 0;
  }
}
