import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Atari } from '../../src/machines/atari/atari.js';
import { createOriginal } from '../../src/mappers/atari/banked-cartridge.js';
import { mapperOf } from '../../src/mappers/atari/types.js';
import { noise } from '../../src/model/bytes.js';
import { colors } from '../../src/model/cart.js';
import { createImage } from '../../src/model/image.js';
import { MB } from '../../src/model/units.js';
import { furtherBanksNeeded, layOutFirmware } from '../../src/packers/atari/firmware.js';
import { tinyXex } from '../support/programs.js';
import { atariWithCart, fakeExpertMenu, game, ID_ADDRESS, packCart } from '../support/thecart.js';

const ROWS = 14;
const WORDS = 'Alien Blue Cave Dragon Echo Fort Ghost Hunter Island Jet-Pac King Laser Moon Night Raid Star'.split(' ');
const GENRES = ['Action', 'Puzzle', undefined];

function labels(count: number) {
  const dice = noise(3 * count);
  return Array.from({ length: count }, (_, id) => ({
    title: `${[0, 1, 2].map((n) => WORDS[dice[3 * id + n] & 15]).join(' ')} ${id}`,
    genre: GENRES[id % 3],
    favorite: id % 7 === 2,
  }));
}

/** A menu whose entries all lead nowhere. Its tables lie above bank 255, where a bank takes two writes. */
function menuImage(entries, board = 'thecart', menu = {}) {
  const stored = entries.map((label, id) => ({
    ...label,
    kind: 'cartridge',
    carType: 1,
    offset: 0,
    length: 8192,
    crc: id,
  }));
  const directory = { board, title: 'Test cart', menu, entries: stored };
  const size = board === 'thecart' ? 32 * MB : MB;
  const further = Array.from({ length: furtherBanksNeeded(directory) }, (_, index) => 300 + index);
  return createImage(size, layOutFirmware(directory, size, further).ranges);
}

function openMenu(entries, board = 'thecart') {
  const image = menuImage(entries, board);
  if (board === 'thecart') return atariWithCart(image);
  const atari = new Atari({ cartridge: createOriginal(mapperOf(111), image), tv: 'ntsc' });
  atari.run(50);
  return atari;
}

function screen(atari: Atari) {
  const lines = atari.screenText().split('\n');
  const rows = lines.slice(3, 3 + ROWS);
  const titleOf = (row?: string) => row?.slice(2, 37).trimEnd();
  return {
    tabs: lines[2],
    titles: rows.map(titleOf).filter(Boolean),
    selected: titleOf(rows.find((row) => row.startsWith('.'))),
    counter: lines[3 + ROWS]?.split(' ').at(-1),
    status: lines[3 + ROWS],
  };
}

/** Frames from now until the screen is as wanted. */
function framesUntil(atari: Atari, wanted: (shown: ReturnType<typeof screen>) => boolean) {
  const start = atari.frame;
  expect(atari.waitFor(() => wanted(screen(atari)), 500)).toBe(true);
  return atari.frame - start;
}

const started = (atari: Atari) => atari.run(40) ?? atari.peekWord(ID_ADDRESS);

describe.each(['thecart', 'jataricart'])('on %s', (board) => {
  test('any keys leave the screen as a plain model of the menu says', () => {
    const entries = labels(64);
    const tabs = [
      () => true,
      (entry) => entry.favorite,
      ...GENRES.slice(0, 2).map((name) => (entry) => entry.genre === name),
    ];
    const menu = openMenu(entries, board);
    const keys = [
      'JDOWN',
      'DOWN',
      'JUP',
      'JRIGHT',
      'JLEFT',
      'TAB',
      'SELECT',
      '<',
      '>',
      'A',
      'R',
      'N',
      'SPACE',
      '1',
      'BACKSPACE',
      'ESC',
    ];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...keys), { minLength: 20, maxLength: 30 }), (pressed) => {
        const atari = menu.clone();
        let [tab, query, position] = [0, '', 0];
        const list = () =>
          entries
            .filter(tabs[tab])
            .map(({ title }) => title)
            .filter((title) => title.toUpperCase().includes(query));
        for (const key of pressed) {
          atari.press(key, 6);
          const [last, filter] = [Math.max(list().length - 1, 0), `${tab}${query}`];
          const step = { JDOWN: 1, DOWN: 1, JUP: -1, '<': -ROWS, '>': ROWS }[key];
          const turn = { JRIGHT: 1, TAB: 1, SELECT: 1, JLEFT: 3 }[key];
          if (step > 0) position = position === last ? 0 : Math.min(position + step, last);
          else if (step < 0) position = position === 0 ? last : Math.max(position + step, 0);
          else if (turn) tab = (tab + turn) % tabs.length;
          else query = { BACKSPACE: query.slice(0, -1), ESC: '', SPACE: `${query} ` }[key] ?? query + key;
          if (filter !== `${tab}${query}`) position = 0;
          const titles = list();
          const page = titles.slice(position - (position % ROWS)).slice(0, ROWS);
          expect(screen(atari)).toMatchObject({
            titles: titles.length > 0 ? page : [expect.stringContaining('Nothing found')],
            selected: titles[position],
            counter: `${Math.min(position + 1, titles.length)}/${titles.length}`,
          });
        }
      }),
      { seed: 2, numRuns: 12 },
    );
  });

  test('a long title scrolls to its end and starts again', () => {
    const title = 'The Long and Winding Title of a Game That Someone Named Without Mercy, Pt 2';
    const atari = openMenu([{ title }, { title: 'Short' }], board);
    expect(screen(atari).selected).toBe(title.slice(0, 35));
    framesUntil(atari, ({ selected }) => selected === title.slice(-35));
    framesUntil(atari, ({ selected }) => selected === title.slice(0, 35));
  });

  test('RESET in the middle of the tables brings the menu back', () => {
    const atari = openMenu(labels(board === 'thecart' ? 3000 : 400), board);
    atari.press('JUP', 8);
    expect(atari.cartridge.windows[2]).not.toEqual(openMenu(labels(2), board).cartridge.windows[2]);
    atari.reset();
    framesUntil(atari, ({ counter }) => counter?.startsWith('1/'));
  });
});

