// Why a run cannot go on: the program broke a rule of the hardware, or went beyond what this machine models.

import { osEntryPoints, osSymbols } from '../../firmware/atari/os/rom.js';
import { hex } from '../../model/units.js';
import type { Incident } from '../computer.js';
import type { Board } from './board.js';
import { NOT_RAM } from './memory.js';
import { BASIC_START, OS_START } from './roms.js';

export interface Stop extends Incident {
  cause: 'jam' | 'empty-memory' | 'breaks' | 'interlock' | 'inner-os' | 'needs-basic';
  address: number;
}

/** Whether a real Atari would stop there too. Of the other stops we cannot tell. */
export function isCrash(stop: Incident | undefined): boolean {
  return stop?.kind === 'jam' || stop?.kind === 'crash';
}

const INTERRUPTS_OFF = 0x04;
const FINGERPRINT_SIZE = 8;

/** Whether the OS's own bytes are at an address: in ROM, or in a copy that a program made in RAM. */
export function showsOs({ memory }: Board, address: number): boolean {
  if (address < OS_START) return false;
  for (let at = address; at < Math.min(address + FINGERPRINT_SIZE, 0x10000); at++) {
    if (memory.read(at) !== memory.roms.os[at - OS_START]) return false;
  }
  return true;
}

function showsBasicStandIn({ memory }: Board, address: number): boolean {
  const isRom = memory.ramOffset(address) === NOT_RAM && !memory.isCartridge(address >> 12);
  return !memory.roms.hasBasic && address >= BASIC_START && address < OS_START && isRom;
}

export function runsOsCode(board: Board): boolean {
  return showsOs(board, board.cpu.instructionAddress);
}

function unpublished(address: number, what: string): Stop {
  const message = `${what} ${hex(address)} in the OS, which is not a published entry point`;
  return { kind: 'beyond-model', cause: 'inner-os', address, message, hint: 'give your own OS as roms.os to judge it' };
}

function needsBasic(address: number): Stop {
  const message = 'the computer starts its built-in BASIC';
  return { kind: 'want', cause: 'needs-basic', address, message, hint: 'give that ROM as roms.basic to go further' };
}

/** For a jump to $C000 or above. Between its published entry points, our OS is nothing like Atari's. */
export function checkOsEntry(board: Board, target: number): Stop | undefined {
  if (!board.memory.roms.ownOs || osEntryPoints().has(target) || !showsOs(board, target)) return undefined;
  if (target >> 11 === 0xd000 >> 11) return undefined; // some cartridges show code at $D5xx
  return unpublished(target, `the code at ${hex(board.cpu.instructionAddress)} calls`);
}

export function explainJam(board: Board): Stop {
  const { cpu, memory } = board;
  const address = cpu.pc;
  const inSelfTest = memory.hasSelfTest(address >> 12) && memory.ramOffset(address) === NOT_RAM;
  if (memory.roms.ownOs && (inSelfTest || showsOs(board, address))) return unpublished(address, 'the program reaches');
  if (showsBasicStandIn(board, address)) return needsBasic(address);
  const message = `the CPU jams on opcode ${hex(board.peek(address), 2)} at ${hex(address)}`;
  return { kind: 'jam', cause: 'jam', address, message };
}

/** The XL OS hangs when TRIG3 differs from GINTLK in a vertical blank that is not critical. Other OSes forget to. */
function checkInterlock(board: Board): Stop | undefined {
  const { cpu, memory, trig3 } = board;
  const stacked = (depth: number): number => memory.read(0x100 | ((cpu.s + depth) & 0xff)); // Y, X, A, P, PC
  const expected = memory.read(osSymbols.GINTLK);
  if (trig3 === expected || memory.read(osSymbols.CRITIC) !== 0 || stacked(4) & INTERRUPTS_OFF) return undefined;
  if (!showsOs(board, cpu.pc)) return undefined;
  const address = stacked(5) | (stacked(6) << 8);
  const message =
    `the OS hangs on its cartridge interlock: the cartridge is ${trig3 ? 'on' : 'off'} (TRIG3 is ${trig3}) ` +
    `but GINTLK is ${expected} when a vertical blank interrupts ${hex(address)}`;
  return { kind: 'crash', cause: 'interlock', address, message };
}

/** Where `checkAddress` has to be asked before the instruction runs. */
export function checkedAddresses({ memory: { roms } }: Board): number[] {
  return [roms.verticalBlank, BASIC_START];
}

export function checkAddress(board: Board): Stop | undefined {
  const { pc } = board.cpu;
  if (pc === board.memory.roms.verticalBlank) return checkInterlock(board);
  return pc === BASIC_START && showsBasicStandIn(board, pc) ? needsBasic(pc) : undefined;
}
