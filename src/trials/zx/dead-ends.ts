// The states that only a reset ends.
import type { Spectrum } from '../../machines/zx/spectrum.js';
import { hex } from '../../model/units.js';

export const INTERRUPT_HANDLER = 0x38;
const RST_38 = 0xff;

/** Whether the CPU is in erased flash, where each $FF is a call to the $FF at $0038. */
export function runsInErasedFlash(spectrum: Spectrum): boolean {
  return spectrum.cpu.pc === INTERRUPT_HANDLER && spectrum.peek(INTERRUPT_HANDLER) === RST_38;
}

/** Says where, if the CPU waits for an interrupt that cannot come. */
export function haltedForGood({ cpu }: Spectrum): string | undefined {
  return cpu.halted && !cpu.iff1 ? `it halts at ${hex(cpu.getRegisters().pc)} with interrupts off` : undefined;
}
