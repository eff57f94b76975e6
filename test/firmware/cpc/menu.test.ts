import { beforeAll, describe, expect, test } from 'vitest';
import { font } from '../../../src/firmware/font.js';
import type { Cpc } from '../../../src/machines/cpc/cpc.js';
import type { CpcKey } from '../../../src/machines/cpc/keyboard.js';
import { awaitMenu, tap } from '../../../src/verify/cpc/menu.js';
import { boards, buildCpc, smallSna, switchOn } from '../../support/cpc.js';

const [HEADING_Y, FIRST_ROW_Y, ROW_HEIGHT, FOOTER_Y] = [2, 32, 11, 192];
const COUNT = 31;

/** Reads a line of text back from the screen. `bar` is whether it lies on the accent colour. */
function lineAt({ ram }: Cpc, top: number, stretch = 1) {
  const byteAt = (x: number, y: number) => ram[0x4000 + (y % 8) * 0x800 + (y >> 3) * 80 + x];
  const paper = byteAt(0, top);
  const ink = (x: number, y: number) => ((byteAt(x, y) ^ paper) | ((byteAt(x, y) ^ paper) >> 4)) & 15;
  const characters = Array.from({ length: 40 }, (_, column) => {
    const rows = Array.from({ length: 8 }, (_, row) => row * stretch).map(
      (y) => (ink(2 * column, top + y) << 4) | ink(2 * column + 1, top + y),
    );
    const glyph = [...Array(96).keys()].find((index) => rows.every((row, at) => row === font[index * 8 + at]));
    return glyph === undefined ? '?' : String.fromCharCode(32 + glyph);
  });
  return { text: characters.join('').trim().replace(/ +/g, ' '), bar: paper !== 0 };
}

function screenOf(cpc: Cpc) {
  cpc.run(25);
  const rows = Array.from({ length: 14 }, (_, row) => lineAt(cpc, FIRST_ROW_Y + row * ROW_HEIGHT));
  return {
    heading: lineAt(cpc, HEADING_Y, 2).text,
    rows: rows.map(({ text }) => text).filter(Boolean),
    chosen: rows.flatMap(({ text, bar }) => (bar ? [text] : [])).join(),
    footer: lineAt(cpc, FOOTER_Y).text,
  };
}

const startedEntry = (cpc: Cpc) =>
  cpc.run(100, () => cpc.cpu.sp === 0xa000 && cpc.cpu.pc === 0x8100) ? cpc.cpu.i : -1;

describe.each(boards)('the menu on %s', (board) => {
  let image: Uint8Array;
  const open = () => {
    const cpc = switchOn(board, image, 64);
    expect(awaitMenu(cpc)).toBe(true);
    return cpc;
  };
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
    const { heading, rows, chosen, footer } = screenOf(cpc);
    expect([heading, chosen, footer]).toEqual(['Saturday', 'Game 1', 'FIRE or RETURN to start 1/31']);
    expect([rows.length, ...rows.slice(1, 3)]).toEqual([14, 'Senor Cafe', 'Game 3 128K']);
  });

  test('misses no tap while it turns pages', () => {
    const cpc = tapped(...Array(29).fill('JoyDown'));
    expect(screenOf(cpc)).toMatchObject({ rows: ['Game 29', 'Game 30', 'Game 31'], chosen: 'Game 30' });
    tap(cpc, 'Fire1');
    expect(startedEntry(cpc)).toBe(30);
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
    expect(lineAt(cpc, FOOTER_Y).text).toContain(' 2/31');
    cpc.run(40);
    cpc.hold();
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
  const entries = Array.from({ length: 420 }, (_, index) => smallSna(1, { i: index & 0xff }));
  const { image } = await buildCpc('plus', entries, {}, { verify: false });
  const cpc = switchOn('plus2cpc', image);
  awaitMenu(cpc);
  tap(cpc, 'Up');
  expect(screenOf(cpc).footer).toContain('420/420');
  tap(cpc, 'Return');
  expect(startedEntry(cpc)).toBe(419 & 0xff);
});
