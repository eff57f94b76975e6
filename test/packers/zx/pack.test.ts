import { describe, expect, test } from 'vitest';
import { readDirectory } from '../../../src/formats/zx/directory.js';
import { ramOffset } from '../../../src/formats/zx/snapshot.js';
import { readStoredSnapshot } from '../../../src/formats/zx/stored-snapshot.js';
import { writeSzx } from '../../../src/formats/zx/szx.js';
import { ascii, concat, noise, sameBytes } from '../../../src/model/bytes.js';
import { imageOf } from '../../../src/model/image.js';
import { placeEntries } from '../../../src/packers/zx/placement.js';
import { buildCart } from '../../support/build.js';
import {
  buildKartusho,
  fakeBasic,
  numberedRom,
  numberedRoms,
  randomSnapshot,
  tapeFile,
  writeSna,
  writeZ80,
} from '../../support/zx.js';

const page = (image, number) => image.subarray(number * 0x4000, (number + 1) * 0x4000);
const errorOf = ({ diagnostics }) => diagnostics.find(({ severity }) => severity === 'error');

describe('layout', () => {
  test('31 ROMs each lie unchanged on a page, and start', async () => {
    const roms = numberedRoms(31);
    const { image, cart, codes } = await buildKartusho(roms);
    expect([image.length, codes]).toEqual([524_288, []]);
    expect(
      cart.entries.filter(({ bank, verdict }, at) => verdict === 'ok' && sameBytes(page(image, bank), roms[at])),
    ).toHaveLength(31);
  });

  test('one more is refused, as is the 31st beside a snapshot', async () => {
    expect(errorOf(await buildKartusho(numberedRoms(32)))).toMatchObject({
      code: 'does-not-fit',
      hint: 'remove 1 ROM',
    });
    expect(errorOf(await buildKartusho([...numberedRoms(31), randomSnapshot(1)])).message).toContain('only 30 pages');
  });

  test('an 8K ROM is repeated, and an odd one padded', async () => {
    const [half, odd] = [numberedRom(0).slice(0, 0x2000), numberedRom(1).slice(0, 100)];
    const { image } = await buildKartusho([half, odd]);
    expect(sameBytes(page(image, 1), concat([half, half]))).toBe(true);
    expect(sameBytes(page(image, 2), concat([odd, new Uint8Array(0x4000 - 100).fill(0xff)]))).toBe(true);
  });

  test('all kinds mix behind one menu, and the same input gives the same image', async () => {
    const files = {
      'a.sna': writeSna(randomSnapshot(1)),
      'b.rom': numberedRom(0),
      'c.z80': writeZ80(randomSnapshot(2, { memory: 128 })),
      'd.z80': writeZ80(randomSnapshot(3), 1),
    };
    const build = (verify) => buildCart({ target: 'kartusho', entries: Object.keys(files) }, files, { verify });
    const [first, second] = [await build(true), await build(false)];
    expect(first.cart.entries.map(({ kind, size, verdict }) => `${kind} ${size} ${verdict}`)).toEqual([
      'snapshot 49152 ok',
      'cartridge 16384 ok',
      'snapshot 131072 ok',
      'snapshot 49152 ok',
    ]);
    expect(first.codes).toEqual(['basic-stand-in']);
    expect(sameBytes(first.read('cart.rom'), second.read('cart.rom'))).toBe(true);
  });

  test('a snapshot that does not fit is named, with the amounts', async () => {
    const failure = errorOf(await buildKartusho([...numberedRoms(28), randomSnapshot(1, { noisy: 0x4000 })]));
    expect(failure.message).toMatch(/^Entry28 needs 4\d,\d{3} bytes, but only 32,760 bytes are left$/);
  });

  test('data fill the pages to the last byte, start afresh near the end of one, and are stored once', () => {
    const place = (...lengths) =>
      placeEntries(
        lengths.map((length) => ({ entry: { path: [] }, item: { snapshot: {}, bytes: noise(length) } })),
        30,
      );
    const at = (...offsets) => ({ places: offsets.map((offset) => ({ offset })), problems: [] });
    expect(place(16_000, 16_760)).toMatchObject(at(0x78000, 0x78000 + 16_000));
    expect(place(16_000, 16_761).problems).toMatchObject([{ code: 'does-not-fit' }]);
    expect(place(16_300, 500, 16_300)).toMatchObject(at(0x78000, 0x7c000, 0x78000));
  });

  test('more entries than page 0 can list are refused', async () => {
    const entries = Array.from({ length: 130 }, () => ({ file: 'a.szx', title: 'x'.repeat(25) }));
    const snapshot = { ...randomSnapshot(1, { noisy: 1 }), ay: { selected: 0, registers: new Uint8Array(16) } };
    const built = await buildCart(
      { target: 'kartusho', entries, roms: { basic: 'b.rom' } },
      { 'a.szx': writeSzx(snapshot), 'b.rom': fakeBasic({ roomy: true }) },
    );
    expect(errorOf(built).message).toMatch(/room for 11\d of these 130 entries/);
  });
});

