import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { accentedGlyph } from '../../../src/firmware/accented-letters.js';
import { readCar } from '../../../src/formats/atari/car.js';
import { layout } from '../../../src/formats/atari/directory-layout.js';
import { writePng } from '../../../src/formats/png.js';
import { extract } from '../../../src/index.js';
import { Atari } from '../../../src/machines/atari/atari.js';
import { createCartridge } from '../../../src/mappers/atari/create.js';
import { mapperOf } from '../../../src/mappers/atari/types.js';
import { noise, sameBytes } from '../../../src/model/bytes.js';
import { listEntries } from '../../../src/packers/atari/labels.js';
import { dressMenu } from '../../../src/packers/atari/menu-look.js';
import { pictureFor } from '../../../src/packers/atari/menu-picture.js';
import { buildMenuCart, flag, STARTED } from '../../support/atari-menu-cart.js';
import { buildIn } from '../../support/build.js';

function switchOn(built, ramSize = 64) {
  const { type, rom } = readCar(built.read('out.car'));
  const atari = new Atari({ cartridge: createCartridge(mapperOf(type), rom), ramSize });
  atari.run(60);
  return atari;
}

const selected = (atari) =>
  atari
    .screenText()
    .split('\n')
    .find((line) => line.startsWith('. '));
const rgbAt = ({ pixels, palette, width }, x, y) => {
  const color = palette[pixels[y * width + x]];
  return [color >> 16, (color >> 8) & 0xff, color & 0xff];
};

/** Whether the picture has that glyph anywhere, in any two colours. */
function showsGlyph({ pixels, width, height }, glyph) {
  const matchesAt = (start) =>
    glyph.every((row, y) =>
      [...Array(8).keys()].every(
        (x) => (pixels[start + y * width + x] !== pixels[start + 7]) === ((row << x) & 0x80) > 0,
      ),
    );
  for (let start = 0; start < width * (height - 8); start += 8) if (matchesAt(start)) return true;
  return false;
}

describe.each(['thecart', 'jataricart'])('on %s', async (target) => {
  const built = await buildMenuCart(target, flag());

  test('a cart with a picture, letters and needs verifies', () => {
    expect([built.codes, built.cart.entries.slice(0, 5).map(({ needs }) => `${needs}`)]).toEqual([
      [],
      ['', '128K', '320K', '576K', '1088K'],
    ]);
  });

  test('the picture has other colours from line to line, and leaves ten rows', () => {
    const atari = switchOn(built);
    const picture = atari.picture();
    const [red, green, white] = [90, 168, 250].map((x) => rgbAt(picture, x, 25));
    const yellow = rgbAt(picture, 168, 55);
    expect([red[0] > 2 * red[1], green[1] > 2 * green[0], Math.min(...white) > 200, yellow[0] > 2 * yellow[2]]).toEqual(
      Array(4).fill(true),
    );
    expect(atari.screenText()).toContain('More 4');
    expect(atari.screenText()).not.toContain('More 5');
    atari.press('>');
    expect(selected(atari)).toContain('More 5');
  });

  test('accented letters show, and their plain letters find them', () => {
    const atari = switchOn(built);
    const picture = atari.picture();
    expect([...'żęßäâŁñ'].filter((letter) => showsGlyph(picture, accentedGlyph(letter))).join('')).toBe('żęßäâŁ');
    for (const [query, title] of [
      ['zolc', 'Za.... g..l.'],
      ['baren', 'Gro.e B.ren'],
      ['at', 'Ch.teau'],
    ]) {
      const searching = atari.clone();
      searching.type(query);
      expect(selected(searching)).toContain(title);
    }
  });

  test('needs show beside the title, and below the list where they do not fit there', () => {
    const atari = switchOn(built);
    expect(atari.screenText()).toMatch(/B.ren +128K.*\n.*Ch.teau +320K/);
    expect(atari.screenText()).not.toMatch(/Needs|1088K/);
    for (let step = 0; step < 4; step++) atari.press('JDOWN');
    expect(atari.screenText()).toContain('Needs 1088K');
    atari.press('JDOWN');
    expect(atari.screenText()).toContain('Move');
  });

  test.each([64, 128, 320, 576, 1088])(
    'with %iK, what needs more is declined once, and the extra RAM is kept',
    (size) => {
      const menu = switchOn(built, size);
      const extraRam = menu.ram.slice(0x10000);
      for (const [index, needed] of [128, 320, 576, 1088].entries()) {
        menu.press('JDOWN');
        const atari = menu.clone();
        atari.press('FIRE');
        expect(sameBytes(atari.ram.subarray(0x10000), extraRam) || needed <= size).toBe(true);
        expect(atari.screenText().includes(`Needs ${needed}K, more than this Atari has`)).toBe(needed > size);
        if (needed > size) atari.press('FIRE');
        atari.run(30);
        expect(atari.peek(STARTED)).toBe(index + 2);
      }
    },
  );
});

test.each([
  ['a logo', flag()],
  [
    'a photograph',
    writePng({
      width: 320,
      height: 60,
      palette: [...Array(256).keys()].map((n) => n * 0x010307),
      pixels: noise(320 * 60),
    }),
  ],
])('a cart with %s is built again from what extract gives', async (_, picture) => {
  const built = await buildMenuCart('jataricart', picture, { verify: false });
  const folder = join(built.folder, 'again');
  await extract(join(built.folder, 'out.car'), folder);
  const again = await buildIn(folder, { verify: false });
  expect(again.cart.entries[0].title).toBe('Zażółć gęślą');
  expect(sameBytes(again.read(again.cart.outputs[0].file), built.read('out.car'))).toBe(true);
});

test('thin strokes beside a shape keep their colour', () => {
  const inkAt = (x, y) => (y < 10 || y >= 50 ? 0 : x >= 100 && x < 140 ? 1 : x >= 144 && x < 184 && x % 4 < 2 ? 2 : 0);
  const pixels = Uint8Array.from({ length: 320 * 60 }, (_, at) => inkAt(at % 320, Math.floor(at / 320)));
  const bytes = writePng({ width: 320, height: 60, palette: [0, 0xc03030, 0xe0d040], pixels });
  const line = pictureFor({ picture: { name: 'a.png', bytes } }, []).colors.subarray(30 * 160, 31 * 160);
  expect([line[72] !== line[60], line.filter((color) => color === line[72]).length]).toEqual([true, 10]);
});

test('the rarest letters are folded when the font is full, and a sign in a title keeps its place', () => {
  const titles = ['àáâäåçèéêëìíîïñòóôöùúûü', 'àáâäåçèéêëìíîïñòóôöùúû', 'ý {x}'];
  const { labels } = listEntries(
    { title: '', menu: {} },
    titles.map((title) => ({ title, path: [] })),
    [],
  );
  expect(labels.map(({ title }) => title)).toEqual(['àáâäåçèéêëìíîïñòóôöùúuu', 'àáâäåçèéêëìíîïñòóôöùúu', 'y {x}']);
});

test('a cart that uses none of this stores none of it', () => {
  const menu = dressMenu({ board: 'thecart', title: '', menu: {}, entries: [] }, false);
  expect(menu.length).toBe(layout.needs_start - layout.STARTER);
});

test('a file that is no PNG is refused at its key', async () => {
  expect((await buildMenuCart('jataricart', noise(100))).codes).toEqual(['bad-picture']);
});
