// What Sinclair's 48 BASIC and OpenSE have in common: some entry points and system variables.

import { hex } from '../../model/units.js';
import { type Memory, peekWord } from '../memory.js';

export const INTERRUPT_HANDLER = 0x38;
/** Where the interpreter gets the present character of its line. */
export const GET_CHARACTER = 0x18;
/** LD-BYTES, where it starts to wait for the tape, and the RET that ends it. */
const LOADER = 0x0556;
export const LOADER_WAITS = 0x056b;
export const LOADER_RETURNS = 0x05e2;
/** Where code that USR has called returns to. */
export const USR_RETURNS = 0x2d2b;

export const SYSTEM = {
  LAST_K: 0x5c08,
  ERR_NR: 0x5c3a,
  FLAGS: 0x5c3b,
  PPC: 0x5c45,
  SUBPPC: 0x5c47,
  VARS: 0x5c4b,
  PROG: 0x5c53,
  CH_ADD: 0x5c5d,
} as const;

/** The main loop runs a line by this call, somewhere in a stretch that differs from one ROM to the other. */
const RUN_LINE = [0xcd, 0x8a, 0x1b];
const MAIN_LOOP = { from: 0x12f0, to: 0x1310 };
/** PPC has a number above this for a line that was typed in. */
const LAST_LINE = 9999;

/** Whether there are lines of BASIC in RAM. */
export function hasProgram(memory: Memory): boolean {
  return peekWord(memory, SYSTEM.VARS) > peekWord(memory, SYSTEM.PROG);
}

/** At a report: whether it is "OK" for the line that was typed, as after loading a program that does not start itself. */
export function isIdleAfterLoad(memory: Memory): boolean {
  return memory.peek(SYSTEM.ERR_NR) === 0xff && peekWord(memory, SYSTEM.PPC) > LAST_LINE;
}

/** At a report: whether it is C, "Nonsense in BASIC". */
export const isNonsense = (memory: Memory): boolean => memory.peek(SYSTEM.ERR_NR) === 0x0b;

/** Where BASIC arrives when a program has ended or met an error, and prints its report. */
export function reportAddress(memory: Memory): number | undefined {
  for (let at = MAIN_LOOP.from; at < MAIN_LOOP.to; at++) {
    if (RUN_LINE.every((byte, index) => memory.peek(at + index) === byte)) return at + RUN_LINE.length;
  }
  return undefined;
}

export const RETURNS_TO_BASIC = 'it ends, and returns to BASIC';

/** What that report will say, as a clause. */
export function readReport(memory: Memory): string {
  const code = (memory.peek(SYSTEM.ERR_NR) + 1) & 0xff;
  if (code === 0) return RETURNS_TO_BASIC;
  const name = code < 36 ? code.toString(36).toUpperCase() : hex(code, 2);
  const line = peekWord(memory, SYSTEM.PPC);
  return `it stops with BASIC's error ${name}${line <= LAST_LINE ? ` in line ${line}:${memory.peek(SYSTEM.SUBPPC)}` : ''}`;
}

/** Whether code here is on its way to wait for a tape: LD-BYTES up to that, or the routines after it that time an edge. */
export function isInLoader(address: number): boolean {
  const EDGES_END = 0x0604;
  return (address >= LOADER && address <= LOADER_WAITS) || (address > LOADER_RETURNS && address <= EDGES_END);
}
