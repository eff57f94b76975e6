import { beforeAll, describe, expect, test } from 'vitest';
import { symbols as layout } from '../../../src/firmware/generated/zx-menu.js';
import { concat, readWord } from '../../../src/model/bytes.js';
import { imageOf } from '../../../src/model/image.js';
import { openImage } from '../../../src/packers/zx/open.js';
import { zxVerifier } from '../../../src/verify/zx/verifier.js';
import { buildCart } from '../../support/build.js';
import { buildKartusho, fakeBasic, LOOP, numberedRom, randomSnapshot, word } from '../../support/zx.js';

describe('an image that was spoilt after packing fails', () => {
  let image: Uint8Array;
  beforeAll(async () => {
    const snapshot = randomSnapshot(1, { memory: 128, noisy: 9 });
    ({ image } = await buildKartusho([numberedRom(0), snapshot], { verify: false }));
  });
  const record = (index) => readWord(image, readWord(image, layout.H_TABLE) + 2 * index);
  const state = () => readWord(image, record(1) + layout.R_STATE);

  function outcomeWith(entry, spoil) {
    const { plan, checks } = openImage(imageOf(image)).build;
    const spoilt = Uint8Array.from(image);
    spoil(spoilt);
    const verify = zxVerifier({ image: imageOf(spoilt), plan }, { roms: {}, frames: 1, screenshots: false });
    return verify(checks.find((check) => check.entry === entry).task);
  }
  const flip = (at) => (bytes) => bytes.set([bytes[at()] ^ 1], at());

  test.each([
    ['a register', 1, flip(() => state() + layout.S_PAIRS + 6), "HL' is"],
    ['R', 1, flip(() => state() + layout.S_EARLY_R), 'R is'],
    ['the border', 1, flip(() => state() + layout.S_BORDER), 'the border is'],
    ['the paging port', 1, flip(() => state() + layout.S_PORT), 'port $7FFD is'],
    ['the AY', 1, flip(() => state() + layout.S_AY + 7), 'AY register 7 is'],
    ['RAM', 1, flip(() => 0xc000), 'byte $000D of RAM bank 5 is'],
    ['the gate', 1, (bytes) => bytes.set([0x18, 0xfe], state() + layout.S_EXIT + 3), 'does not start'],
    ["a ROM's page", 0, flip(() => record(0) + layout.R_PAGE), 'page 3 is locked in'],
    ['a read that pages', undefined, (bytes) => bytes.set([0x3a, 0xfc, 0x3f], 1), 'pages by accident'],
  ])('in %s', (_, entry, spoil, reason) => {
    expect(outcomeWith(entry, () => {}).verdict).toBe('ok');
    expect(outcomeWith(entry, spoil)).toMatchObject({ verdict: 'failed', reason: expect.stringContaining(reason) });
  });
});

describe('running on', () => {
  const running = (code) => randomSnapshot(1, { code, registers: { im: 1 } });
  const waitThen = (code) => running([0xfb, 0x06, 60, 0x76, 0x10, 0xfd, ...code]);

  test('a later call into BASIC fails with the stand-in, with a hint', async () => {
    const { diagnostics } = await buildKartusho([waitThen([0xcd, ...word(0x0daf)])], { frames: 100 });
    expect(diagnostics.find(({ code }) => code === 'verify-failed')).toMatchObject({
      message: expect.stringContaining('runs the ROM at $0DAF'),
      hint: expect.stringContaining('opense'),
    });
  });

  test.each([
    [/runs the ROM at \$0010/, running([0xd7])],
    [/restarts/, running([0xc7])],
    [/vector from the ROM at \$09FF/, randomSnapshot(1, { code: [0xfb, ...LOOP], registers: { im: 2, i: 9 } })],
    [/editor ROM.*at \$0200/, randomSnapshot(1, { code: [0xcd, 0, 2], memory: 128, port7ffd: 7 })],
  ])('a snapshot fails for %s, unless nothing is verified', async (reason, snapshot) => {
    const { diagnostics } = await buildKartusho([snapshot]);
    expect(diagnostics.find(({ code }) => code === 'verify-failed').message).toMatch(reason);
    expect((await buildKartusho([snapshot], { verify: false })).ok).toBe(true);
  });

  test('a call into BASIC after a key press is a warning, and a reset is not even that', async () => {
    const onEnter = (code) => running([0x3e, 0xbf, 0xdb, 0xfe, 0x1f, 0x38, 0xf9, ...code]);
    const { cart, diagnostics } = await buildKartusho([onEnter([0xd7]), onEnter([0xc7])], { frames: 100 });
    expect(cart.entries.map(({ verdict }) => verdict)).toEqual(['ok', 'ok']);
    expect(diagnostics.filter(({ code }) => code !== 'basic-stand-in')).toMatchObject([
      { code: 'needs-basic-later', message: expect.stringMatching(/^Entry0.*1, 0 and ENTER.*\$0010/) },
    ]);
  });

  test.each([
    ['reads-basic', [0x3a, 0x00, 0x10, ...LOOP], undefined],
    ['halts', [0xf3, 0x76], undefined],
    ['restarts-basic', [0xc7], fakeBasic({ roomy: true })],
    ['waits-for-tape', [0xf3, 0xc3, ...word(0x056b)], fakeBasic({ roomy: true })],
  ])('%s is a warning', async (warning, code, basic) => {
    expect(await buildKartusho([running(code)], { basic })).toMatchObject({
      ok: true,
      codes: expect.arrayContaining([warning]),
    });
  });

  test('a ROM that crashes fails', async () => {
    expect((await buildKartusho([new Uint8Array(0x4000).fill(0xff).fill(0, 0, 9)])).codes).toEqual(['verify-failed']);
  });
});

