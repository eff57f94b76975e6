// Tells the paging that a program means from the paging that merely happens to it.

import type { Incident } from '../../machines/computer.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import { type Kartusho, PAGING_ADDRESS } from '../../mappers/kartusho.js';
import type { Access } from '../../mappers/zx/cartridge.js';
import { hex } from '../../model/units.js';
import { crashInErasedFlash, runsErasedFlash } from '../../trials/zx/erased-flash.js';
import type { Watch } from '../../trials/zx/probe.js';

export interface Shift {
  access: Access;
  address: number;
  /** Of the instruction. */
  pc: number;
  /** Why it is taken for an accident. */
  accident?: string;
}

/** LDIR, CPIR, INIR, OTIR and their kin, as two opcode fetches. */
const isBlockInstruction = (opcodes: number): boolean => (opcodes & 0xffe4) === 0xeda0;

/** Whether an instruction, of up to four bytes, that starts here can reach the paging addresses. */
const isAtPageEnd = (pc: number): boolean => pc >= PAGING_ADDRESS - 4 && pc < PAGING_ADDRESS;

/** Enough to tell two runs apart, and a bound on the memory of one that pages without end. */
const SHIFTS_KEPT = 100_000;

/** Records a Kartusho's shifts, and stops a program at the first accident. */
export class PagingWatch implements Watch {
  readonly ownsRom = true;
  shifts: Shift[] = [];
  /** The first shift that was an accident. */
  private stray?: Shift;
  private pc = 0;
  private previousPc = 0;
  private sp = 0;

  constructor(private readonly spectrum: Spectrum<Kartusho>) {
    spectrum.cartridge.onPaging = (access, address) => {
      const shift = { access, address, pc: this.pc, accident: this.accident(access, address) };
      if (this.shifts.length < SHIFTS_KEPT) this.shifts.push(shift);
      if (shift.accident) this.stray ??= shift;
    };
  }

  cloneFor(spectrum: Spectrum<Kartusho>): PagingWatch {
    const { stray, pc, previousPc, sp } = this;
    return Object.assign(new PagingWatch(spectrum), { shifts: [...this.shifts], stray, pc, previousPc, sp });
  }

  /** Other pages may have anything at 0. */
  restarts(): boolean {
    return this.spectrum.cartridge.page === 0;
  }

  beforeInstruction(pc: number): Incident | undefined {
    const { spectrum, stray } = this;
    this.previousPc = this.pc;
    this.pc = pc;
    this.sp = spectrum.cpu.sp;
    if (stray) {
      const hint = 'every access to $3FFC-$3FFF pages until one to $3FFE or $3FFF locks the cartridge';
      return { kind: 'departure', message: `it pages by accident: ${describeShift(stray)}`, hint };
    }
    if (!runsErasedFlash(spectrum, pc)) return undefined;
    const last = this.shifts.at(-1);
    return crashInErasedFlash(spectrum.cartridge.page, last && describeShift(last));
  }

  private accident(access: Access, address: number): string | undefined {
    const { cpu, opcodes } = this.spectrum;
    if (access === 'refresh') return 'a refresh cycle, since I is $3F and R has bit 7 set';
    const runsOver = isAtPageEnd(this.pc) || (access === 'fetch' && isAtPageEnd(this.previousPc));
    if (runsOver && address === PAGING_ADDRESS) return 'code that runs on past $3FFB';
    if (access === 'fetch') return undefined;
    if (cpu.sp !== this.sp) {
      const onStack = Math.abs(address - this.sp) <= 2;
      return onStack ? `the stack, since SP is ${hex(this.sp)}` : 'the IM 2 vector, since I is $3F';
    }
    return isBlockInstruction(opcodes) ? 'a block copy or search that runs past $3FFB' : undefined;
  }
}

export function describeShift({ access, address, pc, accident }: Shift): string {
  return `at ${hex(pc)}, ${hex(address)} is touched by ${accident ?? `a ${access}`}`;
}
