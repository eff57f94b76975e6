// How to work the Spectrum's menu, on any cartridge.
import { asRead, highlightedRow } from '../../machines/zx/screen-text.js';
import { FRAMES_PER_SECOND, type Spectrum } from '../../machines/zx/spectrum.js';
import type { ZxPlan } from '../../trials/zx/checks.js';
import { MenuWalk } from '../menu-walk.js';

export const TAP_FRAMES = 4;

export function selectedLine(spectrum: Spectrum): string | undefined {
  return spectrum.screenText().split('\n')[highlightedRow(spectrum.screen(), spectrum.border)];
}

export function walkMenu<S extends Spectrum>(
  switchOn: () => S,
  { heading, titles }: Pick<ZxPlan, 'heading' | 'titles'>,
): MenuWalk<string, S> {
  return new MenuWalk<string, S>({
    switchOn,
    down: 'A',
    fire: 'ENTER',
    tapFrames: TAP_FRAMES,
    readyFrames: 3 * FRAMES_PER_SECOND,
    heading: asRead(heading),
    titles: titles.map(asRead),
    selectedLine,
    alsoShows: (index) => [`${index + 1}/${titles.length}`],
  });
}
