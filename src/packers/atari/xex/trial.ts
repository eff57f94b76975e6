// Loads a file once, directly, to learn what its INIT routines do to memory, interrupts and the display.
import { type LoadPlan, loaderSpans, paces } from '../../../formats/atari/stored-xex.js';
import { callsInit, INITAD, type Segment, touches } from '../../../formats/atari/xex.js';
import * as at from '../../../machines/atari/addresses.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { NOT_RAM, WRITTEN } from '../../../machines/atari/memory.js';
import { noise, sameBytes } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import {
  enterVector,
  finishInit,
  initBudget,
  passFrame,
  startReference,
} from '../../../trials/atari/xex/direct-load.js';
import { type Conditions, carefulConditions, conditionsOn, crowdsOutLoader, judgeAgain } from './conditions.js';
import { type MemoryMap, takeBankedArea } from './placement.js';
import { Script, type Step } from './script.js';

export interface Trial {
  steps: Step[];
  /** Whether the loader's place was left alone throughout. */
  loaderSurvives: boolean;
  /** What was written while the loader was still needed. */
  written: MemoryMap;
  /** The same, and what INITs wrote from the first that did not come back, but may on a real machine. */
  everWritten: MemoryMap;
}

/** With these PORTB bits set, $4000-$7FFF is the ordinary RAM. */
const PORTB_UNBANKED = 0x90;
const ADDRESS_SPACE = 0x10000;
const NMI_VECTORS = [at.VDSLST, at.VVBLKI, at.VVBLKD, at.NMIVEC];
/** For an INIT after one that was cut off: long enough to unpack or clear memory. */
const GUESS_FRAMES = 250;

/** Fills the loader's place with noise, and gives a function that tells whether that is still there. */
function standIn(atari: Atari, loader: LoadPlan['loader']): () => boolean {
  const parts = loaderSpans(loader).map(({ start, end }) => ({ start, bytes: noise(end - start, start) }));
  for (const { start, bytes } of parts) atari.poke(start, bytes);
  return () => parts.every(({ start, bytes }) => sameBytes(atari.peekBytes(start, bytes.length), bytes));
}

function meetsRom(atari: Atari, { address, bytes }: Segment): boolean {
  const isRom = (where: number): boolean =>
    atari.ramOffset(where) === NOT_RAM && (where < at.HARDWARE || where >= at.HARDWARE_END);
  return bytes.some((_, index) => isRom(address + index));
}

const setsNmiVector = (segment: Segment): boolean => NMI_VECTORS.some((vector) => touches(segment, vector, vector + 1));
const writesPiaOrAntic = (segment: Segment): boolean => touches(segment, at.PORTA, at.CCTL - 1);
const byteFor = ({ address, bytes }: Segment, wanted: number): number | undefined => bytes[wanted - address];
const switchesOsOff = (segment: Segment): boolean => !((byteFor(segment, at.PORTB) ?? at.PORTB_OS) & at.PORTB_OS);

/** The direct load, and the script that makes our loader do the same. */
class Rehearsal {
  readonly script = new Script();
  loaderSurvives = true;
  /** Set once an INIT has not come back. From then on the machine is only a guess at the real one. */
  writtenForSure: MemoryMap | undefined;
  private switchesBanks = false;
  private readonly isIntact: () => boolean;
  private readonly judge: () => Conditions;
  private readonly budget: () => number;

  constructor(
    private readonly atari: Atari,
    private readonly loader: LoadPlan['loader'],
    private readonly usage: Uint8Array | undefined,
  ) {
    this.isIntact = standIn(atari, loader);
    this.judge = conditionsOn(atari);
    this.budget = initBudget(atari);
  }

  written(): MemoryMap {
    const map = this.usage?.subarray(0, ADDRESS_SPACE).map((use) => use & WRITTEN) ?? new Uint8Array(ADDRESS_SPACE);
    if (this.switchesBanks) takeBankedArea(map);
    return map;
  }

