// One run of a raw ROM under one mapper: does it start, does it survive, and what does it do to $D5xx?

import type { Atari, Key } from '../../../machines/atari/atari.js';
import { keysFor } from '../../../machines/atari/keys.js';
import { isCrash } from '../../../machines/atari/rules.js';
import { IRQ_VECTOR } from '../../../machines/mos6502/cpu.js';
import { BREAK_FLAG } from '../../../machines/mos6502/execute.js';
import type { AtariCartridge } from '../../../mappers/atari/cartridge.js';
import { readWord } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import { atariWith, cartridgeProbe, startCartridge, trailer } from '../power-on.js';

export interface Access {
  address: number;
  /** Absent for a read. */
  value?: number;
}

export interface MapperRun {
  /**
   * 'lost' is a jump into our OS that may be a crash, or may work with Atari's; or a language that does not ask for
   * the next line. 'leaves' is a fall into BASIC: some cartridges switch off to start it, but so does any that takes
   * another mapper's switch for its own.
   */
  fate: 'runs' | 'lost' | 'leaves' | 'fails';
  accesses: Access[];
}

/** Loaders switch for each byte that they copy, so only the first few of each access are kept. */
const MAX_REPEATS = 8;
const MAX_ACCESSES = 20_000;
const FIRST_FRAMES = 60;
const FRAMES_PER_KEY = 15;
/** Many programs switch no bank until their title screen is left. */
const KEYS: readonly Key[] = ['START', 'FIRE', 'RETURN', 'SPACE'];
/** A language switches to its other banks only when it gets a line to work on. */
const LINES = '1 A\nLIST\n';
const [ICCOMZ, GET_LINE] = [0x22, 5];
/** Far more interrupts than a program has in one stretch; only a storm of them gets here. */
const MAX_INTERRUPTS = 50_000;

/** False if it executes BRK, as a program does sooner or later when it runs through the wrong bank. */
function runsWithoutBreak(atari: Atari, frames: number): boolean {
  const end = atari.frame + frames;
  for (let count = 0; count < MAX_INTERRUPTS && atari.frame < end; count++) {
    if (atari.runUntil(atari.peekWord(IRQ_VECTOR), end - atari.frame) === undefined) break;
    const hasHandler = atari.peekWord(0x206) < 0xc000 || atari.peekWord(0x216) < 0xc000; // VBREAK, VIMIRQ
    if (atari.peek(0x101 + atari.cpu.s) & BREAK_FLAG && !hasHandler) return false;
  }
  return true;
}

function survivesKeys(atari: Atari, presses: readonly Key[][]): boolean {
  return presses.every((keys) => {
    atari.hold(...keys);
    const whileHeld = runsWithoutBreak(atari, FRAMES_PER_KEY / 3);
    atari.release();
    return whileHeld && runsWithoutBreak(atari, FRAMES_PER_KEY);
  });
}

function survives(atari: Atari, rounds: number): boolean {
  if (!runsWithoutBreak(atari, FIRST_FRAMES)) return false;
  const presses = Array.from({ length: rounds }, () => KEYS.map((key) => [key])).flat();
  return survivesKeys(atari, presses);
}

const readsLine = (atari: Atari): boolean => atari.peek(ICCOMZ) === GET_LINE && atari.showsOs(atari.cpu.pc);

/** The XL OS starts no right cartridge, so its trailer at $9FFA has to speak for it. */
function hasRightSlotTrailer({ windows: [, page] }: AtariCartridge): boolean {
  const at = (address: number): number => address & 0xfff;
  return page?.[at(trailer.present)] === 0 && readWord(page, at(trailer.init)) >> 13 === 0x8000 >> 13;
}

/** `cartridge` is at power-on, and is not changed. Each of the `rounds` of key presses takes 1.6 seconds. */
export function tryCartridge(cartridge: AtariCartridge, roms: SystemRoms, rounds: number): MapperRun {
  const accesses: Access[] = [];
  const top = cartridge.windows[3];
  if (!top) return { fate: hasRightSlotTrailer(cartridge) ? 'runs' : 'fails', accesses };
  if (top[trailer.present & 0xfff] !== 0) return { fate: 'fails', accesses };
  const atari = atariWith(cartridge.clone(), { os: roms.os });
  const repeats = new Map<number, number>();
  atari.hooks = {
    control(address, value) {
      const key = (address << 9) | (value ?? 0x100);
      const count = repeats.get(key) ?? 0;
      repeats.set(key, count + 1);
      if (count < MAX_REPEATS && accesses.length < MAX_ACCESSES) accesses.push({ address, value });
    },
  };
  const isAlive = !startCartridge(cartridgeProbe(atari), FRAMES_PER_KEY) && survives(atari, rounds);
  const getsLines = isAlive && !atari.stop && readsLine(atari);
  if (!isAlive || (getsLines && !survivesKeys(atari, [...LINES].map(keysFor))) || isCrash(atari.stop))
    return { fate: 'fails', accesses };
  if (atari.stop?.cause === 'needs-basic') return { fate: 'leaves', accesses };
  const hangs = getsLines && !atari.waitFor(() => readsLine(atari), FIRST_FRAMES);
  return { fate: hangs || atari.stop?.kind === 'beyond-model' ? 'lost' : 'runs', accesses };
}
