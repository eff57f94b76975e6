// Tells the paging that a program means from the paging that merely happens to it.
import type { Spectrum } from '../../machines/zx/spectrum.js';
import { type Kartusho, PAGING_ADDRESS } from '../../mappers/kartusho.js';
import type { Access } from '../../mappers/zx/cartridge.js';
import { hex } from '../../model/units.js';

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

/** Records every shift. Call `beforeInstruction` from the machine's run. */
export class PagingWatch {
  readonly shifts: Shift[] = [];
  /** The first shift that was an accident. */
  stray?: Shift;
  private pc = 0;
  private previousPc = 0;
  private sp = 0;

  constructor(private readonly spectrum: Spectrum<Kartusho>) {
    spectrum.cartridge.onPaging = (access, address) => {
      const shift = { access, address, pc: this.pc, accident: this.accident(access, address) };
      this.shifts.push(shift);
      if (shift.accident) this.stray ??= shift;
    };
  }

  beforeInstruction(): void {
    this.previousPc = this.pc;
    this.pc = this.spectrum.cpu.pc;
    this.sp = this.spectrum.cpu.sp;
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
