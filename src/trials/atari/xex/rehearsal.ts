// Loads a file directly, to learn what its INIT routines do to memory, interrupts and the display.

import { type LoadPlan, timings } from '../../../formats/atari/stored-xex.js';
import { callsInit, INITAD, RUNAD, type Segment, touches } from '../../../formats/atari/xex.js';
import * as at from '../../../machines/atari/addresses.js';
import type { Atari, Key } from '../../../machines/atari/atari.js';
import { NOT_RAM, READ, WRITTEN } from '../../../machines/atari/memory.js';
import { AtariProbe } from '../probe.js';
import { SwitchWatch } from './board-switches.js';
import { type Conditions, carefulConditions, conditionsOn, crowdsOutLoader, judgeAgain } from './conditions.js';
import { enterVector, passFrame, skipInit } from './direct-load.js';
import { finishInit, INIT_FRAMES } from './init.js';
import { Script, type Step } from './script.js';

/** One flag for each address: not 0 where the program writes. */
export type MemoryMap = Uint8Array;

/** A stretch of the file, and the INIT or RUN that follows it, as our loader must bring them about. */
export interface Stage {
  /** PORTB as each of its segments begins to arrive. */
  portbs: number[];
  /** The machine at the routine's first instruction. */
  entry: { address: number; portb: number; nmien: number };
}

export interface Rehearsed {
  steps: Step[];
  /** One for each INIT, and one for RUN. Those after `startStage` are of a load that skips its INITs from there on. */
  stages: Stage[];
  /** The stage in which the program takes over for good: RUN's, or that of the first INIT that does not come back. */
  startStage: number;
  /** The machine as it enters that routine, and what is left of the keys that were given. */
  start: AtariProbe<SwitchWatch>;
  keysLeft: Key[] | undefined;
  /** What was written while the loader was still needed. */
  written: MemoryMap;
  /** The same, and what INITs wrote from the first that did not come back, but may on a real machine. */
  everWritten: MemoryMap;
  readsMemLo: boolean;
}

/** With these PORTB bits set, $4000-$7FFF is the ordinary RAM. */
const PORTB_UNBANKED = 0x90;
const [BANKED_START, BANKED_END] = [0x4000, 0x8000];
const ADDRESS_SPACE = 0x10000;
const NMI_VECTORS = [at.VDSLST, at.VVBLKI, at.VVBLKD, at.NMIVEC];
/** For an INIT after one that was cut off: long enough to unpack or clear memory. */
const GUESS_FRAMES = 250;
/** For all of a file's INITs together, so that no file can hang a build. */
const ALL_INITS_FRAMES = 6000;

/** Leaves the machine at the first instruction of the routine. */
function enter(atari: Atari, vector: typeof INITAD | typeof RUNAD): Stage['entry'] {
  passFrame(atari);
  enterVector(atari, vector);
  return { address: atari.cpu.pc, portb: atari.portb, nmien: atari.nmien };
}

