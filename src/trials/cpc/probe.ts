// A program on a CPC, as the player drives it.
import type { Incident } from '../../machines/computer.js';
import type { Cpc } from '../../machines/cpc/cpc.js';
import { type CpcKey, cpcKeys } from '../../machines/cpc/keyboard.js';
import { hex } from '../../model/units.js';
import type { Probe } from '../probe.js';
import { endingOf, isConditionalJump, mayBeEnding, PROMPT_START } from './endings.js';
import type { Trace } from './trace.js';

/** What the things that a program does mean, where it is being run. */
export interface Rules {
  /** Asked whenever the trace has seen something new, and when the computer has stopped. */
  stopOf(trace: Trace): Incident | undefined;
  /** A whole cartridge may well restart the firmware that it holds, and wait at BASIC's prompt. */
  isBanks?: boolean;
}

// biome-ignore format: one row
const USUAL_KEYS: readonly CpcKey[] = ['Fire1', 'Space', 'Return', '1', '2', '3', '4', '5', '6', '7', '8', '9', '0', 'Y', 'N'];

const ONLY_RAM = 'a cartridge holds only what was in RAM; take the snapshot once everything has loaded';

export function wantOfTape({ actions }: Trace): Incident | undefined {
  const tape = actions.get('reads-tape');
  return tape && { kind: 'want', message: `it waits for a tape (at ${hex(tape.at)})`, hint: ONLY_RAM };
}

/** For a program in memory that turns to a drive or a tape, which no cartridge has. */
export function wantOfMedium(trace: Trace): Incident | undefined {
  const disc = trace.actions.get('uses-disc');
  return disc
    ? { kind: 'want', message: `it uses the disc drive (at ${hex(disc.at)})`, hint: ONLY_RAM }
    : wantOfTape(trace);
}

/** JR or JP, with or without a condition. */
const isJump = (opcode: number): boolean => opcode === 0x18 || opcode === 0xc3 || isConditionalJump(opcode);

export function jumpsToItself(cpc: Cpc): boolean {
  return cpc.cpu.pc === cpc.at && cpc.cycles > 0 && isJump(cpc.peek(cpc.at));
}

/** Nothing more is to be learnt from it. */
const isStuck = (cpc: Cpc): boolean => !cpc.cpu.iff1 && jumpsToItself(cpc);

export class CpcProbe implements Probe<CpcKey> {
  readonly keys: readonly CpcKey[] = USUAL_KEYS;
  stop: Incident | undefined = undefined;
  protected sightings = 0;

  constructor(
    readonly trace: Trace,
    readonly rules: Rules,
  ) {}

  get incidents(): readonly Incident[] {
    return [];
  }

  get cpc(): Cpc {
    return this.trace.cpc;
  }

  /** A ROM that is missing, and that the rules have nothing against, ends the run with no `stop`. */
  run(frames: number): void {
    const { cpc, trace, rules } = this;
    const { cpu } = cpc;
    const hasEndings = !rules.isBanks;
    const end = cpc.frames + frames;
    const isNews = (): boolean => trace.sightings !== this.sightings || (hasEndings && mayBeEnding(cpu.pc, cpu.sp));
    while (!this.stop && !trace.missingRom && !isStuck(cpc) && cpc.frames < end) {
      cpc.run(Math.min(end - cpc.frames, 10), isNews, PROMPT_START);
      // A stop comes before the fetch, which may have been the first from a bank.
      if (cpc.stop && !cpu.halted && cpu.pc !== 0)
        trace.fetch(cpu.pc, cpc.memory.readPages[cpu.pc >> 14], cpc.peek(cpu.pc));
      this.sightings = trace.sightings;
      this.stop = (hasEndings ? endingOf(trace) : undefined) ?? rules.stopOf(trace) ?? cpc.stop;
    }
  }

  hold(key: CpcKey): void {
    this.cpc.hold(key);
  }

  release(): void {
    this.cpc.release();
  }

  clone(): this {
    const copy = new CpcProbe(this.trace.clone(), this.rules);
    copy.stop = this.stop;
    copy.sightings = this.sightings;
    return copy as this;
  }

  takePolled(): CpcKey[] {
    const rows = this.trace.keyRowsRead;
    this.trace.keyRowsRead = 0;
    return this.keys.filter((key) => rows & (1 << (cpcKeys.indexOf(key) >> 3)));
  }

  executed(): Uint8Array {
    return this.trace.code;
  }
}
