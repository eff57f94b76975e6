// Tapes are loaded by a real BASIC, so these tests need OpenSE.
import { describe, expect, test } from 'vitest';
import { ramOffset } from '../../src/formats/zx/snapshot.js';
import { ascii, noise } from '../../src/model/bytes.js';
import { buildCart } from '../support/build.js';
import { blocks, tzx } from '../support/tzx.js';
import { fakeBasic, LOOP, switchOn, word } from '../support/zx.js';
import { openSe, runSpectrum } from '../support/zx-mame.js';
import {
  ARRIVE,
  block,
  CODE,
  codeFile,
  jump,
  LOAD,
  LOAD_AND_RUN,
  loadBlock,
  MAKE_ROOM,
  mark,
  ownLoader,
  PAUSE,
  POKE,
  page,
  program,
  starter,
  tap,
  VAL,
  WAIT_FOR_KEY,
} from '../support/zx-tapes.js';

const standard = (...parts) => parts.map((bytes) => blocks.standard(bytes));
const ARRIVAL = block(0xff, ARRIVE);

async function build(tape, { entry = {}, files = {}, basic = openSe(), ...cart } = {}) {
  const manifest = { target: 'kartusho', roms: { basic: 'b.rom' }, entries: [{ file: 'a.tap', ...entry }], ...cart };
  const built = await buildCart(manifest, { 'a.tap': tape, 'b.rom': basic, ...files });
  const [first] = built.cart?.entries ?? [];
  return { ...built, ...first, said: first?.notes?.join('; ') };
}

/** The byte at $7000 once the entry has started, before any key. */
function marked({ read }, memory = 48) {
  const spectrum = switchOn(read('cart.rom'), memory);
  spectrum.run(150);
  return spectrum.peek(0x7000);
}

async function arrives(tape, options = {}, needs = []) {
  const built = await build(tape, options);
  expect(built).toMatchObject({ verdict: 'ok', codes: [], needs });
  expect(marked(built, needs.length > 0 ? 128 : 48)).toBe(42);
  return built;
}

describe('in MAME', () => {
  const turbo = tzx(...standard(...starter(ownLoader(ARRIVE.length, 30, 18))), blocks.turbo(ARRIVAL));
  const strayPaging = [0xf3, ...loadBlock(0xc000, ARRIVE.length), 0x3e, 0x13, 0xd3, 0xfd, ...jump(0xc000)];
  const banked = [...page(0x13), ...loadBlock(0xc000, ARRIVE.length), ...page(0x10), ...page(0x13), ...jump(0xc000)];

  test.each([
    ['a turbo block, read by a loader of its own', 48, turbo],
    ['a 48K program that writes to the paging port by accident', 128, tap(...starter(strayPaging), ARRIVAL), []],
    ['a block for another bank', 128, tap(...starter(banked), ARRIVAL), ['128K']],
  ])('%s starts on %iK', async (_, memory, tape, needs = []) => {
    const built = await build(tape);
    expect(built).toMatchObject({ verdict: 'ok', needs });
    const { ram } = runSpectrum(built.read('cart.rom'), ['wait 250', 'dump end'], { memory }).snapshot('end');
    expect(ram[ramOffset(0x7000, 0)]).toBe(42);
  });
});

describe('loading', () => {
  test('a program that does not start itself is run', () =>
    arrives(tap(...program(`${POKE}${VAL}"28672",${VAL}"42":${PAUSE}${VAL}"0"`, 0x8000))));

  test('a looped tone, sync pulses and pure data', () => {
    const lead = [blocks.loop(10), blocks.tone(1500, 300), blocks.loopEnd, blocks.pulses(500, 500)];
    return arrives(tzx(...standard(...starter(ownLoader(ARRIVE.length, 30, 18))), ...lead, blocks.pure(ARRIVAL)));
  });

  test("a copy of the ROM's loader, after a long silence", () => {
    const silence = [0xfb, 0x06, 250, 0x76, 0x10, 0xfd];
    const code = [...silence, ...loadBlock(0x9000, ARRIVE.length).with(-1, 0x85), ...jump(0x9000)];
    const copy = openSe().slice(0x0500, 0x0700);
    for (let at = 0x56; at < 0x105; at++) {
      if ([0xcd, 0xd2, 0xc3].includes(copy[at]) && copy[at + 2] === 0x05) copy[at + 2] = 0x85;
    }
    return arrives(tap(...starter([...code, ...new Uint8Array(0x500 - code.length), ...copy]), ARRIVAL));
  });

  test('a wrong parity matters only if the program minds', async () => {
    const spoilt = (bytes) => bytes.with(-1, bytes.at(-1) ^ 1);
    await arrives(tap(...starter([...loadBlock(0x9000, ARRIVE.length), ...jump(0x9000)]), spoilt(ARRIVAL)));
    const minded = await build(tap(...starter(ARRIVE).map((bytes, at) => (at === 3 ? spoilt(bytes) : bytes))));
    expect(minded).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining("BASIC's error R") });
  });

  test('a key is pressed where loading waits for one, or those of `keys`', async () => {
    const tape = tap(
      ...program(`${MAKE_ROOM}:${PAUSE}${VAL}"1":${PAUSE}${VAL}"0":${LOAD_AND_RUN}`),
      ...codeFile(0x8000, ARRIVE),
    );
    expect((await arrives(tape)).said).toContain('pressing ENTER');
    expect((await arrives(tape, { entry: { keys: ['q'] } })).said).toContain('pressing Q');
  });

  test('a tape that takes the whole ROM for a key, and then does nothing, is not ok on another ROM', async () => {
    const readRom = [0x21, 0, 0, 0x11, ...word(0xa000), 0x01, ...word(0x4000), 0xed, 0xb0];
    expect(await build(tap(...starter([...readRom, ...ARRIVE])))).toMatchObject({
      verdict: 'unknown',
      codes: ['needs-basic'],
    });
  });

  test('a poke goes in once the game has unpacked itself', async () => {
    const unpack = [
      0x21,
      ...word(0x800e),
      0x11,
      ...word(0x9000),
      0x01,
      7,
      0,
      0xed,
      0xb0,
      ...jump(0x9000),
      ...mark(3),
      ...LOOP,
    ];
    const files = { 'a.pok': ascii('NLives\nZ 8 36865 42 3\nY\n') };
    await arrives(tap(...starter(unpack)), { entry: { pokes: [{ file: 'a.pok' }] }, files });
  });

  test('code with `run` is called from BASIC, where there is one', async () => {
    await arrives(tap(...codeFile(0x8000, ARRIVE)), { entry: { run: 0x8000 } });
    expect((await build(tap(...codeFile(0x8000, [0xc9])), { entry: { run: 0x8000 } })).reason).toMatch(
      /returns to BASIC/,
    );
  });

  test.each([
    ['bad-tape', tap(ARRIVAL), undefined],
    ['bad-tape', tap(...codeFile(0x8000, ARRIVE)), undefined],
    ['bad-basic', tap(...starter(ARRIVE)), fakeBasic().fill(0x76, 0, 1)],
  ])('%s', async (code, tape, basic) => {
    expect((await build(tape, { basic })).codes).toEqual([code]);
  });
});

