// GTIA as the CPU sees it. What its registers do to the picture is in picture/. It reports no collisions.
import type { Inputs } from './keys.js';

export const GTIA_REGISTERS = 32;
const [TRIG0, TRIG1, TRIG2, TRIG3, PAL, CONSOL] = [0x10, 0x11, 0x12, 0x13, 0x14, 0x1f];

export interface GtiaLines {
  inputs: Inputs;
  trig3: number;
  pal: boolean;
}

export function readGtia(register: number, written: readonly number[], lines: GtiaLines): number {
  switch (register) {
    case TRIG0:
      return lines.inputs.fire ? 0 : 1;
    case TRIG1:
    case TRIG2:
      return 1;
    case TRIG3:
      return lines.trig3;
    case PAL:
      return lines.pal ? 0x01 : 0x0f;
    case CONSOL:
      // A 1 written to CONSOL pulls that line low.
      return (lines.inputs.console | 0x08) & ~written[CONSOL];
    default:
      return register < TRIG0 ? 0 : 0x0f;
  }
}
