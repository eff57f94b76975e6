// A BASIC program is followed to the hand-over, and with the user's BASIC ROM on until it runs.

import { symbols } from '../../firmware/generated/atari-basic-jataricart.js';
import { CLEAR_AND_RUN, inputFor } from '../../formats/atari/stored-basic.js';
import { RAMTOP, WINDOW } from '../../machines/atari/addresses.js';
import type { Atari } from '../../machines/atari/atari.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { grouped, hex } from '../../model/units.js';
import { basicError, basicStart, playBasic, screenLines } from '../../trials/atari/basic.js';
import { ramSizeOf, usualModel } from '../../trials/atari/model.js';
import type { BasicTask } from '../../trials/atari/tasks.js';
import { runningAlone } from '../../trials/player.js';
import { failed } from '../outcome.js';
import { judge, unplayed } from '../verdict.js';
import type { Start } from './menu.js';
import { stopped } from './stopped.js';

/** From power-on or a key press to BASIC. */
const START_FRAMES = 600;
/** BASIC takes its time over a line of a long listing. */
const BYTE_FRAMES = 300;
const PORTB_BASIC_OFF = 0x02;

function stuck({ stop }: Atari, when: string, otherwise: string): Outcome {
  return stop ? stopped(stop, when) : failed(otherwise);
}

/** Of a line that it cannot read, Atari BASIC says "10 ERROR- PRNT", and Altirra BASIC "Error- 10 PRNT". */
const LOAD_ERROR = /^(ERROR- \d+|\d+ ERROR-)/i;

function complaint(atari: Atari): Outcome | undefined {
  const line = screenLines(atari).find((text) => LOAD_ERROR.test(text));
  return line === undefined ? undefined : judge(unplayed(basicError(line), 0));
}

function reachBasic(atari: Atari, { roms }: VerifyOptions): Outcome | undefined {
  const start = basicStart(roms);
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

/** The program has arrived byte for byte under the user's own BASIC, so the cartridge has no part in what follows. */
function playOn(atari: Atari, { keys }: BasicTask, { frames, screenshots }: VerifyOptions): Outcome {
  const budget = runningAlone(frames);
  const { branches, ends } = playBasic(atari, { budget, keys: frames === 0 ? [] : keys });
  return { ...judge(branches), ...(screenshots && { screenshot: ends[0].atari.picture() }) };
}

export function checkBasic(start: Start, task: BasicTask, options: VerifyOptions): Outcome {
  const atari = start(task.memory ? { ...usualModel, ramSize: ramSizeOf(task.memory) } : usualModel);
  if ('verdict' in atari) return atari;
  const hasBasic = options.roms.basic !== undefined;
  const fault = reachBasic(atari, options) ?? followInput(atari, task, hasBasic);
  if (fault) return options.screenshots && hasBasic ? { ...fault, screenshot: atari.picture() } : fault;
  if (hasBasic) return playOn(atari, task, options);
  return { verdict: 'ok', notes: ['verified as far as the hand-over to BASIC; `roms.basic` would run it too'] };
}
