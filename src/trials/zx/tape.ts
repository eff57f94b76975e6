// Turns a tape into a snapshot, by loading it with the user's BASIC and stopping when the last block is in.
import { as48K, ROM_48_BASIC, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { TapeBlock } from '../../formats/zx/tap.js';
import { SYSTEM } from '../../machines/zx/basic-rom.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';
import { TapeDeck } from '../../machines/zx/tape-deck.js';
import { InputError } from '../../model/problem.js';
import { counted } from '../../model/units.js';
import { usesExtraBanks } from './smallest-machine.js';

const { LAST_K, FLAGS } = SYSTEM;
const NEW_KEY = 0x20;
const [LOAD, RUN, QUOTE, ENTER] = [0xef, 0xf7, 0x22, 0x0d];
const NO_FIRST_LINE = 0x8000;

// In seconds of the Spectrum's time.
const BOOT_TIME = 2.5;
const KEY_TIME = 0.2;
/** A program that asks for no block in this long has started without the rest. */
const PATIENCE = 20;
const RUN_ON_TIME = 2;
const LONGEST_TAPE = 20 * 60;

const SNAPSHOT_HINT = 'load it in an emulator, and save a snapshot once the game has started';

function multiLoad(what: string): InputError {
  const hint = `use a 128K version that loads in one go; or, if it needs no more, ${SNAPSHOT_HINT}`;
  return new InputError('multi-load', `the tape does not load in one go: ${what}`, hint);
}

/** Hands key codes to the editor as the keyboard routine does, since the ROMs differ in the keys for LOAD. */
function enterLine(spectrum: Spectrum, codes: readonly number[]): void {
  for (const code of [...codes, ENTER]) {
    spectrum.run(KEY_TIME * FRAMES_PER_SECOND);
    spectrum.poke(LAST_K, code);
    spectrum.poke(FLAGS, spectrum.peek(FLAGS) | NEW_KEY);
  }
}

function stalled(blocks: readonly TapeBlock[], position: number, basicName: string): InputError {
  if (position === 0) {
    return new InputError('bad-basic', `${basicName} does not answer LOAD ""`, 'give a 48K BASIC ROM as roms.basic');
  }
  return multiLoad(`it stops asking for more after ${position} of its ${counted(blocks.length, 'block')}`);
}

function refuseDamage(blocks: readonly TapeBlock[]): void {
  const damaged = blocks.findIndex(({ parityOk }) => !parityOk);
  if (damaged < 0) return;
  const message = `block ${damaged + 1} of the tape fails its parity check, and would give a loading error`;
  throw new InputError('bad-tape', message, `find another copy; or, if that is a copy protection, ${SNAPSHOT_HINT}`);
}

export function loadTape(blocks: readonly TapeBlock[], basic: { name: string; bytes: Uint8Array }): ZxSnapshot {
  refuseDamage(blocks);
  const programAt = blocks.findIndex(({ header }) => header?.type === 'program');
  if (programAt < 0) throw new InputError('bad-tape', 'the tape has no BASIC program to start it', SNAPSHOT_HINT);

  const spectrum = new Spectrum(128, undefined, { basic: basic.bytes });
  spectrum.port7ffd = ROM_48_BASIC;
  spectrum.run(BOOT_TIME * FRAMES_PER_SECOND);
  enterLine(spectrum, [LOAD, QUOTE, QUOTE]);
  const deck = new TapeDeck(spectrum, blocks);
  const runUntil = (seconds: number, done: () => boolean): boolean =>
    spectrum.run(seconds * FRAMES_PER_SECOND, () => {
      deck.serve();
      return done();
    });

  while (deck.position < blocks.length) {
    const { position } = deck;
    const passed = (): boolean => deck.position > position;
    if (!runUntil(PATIENCE, passed) && !deck.playing) throw stalled(blocks, position, basic.name);
    runUntil(LONGEST_TAPE, passed);
    if (spectrum.seconds > LONGEST_TAPE) throw multiLoad(`it is still loading after ${LONGEST_TAPE / 60} minutes`);
    const startsItself = (blocks[programAt].header?.start ?? 0) < NO_FIRST_LINE;
    if (position === programAt + 1 && !startsItself) enterLine(spectrum, [RUN]);
  }
  const snapshot = spectrum.clone().snapshot();
  if (runUntil(RUN_ON_TIME, () => deck.wantsMore)) throw multiLoad('it asks for another block after its last');
  return usesExtraBanks(snapshot.ram) ? { ...snapshot, port7ffd: snapshot.port7ffd | ROM_48_BASIC } : as48K(snapshot);
}
