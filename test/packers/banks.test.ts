import { expect, test } from 'vitest';
import { layOutBanks } from '../../src/packers/banks.js';

const item = (name, length, place = {}) => ({ path: [name], file: { name, bytes: new Uint8Array(length) }, ...place });
const geometry = { bankSize: 0x2000, size: 0x8000, sizes: [0x8000, 0x10000, 0x20000] };

test('a file follows the one before in a new bank, and a long one runs on', () => {
  const layout = layOutBanks(
    [item('a', 10), item('b', 0x2001), item('c', 1), item('d', 6, { bank: 0, offset: 0x1ffa })],
    geometry,
  );
  expect(layout.problems).toEqual([]);
  expect(layout.regions.map(({ label, offset }) => [label, offset])).toEqual([
    ['a', 0],
    ['d', 0x1ffa],
    ['b', 0x2000],
    ['c', 0x6000],
  ]);
});

test('an overlap names both files and its size, even past a file in between', () => {
  const { problems } = layOutBanks(
    [item('long', 0x4010), item('x', 4, { bank: 1 }), item('y', 100, { bank: 2 })],
    geometry,
  );
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^x .* overlaps long .* by 4 bytes$/),
    expect.stringMatching(/^y .* overlaps long .* by 16 bytes$/),
  ]);
});

test('too much says by how much, and which size would do', () => {
  expect(layOutBanks([item('a', 0x2100, { bank: 3 })], geometry).problems).toMatchObject([
    {
      code: 'does-not-fit',
      message: expect.stringContaining('256 bytes past'),
      hint: 'size: 64K would hold everything',
    },
  ]);
});

test('an address given as an offset is refused', () => {
  expect(layOutBanks([item('a', 1, { offset: 0xa000 })], geometry).problems).toMatchObject([{ code: 'bad-offset' }]);
});
