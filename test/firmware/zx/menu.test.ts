import { beforeAll, expect, test } from 'vitest';
import { Controls } from '../../../src/machines/zx/keyboard.js';
import { Spectrum } from '../../../src/machines/zx/spectrum.js';
import { Kartusho } from '../../../src/mappers/kartusho.js';
import { isFilledWith } from '../../../src/model/bytes.js';
import { buildKartusho, numberedRom, numberedRoms, randomSnapshot, startWith, switchOn } from '../../support/zx.js';

const rowText = (spectrum, row) => spectrum.screenText().split('\n')[row].trim().replace(/ {2,}/g, ' | ');

const position = (spectrum) => rowText(spectrum, 22).split(' | ').at(-1);

let menu: Spectrum;
beforeAll(async () => {
  menu = switchOn((await buildKartusho(numberedRoms(31), { verify: false })).image);
});

function after(...keys) {
  const spectrum = menu.clone();
  for (const key of keys) spectrum.tap(key.split('+'), 4);
  return spectrum;
}

test('it opens on the first entry, with the position', () => {
  expect([4, 19, 22].map((row) => rowText(menu, row))).toEqual(['Entry0', 'Entry15', 'Q/A move | ENTER start | 1/31']);
});

test.each([
  ['A', 'Q'],
  ['6', '7'],
  ['CAPS+6', 'CAPS+7'],
  ['8', '9'],
  ['3', '4'],
  ['DOWN', 'UP'],
])('%s moves down and %s up', (down, up) => {
  expect(position(after(down, down, down, up))).toBe('3/31');
});

test.each([
  ['P', 'O'],
  ['CAPS+8', 'CAPS+5'],
  ['2', '1'],
  ['8+7', '9+6'],
  ['RIGHT', 'LEFT'],
])('%s and %s turn the page, and stop at the ends', (on, back) => {
  const positions = [[on], [on, on], [on, on, back], [on, back, back]].map((keys) => position(after('A', ...keys)));
  expect(positions).toEqual(['18/31', '31/31', '15/31', '1/31']);
});

test('steps wrap round, and a short last page is cleared', () => {
  const last = after('Q');
  expect([rowText(last, 4), rowText(last, 18), rowText(last, 19)]).toEqual(['Entry16', 'Entry30', '']);
  expect(position(after('Q', 'A'))).toBe('1/31');
});

test('only the selected row is marked', () => {
  const spectrum = after('A', 'A');
  const paper = (row) => spectrum.screen()[0x1800 + row * 32] & 0x38;
  expect([4, 5, 6, 7].map(paper)).toEqual([0, 0, 0x28, 0]);
});

test('a held key moves once, and repeats after half a second', () => {
  const spectrum = menu.clone();
  spectrum.controls = new Controls(['A']);
  spectrum.run(25);
  expect(position(spectrum)).toBe('2/31');
  spectrum.tap(['A'], 25);
  expect(Number.parseInt(position(spectrum), 10)).toBeGreaterThan(5);
});

test('letting go of CAPS SHIFT before 5 starts nothing', () => {
  const spectrum = menu.clone();
  spectrum.controls = new Controls(['CAPS', '5']);
  spectrum.run(4);
  spectrum.tap(['5'], 20);
  expect(spectrum.cartridge.locked).toBe(false);
});

test.each(['ENTER', 'SPACE', '0', '5', 'FIRE'])('%s starts the entry, locked, on a clear screen', (key) => {
  const spectrum = after('P', 'A');
  expect(startWith(spectrum, [key], 0)).toBe(true);
  expect(isFilledWith(spectrum.screen(), 0)).toBe(true);
  spectrum.run(1);
  expect(spectrum.peek(0x8000)).toBe(17);
});

test('entries are marked and declined where the machine has too little RAM', async () => {
  const snapshots = [128, 48, 16].map((memory) =>
    randomSnapshot(memory, { memory, registers: { pc: 0x6000, sp: 0x7000, im: 1 } }),
  );
  const { image } = await buildKartusho(snapshots, { verify: false });
  const answers = (memory) =>
    [[], ['A'], ['A', 'A']].map((keys) => {
      const spectrum = switchOn(image, memory);
      for (const key of [...keys, 'ENTER']) spectrum.tap([key], 4);
      const text = rowText(spectrum, 22);
      return text.startsWith('Needs') ? text.split(' | ')[0] : startWith(spectrum, [], 0x6000);
    });
  expect([4, 5].map((row) => rowText(switchOn(image), row))).toEqual(['Entry0 | 128K', 'Entry1']);
  expect(answers(128)).toEqual([true, true, true]);
  expect(answers(48)).toEqual(['Needs a 128K Spectrum', true, true]);
  expect(answers(16)).toEqual(['Needs a 128K Spectrum', 'Needs a 48K Spectrum', true]);
});

test('a single entry starts directly, or says why it cannot', async () => {
  expect(switchOn((await buildKartusho([numberedRom(9)])).image).peek(0x8000)).toBe(9);
  const { image } = await buildKartusho([randomSnapshot(1, { memory: 128 })], { verify: false });
  expect(rowText(switchOn(image), 22)).toContain('Needs a 128K Spectrum');
});

test('colours are those of the manifest, and never the same', async () => {
  const build = (colors) => buildKartusho(numberedRoms(2), { menu: colors });
  const spectrum = Spectrum.poweredOn(48, new Kartusho((await build({ color: 'yellow', background: 'blue' })).image));
  spectrum.run(15);
  expect([spectrum.border, spectrum.screen()[0x1880], spectrum.screen()[0x18a0]]).toEqual([1, 0x30, 0x0f]);
  expect((await build({ color: 'black' })).codes).toEqual(['menu-colors']);
});
