import { expect, test } from 'vitest';
import { KARTUSHO_SIZE, Kartusho, PAGE_SIZE } from '../../src/mappers/kartusho.js';

const image = new Uint8Array(KARTUSHO_SIZE).map((_, at) => at / PAGE_SIZE);

test('each access shifts in a bit, and every page on the way shows', () => {
  const cartridge = new Kartusho(image);
  const shown = [0x3ffd, 0x3ffc, 0x3ffd, 0x3ffd, 0x3ffc, 0x3ffd].map((address) => {
    cartridge.touch(address);
    return cartridge.read(0);
  });
  expect(shown).toEqual([1, 2, 5, 11, 22, 13]);
});

test.each([
  [0x3ffe, 2],
  [0x3fff, 3],
])('the access to %i shifts too, and locks', (address, page) => {
  const cartridge = new Kartusho(image);
  for (const each of [0x3ffd, address, 0x3ffd, 0x3fff]) cartridge.touch(each);
  expect(cartridge).toMatchObject({ page, locked: true });
});

test('other addresses do not page', () => {
  const cartridge = new Kartusho(image);
  expect([0x3ffb, 0x4000, 0x7ffd, 0xffff].some((address) => cartridge.touch(address))).toBe(false);
});

test('a read that pages gives a byte of the page that the reading says', () => {
  const read = (byteFrom) => new Kartusho(image, { byteFrom, refreshPages: true }).read(0x3ffd);
  expect([read('old'), read('new')]).toEqual([0, 1]);
});
