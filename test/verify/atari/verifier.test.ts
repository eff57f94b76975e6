import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeCar } from '../../../src/formats/atari/car.js';
import { layout } from '../../../src/formats/atari/directory-layout.js';
import { verify } from '../../../src/index.js';
import { asBuffer } from '../../../src/model/bytes.js';
import { createImage } from '../../../src/model/image.js';
import { KB, MB } from '../../../src/model/units.js';
import { findTarget } from '../../../src/targets/index.js';
import { buildCart } from '../../support/build.js';
import { withAtariChecksum } from '../../support/checksum.js';
import { scratchFolder } from '../../support/folders.js';
import { tinyXex } from '../../support/programs.js';
import {
  selfCheckingCar,
  selfCheckingPair,
  selfCheckingTypes,
  selfCheckingWithRam,
} from '../../support/self-check/cartridges.js';
import { carOf, game, gameCar, gameRom, packCart, theCart } from '../../support/thecart.js';
import { cartridgeRom, FOREVER, initCode, JAM, load, run, segment, store, xex } from '../../support/xex.js';

const BANK = 8 * KB;
const NOP = 0xea;

/** The outcomes by the checks' labels, or the entries' titles. */
function outcomesOf(build, options = {}, target = theCart) {
  const check = target.verifier(build, { roms: {}, screenshots: false, ...options });
  return Object.fromEntries(
    build.checks.map(({ label, entry, task }) => [label ?? build.entries[entry].title, check(task)]),
  );
}

const notOk = (outcomes) => Object.keys(outcomes).filter((name) => outcomes[name].verdict !== 'ok');
const rom = (title: string, bytes: Uint8Array, type = 1, keys = {}) => ({
  title,
  type,
  file: { name: `${title}.rom`, bytes },
  ...keys,
});

test('a self-checking cartridge of every type, and of both flexi kinds, is ok', () => {
  const pair = selfCheckingPair();
  const entries = [
    ...selfCheckingTypes.map((type) => ({
      title: `Type ${type}`,
      file: { name: `${type}.car`, bytes: selfCheckingCar(type) },
    })),
    rom('Pair', pair.left, 1, { right: { name: 'right.rom', bytes: pair.right } }),
    rom('RAM', selfCheckingWithRam(), 1, { ram: true }),
  ];
  const outcomes = outcomesOf(packCart(entries, { size: 64 * MB }).build);
  expect([Object.keys(outcomes).length, notOk(outcomes)]).toEqual([entries.length + 2, []]);
});