describe('a long list', () => {
  test('of 1000 echoes a letter at once, and lists its matches within eight frames', () => {
    const entries = labels(1000);
    const atari = openMenu(entries);
    const firstPage = (query: string) =>
      entries
        .map(({ title }) => title)
        .filter((title) => title.toUpperCase().includes(query))
        .slice(0, ROWS);
    for (const word of ['GHOST K', '987', 'Q']) {
      for (let length = 1; length <= word.length; length++) {
        const [query, key] = [word.slice(0, length), word[length - 1].replace(' ', 'SPACE')];
        const page = firstPage(query);
        atari.hold(key);
        expect(framesUntil(atari, ({ status }) => status.includes(`${query}.`))).toBeLessThanOrEqual(2);
        const isListed = ({ titles }) =>
          String(titles.map((title) => title.trim())) === String(page.length ? page : 'Nothing found');
        expect(framesUntil(atari, isListed), query).toBeLessThanOrEqual(8);
        atari.release();
        atari.run(8);
      }
      atari.press('ESC');
    }
  });

  test('of 16,000 is ready in a second, and answers the joystick while a search goes on', () => {
    const entries = labels(16_000);
    const atari = openMenu(entries);
    expect(screen(atari).counter).toBe('1/16000');
    atari.press('JUP');
    framesUntil(atari, ({ selected }) => selected === entries.at(-1).title);
    atari.type('15');
    for (let taps = 0; taps < 3; taps++) atari.press('JDOWN');
    const found = entries.filter(({ title }) => title.includes('15'));
    expect(screen(atari)).toMatchObject({ selected: found[3].title, counter: '4/.' });
    expect(framesUntil(atari, ({ counter }) => counter === `4/${found.length}`)).toBeLessThan(250);
  });

  test('speeds up while the joystick is held, and stops at the end', () => {
    const atari = openMenu(labels(300));
    atari.hold('JDOWN');
    atari.run(300);
    expect(screen(atari).counter).toBe('300/300');
  });

  test('without tabs is paged by left and right', () => {
    const atari = openMenu(labels(30).map(({ title }) => ({ title })));
    atari.press('JRIGHT');
    expect(screen(atari).counter).toBe('15/30');
  });
});

test('the open tab is always on the screen', () => {
  const genres = Array.from({ length: 126 }, (_, n) => `Genre ${1000 + n}${'x'.repeat(n % 11)}`);
  const atari = openMenu(genres.map((genre, id) => ({ title: `Game ${id}`, genre })));
  for (const id of [125, 124, 123, 122]) {
    atari.press('JLEFT', 10);
    expect(screen(atari)).toMatchObject({ tabs: expect.stringContaining(`.${genres[id]}.`), titles: [`Game ${id}`] });
  }
});

