// Judges when the loader may map the cartridge. Neither an NMI nor ANTIC can be held off, so they must never find
// it where the program has left a handler, a display list or a picture.
import { paces } from '../../../formats/atari/stored-xex.js';
import { type Segment, touches } from '../../../formats/atari/xex.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { sameBytes } from '../../../model/bytes.js';
import * as at from '../../../verify/atari/xex/addresses.js';
import { passFrame } from '../../../verify/atari/xex/reference.js';

/** How loading may go on after the program has had a turn. */
export interface Conditions {
  pace: number;
  /** Only the OS's text screen is showing, so the loader may switch it off and go at full speed. */
  dark: boolean;
  /** The program left CRITIC set, which disk I/O would have cleared. */
  critical: boolean;
  /** Addresses that its interrupt handlers write to. */
  restless: number[];
  /** Absent where the trial did not get this far. */
  nmien?: number;
}

export const UNKNOWN_CONDITIONS: Conditions = { pace: paces.inBlank, dark: false, critical: false, restless: [] };

/** A display list has at most one instruction for each of the 240 lines. */
const LIST_LIMIT = 240;
const [MODE_BITS, JUMP_MODE, HAS_ADDRESS] = [0x0f, 0x01, 0x40];

export function setsNmiVector(segment: Segment): boolean {
  return [at.VDSLST, at.VVBLKI, at.NMIVEC].some((vector) => touches(segment, vector, vector + 1));
}

/** Whether a segment can start an interrupt handler or a display by itself, or change what lies under them. */
export function disturbsInterrupts(segment: Segment): boolean {
  return setsNmiVector(segment) || touches(segment, at.PORTA, at.CCTL - 1);
}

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

/** Gives a function that lets a frame pass, as the loader will, and judges. `atari` has loaded nothing yet. */
export function conditionsOn(atari: Atari): () => Conditions {
  const osDisplayList = atari.peekWord(at.SDLSTL);
  const osVerticalBlank = atari.peekWord(at.VVBLKI);
  const untouchedWindow = windowRam(atari).slice();
  return () => {
    const restless = new Set<number>();
    atari.hooks = { write: (address) => restless.add(address) };
    passFrame(atari);
    atari.hooks = {};
    const { nmien, dmactl } = atari;
    const osOn = (atari.portb & at.PORTB_OS) !== 0;
    const displays = (dmactl & at.DMA_DISPLAY_LIST) !== 0;
    const hasDli = displays && (nmien & at.NMI_DLI) !== 0;
    const hasVbi = (nmien & at.NMI_VBI) !== 0;
    const ownHandlers = hasDli || (hasVbi && (!osOn || atari.peekWord(at.VVBLKI) !== osVerticalBlank));
    const showsOsScreen = displays && atari.peekWord(at.SDLSTL) === osDisplayList && atari.peek(at.SDMCTL) === dmactl;
    const dark = showsOsScreen && hasVbi && !ownHandlers;
    // One frame cannot show all that a handler will ever read, so anything of the program's under the window counts.
    const handlerAtRisk = ownHandlers && !sameBytes(windowRam(atari), untouchedWindow);
    const atRisk = !dark && (handlerAtRisk || (displays && displayReadsWindow(atari)));
    const masked = hasDli ? nmien & (at.NMI_DLI | at.NMI_VBI) : 0;
    const critical = osOn && atari.peek(at.CRITIC) !== 0;
    return { pace: atRisk ? paces.inBlank | masked : paces.free, dark, critical, restless: [...restless], nmien };
  };
}
