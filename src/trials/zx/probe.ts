// A Spectrum as the player drives it: it notes the keys that the program looks at, the code that it runs, and its end.

import { RAM_START } from '../../formats/zx/snapshot.js';
import type { Incident } from '../../machines/computer.js';
import { peekWord } from '../../machines/memory.js';
import { skipDelayLoop } from '../../machines/tape/edge-loop.js';
import type { TapePlayer } from '../../machines/tape/tape-player.js';
import { incidentOf, z80Ending } from '../../machines/z80/endings.js';
import { GET_CHARACTER, LOADER_WAITS, SYSTEM } from '../../machines/zx/basic-rom.js';
import { isKempstonPort, isUlaPort, KEY_ROWS, rowsRead } from '../../machines/zx/keyboard.js';
import { asksForBanks, isPagingPort, type Spectrum } from '../../machines/zx/spectrum.js';
import { ROM_SIZE } from '../../mappers/zx/cartridge.js';
import type { Code } from '../../model/codes.js';
import type { Problem } from '../../model/problem.js';
import type { MediumState, Probe } from '../probe.js';
import { TapeDeck } from './tape-deck.js';
import { TapeListener } from './tape-listener.js';

/** What differs between kinds of program: one that runs on BASIC, a ROM, an author's banks. */
export interface Watch {
  /** Whether what shows below $4000 is the program's own code. */
  readonly ownsRom?: boolean;
  readonly restartCode?: Code;
  /** What it has seen that is no reason to stop. */
  readonly warning?: Problem;
  /** Where the cartridge stands in for a tape. */
  readonly medium?: MediumState;
  /** Gives a reason to stop, if there is one. */
  beforeInstruction(pc: number): Incident | undefined;
  /** Whether the CPU, which is at 0, starts afresh there. */
  restarts(): boolean;
  cloneFor(spectrum: Spectrum): Watch;
}

export const WANTS_TAPE: Incident = {
  kind: 'want',
  code: 'waits-for-tape',
  message: 'it waits for a tape, which the cartridge does not hold',
  hint: 'give the whole tape as the entry, or save the snapshot after all has loaded',
};

const LIKELY_KEYS = ['FIRE', 'ENTER', 'SPACE', ...'1234567890YN'];
/** Beside the bits of the eight half-rows. */
const JOYSTICK_BIT = 0x100;
const BREAK_ROW = 0x80;
const pollBits = LIKELY_KEYS.map((key) =>
  key === 'FIRE' ? JOYSTICK_BIT : 1 << KEY_ROWS.findIndex((row) => row.includes(key)),
);
/** A program that does nothing but listen to the tape socket for so many frames waits for a tape. */
const LISTENING_FRAMES = 20;
/** Some loaders make sure, for a while, that nothing follows their last block. */
const LISTENING_AT_END = 500;
const laterCodes: Partial<Record<Code, Code>> = {
  'needs-basic': 'needs-basic-later',
  'needs-editor-rom': 'needs-editor-rom-later',
};

export class ZxProbe<W extends Watch = Watch, S extends Spectrum = Spectrum> implements Probe {
  readonly keys: readonly string[] = LIKELY_KEYS;
  readonly incidents: readonly Incident[] = [];
  stop: Incident | undefined = undefined;
  /** Whether it has asked for another bank or screen, which a 48K machine does not notice. */
  pages = false;
  /** Called for each write to the paging port, with whether it asks for another bank or screen. */
  onPaging?: (asks: boolean) => void = undefined;
  /** With a tape, the deck. Without, it may say that there is more to ask for, so that the player looks harder. */
  medium?: MediumState = undefined;
  deck?: TapeDeck = undefined;
  /** A byte for each of RAM, then of the ROM. */
  private readonly code: Uint8Array;
  private listener: TapeListener;
  /** Of the instruction that is running; -1 before the first. */
  private pc = -1;
  private polled = 0;
  private wasPressed = false;
  /** Since when it has listened to the tape socket and to no key but BREAK, and when it last did so. */
  private listening = { since: 0, last: -Infinity };

  constructor(
    readonly spectrum: S,
    readonly watch: W,
  ) {
    this.code = new Uint8Array(spectrum.ram.length + ROM_SIZE);
    this.medium = watch.medium;
    this.listener = new TapeListener(spectrum);
    spectrum.onInput = (port) => this.onInput(port);
    spectrum.onOutput = (port, value) => {
      if (!isPagingPort(port)) return;
      this.pages ||= asksForBanks(port, value);
      this.onPaging?.(asksForBanks(port, value));
    };
  }

  /** The player's motor is off. */
  insert(player: TapePlayer): void {
    this.connect(new TapeDeck(this.spectrum, player));
  }

