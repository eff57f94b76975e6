import { expect, test } from 'vitest';
import { readPng } from '../../src/formats/png.js';
import { runAtariMame } from '../support/atari-mame.js';
import { buildMenuCart, flag, STARTED } from '../support/atari-menu-cart.js';

const STEPS = [
  'wait 100; shot menu',
  'type chateau; wait 10; text found; key FIRE; wait 10; text declined; key ESC; wait 10',
  'key JDOWN; key FIRE; wait 10; text second',
];

test.each([
  ['thecart', 'a130xe'],
  ['jataricart', 'a800xlp'],
  ['maxflash', 'a800xl'],
] as const)(
  'on %s in an %s, the menu has its picture, finds accented titles, and counts the RAM',
  async (target, driver) => {
    const built = await buildMenuCart(target, flag(), { verify: false });
    const has128K = driver === 'a130xe';
    const start = has128K ? 'wait 50; dump end' : 'key FIRE; wait 50; dump end';
    const mame = runAtariMame(built.read('out.car'), [...STEPS, start].join('; '), { driver });

    const { width, data } = readPng(mame.read('menu.png'));
    const hues = new Set<string>();
    for (let at = 0; at < 4 * width * 70; at += 4) {
      const [red, green, blue] = data.subarray(at, at + 3);
      if (Math.max(red, green, blue) > 100)
        hues.add([red, green, blue].map((level) => +(level > 0.7 * Math.max(red, green, blue))).join(''));
    }
    expect([...hues]).toEqual(expect.arrayContaining(['100', '010', '111', '110']));
    expect(mame.text('found')).toMatch(/Ch.teau +320K.*1\/1.*Needs 320K/s);
    expect(mame.text('declined')).toContain('Needs 320K, more than this Atari has');
    expect(mame.text('second').includes('Needs 128K, more')).toBe(!has128K);
    expect(mame.dump('end').ram[STARTED]).toBe(2);
  },
);
