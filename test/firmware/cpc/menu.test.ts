import { beforeAll, describe, expect, test } from 'vitest';
import type { Cpc } from '../../../src/machines/cpc/cpc.js';
import type { CpcKey } from '../../../src/machines/cpc/keyboard.js';
import { textLines } from '../../../src/machines/cpc/screen-text.js';
import { type Image, readImage } from '../../../src/model/image.js';
import { packCompilation } from '../../../src/packers/cpc/compilation.js';
import { type CpcItem, prepareEntry } from '../../../src/packers/cpc/prepare.js';
import { selectedLine } from '../../../src/verify/cpc/menu.js';
import { atMenu, boards, buildCpc, smallSna, switchOn, tap } from '../../support/cpc.js';

const COUNT = 31;

const tidy = (text = '') => text.trim().replace(/ +/g, ' ');

function screenOf(cpc: Cpc, frames = 25) {
  cpc.run(frames);
  const [heading, ...rows] = textLines(cpc, { mode: 1 }).map(({ text }) => tidy(text));
  return { heading, keys: rows.pop(), footer: rows.pop(), rows, chosen: tidy(selectedLine(cpc)) };
}

const startedEntry = (cpc: Cpc) =>
  cpc.run(100, () => cpc.cpu.sp === 0xa000 && cpc.cpu.pc === 0x8100) ? cpc.cpu.i : -1;

describe.each(boards)('the menu on %s', (board) => {
  let image: Uint8Array;
  const open = () => atMenu(board, image, 64);
  const tapped = (...keys: CpcKey[]) => {
    const cpc = open();
    for (const key of keys) tap(cpc, key);
    return cpc;
  };

  beforeAll(async () => {
    const entries = Array.from({ length: COUNT }, (_, index) => ({
      bytes: smallSna(1, { i: index + 1, kilobytes: index === 2 ? 128 : 64 }),
      title: index === 1 ? 'Señor Café' : `Game ${index + 1}`,
    }));
    ({ image } = await buildCpc(board, entries, { title: 'Saturday' }, { verify: false }));
  });

  test('opens on the first entry within a second, with the title and the position', () => {
    const cpc = open();
    expect(cpc.frames).toBeLessThan(50);
    const { heading, rows, chosen, footer, keys } = screenOf(cpc);
    expect(keys).toBe('↑↓ move ←→ page FIRE/RETURN starts');
    expect([heading, chosen, footer]).toEqual(['Saturday', 'Game 1', '1/31']);
    expect([rows.length, ...rows.slice(1, 3)]).toEqual([15, 'Señor Café', 'Game 3 128K']);
  });

  test('misses no tap while it turns pages', () => {
    const cpc = tapped(...Array(30).fill('JoyDown'));
    expect(screenOf(cpc)).toMatchObject({ rows: ['Game 31'], chosen: 'Game 31' });
    tap(cpc, 'Fire1');
    expect(startedEntry(cpc)).toBe(31);
  });

  test.each([
    [['JoyUp'], 31],
    [['Up', 'Down'], 1],
    [['JoyRight', 'Right', 'Right'], 31],
    [['Right', 'Down', 'Right', 'Left'], 16],
    [['Down', 'JoyLeft'], 1],
  ] as [CpcKey[], number][])('%s leads to entry %i', (keys, entry) => {
    expect(screenOf(tapped(...keys)).chosen).toBe(`Game ${entry}`);
  });

  test.each(['Return', 'Enter', 'Space', 'Fire2'] as const)('%s starts the entry', (key) => {
    expect(startedEntry(tapped('Down', key))).toBe(2);
  });

  test('a held direction repeats, after half a second', () => {
    const cpc = open();
    cpc.hold('JoyDown');
    cpc.run(20);
    expect(screenOf(cpc, 0).footer).toMatch(/^2\/31/);
    cpc.run(40);
    cpc.release();
    expect(screenOf(cpc).chosen).toMatch(/^Game [6-9]$/);
  });

  test('declines a 128K entry on a 64K machine, and goes on working', () => {
    const cpc = tapped('Down', 'Down', 'Fire1');
    expect(screenOf(cpc).footer).toBe('Sorry, that one needs 128K 3/31');
    tap(cpc, 'Down');
    tap(cpc, 'Fire1');
    expect(startedEntry(cpc)).toBe(4);
  });

  test('a single entry starts by itself, unless it needs more RAM', async () => {
    const single = await buildCpc(board, [smallSna(1, { i: 7, kilobytes: 128 })]);
    expect(startedEntry(switchOn(board, single.image, 128))).toBe(7);
    const small = switchOn(board, single.image, 64);
    small.run(25);
    expect(screenOf(small).footer).toBe('Sorry, that one needs 128K 1/1');
  });
});

test('a list whose lines cross a bank works to its end', async () => {
  const settings = { target: 'cpc-plus', title: 'Many', menu: {}, roms: {}, formats: [] };
  const [first, last] = [1, 2].map((i) => {
    const entry = { path: [], title: `Game ${i}`, file: { name: 'a.sna', bytes: smallSna(1, { i }) } };
    return { entry, item: prepareEntry('plus', entry, settings).item as CpcItem };
  });
  const { build } = packCompilation('plus', { ...settings, entries: [], banks: [] }, [...Array(419).fill(first), last]);
  const image = readImage(build?.image as Image);
  const cpc = atMenu('plus2cpc', image);
  tap(cpc, 'Up');
  expect(screenOf(cpc).footer).toContain('420/420');
  tap(cpc, 'Return');
  expect(startedEntry(cpc)).toBe(2);
});
