// A J(atari)Cart or MaxFlash cannot be locked: any access to $D500-$D57F switches it on, over the program that it loaded.
import { CCTL } from '../../../machines/atari/addresses.js';
import { createOriginal } from '../../../mappers/atari/banked-cartridge.js';
import type { AtariCartridge } from '../../../mappers/atari/cartridge.js';
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import { mapperOf } from '../../../mappers/atari/types.js';
import type { AtariProbe, Attachment } from '../probe.js';

const FIRST_OFF = CCTL + 0x80;
const JAM = 0x02;

/** An instruction that would switch the board on. */
export interface Switch {
  at: number;
  /** Three bytes from there, as it ran. */
  code: Uint8Array;
  touched: number;
}

/** Collects them, by their address, from a run and all its copies. */
export class SwitchWatch implements Attachment {
  readonly switches = new Map<number, Switch>();

  attach({ atari }: AtariProbe): void {
    const control = (touched: number): void => {
      const at = atari.cpu.instructionAddress;
      if (touched >= FIRST_OFF || this.switches.has(at)) return;
      this.switches.set(at, { at, code: atari.peekBytes(at, 3), touched });
    };
    atari.hooks = { ...atari.hooks, control };
  }

  clone(): this {
    return this;
  }
}

/** As our loader leaves it. Whatever runs from its flash jams. */
export function boardSwitchedOff(): AtariCartridge {
  const board = createOriginal(mapperOf('jataricart-8'), new Uint8Array(BANK_SIZE).fill(JAM));
  board.write(FIRST_OFF, 0, 0);
  return board;
}
