// What is checked on a Dandanator alone. Our firmware is held to the timing that suits every version of the controller's.
import type { DirectoryEntry } from '../../formats/zx/directory.js';
import { RAM_START } from '../../formats/zx/snapshot.js';
import { splitRoms, type ZxRoms } from '../../formats/zx/system-roms.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import { ROM_SIZE } from '../../mappers/zx/cartridge.js';
import {
  ANY_FIRMWARE,
  COMMAND,
  type CommandMode,
  type Dandanator,
  NEW_FIRMWARE,
  OWN_ROM,
  type Timing,
} from '../../mappers/zx/dandanator.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { warning } from '../../model/problem.js';
import { play, runningAlone } from '../../trials/player.js';
import type { EntryTask, RomTask } from '../../trials/zx/checks.js';
import { commandFault, DandanatorWatch, withDandanator } from '../../trials/zx/dandanator-watch.js';
import { ZxProbe } from '../../trials/zx/probe.js';
import type { RomsShown } from '../../trials/zx/rom-use.js';
import { failed } from '../outcome.js';
import { judge } from '../verdict.js';
import { restoringFault } from './compare.js';
import { judgeLevels } from './levels.js';
import { judgeBanks } from './models.js';
import { excusingOwnRoms } from './own-roms.js';
import { LOADER_ENTRY, loadsEntry } from './rests-on.js';
import {
  type CartridgeChecks,
  doesNotStart,
  firstAddress,
  judgeRom,
  judgeSnapshot,
  romFault,
  runToEntry,
} from './started.js';

type Machine = Spectrum<Dandanator>;

const shownBy = (roms?: ZxRoms): RomsShown => ({ standIn: !roms, editor: !!roms?.editor, areOwn: true });

function modeFor(task: EntryTask): CommandMode {
  if ('rom' in task) return task.isMld ? 'open' : 'disabled';
  return task.levels ? 'locked' : 'disabled';
}

function missedCommand(spectrum: Machine): Outcome | undefined {
  const fault = commandFault(spectrum);
  return fault && failed(`the cartridge may mistake a command: ${fault.message}`);
}

/** Runs our firmware up to an entry's first instruction, at `pc`, and gives what went wrong. */
function start(spectrum: Machine, pc: number, mode: CommandMode): Outcome | undefined {
  const { cpu, cartridge } = spectrum;
  const arrived = runToEntry(spectrum, () => {
    if (cpu.pc !== pc || !cartridge.heard.has(COMMAND.quickChange)) return false;
    // The gate may lie at the very address where the entry starts, on another page.
    cartridge.advance(cpu.time);
    return pc >= RAM_START || !cartridge.isChanging;
  });
  const fault = missedCommand(spectrum) ?? (arrived ? undefined : doesNotStart(spectrum, pc));
  if (fault || cartridge.mode === mode) return fault;
  return failed(`the cartridge's commands are ${cartridge.mode}, not ${mode}`);
}

function reaches(spectrum: Machine, entry: DirectoryEntry): boolean {
  const { cpu, cartridge } = spectrum;
  if (!entry.memory) {
    return !start(spectrum, 0, entry.isMld ? 'open' : 'disabled') && cartridge.page * ROM_SIZE === entry.offset;
  }
  const arrived = runToEntry(spectrum, () => cpu.pc === LOADER_ENTRY);
  return arrived && !cartridge.fault && loadsEntry(spectrum, entry) && cpu.i === (entry.basicPage ?? 0);
}

/** The page may still be changing at the snapshot's first instruction, so a copy of the machine runs on for a moment. */
function handOverFault(spectrum: Machine, hasOwnBasic: boolean): Outcome | undefined {
  const later = spectrum.clone();
  later.run(1, () => {
    later.cartridge.advance(later.cpu.time);
    return !later.cartridge.isChanging;
  });
  const { page } = later.cartridge;
  return (
    missedCommand(later) ??
    ((page !== OWN_ROM) === hasOwnBasic ? undefined : failed(`it starts with the wrong ROM: page ${page}`))
  );
}

function judgeMld(spectrum: Machine, { trial }: RomTask, roms: ZxRoms | undefined, options: VerifyOptions): Outcome {
  spectrum.cartridge.timing = NEW_FIRMWARE;
  const probe = new ZxProbe(spectrum, new DandanatorWatch(spectrum, 'mld', shownBy(roms)));
  const { branches, ends } = play<string, typeof probe>(probe, {
    budget: runningAlone(options.frames),
    keys: trial?.keys,
  });
  const [{ spectrum: alone, stop }] = ends;
  const screenshot = options.screenshots ? alone.picture() : undefined;
  if (stop?.kind === 'end' && alone.cartridge.page === 0 && alone.cartridge.heard.has(COMMAND.toMultiply)) {
    return {
      verdict: 'ok',
      notes: ['it looks for a Multiply, and returns to the menu where it finds none'],
      screenshot,
    };
  }
  return { ...excusingOwnRoms((excuse) => judge(excuse(branches), { frames: options.frames })), screenshot };
}

/** A program that misses only the windows of old firmware works for most owners. */
function checkBanks(image: Uint8Array, roms: ZxRoms | undefined, options: VerifyOptions): Outcome {
  let missesWindow = false;
  const judgeWith = (timing: Timing): Outcome =>
    excusingOwnRoms((excuse) =>
      judgeBanks((model) => {
        const spectrum = withDandanator(image, model, roms, timing);
        const probe = new ZxProbe(spectrum, new DandanatorWatch(spectrum, 'banks', shownBy(roms)));
        const { branches, ends } = play<string, typeof probe>(probe, { budget: runningAlone(options.frames) });
        missesWindow ||= ends.some((end) => end.spectrum.cartridge.fault);
        return { branches: excuse(branches), ends };
      }, options),
    );
  const onAny = judgeWith(ANY_FIRMWARE);
  if (!missesWindow || onAny.verdict !== 'failed') return onAny;
  const onNew = judgeWith(NEW_FIRMWARE);
  if (onNew.verdict === 'failed') return onNew;
  const message = `it needs the controller's firmware 6.5 or later: with an earlier one, ${onAny.reason}`;
  return { ...onNew, warnings: [...(onNew.warnings ?? []), warning('needs-new-firmware', message, onAny.hint)] };
}

export function dandanatorChecks(image: Uint8Array, options: VerifyOptions): CartridgeChecks<Machine> {
  const roms = options.roms.basic && splitRoms(options.roms.basic.bytes);
  const menus: Machine[] = [];
  return {
    banks: () => checkBanks(image, roms, options),
    switchOn(model) {
      menus[model] = withDandanator(image, model, roms);
      return menus[model];
    },
    menuFault: () => menus.flatMap((menu) => missedCommand(menu) ?? []).at(0),
    reaches,
    entry(spectrum, task) {
      const fault = start(spectrum, firstAddress(task), modeFor(task));
      if ('rom' in task) {
        const judged = (): Outcome =>
          task.isMld ? judgeMld(spectrum, task, roms, options) : judgeRom(spectrum, task, options);
        return fault ?? romFault(spectrum, task) ?? judged();
      }
      return (
        fault ??
        restoringFault(spectrum, task) ??
        handOverFault(spectrum, !!task.levels) ??
        (task.levels && judgeLevels(spectrum, task, task.levels, options)) ??
        excusingOwnRoms((excuse) => judgeSnapshot(spectrum, task, spectrum.roms, shownBy(roms), { ...options, excuse }))
      );
    },
  };
}
