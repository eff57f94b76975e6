import { expect, test, vi } from 'vitest';
import { Atari } from '../../../src/machines/atari/atari.js';
import { skipFillLoop } from '../../../src/machines/mos6502/fill-loop.js';
import { crc32 } from '../../../src/model/bytes.js';
import { word } from '../../support/code-bytes.js';

vi.mock('../../../src/machines/mos6502/fill-loop.js', { spy: true });

test.each([
  ['plain RAM', 0x3000, [0x0008, 0x4000, 0x4180]],
  ['a branch across a page', 0x30fc, [0x4000, 0x4100]],
  ['a store across a 4K page', 0x3000, [0x4000, 0x4f80]],
  ['a store into the loop itself', 0x3080, [0x4000, 0x3000]],
  ['a store to a chip', 0x3000, [0x4000, 0xd000]],
  ['a run that ends in the middle', 0x3000, [0x4000, 0x4100], { frames: 0.05 }],
  ['a trap in the loop', 0x3000, [0x4000, 0x4100], { trap: 0x3003 }],
  ['a start in the middle of a page', 0x3000, [0x4000, 0x4100], { x: 0x4b }],
  ['NMIs', 0x3000, [0x4000, 0x4100], { nmien: 0xc0 }],
])(
  'a loop that fills memory ends as it does step by step: %s',
  (name, start, bases, { frames = 2, trap = 0, nmien = 0, x = 0 } = {}) => {
    const stores = bases.flatMap((base) => [0x9d, ...word(base)]);
    const after = start + stores.length + 3;
    const run = () => {
      const atari = new Atari();
      atari.poke(start, [...stores, 0xe8, 0xd0, 0x100 - stores.length - 3, 0x4c, ...word(after)]);
      atari.poke(0xd40e, nmien);
      atari.watchHabits();
      const cpu = Object.assign(atari.cpu, { pc: start, a: 0xea, x, s: 0xff });
      atari.runUntil([after, trap], frames);
      return [cpu.pc, cpu.x, cpu.p, cpu.cycles, atari.peek(0xd40b), crc32(atari.ram), crc32(cpu.visited)];
    };
    vi.mocked(skipFillLoop).mockReset();
    const quick = run();
    expect(vi.mocked(skipFillLoop).mock.calls.length > 0).toBe(name !== 'NMIs');
    vi.mocked(skipFillLoop).mockImplementation(() => {});
    expect(quick).toEqual(run());
  },
);
