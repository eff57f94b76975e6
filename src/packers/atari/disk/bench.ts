// A cartridge with one entry and no menu, to try a way of serving a disk before the real image exists.
import type { Board } from '../../../formats/atari/directory.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import { crc32 } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import { createImage } from '../../../model/image.js';
import { MB } from '../../../model/units.js';
import type { Model } from '../../../trials/atari/model.js';
import { setupsOf } from '../../../trials/atari/setups.js';
import { layOutFirmware } from '../firmware.js';
import type { AtariProgram } from '../program-item.js';

const BOARDS = { thecart: { carType: 65, size: 32 * MB }, jataricart: { carType: 111, size: MB } };

/** A computer just switched on with that cartridge; undefined if the entry is too large for any such board. */
export function switchOnWith(
  { kind, starter, data }: AtariProgram,
  board: Board,
  roms: SystemRoms,
  offset: number = BANK_SIZE,
  model?: Model,
): Atari | undefined {
  const { carType, size } = BOARDS[board];
  const entry = { title: 'trial', kind, starter, offset, length: data.length, crc: crc32(data) };
  if (offset + data.length > size) return undefined;
  // Laid out for a board of one bank, the firmware leaves all the others free.
  const { ranges } = layOutFirmware({ board, title: '', menu: {}, entries: [entry] }, BANK_SIZE);
  const image = createImage(size, [...ranges, { offset, bytes: data }]);
  const [usual] = setupsOf({ board, carType }, size, roms);
  return usual.switchOn(image, model);
}
