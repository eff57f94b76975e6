import { beforeAll, describe, expect, test } from 'vitest';
import { readCar } from '../../../src/formats/atari/car.js';
import { Atari } from '../../../src/machines/atari/atari.js';
import { createCartridge } from '../../../src/mappers/atari/create.js';
import { mapperOf } from '../../../src/mappers/atari/types.js';
import { buildCart } from '../../support/build.js';
import { expectLoaded, quirkCart, quirks, START } from '../../support/xex-quirks.js';

describe.each(['jataricart', 'thecart'])('on %s', (target) => {
  let built: Awaited<ReturnType<typeof buildCart>>;
  let menu: Atari;

  beforeAll(async () => {
    const { manifest, files } = quirkCart(target);
    built = await buildCart(manifest, files);
    expect(built.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    const { type, rom } = readCar(built.read('out.car'));
    menu = new Atari({ cartridge: createCartridge(mapperOf(type), rom), tv: target === 'thecart' ? 'ntsc' : 'pal' });
    menu.run(100);
  }, 120_000);

  test('only a damaged tail and lost data get a warning', () => {
    expect(built.codes).toEqual(quirks.flatMap(({ warning }) => warning ?? []));
  });

  test.each(quirks.map((quirk, index) => ({ ...quirk, index })))('a file loads intact: $name', (quirk) => {
    expect(built.cart.entries[quirk.index].verdict).toBe('ok');
    const atari = menu.clone();
    for (let line = 0; line < quirk.index; line++) atari.press('JDOWN');
    atari.hold('FIRE');
    atari.run(4);
    atari.release();
    expect(atari.runUntil(0x2000, 100)).toBe(0x2000);
    if (quirk.key) atari.hold(quirk.key);
    expect(atari.runUntil(START, 1000)).toBe(START);
    expectLoaded(quirk, atari);
  });
});