describe('bad input is named, with what to do', () => {
  const calling = (code, options = {}) =>
    writeSzx(randomSnapshot(1, { code, ...options, registers: { im: 1, ...options.registers } }));
  const editor = { memory: 128, port7ffd: 0x07 };
  test.each([
    ['a.sna', writeSna(randomSnapshot(1)).subarray(0, 30_000), 'bad-snapshot', /30,000 bytes/],
    ['a.sna', concat([ascii('MV - SNA'), noise(70_000)]), 'wrong-kind', /Amstrad CPC snapshot.*cpc-plus/],
    ['a.z80', ascii('  org 32768\n  ld a,2\n  ret\n'), 'wrong-kind', /text file.*assembler source/],
    ['a.tap', tapeFile(0, 10, [0]), 'needs-basic', /loaded by BASIC.*opense/],
    ['a.z80', writeZ80(randomSnapshot(1)).with(34, 10), 'unsupported-hardware', /Scorpion.*48K or 128K/],
    ['a.rom', noise(0x8000), 'rom-too-large', /32,768 bytes.*banks/],
    ['a.szx', calling([], { ...editor, registers: { pc: 0x38 } }), 'needs-editor-rom', /at \$0038.*USR 0/],
    ['a.szx', calling([], { registers: { pc: 0x3350 } }), 'needs-basic', /saved while running the ROM at \$3350/],
  ])('%#: %s', async (name, bytes, code, text) => {
    const failure = errorOf(await buildCart({ target: 'kartusho', entries: [name] }, { [name]: bytes }));
    expect(failure.code).toBe(code);
    expect(`${failure.message} ${failure.hint}`).toMatch(text);
  });

  test('"verify: false" overrides a refusal for want of a ROM', async () => {
    const built = await buildCart(
      { target: 'kartusho', entries: [{ file: 'a.szx', verify: false }] },
      { 'a.szx': calling([], { registers: { pc: 0x1234 } }) },
    );
    expect(built.cart.entries[0].verdict).toBe('skipped');
  });

  test('a BASIC ROM of the wrong size, once for all snapshots', async () => {
    const snapshots = [randomSnapshot(1), randomSnapshot(2)];
    expect((await buildKartusho(snapshots, { basic: noise(0x6000) })).codes).toEqual(['bad-basic']);
  });

  test('a stack that would overwrite the next instruction, where BASIC has no room for a jump', async () => {
    const snapshot = randomSnapshot(1, { registers: { pc: 0x9000, sp: 0x9002 } });
    expect((await buildKartusho([snapshot], { basic: fakeBasic() })).codes).toEqual(['no-way-in']);
  });

  test('an Atari cartridge gets a warning, unless it opens like Z80 code', async () => {
    const rom = concat([new Uint8Array(8186), Uint8Array.of(0, 0xa0, 0, 4, 0, 0xa0)]);
    expect((await buildKartusho([rom, rom.with(0, 0xf3)], { verify: false })).codes).toEqual(['foreign-rom']);
  });

  test.each([
    ['editor-rom', randomSnapshot(1, editor)],
    ['inside-basic', randomSnapshot(1, { registers: { pc: 0x110 } })],
  ])('%s is only a warning', async (code, snapshot) => {
    expect(await buildKartusho([snapshot], { basic: fakeBasic({ roomy: true }) })).toMatchObject({
      ok: true,
      codes: [code],
    });
  });
});

describe('pokes', () => {
  const snapshot = randomSnapshot(1, { memory: 128, port7ffd: 0x14 });
  snapshot.ram.fill(53, ramOffset(30_000, 0), ramOffset(30_010, 0));
  const pok = [
    'NLives',
    'M 8 30000 0 53',
    'Z 3 49152 7 0',
    'NLevel',
    'Z 8 30001 256 53',
    'NOld',
    'Z 8 30002 1 54',
    'NTwin',
    'Z 8 30003 1 0',
    'NTwin',
    'Z 8 30003 2 0',
    'Y',
  ];

  async function poked(pokes, file = writeSzx(snapshot)) {
    const files = { 'a.bin': file, 'a.pok': pok.join('\n') };
    const built = await buildCart({ target: 'kartusho', entries: [{ file: 'a.bin', pokes }] }, files, {
      verify: false,
    });
    const codes = built.codes.filter((code) => code !== 'basic-stand-in');
    if (!built.ok) return { codes, hint: errorOf(built).hint };
    const [{ memory, state, bytes }] = readDirectory(imageOf(built.read('cart.rom'))).entries;
    const { ram } = readStoredSnapshot(memory, state, bytes).snapshot;
    return { codes, at: (address, bank = 4) => ram[ramOffset(address, bank)] };
  }
  const trainer = (name, value) => ({ file: 'a.pok', trainer: name, value });

  test('inline ones go to the bank that is paged in, or to the one they name', async () => {
    const { at, codes } = await poked(['50000,1', { address: 50_000, value: 2, bank: 6 }]);
    expect([at(50_000), at(50_000, 6), codes]).toEqual([1, 2, []]);
  });

  test('trainers are found by name or number, and `value` answers one that asks', async () => {
    const { at, codes } = await poked([trainer('lives'), trainer('Level', 9), trainer(5)]);
    expect([at(30_000), at(49_152, 3), at(30_001), at(30_003), codes]).toEqual([0, 7, 9, 2, []]);
  });

  test.each([
    [trainer('Old'), 'poke-other-release'],
    [trainer('Lives', 1), 'unused-value'],
    [trainer('Level'), 'poke-needs-value'],
    [trainer('Twin'), 'which-trainer'],
    [trainer(), 'which-trainer'],
    ['100,1', 'bad-poke'],
  ])('%j gives %s', async (poke, code) => expect((await poked([poke])).codes).toEqual([code]));

  test('a misspelt trainer gets a suggestion', async () => {
    expect(await poked([trainer('Livs')])).toEqual({ codes: ['no-such-trainer'], hint: 'did you mean "Lives"?' });
  });

  test('a ROM, or a bank that the snapshot lacks, cannot be poked', async () => {
    expect((await poked(['30000,1'], numberedRom(0))).codes).toEqual(['bad-poke']);
    expect((await poked([{ address: 50_000, value: 1, bank: 6 }], writeSna(randomSnapshot(1)))).codes).toEqual([
      'bad-poke',
    ]);
  });
});
