// How an entry ends on a CPC, besides the ways of every Z80: it restarts the firmware, or goes back to whoever ran it.

import { RESET_CODE } from '../../formats/cpc/system-roms.js';
import type { Incident } from '../../machines/computer.js';
import type { Cpc } from '../../machines/cpc/cpc.js';
import type { AddressRange } from '../../machines/cpc/cpu.js';
import { textLines } from '../../machines/cpc/screen-text.js';
import { peekWord } from '../../machines/memory.js';
import { ascii } from '../../model/bytes.js';
import { hex } from '../../model/units.js';
import { LINE_EDITOR } from './boot.js';
import type { Trace } from './trace.js';

/** JR to itself. A binary returns to one, just above its return address, which leaves its picture standing. */
export const IDLE_LOOP = [0x18, 0xfe];
/** Every BASIC's prompt starts between these addresses, with LD SP,$C000. */
export const PROMPT_START: AddressRange = { first: 0xc058, last: 0xc070 };
const PROMPT_CODE = [0x31, 0x00, 0xc0];

/** The firmware's interrupt entry is a JP into its kernel. */
const [INTERRUPT_ENTRY, JP, KERNEL_PAGE] = [0x38, 0xc3, 0xb9];
const UPPER_ROM = 0xc000;
const TYPING_FRAMES = 50;
const LINE_EDITORS = Object.values(LINE_EDITOR);

/** Whether an instruction at `pc` may be an ending. Cheap enough to ask before each. */
export function mayBeEnding(pc: number, sp: number): boolean {
  return pc === 0 || pc === sp || (pc >= PROMPT_START.first && pc <= PROMPT_START.last);
}

/** Undefined where the program has typed ahead: some loaders restart BASIC, and feed it the next command. */
function atPrompt({ cpc, romBanks }: Trace): Incident | undefined {
  const os = romBanks.os === undefined ? cpc.roms.os : cpc.cartridge?.banks[romBanks.os];
  const later = cpc.clone();
  const { cpu } = later;
  later.release();
  if (!later.run(TYPING_FRAMES, () => LINE_EDITORS.includes(cpu.pc))) return undefined;
  const caller = peekWord(later, cpu.sp);
  if (later.run(TYPING_FRAMES, () => cpu.pc === caller && later.sourceAt(UPPER_ROM) !== 'ram')) return undefined;
  const shown = textLines(later, { os }).map(({ text }) => text.trim());
  const error = shown.findLast((text) => /^[A-Z][\w .,]+ in \d+$|not found$/.test(text));
  return { kind: 'end', message: error ? `it stops at a BASIC error: "${error}"` : "it returns to BASIC's prompt" };
}

/** JR or JP on a condition. */
export const isConditionalJump = (opcode: number): boolean => (opcode & 0xe7) === 0x20 || (opcode & 0xc7) === 0xc2;

/** A test that jumps to itself can never pass, unless an interrupt handler of the program's own breaks it off. */
function hangsInTest(cpc: Cpc): boolean {
  const { pc, iff1, im } = cpc.cpu;
  if (pc !== cpc.at || cpc.cycles === 0 || !isConditionalJump(cpc.peek(pc))) return false;
  const [jump, , page] = cpc.ram.subarray(INTERRUPT_ENTRY);
  return !iff1 || (im !== 2 && jump === JP && page === KERNEL_PAGE);
}

export function endingOf(trace: Trace): Incident | undefined {
  const { cpc } = trace;
  const { pc, sp } = cpc.cpu;
  const runs = (code: ArrayLike<number>): boolean =>
    Array.from(code).every((byte, at) => cpc.peek((pc + at) & 0xffff) === byte);
  if (pc === 0 && runs(ascii(RESET_CODE))) return { kind: 'end', message: 'it restarts the machine' };
  if (pc === sp && runs(IDLE_LOOP)) {
    const hint = 'it may be a routine for another program to call; if its picture is all you want, ignore this';
    return { kind: 'end', message: 'it returns, and leaves the machine idle', hint };
  }
  if (hangsInTest(cpc)) {
    const hint = 'a copy protection stops like this; try another copy of the program, or other `roms`';
    return { kind: 'end', message: `it hangs at ${hex(pc)}, after a test that has failed`, hint };
  }
  return pc >= PROMPT_START.first && trace.sourceAt(pc) === 'basic' && runs(PROMPT_CODE) ? atPrompt(trace) : undefined;
}
