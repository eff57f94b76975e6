import { expect, test } from 'vitest';
import { buildCart, buildIn } from '../support/build.js';
import { tinyXex } from '../support/programs.js';
import { gameCar } from '../support/thecart.js';

const unverified = { verify: false };

test('a folder that the outputs are written to gives the same entries the next time', async () => {
  const outputs = ['cart.car', 'cart.rom', 'flash.xex', 'list.txt', { file: 'chip.bin', format: 'chips' }];
  const first = await buildCart({ target: 'jataricart', entries: ['.'], outputs }, { 'a.xex': tinyXex() }, unverified);
  const second = await buildIn(first.folder, unverified);
  expect([second.codes, second.cart.entries]).toEqual([[], first.cart.entries]);
});

test.each([
  ['cart.car', gameCar(1, 1)],
  ['flash.xex', tinyXex(2)],
  ['chip_1.bin', gameCar(1, 1).subarray(16)],
])("the user's own %s is not taken for an earlier output", async (name, bytes) => {
  const outputs = ['cart.car', 'flash.xex', { file: 'chip.bin', format: 'chips' }];
  const { codes } = await buildCart(
    { target: 'jataricart', entries: ['.'], outputs },
    { 'a.xex': tinyXex(), [name]: bytes },
    unverified,
  );
  expect(codes).toEqual(['output-is-input']);
});
