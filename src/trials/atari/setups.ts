// The hardware that a compilation must work on. The setups cover both television systems and both kinds of each board.
import { Atari } from '../../machines/atari/atari.js';
import { createOriginal } from '../../mappers/atari/banked-cartridge.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { TheCart } from '../../mappers/atari/thecart.js';
import { mapperOf } from '../../mappers/atari/types.js';
import type { SystemRoms } from '../../model/cart.js';
import type { Image } from '../../model/image.js';
import type { AtariPlan } from './tasks.js';

export interface Setup {
  /** For messages; empty for the usual one. */
  name: string;
  hasOldLogic: boolean;
  startBank: number;
  switchOn(image: Image): Atari;
}

/** The usual one has PAL, and the new logic or a board that starts in bank 0. */
export type Setups = [usual: Setup, otherBoardAndTv: Setup, otherBoard: Setup];

export function setupsOf({ board, carType }: AtariPlan, size: number, roms: SystemRoms): Setups {
  const setup = (name: string, isOther: boolean, tv: 'pal' | 'ntsc'): Setup => {
    const hasOldLogic = board === 'thecart' && isOther;
    const startBank = board === 'jataricart' && isOther ? size / BANK_SIZE - 1 : 0;
    const switchOn = (image: Image): Atari => {
      const cartridge =
        board === 'thecart'
          ? new TheCart(image, { logic: hasOldLogic ? 'old' : 'new' })
          : createOriginal(mapperOf(carType), image, startBank);
      return new Atari({ cartridge, tv, os: roms.os?.bytes, basic: roms.basic?.bytes });
    };
    return { name, hasOldLogic, startBank, switchOn };
  };
  const other = board === 'thecart' ? "The!Cart's old logic" : 'a board that starts in its last bank';
  return [setup('', false, 'pal'), setup(`with NTSC and ${other}`, true, 'ntsc'), setup(`with ${other}`, true, 'pal')];
}
