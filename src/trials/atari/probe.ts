// An Atari as the player drives it: it tells which keys the program looks at, what it wants, and how it ends.
import { COLDSV, PORTB_OS } from '../../machines/atari/addresses.js';
import type { Atari, Key } from '../../machines/atari/atari.js';
import { type Habits, POLLS_CONSOLE, POLLS_FIRE, POLLS_KEYBOARD } from '../../machines/atari/habits.js';
import { OS_START } from '../../machines/atari/roms.js';
import type { Incident } from '../../machines/computer.js';
import type { MediumState, Probe } from '../probe.js';
import { wantAt, wantTraps, watchSerialPort } from './wants.js';

/** Something beside the program that is cloned with it: a disk in its drive, or a watch on our own code. */
export interface Attachment {
  /** Where `onTrap` is wanted. Asked before each stretch of the run. */
  traps?(): readonly number[];
  /** The CPU is about to execute one of the `traps`. */
  onTrap?(probe: AtariProbe, address: number): void;
  /** Sets its hooks. Called on each new probe, for a copy of a machine has none. */
  attach?(probe: AtariProbe): void;
  /** A key goes down. */
  onKey?(key: Key): void;
  /** In cycles: how far the clock by which runs are timed is ahead of the machine's. */
  readonly clockOffset?: number;
  clone(): this;
  /** With a medium, what the program asks of the drives is the attachment's to judge. */
  readonly medium?: MediumState;
}

export interface ProbeOptions<A> {
  attachment?: A;
  /** Set where a cold start comes back to the program, as it does to a cartridge. */
  survivesRestart?: boolean;
}

const KEYBOARD = ['RETURN', 'SPACE', ...'1234567890YN'] as Key[];
const KEYS: readonly Key[] = ['FIRE', 'START', ...KEYBOARD];
const WARMSV = 0xe474;
/** BLKBDV, PUPDIV and SLFTSV. */
const SELF_TEST = [0xe471, 0xe480, 0xe483];
const [VKEYBD, VIMIRQ] = [0x208, 0x216];
const [SELF_TEST_START, SELF_TEST_END] = [0x5000, 0x5800];
const COMEBACK_FRAMES = 300;
const KEY_IRQ = 0x40;
/** A program may restart the computer to have it set up anew, but not this often. */
const ENDLESS_RESTARTS = 4;

export class AtariProbe<A extends Attachment = Attachment> implements Probe<Key> {
  readonly keys = KEYS;
  incidents: Incident[] = [];
  /** Since the last key. */
  restarts = 0;
  readonly habits: Habits;
  readonly attachment: A;
  private ending: Incident | undefined;
  private readonly coldStart: number;
  private readonly warmStart: number;

  constructor(
    readonly atari: Atari,
    private readonly options: ProbeOptions<A> = {},
  ) {
    this.habits = atari.watchHabits();
    this.attachment = options.attachment as A;
    [this.coldStart, this.warmStart] = [atari.osWord(COLDSV + 1), atari.osWord(WARMSV + 1)];
    atari.stopInEmptyMemory();
    if (!this.medium) watchSerialPort(atari, (want) => this.note(want));
    options.attachment?.attach?.(this);
  }

  get stop(): Incident | undefined {
    return this.ending ?? this.atari.stop;
  }

  get medium(): MediumState | undefined {
    return this.options.attachment?.medium;
  }

  get frame(): number {
    return this.atari.frame;
  }

  clone(): this {
    const copy = new AtariProbe(this.atari.clone(), { ...this.options, attachment: this.options.attachment?.clone() });
    const { incidents, restarts, ending } = this;
    return Object.assign(copy, { incidents: [...incidents], restarts, ending }) as AtariProbe<A> as this;
  }

  /** Records something that the program runs on after, unless it is known. */
  note(incident: Incident): void {
    if (!this.incidents.some(({ message }) => message === incident.message)) this.incidents.push(incident);
  }

  /** Ends the run. */
  halt(incident: Incident): void {
    this.ending ??= incident;
  }

  run(frames: number): void {
    this.runUntil([], frames);
  }

  /** As `Atari.runUntil`. */
  runUntil(addresses: readonly number[], withinFrames: number): number | undefined {
    const { atari } = this;
    const { attachment } = this.options;
    const now = (): number => atari.cycles + (attachment?.clockOffset ?? 0);
    const end = now() + withinFrames * atari.frameCycles;
    const own = [this.coldStart, this.warmStart, ...SELF_TEST, ...wantTraps];
    while (!this.stop && now() < end) {
      const theirs = attachment?.traps?.() ?? [];
      const address = atari.runUntil([...addresses, ...theirs, ...own], (end - now()) / atari.frameCycles);
      if (address === undefined || addresses.includes(address)) return address;
      if (theirs.includes(address)) attachment?.onTrap?.(this, address);
      if (atari.cpu.pc === address && own.includes(address) && atari.showsOs(address)) this.onOsCall(address);
    }
    return undefined;
  }

  hold(key: Key): void {
    this.restarts = 0;
    this.options.attachment?.onKey?.(key);
    this.atari.hold(key);
  }

  release(): void {
    this.atari.release();
  }

  takePolled(): Key[] {
    const { polled } = this.habits;
    this.habits.polled = 0;
    return [
      ...(polled & POLLS_FIRE ? (['FIRE'] as const) : []),
      ...(polled & POLLS_CONSOLE ? (['START'] as const) : []),
      ...(polled & POLLS_KEYBOARD || this.takesKeyInterrupts ? KEYBOARD : []),
    ];
  }

  executed(): Uint8Array {
    return this.atari.cpu.visited;
  }

  /** Such a program reads nothing until a key comes. */
  private get takesKeyInterrupts(): boolean {
    const { atari } = this;
    if (!(atari.irqen & KEY_IRQ) || atari.cpu.interruptsOff) return false;
    return !(atari.portb & PORTB_OS) || [VKEYBD, VIMIRQ].some((vector) => atari.peekWord(vector) < OS_START);
  }

  /** Whether an interrupt or a timer brings the program back from the OS. */
  private comesBack(): boolean {
    const later = this.atari.clone();
    later.cpu.visited.fill(0);
    later.run(COMEBACK_FRAMES);
    return later.cpu.visited.includes(1, SELF_TEST_END) || later.cpu.visited.subarray(0, SELF_TEST_START).includes(1);
  }

  private onOsCall(address: number): void {
    const ends = (message: string): void => this.halt({ kind: 'end', message });
    if (SELF_TEST.includes(address)) {
      if (!this.comesBack()) ends('it ends, and leaves the computer in its self test');
    } else if (address === this.coldStart && !this.options.survivesRestart)
      ends('it ends, which starts the computer afresh');
    else if (address === this.coldStart || address === this.warmStart) {
      if (++this.restarts >= ENDLESS_RESTARTS) ends('it restarts the computer again and again');
    } else {
      const want = wantAt(this.atari, address, !!this.medium);
      if (want) this.note(want);
    }
  }
}
