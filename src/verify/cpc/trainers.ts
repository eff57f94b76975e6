// Works the list of trainers that opens when such an entry is started.
import { type MenuTrainer, START_LINE } from '../../formats/cpc/menu-parts.js';
import { tap, waitFor } from '../../machines/computer.js';
import type { Cpc } from '../../machines/cpc/cpc.js';
import { asOnScreen } from '../../machines/cpc/screen-text.js';
import { READY_FRAMES, selectedLine, TAP_FRAMES } from './menu.js';

/**
 * From the push of fire in the menu: switches every trainer on or none, and pushes fire on "Start".
 * Gives what went wrong, if anything.
 */
export function passTrainers(cpc: Cpc, trainers: readonly MenuTrainer[], allOn: boolean): string | undefined {
  if (trainers.length === 0) return undefined;
  const isAt = (index: number, ...parts: string[]): boolean => {
    const isShown = (): boolean =>
      parts.every((part) => selectedLine(cpc)?.includes(asOnScreen(part))) &&
      cpc.screenText().includes(`${index + 1}/${trainers.length + 1}`);
    return waitFor(cpc, isShown, READY_FRAMES);
  };
  cpc.run(TAP_FRAMES);
  cpc.release();
  // The entry's own title may have the word in it.
  const isOpen = waitFor(cpc, () => cpc.screenText().includes('on/off'), READY_FRAMES);
  if (!isOpen || !isAt(0, START_LINE)) return 'its list of trainers does not open';
  for (const [index, { name }] of allOn ? trainers.entries() : []) {
    tap(cpc, 'JoyDown', TAP_FRAMES);
    if (!isAt(index + 1, name, 'off')) return `the trainer "${name}" is not listed, or not off`;
    tap(cpc, 'Fire1', TAP_FRAMES);
    if (!isAt(index + 1, name, 'ON')) return `the trainer "${name}" does not switch on`;
  }
  if (allOn) tap(cpc, 'JoyDown', TAP_FRAMES);
  if (!isAt(0, START_LINE)) return 'its list of trainers does not come back to "Start"';
  cpc.hold('Fire1');
  return undefined;
}
