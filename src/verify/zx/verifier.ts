// Switches a Spectrum on with an image, chooses each entry in the menu, and has the cartridge's checks judge it.
import { readDirectory } from '../../formats/zx/directory.js';
import { PAGING_48K, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import type { Build, Outcome, VerifyOptions } from '../../model/build.js';
import type { Cache } from '../../model/cache.js';
import { readImage } from '../../model/image.js';
import { once } from '../../model/once.js';
import type { EntryTask, ZxPlan, ZxTask } from '../../trials/zx/checks.js';
import type { ZxModel } from '../../trials/zx/play.js';
import type { MenuWalk } from '../menu-walk.js';
import { MenuWalks } from '../remembered.js';
import { dandanatorChecks } from './dandanator.js';
import { kartushoChecks } from './kartusho.js';
import { walkMenu } from './menu.js';
import { firmwareOf, storedOf } from './rests-on.js';
import type { CartridgeChecks } from './started.js';
import { passTrainers } from './trainers.js';

/** A 48K snapshot may hold the state of an AY, or leave paging open. */
const has128Hardware = ({ ay, port7ffd }: ZxSnapshot): boolean => ay !== undefined || port7ffd !== PAGING_48K;

const pass = (spectrum: Spectrum, { trainers = [], switchesOn = false }: EntryTask): Outcome | undefined =>
  passTrainers(spectrum, trainers, switchesOn);

/** The run with no trainer has said all that is no fault. */
function withTrainersNamed({ switchesOn }: EntryTask, outcome: Outcome): Outcome {
  if (!switchesOn) return outcome;
  const { verdict, reason, hint, code } = outcome;
  return { verdict, reason: reason && `with all trainers on, ${reason}`, hint, code };
}

export function zxVerifier(
  { image, plan }: Pick<Build<ZxPlan>, 'image' | 'plan'>,
  options: VerifyOptions,
  cache?: Cache,
): (task: ZxTask) => Outcome {
  const bytes = readImage(image);
  const checks: CartridgeChecks =
    plan.board === 'dandanator' ? dandanatorChecks(bytes, options) : kartushoChecks(bytes, plan, options);
  const walkOn = (model: ZxModel): MenuWalk<string, Spectrum> => walkMenu(() => checks.switchOn(model), plan);
  const directory = once(() => readDirectory(image));
  const walks = new MenuWalks(walkOn, cache, () => firmwareOf(image, directory()));

  function check(task: ZxTask): Outcome {
    if (task.kind === 'banks') return checks.banks();
    const model = task.kind === 'menu' ? 48 : 'snapshot' in task && has128Hardware(task.snapshot) ? 128 : task.model;
    const spectrum = task.kind === 'menu' ? walks.on(model).select(0) : walks.on(model).choose(task.index);
    const fault = checks.menuFault();
    if (fault) return fault;
    if ('verdict' in spectrum) return spectrum;
    if (task.kind === 'entry') return withTrainersNamed(task, pass(spectrum, task) ?? checks.entry(spectrum, task));
    return { verdict: 'ok', screenshot: options.screenshots ? spectrum.picture() : undefined };
  }

  return (task) => {
    if (task.kind !== 'entry') return check(task);
    const { index, ...expected } = task;
    return walks.remember(
      {
        index,
        restsOn: () => [expected, plan.standIn, storedOf(image, directory(), index)],
        reaches: (spectrum) =>
          !checks.menuFault() && !pass(spectrum, task) && checks.reaches(spectrum, directory().entries[index]),
      },
      () => check(task),
    );
  };
}
