// A Z80 that shows every bus cycle to its machine, undocumented opcodes included. It starts as after a reset.
import { refreshAfter, type Z80Registers } from '../../formats/z80-registers.js';
import { A, ALTERNATE, B, D, F, H, IX, IY, type Z80Bus, Z80Core } from './core.js';
import { instructions } from './instructions.js';

export type { Z80Bus };

export interface Z80Options {
  /** Every bus cycle waits for the next multiple of four T-states, as on a CPC. */
  stretched?: boolean;
}

const pairPlaces = [
  ['bc', B],
  ['de', D],
  ['hl', H],
  ['ix', IX],
  ['iy', IY],
  ['bc2', B + ALTERNATE],
  ['de2', D + ALTERNATE],
  ['hl2', H + ALTERNATE],
] as const;

export class Z80 extends Z80Core {
  constructor(bus: Z80Bus, { stretched = false }: Z80Options = {}) {
    super(bus, stretched ? 3 : 0);
    this.regs.fill(0xff);
  }

  /** One instruction, one round of a repeating one, or one idle fetch while halted. */
  step(): void {
    const hl = this.pendingIndex || H;
    this.pendingIndex = 0;
    this.afterEi = false;
    const opcode = this.fetch();
    if (this.halted) this.pc = (this.pc - 1) & 0xffff;
    else instructions[opcode](this, opcode, hl);
  }

  /** While halted, passes the time up to `time` at once. The bus does not see these fetches. */
  idleUntil(time: number): void {
    if (!this.halted || time <= this.time) return;
    const fetches = Math.ceil((time - this.time) / 4);
    this.time += fetches * 4;
    this.r = refreshAfter(this.r, fetches);
  }

  /** Offers an interrupt between steps, and gives whether it was taken. IM 0 takes `data` as an RST. */
  interrupt(data: number = 0xff): boolean {
    if (!this.iff1 || this.afterEi || this.pendingIndex) return false;
    this.iff1 = this.iff2 = this.halted = false;
    // The acknowledge cycle samples WAIT two T-states later than a fetch.
    this.time += ((2 - this.time) & this.waitMask) + 6;
    this.refresh();
    this.call(this.im === 0 ? data & 0x38 : 0x38);
    if (this.im === 2) this.jump(this.readWord((this.i << 8) | data));
    return true;
  }

  /** While halted, PC is given as that of the HALT, so that the state can be resumed. */
  getRegisters(): Z80Registers {
    const { regs, sp, i, r, iff1, iff2, im } = this;
    const af = (regs[A] << 8) | regs[F];
    const af2 = (regs[A + ALTERNATE] << 8) | regs[F + ALTERNATE];
    const [bc, de, hl, ix, iy, bc2, de2, hl2] = pairPlaces.map(([, place]) => this.pair(place));
    const pc = this.halted ? (this.pc - 1) & 0xffff : this.pc;
    return { af, bc, de, hl, af2, bc2, de2, hl2, ix, iy, sp, pc, i, r, iff1, iff2, im };
  }

  setRegisters(registers: Z80Registers): void {
    const { af, af2, sp, pc, i, r, iff1, iff2, im } = registers;
    this.regs.set([af, af >> 8], F);
    this.regs.set([af2, af2 >> 8], F + ALTERNATE);
    for (const [name, place] of pairPlaces) this.setPair(place, registers[name]);
    Object.assign(this, { sp, pc, i, r, iff1, iff2, im, halted: false, afterEi: false, pendingIndex: 0 });
  }

  /** Takes on the whole state of another CPU, for cloning a machine. The bus stays. */
  copyFrom(other: Z80): void {
    const { pc, sp, i, r, im, iff1, iff2, memptr, halted, afterEi, pendingIndex, time } = other;
    this.regs.set(other.regs);
    Object.assign(this, { pc, sp, i, r, im, iff1, iff2, memptr, halted, afterEi, pendingIndex, time });
  }
}
