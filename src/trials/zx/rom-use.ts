// Lets a resumed snapshot run, and watches for what it wants of a ROM that the cartridge cannot give.
import { isInStandIn } from '../../firmware/zx/stand-in.js';
import { RAM_START, ROM_48_BASIC } from '../../formats/zx/snapshot.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import { LOADER_WAITS } from '../../machines/zx/tape-deck.js';
import { error, hasErrors, type Problem, warning } from '../../model/problem.js';
import { hex, listed } from '../../model/units.js';
import { INTERRUPT_HANDLER } from './dead-ends.js';

/** What title screens wait for. SPACE is last, since it often quits. */
const LIKELY_KEYS = ['1', '0', 'ENTER', 'FIRE', 'S', 'SPACE'];
/** In frames: each key is down for so long, and then up. */
const TAP = 6;

export const BASIC_HINT: string =
  'set roms.basic to a 16K BASIC ROM: 48.rom comes with emulators such as Fuse, ' +
  'and the free opense.rom with the package opense-basic';

export function needsBasic(what: string): Problem {
  return error('needs-basic', `it needs more of BASIC than our stand-in has: ${what}`, BASIC_HINT);
}

export function needsEditorRom(what: string): Problem {
  const message = `it needs the 128's editor ROM, and the cartridge can show only 48 BASIC: ${what}`;
  return error('needs-editor-rom', message, 'start the program from 48 BASIC or USR 0, and save a snapshot there');
}

function standInProblem(pc: number): Problem | undefined {
  if (pc === 0) return needsBasic('it restarts the machine');
  return isInStandIn(pc) ? undefined : needsBasic(`it runs the ROM at ${hex(pc)}`);
}

function basicProblem(pc: number): Problem | undefined {
  if (pc === 0) return warning('restarts-basic', 'it restarts BASIC', 'it may need the ROM that it was saved with');
  if (pc !== LOADER_WAITS) return undefined;
  const hint = 'save the snapshot after all has loaded, or give the TAP file';
  return warning('waits-for-tape', 'it waits for a tape, which the cartridge does not hold', hint);
}

/** Collects problems, the first of each kind, until there is an error. */
class RomWatch {
  readonly problems: Problem[] = [];
  private failed = false;
  /** Whether the last instruction was in RAM. */
  private inProgram = true;

  constructor(
    private readonly spectrum: Spectrum,
    private readonly standIn: boolean,
  ) {
    if (standIn) spectrum.onRomRead = (address) => this.checkStandInRead(address);
  }

  /** Call before each instruction. */
  readonly hasFailed = (): boolean => {
    const { cpu, port7ffd } = this.spectrum;
    const { pc } = cpu;
    if (pc < RAM_START && !cpu.halted) {
      // Both ROMs handle an interrupt alike, so a program may leave either selected for that.
      const callsEditor = this.inProgram && pc !== INTERRUPT_HANDLER && !(port7ffd & ROM_48_BASIC);
      if (callsEditor) this.report(needsEditorRom(`it calls that ROM at ${hex(pc)}`));
      this.report(this.standIn ? standInProblem(pc) : basicProblem(pc));
    }
    this.inProgram = pc >= RAM_START;
    return this.failed;
  };

  private checkStandInRead(address: number): void {
    if (isInStandIn(address)) return;
    const { im, iff1, i } = this.spectrum.cpu;
    if (im === 2 && !iff1 && address === ((i << 8) | 0xff)) {
      this.report(needsBasic(`it takes its interrupt vector from the ROM at ${hex(address)}`));
    } else if (this.inProgram) {
      const message = `it reads the ROM at ${hex(address)}, where our stand-in differs from BASIC`;
      this.report(warning('reads-basic', message, `that is harmless for noise and random numbers; else ${BASIC_HINT}`));
    }
  }

  private report(problem?: Problem): void {
    if (!problem || this.failed || this.problems.some(({ code }) => code === problem.code)) return;
    this.problems.push(problem);
    this.failed = problem.severity === 'error';
  }
}

/** Gives only warnings, since a program may well have a key that quits to BASIC. */
function tryKeys(spectrum: Spectrum): Problem[] {
  const watch = new RomWatch(spectrum, true);
  const last = LIKELY_KEYS.findIndex((key) => spectrum.tap([key], TAP, watch.hasFailed));
  const failure = watch.problems.find(({ severity }) => severity === 'error');
  const resetsOnPurpose = spectrum.cpu.pc === 0;
  if (!failure || resetsOnPurpose) return [];
  const keys = listed(LIKELY_KEYS.slice(0, last + 1 || undefined), 'and');
  const hint = `unless that is its way to quit, ${failure.hint}`;
  const code = failure.code === 'needs-basic' ? 'needs-basic-later' : 'needs-editor-rom-later';
  return [warning(code, `after a press of ${keys}, ${failure.message}`, hint)];
}

/** With the stand-in, a copy of the machine then has keys pressed, if that takes no longer than `frames` again. */
export function watchRomUse(spectrum: Spectrum, frames: number, standIn: boolean): Problem[] {
  const { problems, hasFailed } = new RomWatch(spectrum, standIn);
  spectrum.run(frames, hasFailed);
  const triesKeys = standIn && !hasErrors(problems) && frames >= 2 * TAP * LIKELY_KEYS.length;
  return triesKeys ? [...problems, ...tryKeys(spectrum.clone())] : problems;
}