  load(segment: Segment): void {
    const { atari, script } = this;
    const disturbs = this.guardInterrupts(segment);
    script.load(segment, meetsRom(atari, segment));
    atari.poke(segment.address, segment.bytes);
    this.switchesBanks ||= (atari.portb & PORTB_UNBANKED) !== PORTB_UNBANKED;
    if (callsInit(segment)) this.callInit();
    else if (disturbs) this.giveTurn('wait');
  }

  /** Before the program gets the CPU. */
  handOver(): void {
    const { atari, script } = this;
    this.endStretch();
    // A segment may have given a handler so much to do that it now takes the loader's blank.
    if (!script.holdsNmis && this.paced(script.conditions).pace === paces.hold) {
      script.conditions.pace = paces.hold;
      script.holdsNmis = true;
    }
    if (!script.holdsNmis) return;
    if (this.loader.buffer === undefined) script.releaseNmisWithinBlank(atari.nmien);
    else script.releaseNmis(atari.nmien);
  }

  /** Makes ready for a segment. True if the conditions have to be judged afresh after it. */
  private guardInterrupts(segment: Segment): boolean {
    const { atari, script } = this;
    const knowsNmien = !this.writtenForSure;
    const movesHandlers = setsNmiVector(segment) || switchesOsOff(segment);
    const nmien = byteFor(segment, at.NMIEN);
    if (!script.holdsNmis) {
      if (!movesHandlers && !writesPiaOrAntic(segment)) return false;
      this.endStretch();
      if (!movesHandlers || !knowsNmien) script.slowDown();
      if (!knowsNmien || (!movesHandlers && nmien === undefined)) return true;
      // The handler may come in a later segment, so NMIs wait until the program runs or switches them itself.
      script.holdNmis();
    }
    if (nmien !== undefined) script.leaveNmisToProgram(nmien, atari.dmactl);
    return nmien !== undefined;
  }

  /** Before the conditions change: they must suit all that was loaded under them. */
  private endStretch(): void {
    if (!this.script.holdsNmis && !this.writtenForSure) judgeAgain(this.atari, this.script.conditions);
  }

  private callInit(): void {
    const { atari } = this;
    this.handOver();
    passFrame(atari);
    const [written, stack] = [this.written(), atari.cpu.s];
    enterVector(atari, INITAD);
    if (!finishInit(atari, Math.min(this.budget(), this.writtenForSure ? GUESS_FRAMES : Infinity))) {
      this.writtenForSure ??= written;
      atari.cpu.s = stack;
    }
    this.giveTurn('init');
  }

  private giveTurn(turn: 'wait' | 'init'): void {
    const conditions = this.judge();
    this.loaderSurvives &&= this.isIntact();
    this.switchesBanks ||= (this.atari.portb & PORTB_UNBANKED) !== PORTB_UNBANKED;
    this.script.turn(turn, this.writtenForSure ? carefulConditions(0, conditions.restless) : this.paced(conditions));
  }

  /** Handlers have to wait if they would take the blank that the loader needs. The small loader needs all of it. */
  private paced(conditions: Conditions): Conditions {
    const sharesBlank = conditions.ownHandlers && conditions.pace !== paces.free;
    const holds = sharesBlank && (this.loader.buffer === undefined || crowdsOutLoader(this.atari));
    return holds ? { ...conditions, pace: paces.hold } : conditions;
  }
}

/** The maps of what was written stay empty without `tracksWrites`, which makes the run several times slower. */
export function tryLoading(
  segments: readonly Segment[],
  plan: LoadPlan,
  roms: SystemRoms,
  tracksWrites: boolean,
): Trial {
  const atari = startReference(plan, segments, roms);
  const rehearsal = new Rehearsal(atari, plan.loader, tracksWrites ? atari.trackUsage() : undefined);
  for (const segment of segments) rehearsal.load(segment);
  rehearsal.handOver();
  const { script, loaderSurvives, writtenForSure } = rehearsal;
  script.turn('run', carefulConditions());
  const everWritten = rehearsal.written();
  return { steps: script.steps, loaderSurvives, written: writtenForSure ?? everWritten, everWritten };
}