describe('banks', () => {
  /** Copies `code` to $8000, and runs it there. */
  const fromRam = (code) =>
    Uint8Array.of(0x21, 14, 0, 0x11, 0, 0x80, 0x01, code.length, 0, 0xed, 0xb0, 0xc3, 0, 0x80, ...code);
  const build = (...pages) => {
    const files = Object.fromEntries(pages.map((page, index) => [`${index}.bin`, page]));
    return buildCart({ target: 'kartusho', banks: Object.keys(files) }, files, { frames: 5 });
  };
  const padded = (code, last) => concat([code, new Uint8Array(0x3ffc - code.length), Uint8Array.from(last)]);

  test.each([
    ['writes', 0x32],
    ['reads', 0x3a],
  ])('a program that pages by %s is ok', async (_, opcode) => {
    const { cart, codes, read } = await build(fromRam([opcode, 0xfd, 0x3f, 0xc3, 0, 0]), Uint8Array.from(LOOP));
    expect([codes, cart.checks[0].verdict, cart.runsOn]).toEqual([[], 'ok', ['48K Spectrum', '128K Spectrum']]);
    expect([read('cart.rom').length, read('cart.rom')[0x4000]]).toEqual([524_288, 0x18]);
  });

  test('data on the paging addresses get a warning, and padding does not', async () => {
    const { diagnostics } = await build(
      concat([padded(Uint8Array.from(LOOP), [0, 0, 0, 0]), padded(new Uint8Array(), [0, 0, 7, 0])]),
    );
    expect(diagnostics).toMatchObject([{ code: 'paging-addresses', message: expect.stringContaining('of page 1,') }]);
  });

  test.each([
    ['a refresh cycle', [0x3e, 0x3f, 0xed, 0x47, 0x3e, 0x80, 0xed, 0x4f, ...LOOP]],
    ['the stack', [0x31, 0x00, 0x40, 0xc5, ...LOOP]],
    ['the IM 2 vector', [0x3e, 0x3f, 0xed, 0x47, 0xed, 0x5e, 0xfb, ...LOOP]],
    ['a block copy', [0x21, 0xf0, 0x3f, 0x11, 0, 0x90, 0x01, 16, 0, 0xed, 0xb0, ...LOOP]],
    ['code that runs on', [0xc3, 0xf0, 0x3f]],
    ['erased flash on page 1', [0x32, 0xfd, 0x3f, 0xc3, 0, 0]],
    ['which page answers', [0x3a, 0xfd, 0x3f, 0xd3, 0xfe, ...LOOP]],
  ])('it fails for %s', async (reason, code) => {
    const { diagnostics } = await build(padded(fromRam(code), [0, 0, 0, 0]));
    expect(diagnostics).toMatchObject([{ code: 'verify-failed', message: expect.stringContaining(reason) }]);
  });

  test('a halt with interrupts off cannot be judged', async () => {
    expect((await build(Uint8Array.of(0x76))).cart.checks[0].verdict).toBe('unknown');
  });
});
