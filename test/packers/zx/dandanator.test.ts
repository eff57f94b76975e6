import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { romFamily } from '../../../src/formats/rom-family.js';
import { readMld, relocateMld } from '../../../src/formats/zx/mld.js';
import { extract, inspect, verify } from '../../../src/index.js';
import { firstDifference, isFilledWith } from '../../../src/model/bytes.js';
import { withDandanator } from '../../../src/trials/zx/dandanator-watch.js';
import { buildCart, buildIn } from '../../support/build.js';
import { fuzz } from '../../support/fuzz.js';
import { fakeBasic, LOOP, numberedRom, randomSnapshot, word } from '../../support/zx.js';
import { buildDandanator, command, fromRam, mldFile, number } from '../../support/zx-dandanator.js';

const target = 'zx-dandanator';
const interrupts = (on) => ({ iff1: on, iff2: on });

describe('a compilation', async () => {
  const { image, cart, codes, folder } = await buildDandanator([
    randomSnapshot(1, { noisy: 0x4000, registers: { i: 0x3f, r: 0xfe, im: 1 } }),
    numberedRom(1),
    randomSnapshot(2, { memory: 128 }),
  ]);

  test('needs no BASIC, and resumes snapshots without changing a byte', () => {
    expect([codes, cart.entries.map(({ verdict }) => verdict)]).toEqual([[], ['ok', 'ok', 'ok']]);
    expect(cart.entries.map(({ bank, changedBytes }) => [bank, changedBytes])).toMatchObject([
      [2, []],
      [1, undefined],
      [expect.any(Number), []],
    ]);
  });

  test('has what the Multiply and the bootloader look for in page 0', () => {
    expect([image[0], [...image.subarray(0x66, 0x68)]]).toEqual([0xf3, [0xed, 0x45]]);
    expect([[...image.subarray(8, 12)], isFilledWith(image.subarray(0x3fe0, 0x4000), 0xff)]).toEqual([
      [...image.subarray(0, 4)],
      true,
    ]);
  });

  test('sets the buttons and the power-on page, and writes each number as data at the address that ZEsarUX wants', () => {
    const spectrum = withDandanator(image, 48, undefined);
    const runs = [];
    const write = spectrum.cartridge.write.bind(spectrum.cartridge);
    spectrum.cartridge.write = (address, time, value) => {
      const last = runs.at(-1);
      if (last?.address === address && time - last.time < 200) Object.assign(last, { time, count: last.count + 1 });
      else runs.push({ address, time, value, count: 1 });
      write(address, time, value);
    };
    spectrum.run(20);
    spectrum.tap(['ENTER'], 4);
    spectrum.run(150);
    const numbers = runs.filter(({ address }) => address > 0);
    expect(numbers.filter(({ value, count }) => value !== count % 256)).toEqual([]);
    expect(runs.map(({ address, value }) => (address ? `${address}:${value}` : 'go')).join(' ')).toMatch(
      /^1:46 2:16 3:16 go 1:39 1:43 2:1 3:1 go 1:42 2:1 3:3 go 1:41 2:1 3:0 go( 1:\d)+ 1:40 2:33 3:8 go$/,
    );
  });

  test('is told from a Kartusho image, and built again from what is extracted', async () => {
    const path = join(folder, 'cart.rom');
    expect([(await inspect(path)).target, (await verify(path, { frames: 2 })).ok]).toEqual([target, true]);
    await extract(path, join(folder, 'back'));
    const again = await buildIn(join(folder, 'back'), { verify: false });
    expect(firstDifference(again.read('cart.rom'), image)).toBe(-1);
  });
});

describe('a snapshot', () => {
  const inRom = (registers = {}, rest = {}) =>
    randomSnapshot(3, { registers: { pc: 0x100, sp: 0x9000, im: 1, ...interrupts(true), ...registers }, ...rest });

  test.each([
    ['in the ROM', inRom()],
    ['in the ROM, with the zero flag set', inRom({ af: 0x1240 })],
    [
      'about to read the ROM',
      randomSnapshot(3, { code: [0x7e, ...LOOP], registers: inRom({ pc: 0x8000, hl: 9 }).registers }),
    ],
  ])('%s is entered by a return, and the two bytes are reported', async (_, snapshot) => {
    const { cart, codes } = await buildDandanator([snapshot], { basic: fakeBasic() });
    expect([codes, cart.entries[0]]).toMatchObject([[], { verdict: 'ok', changedBytes: [0x8ffe, 0x8fff] }]);
  });

  test('in the ROM with no stack in RAM is refused', async () => {
    expect((await buildDandanator([inRom({ sp: 0x4000 })])).codes).toEqual(['no-way-in']);
  });

  test.each([
    ['BASIC', inRom({ pc: 0x1234 })],
    ['editor ROM', inRom({}, { memory: 128, port7ffd: 0 })],
  ])("that uses the machine's own %s is ok without it, with a note", async (rom, snapshot) => {
    const { cart, codes } = await buildDandanator([snapshot]);
    expect([codes, cart.entries[0]]).toMatchObject([[], { verdict: 'ok', notes: [expect.stringContaining(rom)] }]);
  });
});

