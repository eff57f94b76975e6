import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import { readSystemRoms } from '../../formats/cpc/system-roms.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import type { Build, Outcome, VerifyOptions } from '../../model/build.js';
import { readImage } from '../../model/image.js';
import type { Model } from '../../trials/cpc/needs.js';
import type { CpcPlan, CpcTask } from '../../trials/cpc/tasks.js';
import { failed } from '../outcome.js';
import { checkBanks } from './banks.js';
import { checkEntry, type EntryContext } from './entry.js';
import { type CpcMenuWalk, cpcMenuWalk } from './menu.js';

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
): (task: CpcTask) => Outcome {
  const cartridge = cpcBoards[plan.board].create(readImage(image));
  const walks = new Map<string, CpcMenuWalk>();
  // These machines have no ROMs of their own, which proves that the menu and the loader need none.
  const walkOn = (model: Model): CpcMenuWalk => {
    const key = `${model.plus} ${model.ramSize}`;
    const walk = walks.get(key) ?? cpcMenuWalk({ ...model, cartridge }, plan);
    walks.set(key, walk);
    return walk;
  };
  const context = { plan, roms: readSystemRoms(roms), frames, screenshots, walkOn };
  return (task) => {
    if (task.kind === 'entry') return checkEntry(task, context);
    if (task.kind === 'banks') return checkBanks(cartridge, context);
    return task.kind === 'menu' ? checkMenu(context) : failed(task.reason, 'build the image again');
  };
}
