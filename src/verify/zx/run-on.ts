// Lets a started program run, and watches for what the cartridge cannot give it.
import { isStandInRoutine, providedAddresses } from '../../firmware/zx/stand-in.js';
import { RAM_START, ROM_48_BASIC } from '../../formats/zx/snapshot.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import { LOADER_WAITS } from '../../machines/zx/tape-deck.js';
import { error, type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';

const INTERRUPT_HANDLER = 0x38;
const RST_38 = 0xff;

export const BASIC_HINT: string =
  'give a 16K BASIC ROM as "roms: { basic: 48.rom }": 48.rom comes with emulators such as Fuse, ' +
  'and the free opense.rom with the package opense-basic';

export function needsEditorRom(what: string): Problem {
  const message = `it needs the 128's editor ROM, and the cartridge can show only 48 BASIC: ${what}`;
  return error('needs-editor-rom', message, 'start the program from 48 BASIC or USR 0, and save a snapshot there');
}

/** Whether the CPU is in erased flash, where each $FF is a call to the $FF at $0038. */
export function runsInErasedFlash(spectrum: Spectrum): boolean {
  return spectrum.cpu.pc === INTERRUPT_HANDLER && spectrum.peek(INTERRUPT_HANDLER) === RST_38;
}

/** Only a reset ends this. */
export function haltedForGood({ cpu }: Spectrum): string | undefined {
  return cpu.halted && !cpu.iff1 ? `it halts at ${hex(cpu.getRegisters().pc)} with interrupts off` : undefined;
}

type Report = (problem: Problem) => void;

/** Gives what to call with each address in ROM that is about to be run. */
function watchStandIn(spectrum: Spectrum, report: Report, inProgram: () => boolean): (pc: number) => void {
  const { cpu } = spectrum;
  const provided = providedAddresses();
  const needsBasic = (what: string): void =>
    report(error('needs-basic', `it needs more of BASIC than our stand-in has: ${what}`, BASIC_HINT));
  if (cpu.pc < RAM_START && !provided[cpu.pc]) needsBasic(`it was saved while running the ROM at ${hex(cpu.pc)}`);
  spectrum.onRomRead = (address) => {
    if (provided[address] || isStandInRoutine(address)) return;
    if (cpu.im === 2 && !cpu.iff1 && address === ((cpu.i << 8) | 0xff)) {
      needsBasic(`it takes its interrupt vector from the ROM at ${hex(address)}`);
    } else if (inProgram()) {
      const message = `it reads the ROM at ${hex(address)}, where our stand-in differs from BASIC`;
      report(warning('reads-basic', message, `that is harmless for noise and random numbers; else ${BASIC_HINT}`));
    }
  };
  return (pc) => {
    if (pc === 0) needsBasic('it restarts the machine');
    else if (!provided[pc] && !isStandInRoutine(pc)) needsBasic(`it runs the ROM at ${hex(pc)}`);
  };
}

function watchBasic(report: Report): (pc: number) => void {
  return (pc) => {
    if (pc === 0) report(warning('restarts-basic', 'it restarts BASIC', 'it may need the ROM that it was saved with'));
    if (pc === LOADER_WAITS) {
      const hint = 'save the snapshot after all has loaded, or give the TAP file';
      report(warning('waits-for-tape', 'it waits for a tape, which the cartridge does not hold', hint));
    }
  };
}

/** Runs a snapshot that has just been resumed. An error ends the run; each kind of problem is given once. */
export function runSnapshot(spectrum: Spectrum, frames: number, standIn: boolean): Problem[] {
  const { cpu } = spectrum;
  const problems = new Map<string, Problem>();
  let failed = false;
  let inProgram = true;
  const report: Report = (problem) => {
    if (!failed && !problems.has(problem.code)) problems.set(problem.code, problem);
    failed ||= problem.severity === 'error';
  };
  const checkRom = standIn ? watchStandIn(spectrum, report, () => inProgram) : watchBasic(report);
  spectrum.run(frames, () => {
    const { pc } = cpu;
    if (pc < RAM_START && !cpu.halted) {
      // Both ROMs handle an interrupt alike, so a program may leave either selected for that.
      const callsEditor = inProgram && pc !== INTERRUPT_HANDLER && !(spectrum.port7ffd & ROM_48_BASIC);
      if (callsEditor) report(needsEditorRom(`it calls that ROM at ${hex(pc)}`));
      checkRom(pc);
    }
    inProgram = pc >= RAM_START;
    return failed;
  });
  return [...problems.values()];
}
