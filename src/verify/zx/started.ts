// What is checked of an entry on either cartridge, once our firmware has started it.
import type { DirectoryEntry } from '../../formats/zx/directory.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';
import { ROM_SIZE, type ZxCartridge } from '../../mappers/zx/cartridge.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { firstDifference } from '../../model/bytes.js';
import { hex } from '../../model/units.js';
import type { EntryTask, RomTask, SnapshotTask } from '../../trials/zx/checks.js';
import { ownRomWatch, type ZxModel } from '../../trials/zx/play.js';
import { ZxProbe } from '../../trials/zx/probe.js';
import { type RomsShown, RomWatch } from '../../trials/zx/rom-use.js';
import { failed } from '../outcome.js';
import { TAP_FRAMES } from './menu.js';
import { LOADER_ENTRY } from './rests-on.js';
import { judgeRun, type RunOptions } from './run-on.js';

export type PagedCartridge = ZxCartridge & { image: Uint8Array; page: number };

/** What differs between the cartridges, for one image. */
export interface CartridgeChecks<S extends Spectrum = Spectrum> {
  banks(): Outcome;
  switchOn(model: ZxModel): S;
  /** What the menu has done wrong to the cartridge so far. */
  menuFault(): Outcome | undefined;
  /** For a machine whose menu is being told to start the entry. */
  entry(spectrum: S, task: EntryTask): Outcome;
  /** The quick part of that: whether the menu hands this entry to the loader, or starts this page. */
  reaches(spectrum: S, entry: DirectoryEntry): boolean;
}

const START_FRAMES = 10 * FRAMES_PER_SECOND;

/** With interrupts off, where the menu's part ends: what follows must not depend on how long the menu has taken. */
function awaitNextFrame({ cpu, timing, inFrame }: Spectrum): void {
  cpu.time += timing.frame - inFrame;
  cpu.r &= 0x80;
}

/** Lets go of the key in time, and gives whether the entry was reached. */
export function runToEntry(spectrum: Spectrum, hasArrived: () => boolean): boolean {
  let isInMenu = true;
  const step = (): boolean => {
    const arrived = hasArrived();
    if (isInMenu && (arrived || spectrum.cpu.pc === LOADER_ENTRY)) {
      isInMenu = false;
      awaitNextFrame(spectrum);
    }
    return arrived;
  };
  spectrum.run(TAP_FRAMES, step);
  spectrum.release();
  return spectrum.run(START_FRAMES, step);
}

export const firstAddress = (task: EntryTask): number => ('rom' in task ? 0 : task.snapshot.registers.pc);

export function doesNotStart({ cpu, cartridge }: Spectrum<PagedCartridge>, pc: number): Outcome {
  const where = `${hex(cpu.pc)} on page ${cartridge.page}`;
  return failed(`it does not start: the CPU is at ${where}, not at ${hex(pc)}`);
}

/** The flash from the page that shows on. */
export const flashShown = ({ cartridge: { image, page } }: Spectrum<PagedCartridge>): Uint8Array =>
  image.subarray(page * ROM_SIZE);

export function romFault(spectrum: Spectrum<PagedCartridge>, { rom }: RomTask): Outcome | undefined {
  const { cpu, cartridge } = spectrum;
  const wrongAt = firstDifference(flashShown(spectrum).subarray(0, rom.length), rom);
  if (wrongAt >= 0) return failed(`page ${cartridge.page} is locked in, and differs from it at ${hex(wrongAt)}`);
  return cpu.iff1 || cpu.i !== 0 || cpu.im !== 0 ? failed('it is not entered as after a reset') : undefined;
}

export function judgeRom(spectrum: Spectrum<PagedCartridge>, task: RomTask, options: VerifyOptions): Outcome {
  const { inFrame, memory } = spectrum;
  const basic = flashShown(spectrum).subarray(0, ROM_SIZE);
  const atHome = (): ZxProbe => {
    const home = Spectrum.poweredOn(memory, undefined, { basic });
    home.cpu.time = inFrame;
    return new ZxProbe(home, ownRomWatch);
  };
  return judgeRun(new ZxProbe(spectrum, ownRomWatch), atHome, task.trial, options);
}

/** `roms` are those of the snapshot's home. */
export function judgeSnapshot(
  spectrum: Spectrum,
  task: SnapshotTask,
  roms: ZxRoms,
  shown: RomsShown,
  options: RunOptions,
): Outcome {
  const probeOf = (machine: Spectrum): ZxProbe => new ZxProbe(machine, new RomWatch(machine, shown));
  const { inFrame, memory } = spectrum;
  const atHome = (): ZxProbe => {
    const home = Spectrum.resumed(task.snapshot, roms, memory);
    home.cpu.time = inFrame;
    return probeOf(home);
  };
  return judgeRun(probeOf(spectrum), atHome, task.trial, options);
}
