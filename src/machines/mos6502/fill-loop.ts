// Clearing memory is most of a cold start, and a large cartridge is started cold thousands of times. So the usual loop
// for it, a row of `STA address,X` and then `INX` and `BNE`, is done in one go where nothing could tell the difference.
import type { Mos6502 } from './cpu.js';

export const STA_ABSOLUTE_X = 0x9d;
const [INX, BNE] = [0xe8, 0xd0];
const STORE_SIZE = 3;
const [STORE_CYCLES, INX_CYCLES, BRANCH_CYCLES] = [5, 2, 3];
/** The pass with this X runs as usual, and so leaves the flags and the map of visited code as they must be. */
const LAST_PASS = 255;
/** It is tried where X has none of these bits, since something may still be due as the loop begins. */
export const BETWEEN_TRIES = 0x0f;

/** The addresses of the stores, if such a loop starts at `start` in this page of code. */
function storesAt(code: Uint8Array, start: number): number[] | undefined {
  const bases: number[] = [];
  let at = start;
  for (; code[at] === STA_ABSOLUTE_X; at += STORE_SIZE) bases.push(code[at + 1] | (code[at + 2] << 8));
  return code[at] === INX && code[at + 1] === BNE && code[at + 2] - 0x100 === start - (at + 3) ? bases : undefined;
}

/** For a CPU that is about to run `STA address,X`, and that nothing will disturb for `cycles`. */
export function skipFillLoop(cpu: Mos6502, code: Uint8Array, marks: Uint8Array, cycles: number): void {
  const { pc, x, readPages, writePages } = cpu;
  const bases = storesAt(code, pc & 0xfff);
  if (!bases) return;
  const end = pc + bases.length * STORE_SIZE + 3;
  const pass = bases.length * STORE_CYCLES + INX_CYCLES + BRANCH_CYCLES + ((pc ^ end) > 0xff ? 1 : 0);
  const isPlain = (base: number): boolean =>
    (base & 0xfff) <= 0xf00 && !!readPages[base >> 12] && !!writePages[base >> 12] && (base >= end || base + 0xff < pc);
  if ((LAST_PASS + 1 - x) * pass > cycles || !bases.every(isPlain) || marks.subarray(pc, end).some(Boolean)) return;
  for (const base of bases) writePages[base >> 12]?.fill(cpu.a, (base & 0xfff) + x, (base & 0xfff) + LAST_PASS);
  cpu.x = cpu.result = LAST_PASS;
  cpu.cycles += (LAST_PASS - x) * pass;
  cpu.disturb();
}
