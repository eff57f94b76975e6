// What is checked on a Kartusho alone. Our firmware pages by writes, so any other access to the paging addresses is a
// fault; a run without one is the same whatever the hardware does with reads and refresh cycles.
import { Spectrum } from '../../machines/zx/spectrum.js';
import { Kartusho, PAGE_SIZE } from '../../mappers/kartusho.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import type { ZxPlan } from '../../trials/zx/checks.js';
import { failed } from '../outcome.js';
import { checkBanks } from './banks.js';
import { restoringFault } from './compare.js';
import { describeShift, PagingWatch, type Shift } from './paging.js';
import { LOADER_ENTRY, loadsEntry } from './rests-on.js';
import {
  type CartridgeChecks,
  doesNotStart,
  firstAddress,
  flashShown,
  judgeRom,
  judgeSnapshot,
  romFault,
  runToEntry,
} from './started.js';

const pagesByAccident = (shift: Shift): Outcome => failed(`the cartridge pages by accident: ${describeShift(shift)}`);

/** Runs our firmware up to the instruction at `pc`, and gives what went wrong. */
function start(spectrum: Spectrum<Kartusho>, pc: number, isLocked: boolean = true): Outcome | undefined {
  const { cpu, cartridge } = spectrum;
  const paging = new PagingWatch(spectrum);
  const arrived = runToEntry(spectrum, () => {
    paging.beforeInstruction(cpu.pc);
    return cartridge.locked === isLocked && cpu.pc === pc;
  });
  const stray = paging.shifts.find(({ access, accident }) => accident || access !== 'write');
  if (stray) return pagesByAccident(stray);
  return arrived ? undefined : doesNotStart(spectrum, pc);
}

export function kartushoChecks(
  image: Uint8Array,
  { standIn }: ZxPlan,
  options: VerifyOptions,
): CartridgeChecks<Spectrum<Kartusho>> {
  /** The menu itself has no reason to page. */
  let strayInMenu: Shift | undefined;
  return {
    banks: () => checkBanks(image, options),
    switchOn(model) {
      const spectrum = Spectrum.poweredOn(model, new Kartusho(image));
      spectrum.cartridge.onPaging = (access, address) => {
        strayInMenu ??= { access, address, pc: spectrum.cpu.pc };
      };
      return spectrum;
    },
    menuFault: () => strayInMenu && pagesByAccident(strayInMenu),
    reaches(spectrum, entry) {
      if (entry.memory) return !start(spectrum, LOADER_ENTRY, false) && loadsEntry(spectrum, entry);
      return !start(spectrum, 0) && spectrum.cartridge.page * PAGE_SIZE === entry.offset;
    },
    entry(spectrum, task) {
      const fault = start(spectrum, firstAddress(task));
      if ('rom' in task) return fault ?? romFault(spectrum, task) ?? judgeRom(spectrum, task, options);
      const given = standIn ? undefined : options.roms.basic?.bytes.subarray(-PAGE_SIZE);
      const basic = given ?? flashShown(spectrum).subarray(0, PAGE_SIZE);
      return fault ?? restoringFault(spectrum, task) ?? judgeSnapshot(spectrum, task, { basic }, { standIn }, options);
    },
  };
}