describe('an MLD file', () => {
  const build = (file) =>
    buildCart(
      { target, entries: ['a.rom', 'b.mld', 'c.rom'] },
      { 'a.rom': numberedRom(0), 'b.mld': file, 'c.rom': numberedRom(2) },
      { frames: 5 },
    );
  const BACK_TO_MENU = [...number(1), 0xcf];

  test('is moved to its pages, and given sectors of its own to save to', async () => {
    const { cart, read, folder } = await build(mldFile({ type: 0x88, sectors: 2 }));
    const page = read('cart.rom').subarray(2 * 0x4000);
    expect([page[0x3fea], page[0x3001], page[0x3fed], page[0x3fee]]).toEqual([2, 0x83, 19, 18]);
    expect(cart.entries.slice(1)).toMatchObject([{ verdict: 'ok', needs: ['128K'] }, { bank: 5 }]);
    await extract(join(folder, 'cart.rom'), join(folder, 'back'));
    expect(
      firstDifference((await buildIn(join(folder, 'back'), { verify: false })).read('cart.rom'), read('cart.rom')),
    ).toBe(-1);
  });

  test('that returns to the menu is unknown, unless it looked for a Multiply', async () => {
    const [plain, launcher] = [BACK_TO_MENU, [...command(52, 1, 1), ...BACK_TO_MENU]].map((then) => mldFile({ then }));
    expect((await build(plain)).cart.entries[1]).toMatchObject({
      verdict: 'unknown',
      reason: 'it returns to the menu',
    });
    expect((await build(launcher)).cart.entries[1]).toMatchObject({
      verdict: 'ok',
      notes: [expect.stringContaining('Multiply')],
    });
  });

  test('of Dan-Snap is refused, and so is any on a Kartusho', async () => {
    expect((await build(mldFile({ type: 0xc8 }))).codes).toEqual(['unsupported-hardware']);
    const { diagnostics } = await buildCart({ target: 'kartusho', entries: ['b.mld'] }, { 'b.mld': mldFile() });
    expect(diagnostics).toMatchObject([{ code: 'wrong-kind', hint: expect.stringContaining(target) }]);
  });

  test('with a mutated trailer is moved or refused', () => {
    const file = mldFile();
    fuzz([file.slice(0x3fea, 0x4000)], (trailer) => {
      file.set(trailer.subarray(0, 22), 0x3fea);
      readMld(file);
      relocateMld(file, 1, 127);
    });
  });
});

describe('banks', () => {
  const second = new Uint8Array(0x4000).fill(0x18).fill(0xfe, 1, 2);
  const TO_SECOND = [0xc3, ...word(0)];
  const build = (code, page = fromRam(code)) =>
    buildCart({ target, banks: ['a.bin', 'b.bin'] }, { 'a.bin': page, 'b.bin': second }, { frames: 5 });

  test('that keep to the windows are ok, and their raw image is told by its content', async () => {
    const { ok, codes, read } = await build([...number(2), ...TO_SECOND]);
    expect([ok, codes, romFamily(read('cart.rom'))]).toEqual([true, [], target]);
  });

  test.each([
    ['write too fast', [...number(2, { nops: 0 }), ...TO_SECOND], /26 T-states apart/],
    ['read too soon', [...number(2, { loops: 11 }), ...TO_SECOND], /reads \$0000 while the page changes/],
    ['leave commands open for BASIC', [...number(33), ...TO_SECOND], /own ROM.*commands open/],
    ['send a command with interrupts on', [0xfb, ...number(2), ...LOOP], /interrupts on/],
  ])('that %s fail with the cause', async (_, code, cause) => {
    expect((await build(code)).diagnostics).toMatchObject([
      { code: 'verify-failed', message: expect.stringMatching(cause) },
    ]);
  });

  test('that suit only new firmware get a warning', async () => {
    const { ok, codes } = await build([...number(2, { loops: 20 }), ...TO_SECOND]);
    expect([ok, codes]).toEqual([true, ['needs-new-firmware']]);
  });

  test('may start BASIC once commands are disabled', async () => {
    const { ok, codes } = await build([...number(34), 0xc3, ...word(0x1234)]);
    expect([ok, codes]).toEqual([true, []]);
  });

  test('that do not begin with DI get a warning', async () => {
    expect((await build([], fromRam(LOOP).with(0, 0))).codes).toEqual(['first-byte']);
  });
});
