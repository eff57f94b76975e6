import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import { readSystemRoms } from '../../formats/cpc/system-roms.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import type { Build, Outcome, VerifyOptions } from '../../model/build.js';
import type { Cache } from '../../model/cache.js';
import { readImage } from '../../model/image.js';
import type { Model } from '../../trials/cpc/needs.js';
import type { CpcPlan, CpcTask, EntryTask } from '../../trials/cpc/tasks.js';
import { failed } from '../outcome.js';
import { MenuWalks } from '../remembered.js';
import { checkBanks } from './banks.js';
import { checkEntry, declines, type EntryContext } from './entry.js';
import { cpcMenuWalk } from './menu.js';
import { firmwareOf, reachesRecord, storedOf } from './rests-on.js';

function checkMenu({ walkOn, plan, screenshots }: EntryContext): Outcome {
  const cpc = walkOn({ plus: cpcBoards[plan.board].forPlus, ramSize: BASE_RAM }).select(0);
  if ('verdict' in cpc) return cpc;
  if (!screenshots) return { verdict: 'ok' };
  // The colours come on last.
  const settled = cpc.clone();
  settled.run(2);
  return { verdict: 'ok', screenshot: settled.picture() };
}

export function cpcVerifier(
  { image, plan }: Pick<Build<CpcPlan>, 'image' | 'plan'>,
  { roms, frames, screenshots }: VerifyOptions,
  cache?: Cache,
): (task: CpcTask) => Outcome {
  const cartridge = cpcBoards[plan.board].create(readImage(image));
  // These machines have no ROMs of their own, which proves that the menu and the loader need none.
  const walks = new MenuWalks(
    (model: Model) => cpcMenuWalk({ ...model, cartridge }, plan),
    cache,
    () => firmwareOf(image, plan),
  );
  const context = { plan, roms: readSystemRoms(roms), frames, screenshots, walkOn: (model: Model) => walks.on(model) };
  const rememberEntry = (task: EntryTask): Outcome =>
    walks.remember(
      {
        index: task.index,
        restsOn: () => storedOf(image, task),
        reaches: (cpc, { ramSize }) =>
          ramSize < task.snapshot.ram.length ? declines(cpc) : reachesRecord(cpc, plan.board, task),
      },
      () => checkEntry(task, context),
    );
  return (task) => {
    if (task.kind === 'entry') return rememberEntry(task);
    if (task.kind === 'banks') return checkBanks(cartridge, context);
    return task.kind === 'menu' ? checkMenu(context) : failed(task.reason, 'build the image again');
  };
}