describe('a tampered image', () => {
  const entries = [game(1), game(2, 13), { title: 'Program', file: { name: 'p.xex', bytes: tinyXex(3, 100) } }];
  const { build } = packCart(entries);

  /** A copy of the build in which `change` has had each stretch of bytes that holds `pattern`. */
  function tampered(pattern: Uint8Array, change: (bytes: Uint8Array, at: number) => void, original = build) {
    const ranges = original.image.ranges.map(({ offset, bytes }) => ({ offset, bytes: Uint8Array.from(bytes) }));
    const { bytes } = ranges.find((range) => asBuffer(range.bytes).includes(asBuffer(pattern)));
    change(bytes, asBuffer(bytes).indexOf(pattern));
    return { ...original, image: withAtariChecksum(createImage(original.image.size, ranges), 'thecart') };
  }
  const GAME_2 = Uint8Array.of(0x27, ...Buffer.from('ame'), 0, 0x12);
  const inRecord = (field: number, value: number) =>
    tampered(GAME_2, (bytes, at) => bytes.set([value], at - layout.RECORD_TITLE + field));
  const inCode = (code: number[], patch: number[], original = build) =>
    tampered(Uint8Array.from(code), (bytes, at) => bytes.set(patch, at), original);
  const stretch = (offset: number) => build.image.ranges.find((range) => range.offset === offset).bytes;
  const READ_JOYSTICK = [0xad, 0x00, 0xd3];
  const TEST_SELECT = [0x68, 0x29, 0x02];

  const faults = [
    ['a wrong mode', inRecord(layout.RECORD_MODE, 0x30), 'Game 2', /started in mode \$30, but xegs-64 needs mode \$31/],
    [
      'a misaligned entry',
      inRecord(layout.RECORD_BANK, 33),
      'Game 2',
      /bank 33, but xegs-64 must be aligned to a multiple of 8/,
    ],
    [
      'a damaged bank',
      tampered(stretch(32 * BANK), (bytes) => bytes.set([~bytes[5 * BANK + 9]], 5 * BANK + 9)),
      'Game 2',
      /bank 5 is not as on the original|banks 32 to 39 is damaged/,
    ],
    [
      'a damaged program',
      tampered(stretch(41 * BANK), (bytes) => bytes.set([~bytes.at(-40)], bytes.length - 40)),
      'Program',
      /\$30[0-9A-F]{2}|bank 41 is damaged/,
    ],
    ['a menu that crashes', inCode(READ_JOYSTICK, [JAM]), 'menu', /the menu does not come up: the CPU jams/],
    [
      'a menu that is deaf',
      inCode(READ_JOYSTICK, [0xa9, 0xff, NOP]),
      'Game 2',
      /shows "Game 1" where "Game 2" should be/,
    ],
    [
      'no rescue key',
      inCode(TEST_SELECT, [0x68, 0x09, 0x02]),
      'rescue key',
      /SELECT at power-on does not switch the cartridge off/,
    ],
    [
      'a rescue key that locks',
      inCode([0x8c, 0xa6, 0xd5], [0x8c, 0xaf, 0xd5]),
      'rescue key',
      /locks The!Cart's registers/,
    ],
    ['a start that does not lock', inCode([0x8d, 0xaf, 0xd5], [NOP, NOP, NOP]), 'Game 1', /registers open/],
    [
      'a bad cartridge header',
      packCart([game(1), rom('Game 2', gameRom(BANK, 2).with(0x1ffc, 1))]).build,
      'Game 2',
      /header is bad: \$BFFC holds \$01/,
    ],
  ] as const;

  test('is ok before', () => {
    expect(notOk(outcomesOf(build))).toEqual([]);
  });

  test.each(faults)('fails in a build with %s', (_, faulty, subject, reason) => {
    expect(outcomesOf(faulty)[subject]).toMatchObject({ verdict: 'failed', reason: expect.stringMatching(reason) });
  });

  test.each(faults)('fails `verify` with %s', async (_, faulty, subject, reason) => {
    const { ok, carts } = await verify(join(scratchFolder({ 'image.car': carOf(faulty) }), 'image.car'));
    const found = [...carts[0].entries, ...carts[0].checks].find(({ title, label }) => (title ?? label) === subject);
    expect([ok, found]).toMatchObject([false, { verdict: 'failed', reason: expect.stringMatching(reason) }]);
  });

  test('fails where only the old logic shows the fault', () => {
    // The menu's bank switch without its write to the enable register, after a switch-off: the new logic forgives that.
    const SELECT_BANK = [0xa4, 0x82, 0x8c, 0xa0, 0xd5, 0xa4, 0x83, 0x8c, 0xa1, 0xd5, 0xa0, 0x01, 0x8c, 0xa2, 0xd5];
    const faulty = inCode(
      SELECT_BANK,
      [0xa0, 0x00, 0x8c, 0xa2, 0xd5, ...SELECT_BANK.slice(0, 10)],
      packCart(entries.slice(0, 2)).build,
    );
    expect(outcomesOf(faulty).menu.reason).toMatch(/^with NTSC and The!Cart's old logic, the menu does not come up/);
  });

  test('fails where a J(atari)Cart cannot start from its last bank', () => {
    const target = findTarget('jataricart');
    const good = packCart([game(1), game(2)], { target: 'jataricart', size: 128 * KB }, {}, target).build;
    const faulty = {
      ...good,
      image: withAtariChecksum(createImage(good.image.size, good.image.ranges.slice(0, -1)), 'jataricart'),
    };
    expect(notOk(outcomesOf(good, {}, target))).toEqual([]);
    expect(outcomesOf(faulty, {}, target).menu.reason).toMatch(/starts in its last bank/);
  });
});

describe('a cartridge', () => {
  const outcomeOf = (entry, options = {}) => outcomesOf(packCart([entry]).build, options)[entry.title];
  const WAIT_30_FRAMES = [0xa5, 0x14, 0xc9, 30, 0x90, -6];

  test('fails when it jams within its frames', () => {
    const late = rom('Late', cartridgeRom(BANK, WAIT_30_FRAMES, JAM));
    expect(outcomeOf(late).verdict).toBe('ok');
    expect(outcomeOf(late, { frames: 50 })).toMatchObject({
      verdict: 'failed',
      reason: expect.stringContaining('jams'),
    });
  });

  test('is unknown when it switches itself off against the interlock', () => {
    const offFromRam = [0x8d, 0x00, 0xd5, ...FOREVER].flatMap((byte, at) => store(0x600 + at, byte));
    const { verdict, reason } = outcomeOf(rom('Off', cartridgeRom(2 * BANK, offFromRam, [0x4c, 0x00, 0x06]), 40));
    expect([verdict, reason]).toEqual(['unknown', expect.stringContaining('interlock')]);
  });

  test('gets a warning for an access that old logic would take as its own', () => {
    const { verdict, warnings } = outcomeOf(rom('Hole', cartridgeRom(BANK, store(0xd5a5, 0), FOREVER)));
    expect([verdict, warnings]).toMatchObject(['ok', [{ code: 'imitation-gap' }]]);
  });

  test('for the right slot alone is unknown, with a warning', async () => {
    const { ok, cart, codes } = await buildCart(
      { target: 'thecart', entries: ['r.car'], outputs: ['o.atr'] },
      { 'r.car': gameCar(21, 1) },
    );
    expect([ok, cart.entries[0].verdict, codes]).toEqual([true, 'unknown', ['verify-unknown']]);
  });

  test('that fails stops the build, unless its entry says verify: false', async () => {
    const files = { 'bad.car': writeCar({ type: 1, rom: cartridgeRom(BANK, JAM) }) };
    const buildWith = (keys) =>
      buildCart({ target: 'thecart', entries: [{ file: 'bad.car', ...keys }], outputs: ['o.atr'] }, files);
    expect(await buildWith({})).toMatchObject({ ok: false, codes: ['verify-failed'] });
    expect((await buildWith({ verify: false })).cart).toMatchObject({
      entries: [{ verdict: 'skipped' }],
      checks: [{ label: 'rescue key', verdict: 'ok' }],
    });
  });
});

test('the menu check gives a picture of the menu', () => {
  const { menu } = outcomesOf(packCart([game(1), game(2)]).build, { screenshots: true });
  expect(new Set(menu.screenshot.pixels).size).toBeGreaterThan(8);
});

test('a program that refuses NTSC while it loads is ok', () => {
  const waitForPal = [load(0xd014), 0xc9, 1, 0xd0, -2];
  const bytes = xex(initCode(0x3000, waitForPal), segment(0x5000, FOREVER), run(0x5000));
  expect(notOk(outcomesOf(packCart([game(1), { title: 'PAL', file: { name: 'pal.xex', bytes } }]).build))).toEqual([]);
});
