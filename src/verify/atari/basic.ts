// A BASIC program is followed to the hand-over, and with the user's BASIC ROM on until it runs.

import { symbols } from '../../firmware/generated/atari-basic-jataricart.js';
import { CLEAR_AND_RUN, inputFor } from '../../formats/atari/stored-basic.js';
import { RAMTOP, WINDOW } from '../../machines/atari/addresses.js';
import type { Atari } from '../../machines/atari/atari.js';
import { basicStandIn } from '../../machines/atari/roms.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { readWord } from '../../model/bytes.js';
import { grouped, hex } from '../../model/units.js';
import type { BasicTask } from '../../trials/atari/tasks.js';
import { failed, RUN_ON } from '../outcome.js';
import { stopped } from './stopped.js';

/** From power-on or a key press to BASIC. */
const START_FRAMES = 600;
/** BASIC takes its time over a line of a long listing. */
const BYTE_FRAMES = 300;
const CARTCS = 0xbffa;
const PORTB_BASIC_OFF = 0x02;

function stuck({ stop }: Atari, when: string, otherwise: string): Outcome {
  return stop ? stopped(stop, when) : failed(otherwise);
}

/** Of a line that it cannot read, Atari BASIC says "10 ERROR- PRNT", and Altirra BASIC "Error- 10 PRNT". */
const LOAD_ERROR = /^ *(ERROR- +\d+|\d+ ERROR-).*/im;
/** Stricter, since a running program has its own things to say. */
const RUN_ERROR = /^ *ERROR- +\d+( +AT LINE +\d+)? *$/im;

function complaint(atari: Atari, pattern: RegExp = LOAD_ERROR): Outcome | undefined {
  const line = pattern.exec(atari.screenText())?.[0];
  const hint = 'a program that opens files on D: has to go on a DOS disk, as an entry with `basic: true`';
  return line
    ? failed(`BASIC says "${line.trim().replace(/ +/g, ' ')}"`, /- +1[37]0\b/.test(line) ? hint : undefined)
    : undefined;
}

function reachBasic(atari: Atari, { roms }: VerifyOptions): Outcome | undefined {
  const start = readWord(roms.basic?.bytes ?? basicStandIn(), CARTCS - WINDOW);
  const { STARTER } = symbols;
  const started = atari.cpu.pc === STARTER || atari.runUntil(STARTER, START_FRAMES) !== undefined;
  if (!started || !atari.runUntil(start, START_FRAMES))
    return stuck(atari, 'before BASIC starts', 'BASIC never starts');
  if (atari.trig3 || atari.portb & PORTB_BASIC_OFF) return failed("BASIC's ROM does not show at its start");
  const top = atari.peek(RAMTOP) << 8;
  return top === WINDOW ? undefined : failed(`BASIC starts with RAM ending at ${hex(top)}`);
}

/** With no BASIC to ask for the input, calls our E: routine for each byte. */
function askForByte(atari: Atari): void {
  atari.cpu.pc = symbols.get_byte;
}

function followInput(atari: Atari, { program }: BasicTask, hasBasic: boolean): Outcome | undefined {
  const input = inputFor(program);
  for (const [at, byte] of input.entries()) {
    const where = (): string => `byte ${grouped(at + 1)} of ${grouped(input.length)}`;
    if (!hasBasic) askForByte(atari);
    if (!atari.runUntil(symbols.byte_given, BYTE_FRAMES)) {
      return complaint(atari) ?? stuck(atari, 'while it loads', `BASIC stops reading the program at ${where()}`);
    }
    if (atari.cpu.a !== byte) return failed(`${where()} arrives damaged`);
    // Our last command clears the screen, and with it what BASIC has said about the lines.
    const refusal = hasBasic && at === input.length - CLEAR_AND_RUN.length && complaint(atari);
    if (refusal) return refusal;
  }
  return undefined;
}

function runOn(atari: Atari, { roms, frames = RUN_ON.program }: VerifyOptions): Outcome {
  if (!roms.basic) {
    return { verdict: 'ok', notes: ['verified as far as the hand-over to BASIC; `roms.basic` would run it too'] };
  }
  const stop = atari.run(frames);
  return stop ? stopped(stop, 'once it runs') : (complaint(atari, RUN_ERROR) ?? { verdict: 'ok' });
}

/** `atari` is about to start the entry. */
export function checkBasic(atari: Atari, task: BasicTask, options: VerifyOptions): Outcome {
  const hasBasic = options.roms.basic !== undefined;
  const outcome = reachBasic(atari, options) ?? followInput(atari, task, hasBasic) ?? runOn(atari, options);
  return options.screenshots && hasBasic ? { ...outcome, screenshot: atari.picture() } : outcome;
}
