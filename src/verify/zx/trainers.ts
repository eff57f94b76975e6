// How to work the list that an entry with trainers opens.
import type { StoredTrainer } from '../../formats/zx/stored-trainers.js';
import { tap, waitFor } from '../../machines/computer.js';
import { asRead } from '../../machines/zx/screen-text.js';
import { FRAMES_PER_SECOND, type Spectrum } from '../../machines/zx/spectrum.js';
import type { Outcome } from '../../model/build.js';
import { failed } from '../outcome.js';
import { selectedLine, TAP_FRAMES } from './menu.js';

const ANSWER_FRAMES = 3 * FRAMES_PER_SECOND;

/**
 * For a machine whose menu is being told to start the entry. Switches all of its trainers on, or none, and leaves Enter
 * down on "Start". Gives what went wrong.
 */
export function passTrainers(
  spectrum: Spectrum,
  trainers: readonly StoredTrainer[],
  switchesOn: boolean,
): Outcome | undefined {
  if (trainers.length === 0) return undefined;
  const shows = (start: string, end: string = start): boolean => {
    const isShown = (): boolean => {
      const line = selectedLine(spectrum)?.trim();
      return !!line?.startsWith(asRead(start)) && line.endsWith(end);
    };
    const isUp = waitFor(spectrum, isShown, ANSWER_FRAMES);
    // It goes on to draw the foot before it looks at the keys again.
    spectrum.run(TAP_FRAMES);
    return isUp;
  };
  spectrum.run(TAP_FRAMES);
  spectrum.release();
  if (!shows('Start')) return failed('the list of its trainers does not come up');
  for (const { name } of switchesOn ? trainers : []) {
    tap(spectrum, 'A', TAP_FRAMES);
    if (!shows(name, 'off')) return failed(`the list does not show the trainer "${name}" as off`);
    tap(spectrum, 'ENTER', TAP_FRAMES);
    if (!shows(name, ' on')) return failed(`the trainer "${name}" cannot be switched on`);
  }
  if (switchesOn) tap(spectrum, 'A', TAP_FRAMES);
  if (!shows('Start')) return failed('the list of its trainers does not come back to "Start"');
  spectrum.hold('ENTER');
  return undefined;
}
