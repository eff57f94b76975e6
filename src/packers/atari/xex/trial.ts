// Loads a file once, directly, to learn what its INIT routines do to memory, interrupts and the display.
import { paces } from '../../../formats/atari/stored-xex.js';
import { callsInit, INITAD, type Segment, touches } from '../../../formats/atari/xex.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { READ, WRITTEN } from '../../../machines/atari/memory.js';
import type { SystemRoms } from '../../../model/cart.js';
import * as at from '../../../verify/atari/xex/addresses.js';
import {
  enterVector,
  finishInit,
  initBudget,
  passFrame,
  type ReferenceSetup,
  startReference,
} from '../../../verify/atari/xex/reference.js';
import { type MemoryMap, takeBankedArea } from './placement.js';

/** How loading may go on after the program has had a turn. */
export interface Conditions {
  pace: number;
  /** Only the OS's text screen is showing, so the loader may switch it off and go at full speed. */
  dark: boolean;
  /** The program left CRITIC set, which disk I/O would have cleared. */
  critical: boolean;
  /** Addresses that its interrupt handlers write to. */
  restless: number[];
}

export interface Trial {
  /** By the index of each segment that calls an INIT or disturbs interrupts, as far as the load got. */
  conditions: Map<number, Conditions>;
  /** What was written while the loader was still needed. */
  written: MemoryMap;
  /** The same, and what an INIT wrote that did not come back, but may on a real machine. */
  everWritten: MemoryMap;
  readsMemLo: boolean;
}

export const UNKNOWN_CONDITIONS: Conditions = { pace: paces.inBlank, dark: false, critical: false, restless: [] };

/** With these PORTB bits set, $4000-$7FFF is the ordinary RAM. */
const PORTB_UNBANKED = 0x90;

/** Whether a segment can start an interrupt handler or a display by itself, or change what lies under them. */
export function disturbsInterrupts(segment: Segment): boolean {
  const vectors = [at.VDSLST, at.VVBLKI, at.NMIVEC];
  return vectors.some((vector) => touches(segment, vector, vector + 1)) || touches(segment, at.PORTA, at.CCTL - 1);
}

const inWindow = (address: number): boolean => address >= at.WINDOW && address < at.WINDOW_END;

class Observer {
  readonly usage: Uint8Array;
  private readonly osDisplayList: number;
  private readonly osVerticalBlank: number;
  private loadedUnderWindow = false;
  switchesBanks = false;

  constructor(private readonly atari: Atari) {
    this.usage = atari.trackUsage();
    this.osDisplayList = atari.peekWord(at.SDLSTL);
    this.osVerticalBlank = atari.peekWord(at.VVBLKI);
  }

  load(segment: Segment): void {
    this.atari.poke(segment.address, segment.bytes);
    this.loadedUnderWindow ||= touches(segment, at.WINDOW, at.WINDOW_END - 1);
    this.notePortb();
  }

  /** Lets a frame pass, as the loader will. */
  settle(): Conditions {
    const { atari } = this;
    const restless = new Set<number>();
    atari.hooks = { write: (address) => restless.add(address) };
    passFrame(atari);
    atari.hooks = {};
    this.notePortb();
    const osOn = (atari.portb & at.PORTB_OS) !== 0;
    const critical = osOn && atari.peek(at.CRITIC) !== 0;
    const ownHandlers =
      (atari.nmien & at.NMI_DLI) !== 0 ||
      ((atari.nmien & at.NMI_VBI) !== 0 && (!osOn || atari.peekWord(at.VVBLKI) !== this.osVerticalBlank));
    const showsOsScreen = atari.peekWord(at.SDLSTL) === this.osDisplayList && atari.peek(at.SDMCTL) === atari.dmactl;
    const dark = showsOsScreen && !ownHandlers && (atari.nmien & at.NMI_VBI) !== 0 && atari.dmactl !== 0;
    return { pace: dark ? paces.free : this.pace(ownHandlers), dark, critical, restless: [...restless] };
  }

  /** Neither an NMI nor ANTIC can be held off, so they must not find the cartridge where the program has something. */
  private pace(ownHandlers: boolean): number {
    const { atari } = this;
    const displays = (atari.dmactl & at.DMA_DISPLAY_LIST) !== 0;
    const windowInUse = this.loadedUnderWindow || this.usage.subarray(at.WINDOW, at.WINDOW_END).some(isWritten);
    const atRisk = (windowInUse && (ownHandlers || displays)) || (displays && inWindow(atari.displayList));
    if (!atRisk) return paces.free;
    return paces.inBlank | (atari.nmien & at.NMI_DLI ? atari.nmien & (at.NMI_DLI | at.NMI_VBI) : 0);
  }

  private notePortb(): void {
    this.switchesBanks ||= (this.atari.portb & PORTB_UNBANKED) !== PORTB_UNBANKED;
  }

  written(usage: Uint8Array): MemoryMap {
    const map = usage.subarray(0, 0x10000).map((use) => (isWritten(use) ? 1 : 0));
    if (this.switchesBanks) takeBankedArea(map);
    return map;
  }
}

const isWritten = (use: number): boolean => (use & WRITTEN) !== 0;

export function tryLoading(segments: readonly Segment[], setup: ReferenceSetup, roms: SystemRoms): Trial {
  const conditions = new Map<number, Conditions>();
  if (!segments.some((segment) => callsInit(segment) || disturbsInterrupts(segment))) {
    const nothing = new Uint8Array(0x10000);
    return { conditions, written: nothing, everWritten: nothing, readsMemLo: false };
  }
  const atari = startReference(setup, segments, roms);
  const observer = new Observer(atari);
  const budget = initBudget(atari);
  let beforeEndlessInit: Uint8Array | undefined;
  for (const [index, segment] of segments.entries()) {
    observer.load(segment);
    if (callsInit(segment)) {
      passFrame(atari);
      const before = observer.usage.slice(0, 0x10000);
      enterVector(atari, INITAD);
      if (!finishInit(atari, budget())) {
        beforeEndlessInit = before;
        break;
      }
    }
    if (callsInit(segment) || disturbsInterrupts(segment)) conditions.set(index, observer.settle());
  }
  const everWritten = observer.written(observer.usage);
  return {
    conditions,
    written: beforeEndlessInit ? observer.written(beforeEndlessInit) : everWritten,
    everWritten,
    readsMemLo: ((observer.usage[at.MEMLO] | observer.usage[at.MEMLO + 1]) & READ) !== 0,
  };
}
