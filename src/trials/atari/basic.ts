// Plays a program under the user's BASIC ROM, and tells when BASIC has stopped it.
import { CIOV, ICAX1, ICCOM, WINDOW } from '../../machines/atari/addresses.js';
import type { Atari, Key } from '../../machines/atari/atari.js';
import { basicStandIn, OS_START } from '../../machines/atari/roms.js';
import type { Incident } from '../../machines/computer.js';
import { readWord } from '../../model/bytes.js';
import type { SystemRoms } from '../../model/cart.js';
import { once } from '../../model/once.js';
import { type Played, type PlayOptions, play } from '../player.js';
import { AtariProbe, type Attachment } from './probe.js';

const CARTCS = 0xbffa;
const [HATABS, HANDLERS] = [0x31a, 11];
/** In the editor's mode: it takes what is on the screen as typed. */
const FORCED_READ = 0x01;
const GET_RECORD = 5;
/** Strict, since a running program has its own things to say. */
const RUN_ERROR = /^ERROR- *\d+( AT LINE \d+)?$/i;
const PROMPT = /^(READY|STOPPED( AT LINE \d+)?)$/i;
const standIn = once(basicStandIn);

export const NEEDS_DOS = 'a program that opens files on D: has to go on a DOS disk that runs it';

/** Where the OS enters BASIC. */
export function basicStart({ basic }: SystemRoms): number {
  return readWord(basic?.bytes ?? standIn(), CARTCS - WINDOW);
}

/** Whether the next line that is read from E: will come from a program instead of the keyboard. */
export function feedsEditor(atari: Atari): boolean {
  const rows = Array.from({ length: HANDLERS }, (_, row) => HATABS + 3 * row);
  const isHooked = rows.some(
    (row) => String.fromCharCode(atari.peek(row)) === 'E' && atari.peekWord(row + 1) < OS_START,
  );
  return isHooked || (atari.peek(ICAX1) & FORCED_READ) !== 0 || /\bRUN *"/.test(atari.screenText());
}

/** `line` is what BASIC has printed. */
export function basicError(line: string): Incident {
  const isAboutFile = /- *1[37]0\b/.test(line);
  return { kind: 'end', message: `BASIC says "${line}"`, ...(isAboutFile && { hint: NEEDS_DOS }) };
}

export function screenLines(atari: Atari): string[] {
  const lines = atari.screenText().split('\n');
  return lines.map((line) => line.trim().replace(/ +/g, ' ')).filter((line) => line !== '');
}

/** The CPU is at CIOV. If BASIC is about to wait for a command there, why it has stopped. */
export function basicStop(atari: Atari): { incident: Incident; isError: boolean } | undefined {
  if (atari.cpu.x !== 0 || atari.peek(ICCOM) !== GET_RECORD || atari.ramOffset(WINDOW) >= 0) return undefined;
  const later = atari.clone();
  later.run(1); // a new screen shows only after a vertical blank
  const lines = screenLines(later);
  const isAtPrompt = PROMPT.test(lines.at(-1) ?? '');
  const last = lines.at(isAtPrompt ? -2 : -1) ?? '';
  if (RUN_ERROR.test(last)) return { incident: basicError(last), isError: true };
  if (!isAtPrompt) return undefined;
  return { incident: { kind: 'end', message: "it ends, and returns to BASIC's prompt" }, isError: false };
}

const watchForPrompt: Attachment = {
  traps: () => [CIOV],
  onTrap(probe) {
    const stop = basicStop(probe.atari);
    if (stop) probe.halt(stop.incident);
  },
  clone() {
    return this;
  },
};

/** BASIC has taken the last byte of the program. */
export function playBasic(atari: Atari, options: PlayOptions<Key>): Played<Key, AtariProbe> {
  return play<Key, AtariProbe>(new AtariProbe(atari, { attachment: watchForPrompt }), options);
}
