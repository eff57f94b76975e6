import { beforeAll, describe, expect, test } from 'vitest';
import { symbols as layout } from '../../../src/firmware/generated/zx-menu.js';
import { concat, readWord } from '../../../src/model/bytes.js';
import { imageOf } from '../../../src/model/image.js';
import { openImage } from '../../../src/packers/zx/open.js';
import { zxVerifier } from '../../../src/verify/zx/verifier.js';
import { buildCart } from '../../support/build.js';
import { buildKartusho, fakeBasic, LOOP, numberedRom, randomSnapshot, word } from '../../support/zx.js';
import { page } from '../../support/zx-tapes.js';

describe('an image that was spoilt after packing fails', () => {
  let image: Uint8Array;
  beforeAll(async () => {
    const snapshot = randomSnapshot(1, { memory: 128, noisy: 9 });
    ({ image } = await buildKartusho([numberedRom(0), snapshot], { verify: false }));
  });
  const record = (index) => readWord(image, readWord(image, layout.H_TABLE) + 2 * index);
  const state = () => readWord(image, record(1) + layout.R_STATE);

  function outcomeWith(entry, spoil) {
    const { plan, checks } = openImage('kartusho', imageOf(image)).build;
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
    ['the menu', undefined, (bytes) => bytes.set(LOOP), 'the menu does not come up'],
    ['the heading', undefined, flip(() => layout.H_HEADING), 'the menu does not come up'],
    ['a title', 1, flip(() => record(1) + layout.R_TITLE), 'shows "Dntry1'],
    ['a read that pages', undefined, (bytes) => bytes.set([0x3a, 0xfc, 0x3f], 1), 'pages by accident'],
  ])('in %s', (_, entry, spoil, reason) => {
    expect(outcomeWith(entry, () => {}).verdict).toBe('ok');
    expect(outcomeWith(entry, spoil)).toMatchObject({ verdict: 'failed', reason: expect.stringContaining(reason) });
  });
});

const WAIT_FOR_ENTER = [0x3e, 0xbf, 0xdb, 0xfe, 0x1f, 0x38, 0xf9];
const WAIT_FOR_FIRE = [0xdb, 0x1f, 0xe6, 0x10, 0x28, 0xfa];
/** Halts on a machine where banks 0 and 1 are the same. */
const NEED_128K = [...page(0), 0x21, 0, 0xc0, 0x36, 0, ...page(1), 0x36, 1, ...page(0), 0x7e, 0xb7, 0x28, 1, 0x76];

