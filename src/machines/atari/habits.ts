// What a program asks of its computer, which tells what keys to press and what other computers to try it on.
import { READ, WRITTEN } from '../mos6502/usage.js';
import type { Board } from './board.js';
import { bankAt, type RamSize } from './memory.js';
import { OS_START } from './roms.js';

/** The bits of `Habits.polled`. */
export const [POLLS_FIRE, POLLS_CONSOLE, POLLS_KEYBOARD, POLLS_STICK] = [1, 2, 4, 8];

/** The OS copies the controls into this page in every vertical blank. */
export const SHADOW_PAGE = 2;
const [STICK0, STRIG0, CH] = [0x278, 0x284, 0x2fc];
const [TRIG0, PAL, CONSOL, KBCODE, SKSTAT, PORTA, VCOUNT] = [0xd010, 0xd014, 0xd01f, 0xd209, 0xd20f, 0xd300, 0xd40b];
/** The highest VCOUNT of each system. */
const [LAST_NTSC_COUNT, LAST_PAL_COUNT] = [130, 155];
const [CMP_ABSOLUTE, CMP_IMMEDIATE] = [0xcd, 0xc9];
const BANK_SIZE = 0x4000;
const LARGEST: RamSize = 1088;

export class Habits {
  /** The controls that it has read. */
  polled = 0;
  /** It has asked which television system this is, or waited for a scan line that only PAL has. */
  mindsTv = false;
  /**
   * Once it has asked for a bank of extra RAM: how it has used each, by the bank's number on the largest computer.
   * `portb` is a value that selects the bank.
   */
  banks: Map<number, { portb: number; usage: Uint8Array }> | undefined;
  private bankUsage: Uint8Array | undefined;

  clone(): Habits {
    const banks =
      this.banks && new Map([...this.banks].map(([n, bank]) => [n, { ...bank, usage: bank.usage.slice() }]));
    return Object.assign(new Habits(), this, { banks, bankUsage: undefined });
  }

  noteShadowRead(address: number): void {
    if (address === CH) this.polled |= POLLS_KEYBOARD;
    else if (address === STRIG0) this.polled |= POLLS_FIRE;
    else if (address === STICK0) this.polled |= POLLS_STICK;
  }

  /** `address` is the register's first, of those at which it repeats. */
  noteChipRead(board: Board, address: number, value: number): void {
    const { cpu, memory } = board;
    if (cpu.instructionAddress >= OS_START && memory.osOn) return;
    if (address === VCOUNT) this.mindsTv ||= value >= LAST_NTSC_COUNT && isPalOnly(comparedWith(board));
    else if (address === PAL) this.mindsTv = true;
    else if (address === TRIG0) this.polled |= POLLS_FIRE;
    else if (address === CONSOL) this.polled |= POLLS_CONSOLE;
    else if (address === PORTA) this.polled |= POLLS_STICK;
    else if (address === KBCODE || address === SKSTAT) this.polled |= POLLS_KEYBOARD;
  }

  /** True if the accesses to $4000-$7FFF are wanted from now on. */
  followPortb(portb: number): boolean {
    const number = bankAt(portb, LARGEST);
    if (number === 0 && !this.banks) return false;
    // Whatever the ordinary RAM holds by now may be the program's.
    this.banks ??= new Map([[0, { portb: 0xff, usage: new Uint8Array(BANK_SIZE).fill(WRITTEN) }]]);
    const bank = this.banks.get(number) ?? { portb, usage: new Uint8Array(BANK_SIZE) };
    this.banks.set(number, bank);
    this.bankUsage = bank.usage;
    return true;
  }

  noteBankUse(address: number, use: number): void {
    if (this.bankUsage && address >> 14 === 1) this.bankUsage[address - BANK_SIZE] |= use;
  }

  /** At how many addresses it keeps data in two banks that are one and the same on a computer of this size. */
  clashesOn(size: RamSize): number {
    const taken = new Map<number, Uint8Array>();
    const clashes = new Set<number>();
    for (const { portb, usage } of this.banks?.values() ?? []) {
      const kept = taken.get(bankAt(portb, size)) ?? new Uint8Array(BANK_SIZE);
      taken.set(bankAt(portb, size), kept);
      for (let at = 0; at < BANK_SIZE; at++) {
        if (usage[at] !== (READ | WRITTEN)) continue;
        if (kept[at]) clashes.add(at);
        kept[at] = 1;
      }
    }
    return clashes.size;
  }
}

const isPalOnly = (count: number): boolean => count > LAST_NTSC_COUNT && count <= LAST_PAL_COUNT;

/** The number that the instruction which reads VCOUNT, or the next one, compares it with; else 0. */
function comparedWith({ cpu: { a, pc, instructionAddress }, memory }: Board): number {
  if (memory.read(instructionAddress) === CMP_ABSOLUTE) return a;
  return memory.read(pc) === CMP_IMMEDIATE ? memory.read((pc + 1) & 0xffff) : 0;
}
