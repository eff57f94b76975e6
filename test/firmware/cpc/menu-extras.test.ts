import { describe, expect, test } from 'vitest';
import { findLauncher, layout, readDirectory } from '../../../src/formats/cpc/directory.js';
import { imageOf } from '../../../src/model/image.js';
import { extractImage, openImage } from '../../../src/packers/cpc/open.js';
import { selectedLine } from '../../../src/verify/cpc/menu.js';
import { cpcVerifier } from '../../../src/verify/cpc/verifier.js';
import { atMenu, boards, buildCpc, bytesOf, smallSna, stripedPng, tap, waitingFor } from '../../support/cpc.js';

const QUICK = { frames: 2 };
const tidy = (text = '') => text.trim().replace(/ +/g, ' ');
const trainers = [
  { name: 'Lives', pokes: ['0x5000,1', '0xC000,2'] },
  { name: 'Größe', pokes: [{ address: 0x4001, value: 3, bank: 6 }] },
];
const LOGO = [0xff0000, 0x00ff00, 0xffff00];
const MANY_COLORS = [...LOGO, 0x00ffff, 0xff00ff, 0x666666];

describe.each(boards)('a menu with a picture and trainers, on %s', async (board) => {
  const entries = [
    { bytes: smallSna(1, { code: bytesOf(`${waitingFor('Space')} 00 18fe`) }), title: 'Łódź' },
    { bytes: smallSna(2, { kilobytes: 128 }), title: 'Trained', trainers },
  ];
  const cart = { title: 'Sábado', menu: { picture: 'a.png' }, files: { 'a.png': stripedPng(MANY_COLORS) } };
  const built = await buildCpc(board, entries, cart, QUICK);
  const { image } = built;
  const inList = () => {
    const cpc = atMenu(board, image);
    for (const key of ['JoyDown', 'Fire1'] as const) tap(cpc, key);
    cpc.run(20);
    return cpc;
  };

  test('is verified, and ready within a second with its letters and the needs', () => {
    const cpc = atMenu(board, image);
    expect([built.codes, built.cart.entries.map(({ verdict }) => verdict), cpc.frames < 50]).toEqual([
      [],
      ['ok', 'ok'],
      true,
    ]);
    expect(cpc.screenText().split('\n').map(tidy)).toEqual(
      expect.arrayContaining(['Sábado', 'Łódź ⌨', 'Trained 128K', 'Needs keyboard 1/2']),
    );
  });

  test('the picture keeps its colours above the text, also while the bar moves', () => {
    const cpc = atMenu(board, image);
    cpc.hold('JoyDown');
    for (let frame = 0; frame < 3; frame++, cpc.run(1)) {
      const { width, pixels, palette } = cpc.picture();
      const row = (y: number) => [
        ...new Set(Array.from(pixels.subarray((36 + y) * width + 32).subarray(0, 320), (at) => palette[at])),
      ];
      expect([row(0), row(55), row(81)]).toEqual([MANY_COLORS, MANY_COLORS, [0xff6600]]);
    }
  });

  test('only the trainers that are on are applied', () => {
    const cpc = inList();
    expect(tidy(selectedLine(cpc))).toBe('Start');
    for (const key of ['JoyDown', 'Fire1', 'Return', 'JoyDown', 'Fire1'] as const) tap(cpc, key);
    cpc.run(5);
    expect(cpc.screenText().split('\n').map(tidy)).toEqual(
      expect.arrayContaining(['Trained', 'Lives off', 'Größe ON']),
    );
    for (const key of ['JoyDown', 'Fire1'] as const) tap(cpc, key);
    cpc.run(100);
    expect([cpc.cpu.pc, cpc.ram[0x5000], cpc.ram[0xc000], cpc.ram[0x18001]]).toEqual([0x8100, 0, 0, 3]);
  });

  test('left goes back to the menu', () => {
    const cpc = inList();
    tap(cpc, 'JoyLeft');
    cpc.run(20);
    expect(tidy(selectedLine(cpc))).toBe('Trained 128K');
  });

  test('a wrong poke in the image fails the entry', () => {
    const { build } = openImage(board, imageOf(image), { target: '', title: '', menu: {}, roms: {}, formats: [] });
    const at = (readDirectory(image, 0).lines[1].trainersPlace?.offset ?? 0) + 3 * layout.TITLE_LENGTH + 3;
    const verify = cpcVerifier(
      { image: imageOf(image.with(at, 9)), plan: build?.plan as never },
      { roms: {}, screenshots: false, ...QUICK },
    );
    expect(verify(build?.checks[2].task as never).reason).toMatch(
      /^with all its trainers on, .* is \$09 instead of \$01/,
    );
  });

  test('what is extracted builds the same image', async () => {
    const { settings, entries: extracted } = extractImage(board, imageOf(image));
    const files = { 'a.png': settings.menu?.picture?.bytes, 'a.pok': extracted[1].trainers?.bytes };
    const items = extracted.map(({ file, title, stub, trainers }) => ({
      ...file,
      title,
      stub,
      trainers: trainers && 'a.pok',
    }));
    const again = await buildCpc(board, items, { ...cart, files }, { verify: false });
    expect(Buffer.compare(again.image, image)).toBe(0);
  });
});

test('a logo of three colours gets the finer mode, and a plain cart none of the code', async () => {
  const plain = await buildCpc('plus', [smallSna(1)], {}, { verify: false });
  const logo = await buildCpc(
    'plus',
    [smallSna(1)],
    { menu: { picture: 'a.png' }, files: { 'a.png': stripedPng(LOGO) } },
    { verify: false },
  );
  const [without, having] = [plain, logo].map(({ image }) => readDirectory(image, findLauncher(image, 'plus') ?? 0));
  expect([having.picture?.mode, without.picture, having.launcherLength - without.launcherLength > 400]).toEqual([
    1,
    undefined,
    true,
  ]);
});

test('a single entry opens its trainers, and is unknown if they make it halt', async () => {
  const entry = { bytes: smallSna(1), trainers: [{ name: 'Halt', pokes: ['0x8100,0x76'] }] };
  expect((await buildCpc('plus', [entry], {}, QUICK)).cart.entries[0]).toMatchObject({
    verdict: 'unknown',
    reason: 'with all its trainers on, it halts at $8100 with interrupts off',
  });
});

test('trainers that cannot work draw warnings', async () => {
  // LD ($5000),A.
  const bytes = smallSna(1, { code: bytesOf('320050 18fe') });
  const odd = [
    { name: 'In the loader', pokes: ['0xBF50,1'] },
    { name: 'Too early', pokes: ['0x5000,1'] },
  ];
  expect((await buildCpc('plus', [{ bytes, trainers: odd }], {}, { verify: false })).codes).toEqual([
    'trainer-left-out',
    'trainer-overwritten',
  ]);
});
