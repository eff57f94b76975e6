// A snapshot as a cartridge holds it: its RAM as data in the later pages, and the rest as a state in page 0.
import { symbols as layout } from '../../firmware/generated/zx-menu.js';
import { concat, readWord, writeWord } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { ayMasks } from '../ay-state.js';
import { mapZ80Pairs, type Z80Pair } from '../z80-registers.js';
import { unpackZx0 } from '../zx0.js';
import {
  BANK_SIZE,
  bankOf,
  banksOf,
  emptyRam,
  fillBanks,
  joinBanks,
  MAIN_BANKS,
  RAM_START,
  ramOffset,
  type ZxMemory,
  type ZxSnapshot,
} from './snapshot.js';

const LD_SP = 0x31;
const JP = 0xc3;
const poppedPairs: readonly Z80Pair[] = ['af2', 'bc2', 'de2', 'hl2', 'ix', 'iy', 'bc', 'de', 'hl', 'af'];

/** The data open with these bytes unpacked, and they must lie in one page. */
export const RAW_SIZE: number = layout.HOLE_SIZE - layout.TAIL_SIZE;

export const DANDANATOR_GATE_SIZE = 11;

/** The address in page 0 that a state leads to. */
export const gateOf = (state: Uint8Array): number => readWord(state, layout.S_AY_SELECTED - 2);

/** Where a restored snapshot differs from the original. */
export interface Compromise {
  /** Where PC is put for a RET to find. */
  pcAt?: number;
  /** R at the first instruction. */
  r: number;
}

/** How the restorer leaves page 0. */
export interface Exit extends Compromise {
  /** The address in page 0 that it jumps to. */
  gate: number;
  /** What it loads R with. */
  earlyR: number;
}

/** The addresses whose bytes change when PC is put at `pcAt`. */
export function changedBytes({ ram, port7ffd, registers }: ZxSnapshot, pcAt?: number): number[] {
  if (pcAt === undefined) return [];
  const pc = [registers.pc & 0xff, registers.pc >> 8];
  return [pcAt, pcAt + 1].filter((address, index) => ram[ramOffset(address, port7ffd)] !== pc[index]);
}

const extraBanks = (memory: ZxMemory): number[] => banksOf(memory).filter((bank) => !MAIN_BANKS.includes(bank));

export function writeData({ memory, ram }: ZxSnapshot, pack: (bytes: Uint8Array) => Uint8Array): Uint8Array {
  const main = joinBanks(ram, MAIN_BANKS);
  return concat([
    main.subarray(layout.TAIL_SIZE, layout.HOLE_SIZE),
    ...extraBanks(memory).map((bank) => pack(bankOf(ram, bank))),
    pack(main.subarray(layout.HOLE_SIZE)),
  ]);
}

function readRam(memory: ZxMemory, tail: Uint8Array, data: Uint8Array): Uint8Array {
  let at = RAW_SIZE;
  const nextStream = (length: number): Uint8Array => {
    const { bytes, consumed } = unpackZx0(data.subarray(at), length);
    if (bytes.length < length) throw new InputError('damaged-image', 'a packed snapshot ends too early');
    at += consumed;
    return bytes;
  };
  const ram = emptyRam();
  for (const bank of extraBanks(memory)) fillBanks(ram, [bank], nextStream(BANK_SIZE));
  const rest = nextStream(MAIN_BANKS.length * BANK_SIZE - layout.HOLE_SIZE);
  fillBanks(ram, MAIN_BANKS, concat([tail, data.subarray(0, RAW_SIZE), rest]));
  return ram;
}

export function stateSize(hasAy: boolean): number {
  return hasAy ? layout.S_SIZE : layout.S_AY;
}

/** The state for a place `at` in page 0. */
export function writeState(snapshot: ZxSnapshot, exit: Exit, at: number): Uint8Array {
  const { registers, ay } = snapshot;
  const state = new Uint8Array(stateSize(ay !== undefined));
  state.set(snapshot.ram.subarray(ramOffset(RAM_START, 0)).subarray(0, layout.TAIL_SIZE), layout.S_TAIL);
  state[layout.S_PORT] = snapshot.port7ffd;
  state[layout.S_BORDER] = snapshot.border;
  state[layout.S_IM] = registers.im;
  state[layout.S_I] = registers.i;
  state[layout.S_IFF] = Number(registers.iff1);
  state[layout.S_R] = registers.r;
  state[layout.S_RESTORED_R] = exit.r;
  state[layout.S_EARLY_R] = exit.earlyR;
  writeWord(state, layout.S_SP, registers.sp);
  writeWord(state, layout.S_PC, registers.pc);
  writeWord(state, layout.S_PC_AT, exit.pcAt ?? 0);
  for (const [index, pair] of poppedPairs.entries()) writeWord(state, layout.S_PAIRS + 2 * index, registers[pair]);
  writeWord(state, layout.S_EXIT_AT, at + layout.S_EXIT);
  const sp = exit.pcAt ?? registers.sp;
  state.set([LD_SP, sp, sp >> 8, JP, exit.gate, exit.gate >> 8], layout.S_EXIT);
  state[layout.S_AY_SELECTED] = ay?.selected ?? layout.NO_AY;
  if (ay) state.set(ay.registers, layout.S_AY);
  return state;
}

export interface StoredSnapshot extends Compromise {
  snapshot: ZxSnapshot;
}

export function readStoredSnapshot(memory: ZxMemory, state: Uint8Array, data: Uint8Array): StoredSnapshot {
  const pairs = mapZ80Pairs((pair) =>
    readWord(
      state,
      pair === 'sp' ? layout.S_SP : pair === 'pc' ? layout.S_PC : layout.S_PAIRS + 2 * poppedPairs.indexOf(pair),
    ),
  );
  const iff = state[layout.S_IFF] !== 0;
  const ay = { selected: state[layout.S_AY_SELECTED], registers: new Uint8Array(ayMasks.length) };
  ay.registers.set(state.subarray(layout.S_AY, layout.S_SIZE));
  const snapshot = {
    memory,
    registers: { ...pairs, i: state[layout.S_I], r: state[layout.S_R], iff1: iff, iff2: iff, im: state[layout.S_IM] },
    border: state[layout.S_BORDER],
    port7ffd: state[layout.S_PORT],
    ay: ay.selected === layout.NO_AY ? undefined : ay,
    ram: readRam(memory, state.subarray(layout.S_TAIL, layout.S_TAIL + layout.TAIL_SIZE), data),
  };
  return { snapshot, pcAt: readWord(state, layout.S_PC_AT) || undefined, r: state[layout.S_RESTORED_R] };
}
