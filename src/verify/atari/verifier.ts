// The verifier of the Atari compilations: it boots the image, walks the real menu and hands each entry to its check.

import { type Directory, type DirectoryEntry, readDirectory } from '../../formats/atari/directory.js';
import type { Atari } from '../../machines/atari/atari.js';
import { placementOf } from '../../mappers/atari/modes.js';
import { mapperOf } from '../../mappers/atari/types.js';
import type { Build, Outcome, VerifyOptions } from '../../model/build.js';
import type { Cache } from '../../model/cache.js';
import { once } from '../../model/once.js';
import { InputError } from '../../model/problem.js';
import { type Model, usualModel } from '../../trials/atari/model.js';
import { type Setup, setupsOf } from '../../trials/atari/setups.js';
import { type AtariPlan, type AtariTask, menuOf } from '../../trials/atari/tasks.js';
import { failed } from '../outcome.js';
import { MenuWalks, rememberWhole } from '../remembered.js';
import { checkBanks } from './banks.js';
import { checkCartridge, DAMAGE_HINT, launch } from './cartridge.js';
import { checkFlasher } from './flasher.js';
import { type AtariWalk, atariWalk, finishTap, type Start, startEntry, startProgram } from './menu.js';
import { checkProgram } from './program.js';
import { checkRescueKey } from './rescue-key.js';
import { firmwareOf, reachesStarter, storedOf } from './rests-on.js';

/** A computer with the cartridge in it. `setup` is a number in `Setups`. */
type Machine = Omit<Model, 'basic'> & { setup: number };
type EntryTask = Extract<AtariTask, { index: number }>;

/** What the boot code does differently for an entry. */
function wayToStart(entry: DirectoryEntry): string {
  return 'starter' in entry ? entry.kind : `${entry.carType} ${entry.ram} ${entry.right !== undefined}`;
}

/** The first entry for each way to start. These are started on a second setup too. */
function firstOfEachKind({ entries }: Directory): Set<number> {
  const firsts = new Map(entries.map((entry, index) => [wayToStart(entry), index] as const).reverse());
  return new Set(firsts.values());
}

/** The outcome on the first setup, unless another fails where that did not. */
function onEach(setups: readonly Setup[], check: (setup: Setup) => Outcome): Outcome {
  const [usual, ...others] = setups;
  const outcome = check(usual);
  for (const setup of outcome.verdict === 'ok' ? others : []) {
    const { verdict, reason, hint } = check(setup);
    if (verdict === 'failed') return { ...outcome, verdict, reason: `${setup.name}, ${reason}`, hint };
  }
  return outcome;
}

export function atariVerifier(
  { image, plan }: Pick<Build<AtariPlan>, 'image' | 'plan'>,
  options: VerifyOptions,
  cache?: Cache,
): (task: AtariTask) => Outcome {
  const setups = setupsOf(plan, image.size, options.roms);
  const [usual, otherBoardAndTv, otherBoard] = setups;
  const directory = once(() => readDirectory(image, plan.board));
  const firsts = once(() => firstOfEachKind(directory()));
  const walks = new MenuWalks(
    (machine: Machine) =>
      atariWalk(plan.menu ?? menuOf(directory()), () => setups[machine.setup].switchOn(image, machine)),
    cache,
    () => [plan.carType, firmwareOf(image, directory())],
  );
  /** A cartridge's whole check then takes about a millisecond, which is no more than looking it up. */
  const areCartridgesQuick = !options.roms.os && !options.screenshots && options.frames === undefined;

  function walkOn(setup: Setup, { ramSize, tv }: Omit<Model, 'basic'> = usualModel): AtariWalk {
    return walks.on({ setup: setups.indexOf(setup), ramSize, tv });
  }

  function remember(task: EntryTask, setup: Setup, check: () => Outcome): Outcome {
    if (task.kind === 'cartridge' && areCartridgesQuick) return check();
    const { index, ...expected } = task;
    const entry = directory().entries[index];
    const reaches = (atari: Atari): boolean =>
      task.kind === 'cartridge'
        ? !launch(finishTap(atari), task)
        : reachesStarter(finishTap(atari), entry, directory());
    return walks.remember({ index, restsOn: () => [expected, setup.name, storedOf(image, entry)], reaches }, check);
  }

  function checkMenu(setup: Setup): Outcome {
    const atari = walkOn(setup).select(0);
    if ('verdict' in atari) return atari;
    return { verdict: 'ok', screenshot: options.screenshots && setup === usual ? atari.picture() : undefined };
  }

  /** On `others` only the start is judged, since the program itself may well be for PAL alone. */
  function checkEntry(
    task: EntryTask,
    others: Setup[],
    check: (start: Start, options: VerifyOptions) => Outcome,
  ): Outcome {
    const { index } = task;
    return onEach(firsts().has(index) ? [usual, ...others] : [usual], (setup) => {
      const start: Start = (model) =>
        (task.kind === 'program' ? startProgram : startEntry)(walkOn(setup, model), index);
      const given = setup === usual ? options : { ...options, frames: 0, screenshots: false };
      return remember(task, setup, () => check(start, given));
    });
  }

  function run(task: AtariTask): Outcome {
    switch (task.kind) {
      case 'rescue-key':
        return onEach([usual, otherBoardAndTv], (setup) => checkRescueKey(image, setup));
      case 'menu':
        return onEach([usual, otherBoardAndTv], checkMenu);
      case 'cartridge': {
        const others = placementOf(mapperOf(task.carType))?.needsNewLogic ? [] : [otherBoardAndTv];
        return checkEntry(task, others, (start, given) => checkCartridge(start, task, given));
      }
      case 'program':
        // Loading runs the program's own INIT code, which may refuse NTSC.
        return checkEntry(task, [otherBoard], (start, given) => checkProgram(start, task.program, given));
      case 'damaged':
        return failed(task.reason, DAMAGE_HINT);
      case 'banks':
        return checkBanks(image, task, options);
      case 'flasher':
        return rememberWhole(cache, [image, task], () => checkFlasher(image, task, options));
    }
  }

  return (task) => {
    try {
      return run(task);
    } catch (thrown) {
      if (thrown instanceof InputError) return failed(thrown.message, thrown.problem.hint);
      throw thrown;
    }
  };
}
