// Judges when the loader may map the cartridge. Neither an NMI nor ANTIC can be held off, so they must never find
// it where the program has left a handler, a display list or a picture.

import { timings } from '../../../formats/atari/stored-xex.js';
import * as at from '../../../machines/atari/addresses.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { LINE_CYCLES } from '../../../machines/atari/dma.js';
import { isFilledWith, sameBytes } from '../../../model/bytes.js';
import { INTERRUPTS_OFF, idleForFrame, passFrame, startIdling } from './direct-load.js';

/** How loading may go on after the program has had a turn. */
export interface Conditions {
  timing: number;
  /** NMIEN as the program has it; 0 where that is not known. */
  nmien: number;
  /** Only the OS's text screen is showing, so the loader may switch it off and go at full speed. */
  dark: boolean;
  /** The program left CRITIC set, which disk I/O would have cleared. */
  critical: boolean;
  /** Its own interrupt handlers run while the loader does. */
  ownHandlers: boolean;
  /** The addresses that those handlers write to. */
  handlerWrites: number[];
}

/** A slow vertical blank handler ends among the DLIs, so those have to be masked while the cartridge is on. */
function safeTiming(nmien: number): number {
  return timings.inBlank | (nmien & at.NMI_DLI ? nmien & (at.NMI_DLI | at.NMI_VBI) : 0);
}

/** Safe whatever the program has left under the window. */
export function carefulConditions(nmien: number = 0, handlerWrites: number[] = []): Conditions {
  return { timing: safeTiming(nmien), nmien, dark: false, critical: false, ownHandlers: false, handlerWrites };
}

export function holdingConditions(handlerWrites: number[]): Conditions {
  return { ...carefulConditions(0, handlerWrites), timing: timings.hold };
}

export function startConditions(): Conditions {
  return { ...carefulConditions(), timing: timings.free, dark: true };
}

/** A read that starts later is not over when NTSC's blank is. */
const LATEST_READ_LINE = 252;
/** A display list has at most one instruction for each of the 240 lines. */
const LIST_LIMIT = 240;
const [MODE_BITS, JUMP_MODE, HAS_ADDRESS] = [0x0f, 0x01, 0x40];

const inWindow = (address: number): boolean => address >= at.WINDOW && address < at.WINDOW_END;
const windowRam = ({ ram }: Atari): Uint8Array => ram.subarray(at.WINDOW, at.WINDOW_END);

/** Follows the display list once round. Screen memory never runs on out of its 4K, so its start tells. */
function displayReadsWindow(atari: Atari): boolean {
  let list = atari.displayList;
  for (let count = 0; count < LIST_LIMIT && !inWindow(list); count++) {
    const instruction = atari.peek(list);
    const mode = instruction & MODE_BITS;
    const address = atari.peekWord(list + 1);
    const loadsScreen = mode > JUMP_MODE && (instruction & HAS_ADDRESS) !== 0;
    if (loadsScreen && inWindow(address)) return true;
    list = mode === JUMP_MODE ? address : list + (loadsScreen ? 3 : 1);
  }
  return inWindow(list) || inWindow(atari.peek(at.CHBAS) << 8);
}

const displays = ({ dmactl }: Atari): boolean => (dmactl & at.DMA_DISPLAY_LIST) !== 0;
const hasDli = (atari: Atari): boolean => displays(atari) && (atari.nmien & at.NMI_DLI) !== 0;
const showsWindow = (atari: Atari): boolean => displays(atari) && displayReadsWindow(atari);

/** Whether the vertical blank's handler leaves the loader too little time to be done before ANTIC reads the window. */
export function crowdsOutLoader(atari: Atari): boolean {
  if (!showsWindow(atari)) return false;
  const copy = atari.clone();
  copy.cpu.p |= INTERRUPTS_OFF;
  const loop = startIdling(copy);
  copy.run(1 + ((LATEST_READ_LINE - 2 * copy.peek(at.VCOUNT)) * LINE_CYCLES) / copy.frameCycles);
  return copy.cpu.pc !== loop;
}

/** Gives a function that lets a frame pass, as the loader will, and judges. `atari` has loaded nothing yet. */
export function conditionsOn(atari: Atari): () => Conditions {
  const osDisplayList = atari.peekWord(at.SDLSTL);
  const osVerticalBlank = atari.peekWord(at.VVBLKI);
  const osTimer = atari.peekWord(at.CDTMA1);
  const untouchedWindow = windowRam(atari).slice();
  return () => {
    const handlerWrites = new Set<number>();
    const { hooks } = atari;
    atari.hooks = { ...hooks, write: (address) => handlerWrites.add(address) };
    passFrame(atari);
    atari.hooks = hooks;
    const osOn = (atari.portb & at.PORTB_OS) !== 0;
    const hasVbi = (atari.nmien & at.NMI_VBI) !== 0;
    // The OS serves timer 1 even while the loader has IRQs off.
    const ownTimer = atari.peekWord(at.CDTMV1) !== 0 && atari.peekWord(at.CDTMA1) !== osTimer;
    const ownVbi = !osOn || atari.peekWord(at.VVBLKI) !== osVerticalBlank || ownTimer;
    const ownHandlers = hasDli(atari) || (hasVbi && ownVbi);
    const showsOsScreen = atari.peekWord(at.SDLSTL) === osDisplayList && atari.peek(at.SDMCTL) === atari.dmactl;
    const dark = displays(atari) && showsOsScreen && hasVbi && !ownHandlers;
    // One frame cannot show all that a handler will ever read, so anything of the program's under the window counts.
    const handlerAtRisk = ownHandlers && !sameBytes(windowRam(atari), untouchedWindow);
    const timing = !dark && (handlerAtRisk || showsWindow(atari)) ? safeTiming(atari.nmien) : timings.free;
    const critical = osOn && atari.peek(at.CRITIC) !== 0;
    return { timing, nmien: atari.nmien, dark, critical, ownHandlers, handlerWrites: [...handlerWrites] };
  };
}

/** Segments can give a live handler or display list new things to do, so `conditions` are amended once they are in. */
export function judgeAgain(atari: Atari, conditions: Conditions): void {
  if (conditions.dark) return;
  if (showsWindow(atari)) conditions.timing ||= safeTiming(atari.nmien);
  if (!conditions.ownHandlers) return;
  const copy = atari.clone();
  const usage = copy.trackUsage();
  const handlerWrites = new Set(conditions.handlerWrites);
  copy.hooks = { write: (address) => handlerWrites.add(address) };
  copy.cpu.p |= INTERRUPTS_OFF;
  idleForFrame(copy);
  if (!isFilledWith(usage.subarray(at.WINDOW, at.WINDOW_END), 0)) conditions.timing ||= safeTiming(atari.nmien);
  conditions.handlerWrites = [...handlerWrites];
}
