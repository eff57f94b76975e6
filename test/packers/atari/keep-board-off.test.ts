import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readStoredXex } from '../../../src/formats/atari/stored-xex.js';
import { verify } from '../../../src/index.js';
import { openProgram } from '../../../src/packers/atari/program.js';
import { prepareExecutable } from '../../../src/packers/atari/xex/prepare.js';
import { buildCart } from '../../support/build.js';
import {
  copy,
  FOREVER,
  initCode,
  jump,
  load,
  run,
  segment,
  store,
  storeWord,
  waitFor,
  xex,
} from '../../support/xex.js';

const program = (...code) => [segment(0xa000, FOREVER), segment(0x3000, code, jump(0xa000)), run(0x3000)];
const prepare = (file, board = 'jataricart') => prepareExecutable(file, {}, {}, board);
const build = (file) => buildCart({ target: 'jataricart', entries: ['a.xex'], outputs: ['a.car'] }, { 'a.xex': file });

const moved = [...Array(6).keys()].map((at) => copy(0x3800 + at, 0x600 + at));

test.each([
  ['a store', [program(store(0xd500, 0))]],
  ['a read', [program(load(0xd510))]],
  ['a store after a key', [program(waitFor(0xd010, 0), store(0xd500, 0))]],
  ['a store in an INIT', [initCode(0x2000, store(0xd500, 0)), program()]],
  ['two stores', [program(store(0xd500, 0), store(0xd501, 0))]],
  ['a store in code that is moved', [segment(0x3800, 0x8d, 0, 0xd5, jump(0xa000)), program(moved, jump(0x600))]],
])('%s that switches the board on is patched, and comes out again as it was', async (_, segments) => {
  const file = xex(...segments);
  const built = await build(file);
  const ok = { verdict: 'ok', notes: [expect.stringMatching(/patched, since its access to \$D5/)] };
  expect([built.codes, built.cart.entries[0]]).toMatchObject([[], ok]);
  expect((await verify(join(built.folder, 'a.car'))).carts[0].entries[0].verdict).toBe('ok');
  expect(openProgram(prepare(file).item.data, 'a').extracted.file.bytes).toEqual(file);
});

test.each([
  ['leaves the board off', program(store(0xd580, 0)), 'jataricart'],
  ['switches it off again at once', program(store(0xd500, 0), store(0xd580, 0)), 'jataricart'],
  ['is on The!Cart', program(store(0xd500, 0)), 'thecart'],
])('a program that %s is not patched', (_, segments, board) => {
  const { item, notes } = prepare(xex(segments), board);
  const { segments: stored, original } = readStoredXex(item.data);
  expect([notes, stored]).toEqual([[], original]);
});

test('an access through a pointer cannot be patched, and draws a warning', async () => {
  const built = await build(xex(program(storeWord(0x80, 0xd500), 0xa0, 0, 0x91, 0x80)));
  expect(built).toMatchObject({ ok: true, codes: ['switches-board-on', 'verify-unknown'] });
  expect(built.cart.entries[0].reason).toMatch(/touches \$D500, which switches this board on/);
});