test('the dash is typed in a search, and is the up arrow otherwise', () => {
  const atari = openMenu(labels(30));
  atari.press('-');
  expect(screen(atari).counter).toBe('30/30');
  atari.type('t-p');
  expect(screen(atari).status).toContain('T-P');
  for (const key of ['=', '-']) atari.press(key);
  expect(screen(atari)).toMatchObject({
    counter: expect.stringMatching(/^1\//),
    selected: expect.stringContaining('Jet-Pac'),
  });
});

test('every pair of colours keeps the text and the selection visible', () => {
  for (const color of colors) {
    for (const background of colors) {
      const { pixels, width, height } = atariWithCart(menuImage(labels(2), 'thecart', { color, background })).picture();
      const lines = Array.from({ length: height }, (_, y) => [...new Set(pixels.subarray(y * width, (y + 1) * width))]);
      const texts = lines.filter((line) => line.length === 2);
      for (const [paper, ink] of texts)
        expect(Math.abs((paper & 15) - (ink & 15)), `${color} on ${background}`).toBeGreaterThanOrEqual(6);
      const [selected, other] = [63, 73].map((y) => lines[y][0]);
      expect(selected >> 4 !== other >> 4 || Math.abs(selected - other) >= 4, `${color} on ${background}`).toBe(true);
    }
  }
});

describe('starting an entry', () => {
  const games = Array.from({ length: 20 }, (_, id) => game(id + 1));
  const { image } = packCart([...games, game(21, 2, { lock: false })]).build;

  test.each(['FIRE', 'RETURN', 'START'])('%s starts it, locked, after the key has come up', (key) => {
    const atari = atariWithCart(image);
    atari.press('DOWN');
    atari.press(key, 10);
    expect([started(atari), atari.cartridge.locked, atari.peek(0x2fc)]).toEqual([2, true, 0xff]);
  });

  test('SHIFT or `lock: false` leaves the registers open', () => {
    const [shifted, open] = [atariWithCart(image), atariWithCart(image)];
    shifted.press(['SHIFT', 'RETURN']);
    for (const key of ['JUP', 'FIRE']) open.press(key);
    expect([started(shifted), shifted.cartridge.locked, started(open), open.cartridge.locked]).toEqual([
      1,
      false,
      21,
      false,
    ]);
  });

  test('it finds no trace of the menu, and RESET restarts it', () => {
    const atari = atariWithCart(image);
    const alone = new Atari({ cartridge: createOriginal(mapperOf(1), games[0].file.bytes.subarray(16)) });
    atari.press('FIRE');
    expect([started(atari), started(alone)]).toEqual([1, 1]);
    for (const [from, to] of [
      [0x80, 0x100],
      [0x200, 0xa000],
    ])
      expect(atari.peekBytes(from, to - from)).toEqual(alone.peekBytes(from, to - from));
    atari.poke(ID_ADDRESS, 0);
    atari.reset();
    expect(started(atari)).toBe(1);
  });

  test('the menu next opens on it, unless the image has changed or there is no EEPROM', () => {
    const atari = atariWithCart(image);
    for (const key of ['>', 'JDOWN', 'JDOWN', 'FIRE']) atari.press(key);
    const eeprom = atari.cartridge.eeprom.cells;
    expect(eeprom.subarray(0xf0).every((cell) => cell === 0xff)).toBe(true);
    expect(screen(atariWithCart(image, { eeprom })).selected).toBe('Game 17');
    expect(screen(atariWithCart(packCart(games.toReversed()).build.image, { eeprom })).counter).toBe('1/20');
    const without = atariWithCart(image, { eeprom: 'absent' });
    without.press('FIRE');
    expect(started(without)).toBe(1);
  });

  test('a button that is down at power-on starts nothing', () => {
    expect(screen(atariWithCart(image, { hold: ['FIRE'] })).counter).toBe('1/21');
  });

  test('a single entry needs no key', () => {
    const xex = { title: 'One', file: { name: 'one.xex', bytes: tinyXex(9) } };
    for (const entry of [game(9, 12), xex])
      expect(atariWithCart(packCart([entry]).build.image).peek(ID_ADDRESS)).toBe(9);
  });
});

describe('the expert menu', () => {
  const { image } = packCart([game(1), game(2)], { expertMenu: fakeExpertMenu() }).build;

  test.each(['ESC', 'OPTION'])('is reached by %s in the menu', (key) => {
    const atari = atariWithCart(image);
    atari.press(key);
    expect(atari.peek(ID_ADDRESS)).toBe(0xe7);
  });

  test('is reached by OPTION at power-on, but SELECT comes first', () => {
    expect(atariWithCart(image, { hold: ['OPTION'] }).peek(ID_ADDRESS)).toBe(0xe7);
    expect(atariWithCart(image, { hold: ['OPTION', 'SELECT'] }).trig3).toBe(0);
  });

  test('is not opened by the OPTION that keeps BASIC off for an entry', () => {
    const atari = atariWithCart(image);
    atari.hold('OPTION');
    atari.press('FIRE');
    expect([started(atari), atari.portb]).toEqual([1, 0xff]);
  });
});
