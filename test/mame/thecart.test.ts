import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { font } from '../../src/firmware/font.js';
import { readWord } from '../../src/model/bytes.js';
import { KB } from '../../src/model/units.js';
import { findTarget } from '../../src/targets/index.js';
import { runAtariMame } from '../support/atari-mame.js';
import {
  selfCheckingCar,
  selfCheckingPair,
  selfCheckingTypes,
  selfCheckingWithRam,
  successText,
} from '../support/self-check/cartridges.js';
import { carOf, fakeExpertMenu, game, ID_ADDRESS, packCart } from '../support/thecart.js';

const FLASH_MEGACART = 63;
const POWER_CYCLE = 'button; reset';
const file = (name: string, bytes: Uint8Array) => ({ name, bytes });

describe('every mode', () => {
  const pair = selfCheckingPair();
  const carts = [
    ...selfCheckingTypes.map((type) => ({ title: String(type), file: file(`${type}.car`, selfCheckingCar(type)) })),
    { title: 'PAIR', type: 1, file: file('left.rom', pair.left), right: file('right.rom', pair.right) },
    { title: 'RAM', type: 1, file: file('ram.rom', selfCheckingWithRam()), ram: true },
  ];

  test.each([
    ['new', 'a800xlp'],
    ['old', 'a800xl'],
  ] as const)('starts from the menu and sees its own banks, with the %s logic on an %s', (logic, driver) => {
    const entries = carts.filter(({ title }) => logic === 'new' || title !== String(FLASH_MEGACART));
    const { build } = packCart(entries, { size: 64 * KB * KB });
    // After each power cycle the menu opens on the last choice, so one push reaches the next.
    const steps = entries.map(({ title }, index) => {
      const move = index === 0 ? `until 200 1/${entries.length}` : `until 200 ${index}/${entries.length}; key JDOWN 2`;
      return `${move}; key FIRE 2; until 200 ${successText(title)}`;
    });
    const run = runAtariMame(carOf(build), `${steps.join(`; ${POWER_CYCLE}; `)}; dump last`, {
      driver,
      env: logic === 'old' ? { LOGIC: 'old' } : {},
    });
    expect(run.dump('last')).toMatchObject({ mode: 0x20, config: 0x0c, locked: logic === 'new' });
  });

  test('a self-checking cartridge notices a wrong mode', () => {
    const { build } = packCart([{ title: 'Wrong', type: 17, file: file('41.rom', selfCheckingCar(41).subarray(16)) }]);
    expect(() => runAtariMame(carOf(build), `until 200 ${successText(41)}`)).toThrow(/A8CART FAIL.*jam/i);
  });
});

describe('the menu', () => {
  const entries = Array.from({ length: 40 }, (_, id) =>
    game(id, 1, { title: `${['Alpha', 'Bravo', 'Delta'][id % 3]} ${id}`, genre: id % 2 ? 'Odd' : 'Even' }),
  );
  const car = () => carOf(packCart(entries, { expertMenu: fakeExpertMenu() }).build);

  test('searches within a tab by keyboard, and SHIFT leaves the registers open', () => {
    const steps =
      'until 150 1/40; key TAB 4; key RIGHT 4; type avo 1; text found; shot menu; key DOWN 4; key SHIFT+RETURN 4; wait 40; dump end';
    const run = runAtariMame(car(), steps);
    expect(run.text('found').match(/Bravo \d+/g)).toEqual(['Bravo 1', 'Bravo 13', 'Bravo 19']);
    expect(readWord(run.dump('end').ram, ID_ADDRESS)).toBe(13);
    expect(run.dump('end').locked).toBe(false);
  });

  test('shows its heading at double height, which needs the font changed in time', () => {
    const { width, data, channels } = decode(runAtariMame(car(), 'until 150 1/40; wait 2; shot menu').read('menu.png'));
    const inkOf = (y: number) => {
      const green = (x: number) => data[(y * width + x) * channels + 1];
      return Array.from({ length: width }, (_, x) => (green(x) === green(0) ? '.' : '#')).join('');
    };
    const rows = Array.from({ length: 28 }, (_, y) => inkOf(y)).filter((row) => row.includes('#'));
    const expected = Array.from({ length: 14 }, (_, y) =>
      [...'Test cart'].map((letter) => font[(letter.charCodeAt(0) - 32) * 8 + (y >> 1)].toString(2).padStart(8, '0')),
    ).map((bytes) => bytes.join('').replaceAll('0', '.').replaceAll('1', '#'));
    expect(rows).toEqual(expected.map((row) => expect.stringContaining(row)));
  });

  test('comes back after RESET, and gives way to SELECT, OPTION and ESC', () => {
    const held = (key: string) => `hold ${key}; ${POWER_CYCLE}; wait 60; dump ${key}; release ${key}`;
    const steps = `until 150 1/40; key JDOWN 4; reset; wait 5; until 150 1/40; key ESC 4; dump ESC; ${held('SELECT')}; ${held('OPTION')}`;
    const run = runAtariMame(car(), steps);
    expect(run.dump('SELECT')).toMatchObject({ mode: 0, locked: false });
    for (const key of ['ESC', 'OPTION']) expect(run.dump(key).ram[ID_ADDRESS]).toBe(0xe7);
  });

  test.each(['0', '31'])('starts a cartridge on a J(atari)Cart that powers up in bank %s', (bank) => {
    const { build } = packCart(
      entries.slice(0, 20),
      { target: 'jataricart', size: 256 * KB },
      {},
      findTarget('jataricart'),
    );
    const steps = 'until 150 1/20; key JUP 4; key JUP 4; key START 4; wait 40; dump end';
    expect(readWord(runAtariMame(carOf(build), steps, { env: { BANK: bank } }).dump('end').ram, ID_ADDRESS)).toBe(18);
  });
});
