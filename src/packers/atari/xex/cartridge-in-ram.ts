// A 16K cartridge on a board whose window is 8K: it is loaded like an executable, and runs from RAM.
// Many protect themselves against just that by writing to their own addresses, so each gets a trial run.

import { INITAD, RUNAD, type Segment, vectorSegment } from '../../../formats/atari/xex.js';
import { CARTRIDGE_16K, DOSVEC, STACK_PAGE, WINDOW_END } from '../../../machines/atari/addresses.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { isCrash } from '../../../machines/atari/rules.js';
import { firstDifference, readWord } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import { error, InputError } from '../../../model/problem.js';
import type { Prepared } from '../../../model/target.js';
import { hex } from '../../../model/units.js';
import { AtariProbe } from '../../../trials/atari/probe.js';
import { runPressingKeys } from '../../../trials/atari/usual-keys.js';
import { enterVector, passFrame, type ReferenceSetup, startReference } from '../../../trials/atari/xex/direct-load.js';
import { finishInit } from '../../../trials/atari/xex/init.js';
import type { AtariProgram } from '../program-item.js';
import { type ExecutableOptions, prepareSegments } from './prepare.js';

export const STANDARD_16K = 2;

/** Long enough to get from the title screen into the game, where protection often strikes. */
const TRIAL_FRAMES = 500;
const JMP_INDIRECT = 0x6c;
/** In the trailer's flags: the OS jumps to the start vector, and not through DOSVEC. */
const STARTS = 0x04;

/** As the OS does it: the init routine, and then the start vector. */
function segmentsOf(rom: Uint8Array): Segment[] {
  const [start, flags, init] = [readWord(rom, rom.length - 6), rom[rom.length - 3], readWord(rom, rom.length - 2)];
  const throughDosvec = { address: STACK_PAGE, bytes: Uint8Array.of(JMP_INDIRECT, DOSVEC, 0) };
  const run = flags & STARTS ? [vectorSegment(RUNAD, start)] : [throughDosvec, vectorSegment(RUNAD, STACK_PAGE)];
  return [{ address: CARTRIDGE_16K, bytes: rom }, ...run, vectorSegment(INITAD, init)];
}

function watchedRun(atari: Atari, rom: Uint8Array): string | undefined {
  let harm: string | undefined;
  const culprit = (): string => `the code at ${hex(atari.cpu.instructionAddress)}`;
  atari.hooks = {
    write: (address, value) => {
      if (address < CARTRIDGE_16K || address >= WINDOW_END || value === rom[address - CARTRIDGE_16K]) return;
      harm ??= `${culprit()} overwrites its own byte at ${hex(address)}, as copy protection does`;
    },
    control: (address) => {
      harm ??= `${culprit()} touches ${hex(address)}, which would switch the board back on`;
    },
  };
  enterVector(atari, INITAD);
  if (finishInit(new AtariProbe(atari), TRIAL_FRAMES)) {
    passFrame(atari);
    enterVector(atari, RUNAD);
    runPressingKeys(atari, [], TRIAL_FRAMES);
  }
  const covered = firstDifference(atari.peekBytes(CARTRIDGE_16K, rom.length), rom);
  return (
    harm ?? (covered < 0 ? undefined : `it switches BASIC on, which hides its own ${hex(CARTRIDGE_16K + covered)}`)
  );
}

/** Why the cartridge does not survive in RAM, if it does not. */
function findHarm(segments: readonly Segment[], setup: ReferenceSetup, roms: SystemRoms): string | undefined {
  const atari = startReference(setup, segments, roms);
  for (const { address, bytes } of segments) atari.poke(address, bytes);
  return watchedRun(atari, segments[0].bytes) ?? (isCrash(atari.stop) ? atari.stop?.message : undefined);
}

export function prepareCartridgeInRam(
  rom: Uint8Array,
  options: ExecutableOptions,
  roms: SystemRoms,
): Prepared<AtariProgram> {
  if (rom[rom.length - 4] !== 0) {
    throw new InputError('bad-header', 'no Atari would start this cartridge: its byte at $BFFC is not 0');
  }
  const segments = segmentsOf(rom);
  const { item, problems, notes } = prepareSegments(segments, { ...options, cartridge: true }, roms, 'jataricart');
  const harm = findHarm(segments, item.task.plan, roms);
  const message = `a 16K cartridge has to run from RAM on this board, and this one does not survive there: ${harm}`;
  const hint = 'thecart runs it from flash; `verify: false` puts it in regardless';
  return {
    item: { ...item, kind: 'cartridge', carType: STANDARD_16K, size: rom.length },
    problems,
    objections: harm ? [error('needs-rom', message, hint)] : [],
    notes: ['runs from RAM, since the board shows only 8K at a time', ...notes],
  };
}
