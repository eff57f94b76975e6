import { join } from 'node:path';
import { writeCpr } from '../../src/formats/cpc/cpr.js';
import type { Board } from './cpc.js';
import { scratchFolder } from './folders.js';
import { runMame } from './mame.js';

const DRIVERS = { plus: { 64: 'gx4000', 128: 'cpc6128p' }, dandanator: { 64: 'cpc464', 128: 'cpc6128' } };
/** The classic drivers want files of the right size. Zeros show that nothing leans on the machine's firmware. */
const BLANK_ROMS = {
  'cpc464/cpc464.rom': new Uint8Array(0x8000),
  'cpc6128/cpc6128.rom': new Uint8Array(0x8000),
  'cpc6128/cpcados.rom': new Uint8Array(0x4000),
};

export function run(board: Board, kilobytes: 64 | 128, file: Uint8Array, steps: string) {
  const common = { driver: DRIVERS[board][kilobytes], script: 'cpc-cart.lua' } as const;
  if (board === 'dandanator') return runMame({ ...common, roms: BLANK_ROMS, env: { STEPS: steps, IMAGE: file } });
  return runMame({
    ...common,
    env: { STEPS: steps },
    args: ['-cart', join(scratchFolder({ 'a.cpr': file }), 'a.cpr')],
  });
}

export const fileOf = (board: Board, image: Uint8Array) => (board === 'plus' ? writeCpr(image) : image);
/** Steps that wait for the menu, and move its bar. */
export const choose = (index: number) => `wait 50; ${'key JOYDOWN 4; '.repeat(index)}`;
