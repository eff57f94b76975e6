// Switches a Spectrum on with a Kartusho's image, chooses each entry in the menu, and compares what starts.
import { type DirectoryEntry, readDirectory } from '../../formats/zx/directory.js';
import { PAGING_48K, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { StoredSnapshot } from '../../formats/zx/stored-snapshot.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';
import { Kartusho, PAGE_SIZE } from '../../mappers/kartusho.js';
import type { Build, Outcome, VerifyOptions } from '../../model/build.js';
import { firstDifference } from '../../model/bytes.js';
import type { Cache } from '../../model/cache.js';
import { readImage } from '../../model/image.js';
import { once } from '../../model/once.js';
import { hex } from '../../model/units.js';
import type { EntryTask, ZxPlan, ZxTask } from '../../trials/zx/checks.js';
import { ownRomWatch, type ZxModel } from '../../trials/zx/play.js';
import { ZxProbe } from '../../trials/zx/probe.js';
import { RomWatch } from '../../trials/zx/rom-use.js';
import type { MenuWalk } from '../menu-walk.js';
import { failed } from '../outcome.js';
import { MenuWalks } from '../remembered.js';
import { checkBanks } from './banks.js';
import { asRestored, snapshotDifferences } from './compare.js';
import { TAP_FRAMES, walkMenu } from './menu.js';
import { describeShift, PagingWatch, type Shift } from './paging.js';
import { firmwareOf, LOADER_ENTRY, loadsEntry, storedOf } from './rests-on.js';
import { judgeRun } from './run-on.js';

type Machine = Spectrum<Kartusho>;

const START_FRAMES = 10 * FRAMES_PER_SECOND;

const pagesByAccident = (shift: Shift): Outcome => failed(`the cartridge pages by accident: ${describeShift(shift)}`);

/**
 * Runs our firmware up to the instruction at `pc`, and gives what went wrong. It pages by writes alone, so any other
 * access is a fault; a run without one is the same whatever the hardware does with reads and refresh cycles.
 */
function start(spectrum: Machine, pc: number, isLocked: boolean = true): Outcome | undefined {
  const { cpu, cartridge } = spectrum;
  const paging = new PagingWatch(spectrum);
  const hasArrived = (): boolean => {
    paging.beforeInstruction(cpu.pc);
    return cartridge.locked === isLocked && cpu.pc === pc;
  };
  spectrum.run(TAP_FRAMES, hasArrived);
  spectrum.release();
  const arrived = spectrum.run(START_FRAMES, hasArrived);
  const stray = paging.shifts.find(({ access, accident }) => accident || access !== 'write');
  if (stray) return pagesByAccident(stray);
  if (arrived) return undefined;
  return failed(`it does not start: the CPU is at ${hex(cpu.pc)} on page ${cartridge.page}, not at ${hex(pc)}`);
}

function reaches(spectrum: Machine, entry: DirectoryEntry): boolean {
  if (entry.memory) return !start(spectrum, LOADER_ENTRY, false) && loadsEntry(spectrum, entry);
  return !start(spectrum, 0) && spectrum.cartridge.page * PAGE_SIZE === entry.offset;
}

const pageShown = ({ cartridge: { image, page } }: Machine): Uint8Array =>
  image.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);

function checkRom(spectrum: Machine, task: EntryTask & { rom: Uint8Array }, options: VerifyOptions): Outcome {
  const { cpu, cartridge } = spectrum;
  const page = pageShown(spectrum);
  const wrongAt = firstDifference(page.subarray(0, task.rom.length), task.rom);
  if (wrongAt >= 0) return failed(`page ${cartridge.page} is locked in, and differs from it at ${hex(wrongAt)}`);
  if (cpu.iff1 || cpu.i !== 0 || cpu.im !== 0) return failed('it is not entered as after a reset');
  const { inFrame, memory } = spectrum;
  const atHome = (): ZxProbe => {
    const home = Spectrum.poweredOn(memory, undefined, { basic: page });
    home.cpu.time = inFrame;
    return new ZxProbe(home, ownRomWatch);
  };
  return judgeRun(new ZxProbe(spectrum, ownRomWatch), atHome, task.trial, options);
}

function checkSnapshot(
  spectrum: Machine,
  task: EntryTask & StoredSnapshot,
  { standIn }: ZxPlan,
  options: VerifyOptions,
): Outcome {
  const differences = snapshotDifferences(spectrum.snapshot(), asRestored(task));
  if (differences.length > 0) return failed(`it does not resume as it was saved: ${differences.join('; ')}`);
  const probeOf = (machine: Spectrum): ZxProbe => new ZxProbe(machine, new RomWatch(machine, { standIn }));
  const basic = (standIn ? undefined : options.roms.basic?.bytes.subarray(-PAGE_SIZE)) ?? pageShown(spectrum);
  const { inFrame, memory } = spectrum;
  const atHome = (): ZxProbe => {
    const home = Spectrum.resumed(task.snapshot, { basic }, memory);
    home.cpu.time = inFrame;
    return probeOf(home);
  };
  return judgeRun(probeOf(spectrum), atHome, task.trial, options);
}

/** A 48K snapshot may hold the state of an AY, or leave paging open. */
const has128Hardware = ({ ay, port7ffd }: ZxSnapshot): boolean => ay !== undefined || port7ffd !== PAGING_48K;

export function zxVerifier(
  { image, plan }: Pick<Build<ZxPlan>, 'image' | 'plan'>,
  options: VerifyOptions,
  cache?: Cache,
): (task: ZxTask) => Outcome {
  const bytes = readImage(image);
  /** The menu itself has no reason to page. */
  let strayInMenu: Shift | undefined;
  const walkOn = (model: ZxModel): MenuWalk<string, Machine> =>
    walkMenu(() => {
      const spectrum = Spectrum.poweredOn(model, new Kartusho(bytes));
      spectrum.cartridge.onPaging = (access, address) => {
        strayInMenu ??= { access, address, pc: spectrum.cpu.pc };
      };
      return spectrum;
    }, plan);
  const directory = once(() => readDirectory(image));
  const walks = new MenuWalks(walkOn, cache, () => firmwareOf(image, directory()));

  function check(task: ZxTask): Outcome {
    if (task.kind === 'banks') return checkBanks(bytes, options);
    const model = task.kind === 'menu' ? 48 : 'snapshot' in task && has128Hardware(task.snapshot) ? 128 : task.model;
    const spectrum = task.kind === 'menu' ? walks.on(model).select(0) : walks.on(model).choose(task.index);
    if (strayInMenu) return pagesByAccident(strayInMenu);
    if ('verdict' in spectrum) return spectrum;
    if (task.kind === 'menu')
      return { verdict: 'ok', screenshot: options.screenshots ? spectrum.picture() : undefined };
    if ('rom' in task) return start(spectrum, 0) ?? checkRom(spectrum, task, options);
    return start(spectrum, task.snapshot.registers.pc) ?? checkSnapshot(spectrum, task, plan, options);
  }

  return (task) => {
    if (task.kind !== 'entry') return check(task);
    const { index, ...expected } = task;
    return walks.remember(
      {
        index,
        restsOn: () => [expected, plan.standIn, storedOf(image, directory(), index)],
        reaches: (spectrum) => !strayInMenu && reaches(spectrum, directory().entries[index]),
      },
      () => check(task),
    );
  };
}
