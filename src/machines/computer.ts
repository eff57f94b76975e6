// What the Atari, the Spectrum and the CPC have in common: all that a person in front of one can do and see.
// The player and the menu walk know a machine only in this way.
import type { Code } from '../model/codes.js';
import type { Picture } from '../model/picture.js';

/** Something that a program did, which bears on its verdict. */
export interface Incident {
  /**
   * - `jam`: the CPU met an opcode that locks it up.
   * - `crash`: a slide through empty memory, endless BRK or RST, a hang in the OS.
   * - `end`: it restarts the computer, returns, halts with interrupts off, or stops at a BASIC error.
   * - `beyond-model`: it uses something that our machine lacks and the real one has.
   * - `want`: it asks for what the cartridge cannot give: a tape, a disc, D:, a write, a missing ROM.
   * - `departure`: on the cartridge it does not do what it does at home, by our doing.
   */
  kind: 'jam' | 'crash' | 'end' | 'beyond-model' | 'want' | 'departure';
  /** What the user would see, as a clause: "it waits for a tape". */
  message: string;
  /** What to do about it. */
  hint?: string;
  /** The code of the warning that it may draw, where it has one of its own. */
  code?: Code;
}

export interface Computer<Key extends string = string> {
  /** Runs for this many frames, or until there is a `stop`. */
  run(frames: number): unknown;
  /** Keys and joystick switches stay down until they are released. */
  hold(...keys: Key[]): void;
  /** Lets go of all. */
  release(): void;
  /** An independent copy. */
  clone(): Computer<Key>;
  /** Why it does not run on. */
  readonly stop: Incident | undefined;
  picture(): Picture;
  /** The characters on the screen, a line of text for each row. */
  screenText(): string;
}

/** Holds a key for some frames, then leaves it up for as long. */
export function tap<Key extends string>(computer: Computer<Key>, key: Key, frames: number): void {
  computer.hold(key);
  computer.run(frames);
  computer.release();
  computer.run(frames);
}

/** Runs until `condition` holds, which is asked once a frame. False after the time or a stop. */
export function waitFor<Key extends string>(
  computer: Computer<Key>,
  condition: () => boolean,
  frames: number,
): boolean {
  for (let frame = 0; !condition(); frame++) {
    if (frame >= frames || computer.stop) return false;
    computer.run(1);
  }
  return true;
}
