// Works the real menu with the joystick, as the owner of a GX4000 would.
import { Cpc, type CpcSetup } from '../../machines/cpc/cpc.js';
import type { CpcKey } from '../../machines/cpc/keyboard.js';
import { asOnScreen, textLines } from '../../machines/cpc/screen-text.js';
import type { CpcPlan } from '../../trials/cpc/tasks.js';
import { MenuWalk } from '../menu-walk.js';

export type CpcMenuWalk = MenuWalk<CpcKey, Cpc>;

/** The shortest tap that the menu must not miss. */
export const TAP_FRAMES = 4;
export const READY_FRAMES = 150;
/** The pen of the bar. */
const ACCENT = 2;

export function selectedLine(cpc: Cpc): string | undefined {
  const onBar = textLines(cpc, { mode: 1 }).filter(({ paper }) => paper === ACCENT);
  return onBar.length > 0 ? onBar.map(({ text }) => text).join(' or ') : undefined;
}

export function cpcMenuWalk(setup: CpcSetup, { heading, titles }: Pick<CpcPlan, 'heading' | 'titles'>): CpcMenuWalk {
  return new MenuWalk<CpcKey, Cpc>({
    switchOn: () => new Cpc(setup),
    down: 'JoyDown',
    fire: 'Fire1',
    tapFrames: TAP_FRAMES,
    readyFrames: READY_FRAMES,
    heading: asOnScreen(heading),
    titles: titles.map(asOnScreen),
    selectedLine,
    alsoShows: (index) => [`${index + 1}/${titles.length}`],
  });
}
