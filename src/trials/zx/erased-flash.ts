// Erased flash reads $FF, which is RST $38. Where $0038 is erased too, that calls itself for ever.
import type { Incident } from '../../machines/computer.js';
import { INTERRUPT_HANDLER } from '../../machines/zx/basic-rom.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';

const RST_38 = 0xff;

export function runsErasedFlash(spectrum: Spectrum, pc: number): boolean {
  if (pc > INTERRUPT_HANDLER || spectrum.cpu.halted) return false;
  return spectrum.peek(pc) === RST_38 && spectrum.peek(INTERRUPT_HANDLER) === RST_38;
}

/** `howItGotThere` follows the message. */
export function crashInErasedFlash(page: number, howItGotThere?: string): Incident {
  return {
    kind: 'crash',
    message: `it runs into erased flash on page ${page}${howItGotThere ? `; ${howItGotThere}` : ''}`,
    hint: 'it starts at $0000 of page 0; page from RAM, with interrupts off, and give $0038 a handler',
  };
}
