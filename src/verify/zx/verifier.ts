// Switches a Spectrum on with the image, chooses each entry by key presses, and compares what starts.

import { PAGING_48K, RAM_START, type ZxMemory, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { StoredSnapshot } from '../../formats/zx/stored-snapshot.js';
import { Controls } from '../../machines/zx/keyboard.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';
import { Kartusho } from '../../mappers/kartusho.js';
import type { Build, Outcome, VerifyOptions } from '../../model/build.js';
import { firstDifference } from '../../model/bytes.js';
import { readImage } from '../../model/image.js';
import { warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import type { ZxPlan, ZxTask } from '../../trials/zx/checks.js';
import { haltedForGood, runsInErasedFlash } from '../../trials/zx/dead-ends.js';
import { watchRomUse } from '../../trials/zx/rom-use.js';
import { failed, framesForPicture, RUN_ON } from '../outcome.js';
import { checkBanks } from './banks.js';
import { asRestored, snapshotDifferences } from './compare.js';
import { describeShift, PagingWatch } from './paging.js';

// In frames.
const MENU_READY = 15;
const TAP = 4;
const START_LIMIT = 10 * FRAMES_PER_SECOND;

/** Our firmware has gone wrong. The message is the reason. */
class Failure extends Error {}

/**
 * Runs our firmware. It pages by writes alone, so any other access is a fault. A run without one is the same under
 * both readings of both hardware unknowns, since those concern only reads and refresh cycles.
 */
function runFirmware(spectrum: Spectrum<Kartusho>, keys: string[], frames: number, arrived?: () => boolean): boolean {
  const paging = new PagingWatch(spectrum);
  spectrum.controls = new Controls(keys);
  const stopped = spectrum.run(frames, () => {
    paging.beforeInstruction();
    return arrived?.() ?? false;
  });
  spectrum.controls = new Controls();
  const stray = paging.shifts.find(({ access, accident }) => accident || access !== 'write' || !arrived);
  if (stray) throw new Failure(`the cartridge pages by accident: ${describeShift(stray)}`);
  return stopped;
}

/** A machine at the menu, which moves down as entries are asked for. */
class MenuWalk {
  private readonly spectrum: Spectrum<Kartusho>;
  private selected = -1;

  constructor(
    image: Uint8Array,
    memory: ZxMemory,
    private readonly count: number,
  ) {
    this.spectrum = Spectrum.poweredOn(memory, new Kartusho(image));
  }

  /** A copy of the machine, with the entry selected. */
  at(index: number): Spectrum<Kartusho> {
    for (; this.count > 1 && this.selected < index; this.selected++) {
      if (this.selected >= 0) runFirmware(this.spectrum, ['A'], TAP);
      runFirmware(this.spectrum, [], this.selected < 0 ? MENU_READY : TAP);
    }
    return this.spectrum.clone();
  }

  /** Starts the entry on such a copy, and stops it before the instruction at `pc`. */
  start(spectrum: Spectrum<Kartusho>, pc: number): void {
    const { cpu, cartridge } = spectrum;
    const arrived = (): boolean => cartridge.locked && cpu.pc === pc;
    if (this.count > 1 && runFirmware(spectrum, ['ENTER'], TAP, arrived)) return;
    if (runFirmware(spectrum, [], START_LIMIT, arrived)) return;
    throw new Failure(`it does not start: the CPU is at ${hex(cpu.pc)} on page ${cartridge.page}, not at ${hex(pc)}`);
  }
}

function okUnlessHalted(spectrum: Spectrum<Kartusho>, warnings: Outcome['warnings'] = []): Outcome {
  const halted = haltedForGood(spectrum);
  const hint = 'it did start as it should; see whether it does the same in an emulator';
  return { verdict: 'ok', warnings: halted ? [...warnings, warning('halts', halted, hint)] : warnings };
}

function checkRom(spectrum: Spectrum<Kartusho>, rom: Uint8Array, frames: number): Outcome {
  const { cpu, cartridge } = spectrum;
  const wrongAt = firstDifference(
    rom.map((_, address) => cartridge.peek(address)),
    rom,
  );
  if (wrongAt >= 0) throw new Failure(`page ${cartridge.page} is locked in, and differs from it at ${hex(wrongAt)}`);
  if (cpu.iff1 || cpu.i !== 0 || cpu.im !== 0) throw new Failure('it is not entered as after a reset');
  if (!spectrum.run(frames, () => runsInErasedFlash(spectrum))) return okUnlessHalted(spectrum);
  const hint = `check that it is a Spectrum ROM, which starts at $0000 and ends below ${hex(RAM_START)}`;
  return failed('it crashes into an endless RST $38', hint);
}

function checkSnapshot(
  spectrum: Spectrum<Kartusho>,
  stored: StoredSnapshot,
  frames: number,
  standIn: boolean,
): Outcome {
  const differences = snapshotDifferences(spectrum.snapshot(), asRestored(stored));
  if (differences.length > 0) throw new Failure(`it does not resume as it was saved: ${differences.join('; ')}`);
  const problems = watchRomUse(spectrum, frames, standIn);
  const failure = problems.find(({ severity }) => severity === 'error');
  return failure ? failed(failure.message, failure.hint) : okUnlessHalted(spectrum, problems);
}

/** The smallest machine that has all of the snapshot's hardware. */
function machineFor({ memory, ay, port7ffd }: ZxSnapshot): ZxMemory {
  return memory === 128 || ay || port7ffd !== PAGING_48K ? 128 : 48;
}

export function zxVerifier(
  { image, plan }: Pick<Build<ZxPlan>, 'image' | 'plan'>,
  { frames, screenshots }: VerifyOptions,
): (task: ZxTask) => Outcome {
  const bytes = readImage(image);
  const walks: Partial<Record<ZxMemory, MenuWalk>> = {};
  return (task) => {
    if (task.kind === 'banks') return checkBanks(bytes, frames ?? RUN_ON.program, screenshots);
    const memory = task.kind === 'snapshot' ? machineFor(task.snapshot) : 48;
    walks[memory] ??= new MenuWalk(bytes, memory, plan.count);
    const walk = walks[memory];
    try {
      const spectrum = walk.at(task.kind === 'menu' ? 0 : task.index);
      let outcome: Outcome = { verdict: 'ok' };
      if (task.kind === 'rom') {
        walk.start(spectrum, 0);
        outcome = checkRom(spectrum, task.rom, frames ?? RUN_ON.cartridge);
        if (screenshots) spectrum.run(framesForPicture(outcome, frames));
      } else if (task.kind === 'snapshot') {
        walk.start(spectrum, task.snapshot.registers.pc);
        outcome = checkSnapshot(spectrum, task, frames ?? RUN_ON.program, plan.standIn);
      }
      return { ...outcome, screenshot: screenshots ? spectrum.picture() : undefined };
    } catch (thrown) {
      if (thrown instanceof Failure) return failed(thrown.message);
      throw thrown;
    }
  };
}
