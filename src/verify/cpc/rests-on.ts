// What a CPC entry's verdict rests on, as read from the finished image, and where the menu's part ends.
import { bankOf, launchers, windowAddress } from '../../formats/cpc/directory.js';
import { type Cpc, FRAMES_PER_SECOND } from '../../machines/cpc/cpc.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { CpcBoard } from '../../mappers/cpc/mappers.js';
import { type Image, readImage } from '../../model/image.js';
import type { CpcPlan, EntryTask } from '../../trials/cpc/tasks.js';
import { TAP_FRAMES } from './menu.js';
import { passTrainers } from './trainers.js';

/** The whole image, with the labels and the entries erased. */
export function firmwareOf(image: Image, { board, titles, content }: CpcPlan): unknown {
  if (!content) return undefined;
  const rom = Uint8Array.from(readImage(image));
  for (const { offset, length } of content) rom.fill(image.fill, offset, offset + length);
  return [board, titles.length > 1, rom];
}

export function storedOf(image: Image, { index, ...task }: EntryTask): unknown {
  return task.stored && [task, task.stored.map(({ offset, length }) => readImage(image, offset, length))];
}

/** Where the menu's part ends. */
export const loaderEntry = (board: CpcBoard): number => launchers[board].symbols.restore;

/** From the push of fire: whether the menu hands this entry's record to the loader. */
export function reachesRecord(cpc: Cpc, board: CpcBoard, { stored, snapshot, trainers }: EntryTask): boolean {
  const { restore, data_bank } = launchers[board].symbols;
  if (passTrainers(cpc, trainers, false)) return false;
  const isThere = (): boolean => cpc.cpu.pc === restore;
  const quick = cpc.run(TAP_FRAMES, isThere);
  cpc.release();
  if (!stored || !(quick || cpc.run(FRAMES_PER_SECOND, isThere))) return false;
  const [{ offset }] = stored;
  const { registers, ram } = cpc.snapshot();
  return (
    ram[data_bank] === bankOf(offset) &&
    registers.hl === windowAddress(offset) &&
    (registers.af >> 8) * BANK_SIZE === snapshot.ram.length
  );
}
