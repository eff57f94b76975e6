import { describe, expect, test } from 'vitest';
import { ramOffset } from '../../../src/formats/zx/snapshot.js';
import { concat } from '../../../src/model/bytes.js';
import { onceUnpacked } from '../../../src/trials/zx/unpacking.js';
import { buildCart } from '../../support/build.js';
import { buildKartusho, fakeBasic, LOOP, randomSnapshot, switchOn, tapeFile, word } from '../../support/zx.js';

const build = (name, bytes, keys) =>
  buildCart({ target: 'kartusho', entries: [{ file: name, ...keys }] }, { [name]: Uint8Array.from(bytes) });
const at8000 = (code, keys = {}) => build('a.bin', code, { load: 0x8000, run: 0x8000, ...keys });
/** Waits for an interrupt, writes 42 to $9000, and loops. */
const ARRIVE = [0x76, 0x3e, 42, 0x32, ...word(0x9000), ...LOOP];

async function peekAfter(building, address) {
  const { cart, read } = await building;
  expect(cart.entries).toMatchObject([{ verdict: 'ok', needs: [] }]);
  const spectrum = switchOn(read('cart.rom'));
  spectrum.run(100);
  return spectrum.peek(address);
}

describe('code with `run` needs no ROM', () => {
  test.each([0x8000, 0x4000, 0x5ccb, 0xfff0])('a raw binary at %i', async (load) => {
    expect(await peekAfter(build('a.bin', [0, ...ARRIVE], { load, run: load + 1 }), 0x9000)).toBe(42);
  });

  test('a tape of code, each part at its own address', async () => {
    const tape = concat([tapeFile(3, 0xa000, [7]), tapeFile(3, 0x8000, ARRIVE)]);
    expect(await peekAfter(build('a.tap', tape, { run: 0x8000 }), 0xa000)).toBe(7);
  });

  test('one that returns says so', async () => {
    expect((await at8000([0xc9])).cart.entries).toMatchObject([
      { verdict: 'unknown', reason: 'it ends, and returns to BASIC' },
    ]);
  });

  test.each([
    ['needs-address', { run: undefined }],
    ['needs-address', { load: undefined }],
    ['bad-address', { load: 0x3fff }],
    ['bad-address', { load: 0xfffc, run: 0xfffc }],
    ['bad-address', { run: 0x9000 }],
  ])('%s: %j', async (code, keys) => {
    expect((await at8000(ARRIVE, keys)).codes).toEqual([code]);
  });
});

describe('the least machine', () => {
  const page = (bank) => [0x01, ...word(0x7ffd), 0x3e, 0x10 | bank, 0xed, 0x79];
  const COPY_UP = [0x21, ...word(0x5800), 0x11, ...word(0xc000), 0x01, ...word(700), 0xed, 0xb0];
  const mark = (value) => [0x3e, value, 0x32, ...word(0xc000)];
  /** Loops on a machine where banks 0 and 1 are the same. */
  const PROBE = [...mark(0), ...page(1), ...mark(1), ...page(0), 0x3a, ...word(0xc000), 0xb7, 0x20, 0xfe];

  test.each([
    ['fills another bank', ['128K'], [...page(3), ...COPY_UP, ...page(0)]],
    ['fills another bank only where it finds one', [], [...PROBE, ...page(3), ...COPY_UP]],
    ['leaves another bank paged in, unused', [], page(3)],
  ])('code that %s needs %j', async (_, needs, code) => {
    expect((await at8000([0xf3, ...code, ...LOOP])).cart.entries).toMatchObject([{ verdict: 'ok', needs }]);
  });

  test('a snapshot of a locked 128K machine is a 48K entry, whichever bank is at its top', async () => {
    const snapshot = randomSnapshot(1, { memory: 128, port7ffd: 0x33, registers: { iff1: false, iff2: false } });
    const { cart, image } = await buildKartusho([snapshot]);
    expect(cart.entries).toMatchObject([{ verdict: 'ok', needs: [], size: 48 * 1024 }]);
    const spectrum = switchOn(image, 48);
    spectrum.run(100);
    expect(spectrum.ram.subarray(0, 100)).toEqual(snapshot.ram.subarray(0xc000, 0xc000 + 100));
  });
});

test("of the 128's two ROMs, the cartridge holds 48 BASIC", async () => {
  const basic = fakeBasic({ roomy: true });
  const build = (rom) => buildKartusho([randomSnapshot(1)], { basic: rom });
  expect((await build(concat([new Uint8Array(0x4000).fill(0x76), basic]))).image).toEqual((await build(basic)).image);
});

test('a poke waits until the unpacker has finished with its byte', () => {
  // Spreads one byte from $A000 upwards, as an unpacker does with a run.
  const unpack = [0x21, ...word(0xa000), 0x36, 0x35, 0x11, ...word(0xa001), 0x01, ...word(0x1000), 0xed, 0xb0];
  const packed = randomSnapshot(1, { code: [...unpack, ...LOOP], registers: { iff1: false, iff2: false } });
  const once = (value) => onceUnpacked(packed, { basic: fakeBasic() }, [{ offset: ramOffset(0xa010, 0), value }]);
  expect(once(0x35).registers.pc).toBe(packed.registers.pc + unpack.length);
  expect(once(0x36)).toBe(packed);
});