  private connect(deck: TapeDeck): void {
    this.medium = this.deck = deck;
    this.spectrum.ear = () => deck.read(this.listener.isListening);
  }

  /** Whether its last read of the ULA's port was a loader's. */
  get isListening(): boolean {
    return this.listener.isListening;
  }

  clone(): this {
    const spectrum = this.spectrum.clone();
    const copy = new ZxProbe(spectrum, this.watch.cloneFor(spectrum));
    const { stop, pages, pc, polled, wasPressed } = this;
    copy.code.set(this.code);
    copy.listener = this.listener.cloneFor(spectrum);
    copy.medium ??= this.medium;
    if (this.deck) copy.connect(this.deck.cloneFor(spectrum));
    return Object.assign(copy, {
      stop,
      pages,
      pc,
      polled,
      wasPressed,
      listening: { ...this.listening },
    }) as unknown as this;
  }

  /** `until` is asked before each instruction. */
  run(frames: number, until?: () => boolean): void {
    if (this.stop) return;
    if (!until && !this.deck) this.spectrum.run(frames, this.mustStop);
    else
      this.spectrum.run(frames, () => {
        this.runLoader();
        return until?.() || this.mustStop();
      });
  }

  /** A loader takes millions of instructions, and nothing else needs watching while it listens with interrupts off. */
  private runLoader(): void {
    const { deck, listener, spectrum } = this;
    const { cpu } = spectrum;
    if (!deck?.isAtWork || spectrum.cartridge) return;
    const frameEnd = cpu.time + spectrum.timing.frame - spectrum.inFrame;
    while (cpu.time < frameEnd && deck.isAtWork && !listener.hasSuspect && cpu.pc !== LOADER_WAITS) {
      const { pc } = cpu;
      this.pc = pc;
      cpu.step();
      if ((pc - cpu.pc) >>> 1 === 0) skipDelayLoop(cpu, spectrum, frameEnd);
    }
  }

  hold(key: string): void {
    this.wasPressed = true;
    this.spectrum.hold(key);
  }

  release(): void {
    this.spectrum.release();
  }

  takePolled(): readonly string[] {
    const { polled } = this;
    this.polled = 0;
    return LIKELY_KEYS.filter((_, index) => polled & pollBits[index]);
  }

  executed(): Uint8Array {
    return this.code;
  }

  private readonly restarts = (): boolean => this.pc >= 0 && !this.spectrum.isSpinning() && this.watch.restarts();

  private readonly mustStop = (): boolean => {
    const { spectrum } = this;
    const { pc } = spectrum.cpu;
    const incident = this.stop ?? this.watch.beforeInstruction(pc) ?? this.ending();
    if (incident === WANTS_TAPE && !this.stop && this.deck?.hasUnread) this.deck.serveRomLoader();
    else if (incident) {
      const later = this.wasPressed && incident.code && laterCodes[incident.code];
      this.stop = later ? { ...incident, code: later } : incident;
      return true;
    }
    if (pc >= RAM_START) this.code[spectrum.ramIndex(pc)] = 1;
    else if (this.watch.ownsRom) this.code[spectrum.ram.length + pc] = 1;
    else if (pc === GET_CHARACTER) this.noteBasicText();
    if (pc === this.pc) spectrum.skipSpinning();
    this.pc = pc;
    this.listener.beforeInstruction(pc);
    return false;
  };

  private ending(): Incident | undefined {
    const ending = z80Ending(this.spectrum, this.restarts);
    if (!ending) return undefined;
    const code = ending.kind === 'halt' ? 'halts' : ending.kind === 'restart' ? this.watch.restartCode : undefined;
    return { ...incidentOf(ending), code };
  }

  /** A BASIC program's own code is its text. */
  private noteBasicText(): void {
    const { spectrum } = this;
    const at = peekWord(spectrum, SYSTEM.CH_ADD);
    if (at >= RAM_START && at < peekWord(spectrum, SYSTEM.VARS)) this.code[spectrum.ramIndex(at)] = 1;
  }

  private onInput(port: number): void {
    if (isKempstonPort(port)) this.polled |= JOYSTICK_BIT;
    if (!isUlaPort(port)) return;
    const { listening, listener, spectrum } = this;
    listener.onInput(port, this.pc);
    if (!listener.isListening) {
      this.polled |= rowsRead(port);
      if (rowsRead(port) & ~BREAK_ROW) listening.last = -Infinity;
      return;
    }
    const { time } = spectrum.cpu;
    const { deck } = this;
    if (time - listening.last > spectrum.timing.frame || deck?.player.ended === false) listening.since = time;
    listening.last = time;
    if (time - listening.since > (deck ? LISTENING_AT_END : LISTENING_FRAMES) * spectrum.timing.frame)
      this.stop = WANTS_TAPE;
  }
}