describe('playing', () => {
  const running = (code, more = {}) =>
    randomSnapshot(1, { code, registers: { im: 1, iff1: false, iff2: false }, ...more });
  const basic = fakeBasic({ roomy: true });
  async function result(content, options = {}) {
    const { cart, diagnostics } = await buildKartusho([content], { frames: null, ...options });
    const problems = diagnostics.filter(({ code }) => code !== 'basic-stand-in');
    return { ...cart.entries[0], codes: problems.map(({ code }) => code).join(), hint: problems[0]?.hint };
  }
  /** An edge loop that owes nothing to the ROM's. */
  const OWN_LOADER = [0x04, 0xdb, 0xfe, 0xe6, 0x40, 0x28, 0xf9, ...LOOP];

  test.each([
    ['needs-basic', /after 2 s.*runs the ROM at \$0DAF/, running([0xfb, 6, 110, 0x76, 0x10, 0xfd, 0xcd, 0xaf, 0x0d])],
    ['needs-basic', /vector from the ROM at \$09FF/, running([0xfb, ...LOOP], { registers: { im: 2, i: 9 } })],
    ['needs-basic-later', /key ENTER.*\$0010/, running([...WAIT_FOR_ENTER, 0xd7])],
    ['needs-editor-rom', /at \$0200/, running([...page(0), 0xcd, 0, 2], { memory: 128, port7ffd: 0x10 })],
    ['halts', /interrupts off/, running([0x76])],
    ['restarts-basic', /restarts/, running([0xc7])],
    ['waits-for-tape', /waits for a tape/, running(OWN_LOADER)],
    ['waits-for-tape', /key ENTER, it waits/, running([...WAIT_FOR_ENTER, 0xc3, ...word(0x056b)]), basic],
    ['verify-unknown', /slides through empty memory/, running([0xc3, 0, 0x20]), basic],
    ['verify-unknown', /endless RST \$38/, new Uint8Array(0x4000).fill(0xff).fill(0, 0, 9)],
  ])('unknown, with %s: %s', async (codes, reason, content, basic = undefined) => {
    expect(await result(content, { basic })).toMatchObject({
      verdict: 'unknown',
      codes,
      reason: expect.stringMatching(reason),
    });
  });

  test.each([
    ['restarts on a key', '', [...WAIT_FOR_ENTER, 0xc7]],
    ['waits for a key by the whole port', '', [0xaf, 0xdb, 0xfe, 0xfe, 0xbf, 0x28, 0xf9, ...LOOP]],
    ['reads the stand-in', 'reads-basic', [0x3a, 0x00, 0x10, ...LOOP]],
  ])('a program that %s is ok', async (_, codes, code) => {
    expect(await result(running(code))).toMatchObject({ verdict: 'ok', codes, needs: [] });
  });

  test("BASIC's report ends a program", async () => {
    const reporting = Uint8Array.from(basic);
    reporting.set([0xcd, 0x8a, 0x1b], 0x1300);
    const set = (address, value) => [0x21, ...word(value), 0x22, ...word(address)];
    const code = [...set(0x5c3a, 11), ...set(0x5c45, 30), ...set(0x5c47, 2), 0xc3, ...word(0x1303)];
    expect((await result(running(code), { basic: reporting })).reason).toBe(
      "it stops with BASIC's error C in line 30:2",
    );
  });

  test('a crash that only the cartridge causes is a failure', async () => {
    const haltsOnOurJump = [0x3a, ...word(0x38fc), 0xfe, 0xc3, 0x20, 1, 0x76, ...LOOP];
    expect(await result(running(haltsOnOurJump), { basic })).toMatchObject({
      verdict: 'failed',
      reason: expect.stringContaining('only when the cartridge starts it'),
    });
  });

  test('`frames` limits the run, and `keys` the keys', async () => {
    expect((await result(running([0xfb, 6, 60, 0x76, 0x10, 0xfd, 0xc7]), { frames: 20 })).verdict).toBe('ok');
    const waitForL = [0x3e, 0xbf, 0xdb, 0xfe, 0xe6, 2, 0x20, 0xf8, 0xd7];
    expect((await result(running(waitForL))).verdict).toBe('ok');
    expect((await result(running(waitForL), { entry: { keys: ['l'] } })).reason).toMatch(/after the key L/);
  });

  const FIRE_OR_M = [0xdb, 0x1f, 0xe6, 0x10, 0x20, 8, 0x3e, 0x7f, 0xdb, 0xfe, 0xe6, 4, 0x20, 0xf2];
  test.each([
    ['takes only fire', ['kempston'], running([...WAIT_FOR_FIRE, ...LOOP])],
    ['takes fire or M', [], running([...FIRE_OR_M, ...LOOP])],
    ['was saved on a 128K machine', ['128K'], running(LOOP, { memory: 128 })],
    ['is a ROM that halts without more banks', ['128K'], Uint8Array.of(...NEED_128K, ...LOOP)],
    ['is a ROM that only looks for them', [], Uint8Array.of(...NEED_128K.with(-1, 0), ...LOOP)],
  ])('a program that %s needs %j', async (_, needs, content) => {
    expect(await result(content)).toMatchObject({ verdict: 'ok', needs });
  });

  test('`memory` on an entry chooses its machine', async () => {
    const large = running([...NEED_128K, ...LOOP], { memory: 128, port7ffd: 0x10 });
    expect(await result(large, { memory: '48K' })).toMatchObject({ verdict: 'ok', codes: 'unmet-need' });
    expect(await result(large, { entry: { memory: '48K' } })).toMatchObject({
      codes: 'banks-dropped,halts',
      needs: [],
    });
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

  test('one that needs 128K runs only there', async () => {
    const { cart } = await build(Uint8Array.of(...NEED_128K, ...LOOP));
    expect([cart.runsOn, cart.checks[0].needs]).toEqual([['128K Spectrum'], ['128K']]);
  });

  test('stray paging after a key fails too', async () => {
    const { cart } = await build(fromRam([...WAIT_FOR_ENTER, 0x31, 0x00, 0x40, 0xc5, ...LOOP]));
    expect(cart.checks[0]).toMatchObject({ verdict: 'failed', reason: expect.stringMatching(/key ENTER.*the stack/) });
  });

  test('a halt with interrupts off cannot be judged', async () => {
    expect((await build(Uint8Array.of(0x76))).cart.checks[0].verdict).toBe('unknown');
  });
});
