import { beforeAll, describe, expect, test } from 'vitest';
import { BANK_SIZE } from '../../src/formats/zx/snapshot.js';
import { firstDifference } from '../../src/model/bytes.js';
import { withDandanator } from '../../src/trials/zx/dandanator-watch.js';
import { switchOn } from '../support/zx.js';
import { runSpectrum } from '../support/zx-mame.js';
import { buildFullMenu, large, ZX_TARGETS } from '../support/zx-menu.js';

/** On a Sinclair joystick. */
const [DOWN, UP, FIRE] = [3, 4, 5].map((key) => [`key ${key} 4`, 'wait 10']);

describe.each(ZX_TARGETS)('%s', (target) => {
  const env = target === 'kartusho' ? {} : { MAPPER: 'dandanator', PIC: 'any' };
  let image: Uint8Array;
  beforeAll(async () => {
    ({ image } = await buildFullMenu(target, false));
  });

  test('shows the picture, the letters and the needs, and declines a 128K entry', () => {
    const { read } = runSpectrum(image, ['wait 40', ...DOWN, ...FIRE, 'dump menu'], { env });
    const ours = target === 'kartusho' ? switchOn(image) : withDandanator(image, 48, undefined);
    ours.run(30);
    for (const key of ['DOWN', 'FIRE']) ours.tap([key], 8);
    expect(ours.screenText()).toContain('Needs a 128K Spectrum');
    expect(firstDifference(read('menu.ram').subarray(0, 0x1b00), ours.screen())).toBe(-1);
  });

  test('switches a trainer by joystick, and changes nothing else', () => {
    const trap = `trap ${large.registers.pc.toString(16)} start`;
    const steps = ['wait 40', ...DOWN, ...FIRE, ...DOWN, ...FIRE, ...UP, trap, ...FIRE, 'wait 250'];
    const { ram } = runSpectrum(image, steps, { memory: 128, env }).snapshot('start');
    expect(firstDifference(ram, large.ram.with(3 * BANK_SIZE, 33).with(BANK_SIZE + 1, 44))).toBe(-1);
  });
});
