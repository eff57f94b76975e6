import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import { readSystemRoms } from '../../formats/cpc/system-roms.js';
import { Cpc } from '../../machines/cpc/cpc.js';
import { takePicture } from '../../machines/cpc/picture.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import type { Build, Outcome, VerifyOptions } from '../../model/build.js';
import { readImage } from '../../model/image.js';
import type { CpcPlan, CpcTask } from '../../trials/cpc/tasks.js';
import { failed, RUN_ON } from '../outcome.js';
import { checkBanks } from './banks.js';
import { checkEntry, type EntryContext, NO_MENU } from './entry.js';
import { MenuWalk } from './menu.js';

function checkMenu({ machineAt, screenshots }: EntryContext): Outcome {
  const cpc = machineAt(0, BASE_RAM);
  return cpc ? { verdict: 'ok', screenshot: screenshots ? takePicture(cpc) : undefined } : failed(NO_MENU);
}

export function cpcVerifier(
  { image, plan }: Pick<Build<CpcPlan>, 'image' | 'plan'>,
  { roms, frames = RUN_ON.program, screenshots }: VerifyOptions,
): (task: CpcTask) => Outcome {
  const { forPlus, create } = cpcBoards[plan.board];
  const cartridge = create(readImage(image));
  const walks = new Map<number, MenuWalk>();
  // These machines have no ROMs of their own, which proves that the menu and the loader need none.
  const machineAt = (index: number, ramSize: number): Cpc | undefined => {
    const setup = { plus: forPlus, ramSize, cartridge };
    if (plan.entryCount === 1) return new Cpc(setup);
    const walk = walks.get(ramSize) ?? new MenuWalk(setup);
    walks.set(ramSize, walk);
    return walk.at(index);
  };
  const context = { plan, roms: readSystemRoms(roms), frames, screenshots, machineAt };
  return (task) => {
    if (task.kind === 'entry') return checkEntry(task, context);
    if (task.kind === 'banks') return checkBanks(cartridge, context);
    return task.kind === 'menu' ? checkMenu(context) : failed(task.reason, 'build the image again');
  };
}
