// Tells by its behaviour when a program listens to the tape socket, whoever wrote its loader.
import { isUlaPort, KEY_ROWS } from '../../machines/zx/keyboard.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';

/** A loader samples the socket at least this often, in T-states, and so many times in a row. */
const LONGEST_SAMPLE = 200;
const SAMPLES = 4;
/** Enough for a loop to act on what it has read. */
const INSTRUCTIONS_COMPARED = 24;
/** A loader may heed BREAK, which is bit 0 of the port, but no other key. */
const OTHER_KEYS = KEY_ROWS.flatMap((row) => row.slice(1));

/** Where a copy of the machine goes next, with the socket at one level and some keys down. */
function course(spectrum: Spectrum, level: boolean, keys: readonly string[]): string {
  const copy = spectrum.clone();
  copy.ear = () => level;
  copy.release();
  copy.hold(...keys);
  const addresses = Array.from({ length: INSTRUCTIONS_COMPARED }, () => {
    copy.cpu.step();
    return copy.cpu.pc;
  });
  return addresses.join();
}

/** For a machine that is about to read the port. Some loops that wait for a key depend on the socket as well. */
function heedsOnlyTape(spectrum: Spectrum): boolean {
  const [low, high] = [false, true].map((level) => course(spectrum, level, []));
  return low !== high && low === course(spectrum, false, OTHER_KEYS) && high === course(spectrum, true, OTHER_KEYS);
}

export class TapeListener {
  /** Whether the last read of the ULA's port was a loader's. */
  isListening = false;
  private readAt = -1;
  private readTime = 0;
  private samples = 0;
  /** The address of a read that is to be tried when the CPU next gets there. */
  private suspect = -1;

  /** `known` says of each piece of code that has been tried whether it is a loader. */
  constructor(
    private readonly spectrum: Spectrum,
    private readonly known: Map<number, boolean> = new Map(),
  ) {}

  cloneFor(spectrum: Spectrum): TapeListener {
    const { isListening, readAt, readTime, samples, suspect } = this;
    const copy = new TapeListener(spectrum, new Map(this.known));
    return Object.assign(copy, { isListening, readAt, readTime, samples, suspect });
  }

  /** Whether it waits for `beforeInstruction` to try a read. */
  get hasSuspect(): boolean {
    return this.suspect >= 0;
  }

  beforeInstruction(pc: number): void {
    if (pc !== this.suspect) return;
    this.suspect = -1;
    this.isListening = heedsOnlyTape(this.spectrum);
    this.known.set(this.fingerprint(pc), this.isListening);
  }

  /** For each input cycle, with the address of its instruction. */
  onInput(port: number, pc: number): void {
    if (!isUlaPort(port)) return;
    const { time } = this.spectrum.cpu;
    if (pc !== this.readAt) this.isListening = this.known.get(this.fingerprint(pc)) === true;
    this.samples = pc === this.readAt && time - this.readTime < LONGEST_SAMPLE ? this.samples + 1 : 1;
    this.readAt = pc;
    this.readTime = time;
    if (this.samples !== SAMPLES || this.isListening) return;
    const isLoader = this.known.get(this.fingerprint(pc));
    if (isLoader === undefined) this.suspect = pc;
    else this.isListening = isLoader;
  }

  /** Other code may be loaded to the same address. */
  private fingerprint(pc: number): number {
    let sum = pc;
    for (let at = 2; at < 8; at++) sum = (Math.imul(sum, 257) + this.spectrum.peek((pc + at) & 0xffff)) | 0;
    return sum;
  }
}
