import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readCar } from '../../src/formats/atari/car.js';
import { readLock } from '../../src/formats/lock.js';
import { imageOf } from '../../src/model/image.js';
import { tinyXex } from '../support/programs.js';
import { historyOf, packCart, settingsOf, theCart } from '../support/thecart.js';

const stored = (name: string) => readFileSync(new URL(`../stored/${name}`, import.meta.url));
const image = imageOf(readCar(gunzipSync(stored('thecart-v1.car.gz'))).rom);

test('an image of version 1 still opens, verifies and extracts', () => {
  const { build } = theCart.open(image, settingsOf(), historyOf());
  const check = theCart.verifier(build, { roms: {}, screenshots: false });
  expect(build.checks.map(({ task }) => check(task).verdict)).toEqual(Array(5).fill('ok'));
  expect(theCart.extract(image)).toMatchObject({
    settings: { title: 'Version one', menu: { color: 'green' } },
    entries: [
      { title: 'Plain', genre: 'Small', favorite: true },
      { title: 'Banked', lock: false },
      { title: 'Program', file: { bytes: tinyXex(7, 200) } },
    ],
    problems: [],
  });
});

test('a lock of version 1 still keeps its places', () => {
  const lock = readLock(stored('thecart-v1.lock').toString()).get('cart.car');
  const { entries } = theCart.extract(image);
  expect(packCart(entries, {}, { lock }).build.entries.map(({ bank }) => bank)).toEqual([32, 64, 33]);
});
