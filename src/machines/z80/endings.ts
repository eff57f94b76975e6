// The ways in which a Z80 program stops for good, the same on every machine that has one.
import { hex } from '../../model/units.js';
import type { Incident } from '../computer.js';
import type { Z80 } from './z80.js';

export interface Z80Ending {
  kind: 'halt' | 'restart' | 'slide' | 'endless-rst';
  /** A slide and an endless RST are crashes. A program may halt or restart on purpose. */
  crash: boolean;
  /** What it does, to follow "it": "halts at $8001 with interrupts off". */
  what: string;
}

export interface Z80Computer {
  readonly cpu: Z80;
  /** What the CPU would read now, with no side effect. */
  peek(address: number): number;
}

const [NOP, RST_0, RST_38] = [0x00, 0xc7, 0xff];
/** Programs use runs of NOP as delays and as padding before their code, but a longer one than this... */
const LONGEST_PADDING = 0x800;
/** ...is meant only if it ends in a RET or a JP. */
const WAYS_OUT = [0xc9, 0xc3];

function isEmptyFrom(computer: Z80Computer, address: number): boolean {
  const filler = computer.peek(address);
  if (filler !== NOP && filler !== RST_38) return false;
  let end = address;
  while (end <= 0xffff && computer.peek(end) === filler) end++;
  return end - address > LONGEST_PADDING && (end > 0xffff || !WAYS_OUT.includes(computer.peek(end)));
}

/** At an RST's address, or the start of a 256-byte page: every long slide passes one, so it is enough to look there. */
export function mayEndAt(pc: number): boolean {
  return (pc & 0xff) === 0 || (pc & ~0x38) === 0;
}

/**
 * Ask before each instruction; it keeps no state, and is cheap. `restarts` is asked when PC is 0, and says whether that
 * starts the machine afresh: it does not at power-on, nor where a program has its own code there.
 */
export function z80Ending(computer: Z80Computer, restarts: () => boolean): Z80Ending | undefined {
  const { cpu } = computer;
  const { pc } = cpu;
  if (cpu.halted) {
    if (cpu.iff1) return undefined;
    return { kind: 'halt', crash: false, what: `halts at ${hex((pc - 1) & 0xffff)} with interrupts off` };
  }
  if (!mayEndAt(pc)) return undefined;
  if (pc <= 0x38 && computer.peek(pc) === (RST_0 | pc)) {
    return { kind: 'endless-rst', crash: true, what: `crashes into an endless RST ${hex(pc, 2)}` };
  }
  if (pc === 0 && restarts()) return { kind: 'restart', crash: false, what: 'restarts the machine' };
  if (!isEmptyFrom(computer, pc)) return undefined;
  return { kind: 'slide', crash: true, what: `crashes, and slides through empty memory at ${hex(pc)}` };
}

export function incidentOf({ crash, what }: Z80Ending): Incident {
  return { kind: crash ? 'crash' : 'end', message: `it ${what}` };
}
