// Turns rows of bit patterns into a table with one function for each opcode. Many small functions run much faster than
// a few large ones, since the engine compiles each with its bus cycles inside.
import type { Z80Core } from './core.js';

/** Runs once its opcode has been fetched. `hl` is the place of H, or of IX or IY after a prefix. */
export type Instruction = (cpu: Z80Core, opcode: number, hl: number) => void;

/** A pattern has the opcode's eight bits, with a letter for each that may be either. */
export type OpcodeRow = readonly [pattern: string, instruction: Instruction];

/** The first row that matches an opcode counts. One that matches no row does nothing, as on the chip. */
export function opcodeTable(rows: readonly OpcodeRow[]): Instruction[] {
  const table: Instruction[] = Array(256).fill(() => {});
  for (const [pattern, instruction] of rows.toReversed()) {
    const fixed = Number.parseInt(pattern.replace(/[a-z]/g, '0'), 2);
    const free = Number.parseInt(pattern.replace(/[a-z]/g, '1'), 2) ^ fixed;
    for (let bits = free; bits > 0; bits = (bits - 1) & free) table[fixed | bits] = instruction;
    table[fixed] = instruction;
  }
  return table;
}

/** Bits 3-5, which name a register, a condition or an operation. */
export function rowOf(opcode: number): number {
  return (opcode >> 3) & 7;
}