describe('what is left on the tape', () => {
  test('a second copy gets a note', async () => {
    expect((await arrives(tap(...starter(ARRIVE), ...starter(ARRIVE)))).said).toContain(
      '4 blocks that the tape has twice',
    );
  });

  test('other data gets a warning', async () => {
    expect(await build(tap(...starter(ARRIVE), block(0xff, [1])))).toMatchObject({
      verdict: 'ok',
      codes: ['unread-blocks'],
    });
  });

  const nextLevel = [...WAIT_FOR_KEY, ...loadBlock(0x9000, 6), 0xcd, ...word(0x9000)];
  const first = standard(...starter([...mark(42), ...nextLevel, ...nextLevel, ...LOOP]));
  const [one, two] = [1, 2].map((level) => blocks.standard(block(0xff, [...mark(level), 0xc9])));
  test.each([
    ['behind a stop', tzx(...first, blocks.stop, one)],
    ['that load over each other', tzx(...first, one, two)],
  ])('levels %s are a multi-load, and the cut comes before them', async (_, tape) => {
    const built = await build(tape);
    expect(built).toMatchObject({ verdict: 'unknown', codes: ['multi-load', 'waits-for-tape'] });
    for (const { hint } of built.diagnostics) expect(hint).toContain('zx-dandanator');
    expect(marked(built)).toBe(42);
  });
});

describe('the machine', () => {
  /** Sets the zero flag on a 128K machine. */
  const IS_128K = [0x21, ...word(0xc000), 0x36, 0, ...page(0x11), 0x36, 1, ...page(0x10), 0x7e, 0x36, 0, 0xb7];

  test('merely testing for 128K changes nothing', () => arrives(tap(...starter([...IS_128K, ...ARRIVE]))));

  test('a tape that works only on a 48K machine is loaded there', () => {
    const code = [...loadBlock(0xc000, ARRIVE.length), ...page(0x11), ...loadBlock(0x9000, 1), ...jump(0xc000)];
    return arrives(tap(...starter(code), ARRIVAL, block(0xff, [0])));
  });

  test('music for 128K makes a 128K entry, unless `memory` says otherwise', async () => {
    const loadMusic = [...page(0x11), ...loadBlock(0xc000, 200), ...page(0x10)];
    const tape = tap(
      ...starter([...IS_128K, 0x20, loadMusic.length, ...loadMusic, ...ARRIVE]),
      block(0xff, noise(200)),
    );
    expect((await arrives(tape, {}, ['128K'])).said).toContain('memory: 48K');
    for (const options of [{ memory: '48K' }, { entry: { memory: '48K' } }]) {
      expect(await build(tape, options)).toMatchObject({
        verdict: 'ok',
        needs: [],
        said: expect.stringContaining('48K machine'),
      });
    }
  });

  test('a tape that pages through 128 BASIC asks for its ROMs', async () => {
    const text = `${MAKE_ROOM}:${POKE}${VAL}"23388",${VAL}"17":${LOAD}""${CODE}:${LOAD_AND_RUN}`;
    const built = await build(tap(...program(text), ...codeFile(0xc000, [1]), ...codeFile(0x8000, ARRIVE)));
    expect(built.diagnostics).toMatchObject([{ code: 'needs-editor-rom', hint: expect.stringContaining('32K') }]);
  });
});
