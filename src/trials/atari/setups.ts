// The hardware that a compilation must work on. The setups cover both television systems and both kinds of each board.

import type { Atari } from '../../machines/atari/atari.js';
import { createOriginal } from '../../mappers/atari/banked-cartridge.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { TheCart } from '../../mappers/atari/thecart.js';
import { mapperOf } from '../../mappers/atari/types.js';
import type { SystemRoms } from '../../model/cart.js';
import type { Image } from '../../model/image.js';
import { type Model, usualModel } from './model.js';
import { atariWith } from './power-on.js';
import type { AtariPlan } from './tasks.js';

export interface Setup {
  /** For messages; empty for the usual one. */
  name: string;
  hasOldLogic: boolean;
  startBank: number;
  /** `model` gives the RAM, and the television system unless the setup is there to try NTSC. */
  switchOn(image: Image, model?: Omit<Model, 'basic'>): Atari;
}

/** The usual one has the new logic or a board that starts in bank 0. */
export type Setups = [usual: Setup, otherBoardAndTv: Setup, otherBoard: Setup];

export function setupsOf({ board, carType }: AtariPlan, size: number, roms: SystemRoms): Setups {
  const setup = (name: string, isOther: boolean, fixedTv?: 'ntsc'): Setup => {
    const hasOldLogic = board === 'thecart' && isOther;
    const startBank = board === 'jataricart' && isOther ? size / BANK_SIZE - 1 : 0;
    const switchOn = (image: Image, { ramSize, tv }: Omit<Model, 'basic'> = usualModel): Atari => {
      const cartridge =
        board === 'thecart'
          ? new TheCart(image, { logic: hasOldLogic ? 'old' : 'new' })
          : createOriginal(mapperOf(carType), image, startBank);
      return atariWith(cartridge, roms, { ramSize, tv: fixedTv ?? tv });
    };
    return { name, hasOldLogic, startBank, switchOn };
  };
  const other = board === 'thecart' ? "The!Cart's old logic" : 'a board that starts in its last bank';
  return [setup('', false), setup(`with NTSC and ${other}`, true, 'ntsc'), setup(`with ${other}`, true)];
}
