// The!Cart's 25AA020A: 256 bytes behind SPI mode 0, top bit first.
// It takes a bit at each rising clock edge and shows the next at each falling one.
import { CYCLES_PER_SECOND } from './flash-chip.js';

const EEPROM_SIZE = 256;
const CLOCK = 0x01;
const DESELECT = 0x02;
const DATA = 0x80;
const WRITE = 2;
const READ = 3;
const DISABLE_WRITES = 4;
const STATUS = 5;
const ENABLE_WRITES = 6;
const PAGE_MASK = 0x0f;
const WRITE_CYCLES = 0.005 * CYCLES_PER_SECOND;

export class Eeprom {
  private lines = DESELECT;
  private output = DATA;
  private shifter = 0;
  private bitCount = 0;
  private reply = 0xff;
  /** The whole bytes since the chip was selected: command, address, data. */
  private received: readonly number[] = [];
  private writable = false;
  private busyUntil = 0;

  /** A write replaces `cells`, so clones can share them. */
  constructor(public cells: Uint8Array = new Uint8Array(EEPROM_SIZE).fill(0xff)) {}

  read(): number {
    return this.output | this.lines;
  }

  write(value: number, cycle: number): void {
    const changed = this.lines ^ value;
    this.lines = value & (CLOCK | DESELECT);
    if (changed & value & DESELECT) this.finishCommand(cycle);
    // A clock edge that comes together with the select does not count.
    if ((value | changed) & DESELECT || !(changed & CLOCK)) return;
    if (value & CLOCK) this.takeBit(value >> 7, cycle);
    else this.output = (this.reply << this.bitCount) & DATA;
  }

  clone(): Eeprom {
    return Object.assign(new Eeprom(this.cells), this);
  }

  private takeBit(bit: number, cycle: number): void {
    this.shifter = ((this.shifter << 1) | bit) & 0xff;
    this.bitCount = (this.bitCount + 1) & 7;
    if (this.bitCount > 0) return;
    const busy = cycle < this.busyUntil;
    if (this.received.length > 0) this.received = [...this.received, this.shifter];
    // Bit 3 of a command is an address bit that only larger chips use. A busy chip answers nothing but STATUS.
    else this.received = [busy && (this.shifter & ~8) !== STATUS ? 0 : this.shifter & ~8];
    const [command, address] = this.received;
    if (command === STATUS) this.reply = busy ? 3 : this.writable ? 2 : 0;
    if (command === READ && address !== undefined) this.reply = this.cells[(address + this.received.length - 2) & 0xff];
  }

  private finishCommand(cycle: number): void {
    const [command, address, ...data] = this.received;
    if (command === ENABLE_WRITES || command === DISABLE_WRITES) this.writable = command === ENABLE_WRITES;
    if (command === WRITE && this.writable && this.bitCount === 0 && data.length > 0) {
      this.cells = new Uint8Array(this.cells);
      for (const [index, byte] of data.entries()) {
        this.cells[(address & ~PAGE_MASK) | ((address + index) & PAGE_MASK)] = byte;
      }
      this.writable = false;
      this.busyUntil = cycle + WRITE_CYCLES;
    }
    this.received = [];
    this.bitCount = 0;
    this.reply = 0xff;
    this.output = DATA;
  }
}
