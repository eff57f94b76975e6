// Lets a CPC read its tape until the loading rests. Only the ports are watched, since this runs for minutes.
import { tap } from '../../../machines/computer.js';
import { type Cpc, FRAMES_PER_SECOND } from '../../../machines/cpc/cpc.js';
import { ppiPort, reaches } from '../../../machines/cpc/ports.js';
import { PPI_PORT, TAPE_MOTOR } from '../../../machines/cpc/ppi.js';
import type { PortWatcher } from '../../../machines/cpc/watchers.js';
import type { TapePlayer } from '../../../machines/tape/tape-player.js';
import { DISC_ROM } from '../../../mappers/cpc/mappers.js';
import { testsFrameSync } from '../trace.js';

// All in frames.
const SLICE = 10;
/** Longer than the firmware waits for the motor between two blocks. */
const REST = 250;
/** A loader that still listens so long after the end of the tape wants more. */
const PATIENCE = 500;
const KEY_FRAMES = 4;

/** In one slice. A loader reads far more often, even with its rounds passed over. */
const READS_OF_A_LOADER = 20;
/** The firmware's "Press PLAY then any key", in any language. */
const PROMPT = /^\S+ PLAY\b/m;

class LoaderWatch implements PortWatcher {
  tapeReads = 0;
  pagesExtraRam = false;
  seeksDiscRom = false;

  constructor(private readonly cpc: Cpc) {}

  input(port: number): void {
    const { cpc } = this;
    if (this.tapeReads >= READS_OF_A_LOADER || !(cpc.chips.ppiC & TAPE_MOTOR)) return;
    if (reaches.ppi(port) && ppiPort(port) === PPI_PORT.b && !testsFrameSync(cpc)) this.tapeReads++;
  }

  output(port: number, value: number): void {
    if (reaches.ramConfig(port, value) && (value & 7) !== 0) this.pagesExtraRam = true;
    if (reaches.upperRom(port) && value === DISC_ROM) this.seeksDiscRom = true;
  }
}

/** A stretch of loading. */
export interface Loaded {
  /** The computer just after it last listened, with no tape in it. */
  cut: Cpc;
  /** The tape, stopped before the first block that nobody listened to. */
  tape: TapePlayer;
  /** Whether the loader still waits, at the end of the tape. */
  wantsMore: boolean;
  /** Whether the program came to a stop before the loading rested. */
  hasStopped: boolean;
  pagesExtraRam: boolean;
  /** 1 at each place in RAM that changed while the loader listened, but for the screen. */
  loaded: Uint8Array;
}

/** Gives the key that the firmware asks for before it starts the motor. */
export function pressPlay(cpc: Cpc): void {
  tap(cpc, 'Space', KEY_FRAMES);
}

function asksForPlay(cpc: Cpc): boolean {
  if (cpc.chips.ppiC & TAPE_MOTOR || !PROMPT.test(cpc.screenText())) return false;
  // The words may be left over from an earlier file.
  const copy = cpc.clone();
  pressPlay(copy);
  return (copy.chips.ppiC & TAPE_MOTOR) !== 0;
}

function markChanges(loaded: Uint8Array, before: Uint8Array, { ram, chips }: Cpc): void {
  const screen = (chips.crtc[12] >> 4) & 3;
  for (let at = 0; at < ram.length; at++) if (ram[at] !== before[at] && at >> 14 !== screen) loaded[at] = 1;
}

/**
 * `cpc` has a tape in it, and runs on. Many programs leave the motor running while they unpack or wait for a key; the
 * tape is then held before its next block, as its owner would hold it.
 */
export function loadUntilRest(cpc: Cpc): Loaded {
  const tape = cpc.tape as TapePlayer;
  const watch = new LoaderWatch(cpc);
  cpc.portWatcher = watch;
  const loaded = new Uint8Array(cpc.ram.length);
  const lastFrame = cpc.frames + 4 * tape.tape.seconds * FRAMES_PER_SECOND + 8 * PATIENCE;
  let [quiet, inVain, holdAt] = [0, 0, tape.unplayedFrom];
  let before = cpc.ram.slice();
  let cut: Cpc | undefined;

  while (!cpc.stop && inVain < PATIENCE && cpc.frames < lastFrame) {
    if (quiet >= REST) {
      if (tape.ended || !asksForPlay(cpc)) break;
      pressPlay(cpc);
      quiet = 0;
    }
    watch.tapeReads = 0;
    watch.seeksDiscRom = false;
    cpc.run(SLICE);
    tape.advanceTo(cpc.cycles);
    if (watch.tapeReads >= READS_OF_A_LOADER) {
      [quiet, cut] = [0, undefined];
      holdAt = tape.unplayedFrom + Number(tape.inData);
      if (tape.ended) inVain += SLICE;
      continue;
    }
    if (!cut) markChanges(loaded, before, cpc);
    // A program that starts the ROMs again finds no AMSDOS here, and must not find a drive's or a cartridge's later.
    if (!cut || watch.seeksDiscRom) cut = cpc.clone();
    quiet += SLICE;
    before = cpc.ram.slice();
    if (tape.position >= holdAt) tape.windTo(holdAt, cpc.cycles);
  }

  const wantsMore = !cut && !cpc.stop;
  if (!cut) markChanges(loaded, before, cpc);
  cut ??= cpc.clone();
  cut.changeTape();
  cpc.changeTape();
  tape.windTo(holdAt, cpc.cycles);
  return { cut, tape, wantsMore, hasStopped: !!cpc.stop, pagesExtraRam: watch.pagesExtraRam, loaded };
}