/** For a machine that has just entered an INIT. */
function stagesSkippingInits(atari: Atari, segments: readonly Segment[]): Stage[] {
  const stages: Stage[] = [];
  let portbs: number[] = [];
  skipInit(atari);
  for (const segment of segments) {
    portbs.push(atari.portb);
    atari.poke(segment.address, segment.bytes);
    if (!callsInit(segment)) continue;
    stages.push({ portbs, entry: enter(atari, INITAD) });
    skipInit(atari);
    portbs = [];
  }
  return [...stages, { portbs, entry: enter(atari, RUNAD) }];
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
  private readonly script = new Script();
  private readonly stages: Stage[] = [];
  private portbs: number[] = [];
  /** Set once an INIT has not come back. From then on the machine is only a guess at the real one. */
  private stuck: Pick<Rehearsed, 'start' | 'keysLeft' | 'written' | 'stages' | 'startStage'> | undefined;
  private switchesBanks = false;
  private readonly probe: AtariProbe<SwitchWatch>;
  private readonly usage: Uint8Array;
  private readonly judge: () => Conditions;
  private readonly lastFrame: number;

  constructor(
    private readonly atari: Atari,
    private readonly loader: LoadPlan['loader'],
    private readonly keys: Key[] | undefined,
  ) {
    this.probe = new AtariProbe(atari, { attachment: new SwitchWatch() });
    this.usage = atari.trackUsage();
    this.judge = conditionsOn(atari);
    this.lastFrame = atari.frame + ALL_INITS_FRAMES;
  }

  load(segments: readonly Segment[]): Rehearsed {
    const { atari, script, stages } = this;
    for (const [index, segment] of segments.entries()) {
      const disturbs = this.guardInterrupts(segment);
      script.load(segment, meetsRom(atari, segment));
      this.portbs.push(atari.portb);
      atari.poke(segment.address, segment.bytes);
      this.noteBanks();
      if (callsInit(segment)) this.callInit(() => segments.slice(index + 1));
      else if (disturbs) this.giveTurn('wait');
    }
    this.handOver();
    script.turn('run', carefulConditions());
    const everWritten = this.written();
    const readsMemLo = ((this.usage[at.MEMLO] | this.usage[at.MEMLO + 1]) & READ) !== 0;
    const found = { steps: script.steps, everWritten, readsMemLo };
    if (this.stuck) return { ...found, ...this.stuck };
    atari.stopTrackingUsage();
    stages.push({ portbs: this.portbs, entry: enter(atari, RUNAD) });
    return {
      ...found,
      stages,
      startStage: stages.length - 1,
      start: this.probe,
      keysLeft: this.keys,
      written: everWritten,
    };
  }

  private written(): MemoryMap {
    const map = new Uint8Array(ADDRESS_SPACE);
    for (let address = 0; address < ADDRESS_SPACE; address++) map[address] = this.usage[address] & WRITTEN;
    return this.switchesBanks ? map.fill(1, BANKED_START, BANKED_END) : map;
  }

  private noteBanks(): void {
    this.switchesBanks ||= (this.atari.portb & PORTB_UNBANKED) !== PORTB_UNBANKED;
  }

  /** Before the program gets the CPU. */
  private handOver(): void {
    const { atari, script } = this;
    this.endStretch();
    // A segment may have given a handler so much to do that it now takes the loader's blank.
    if (!script.holdsNmis && this.timed(script.conditions).timing === timings.hold) {
      script.conditions.timing = timings.hold;
      script.holdsNmis = true;
    }
    if (!script.holdsNmis) return;
    if (this.loader.buffer === undefined) script.releaseNmisWithinBlank(atari.nmien);
    else script.releaseNmis(atari.nmien);
  }

  /** Makes ready for a segment. True if the conditions have to be judged afresh after it. */
  private guardInterrupts(segment: Segment): boolean {
    const { atari, script } = this;
    const knowsNmien = !this.stuck;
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
    if (!this.script.holdsNmis && !this.stuck) judgeAgain(this.atari, this.script.conditions);
  }

  private callInit(rest: () => Segment[]): void {
    const { atari, probe, stages, stuck } = this;
    this.handOver();
    const stack = atari.cpu.s;
    stages.push({ portbs: this.portbs, entry: enter(atari, INITAD) });
    this.portbs = [];
    const before = stuck ?? { start: probe.clone(), keysLeft: this.keys && [...this.keys], written: this.written() };
    const frames = Math.min(stuck ? GUESS_FRAMES : INIT_FRAMES, this.lastFrame - atari.frame);
    if (!finishInit(probe, Math.max(1, frames), this.keys)) {
      const all = (): Stage[] => [...stages, ...stagesSkippingInits(before.start.atari.clone(), rest())];
      this.stuck ??= { ...before, stages: all(), startStage: stages.length - 1 };
      atari.cpu.s = stack;
    }
    this.giveTurn('init');
  }

  private giveTurn(turn: 'wait' | 'init'): void {
    const conditions = this.judge();
    this.noteBanks();
    this.script.turn(turn, this.stuck ? carefulConditions(0, conditions.handlerWrites) : this.timed(conditions));
  }

  /** Handlers have to wait if they would take the blank that the loader needs. The small loader needs all of it. */
  private timed(conditions: Conditions): Conditions {
    const sharesBlank = conditions.ownHandlers && conditions.timing !== timings.free;
    const holds = sharesBlank && (this.loader.buffer === undefined || crowdsOutLoader(this.atari));
    return holds ? { ...conditions, timing: timings.hold } : conditions;
  }
}

/** `atari` is just before the first segment. Of the loader, only its kind matters. */
export function rehearse(
  atari: Atari,
  segments: readonly Segment[],
  loader: LoadPlan['loader'],
  keys?: readonly Key[],
): Rehearsed {
  return new Rehearsal(atari, loader, keys && [...keys]).load(segments);
}
