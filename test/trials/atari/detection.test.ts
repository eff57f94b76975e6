import { expect, test } from 'vitest';
import { identify } from '../../../src/formats/identify.js';
import { mapperOf } from '../../../src/mappers/atari/types.js';
import { concat, noise } from '../../../src/model/bytes.js';
import { detectCartridge, detectMapper, firstDisagreement } from '../../../src/trials/atari/detection.js';
import { tourableMappers, touringRom } from '../../verify/atari/touring-rom.js';

const detect = (bytes) => detectCartridge({ file: { name: 'game.rom', bytes } });

/** A bank whose program is `code`, then a wait. */
function bankWith(code = []) {
  const bank = noise(8192);
  bank.set([...code, 0x4c, code.length, 0xa0]);
  bank.set([0x60, 0x00, 0xa0, 0x00, 0x04, 0xf9, 0xbf], 8192 - 7);
  return bank;
}
const blank = (banks) => new Uint8Array(banks * 8192).fill(0xff);

test.each(tourableMappers.filter(({ mode }) => mode).map(({ id }) => id))(
  '%s is found, or one that behaves alike',
  (id) => {
    const { mapper, candidates } = detectMapper(touringRom(mapperOf(id)));
    expect(candidates).toContain(mapperOf(id));
    // These two run their test program just as well as Phoenix or a plain ROM does, but differently.
    if (!['jataricart-8', 'megacart-16'].includes(id)) expect(mapper).toBe(candidates[0]);
  },
);

test('the choice is announced, and of types that behave alike the commonest is taken', () => {
  const { mapper, notes, problems } = detect(touringRom(mapperOf('turbosoft-128')));
  expect([mapper.id, problems]).toEqual(['atarimax-128', []]);
  expect(notes).toEqual([expect.stringMatching(/detected as atarimax-128 .*behaves alike as turbosoft-128/)]);
});

test('a plain ROM is plain, also when a mapper that hides half of it would run it', () => {
  expect(detect(bankWith()).mapper.id).toBe('standard-8');
  const upperOnly = bankWith();
  upperOnly.set([0x4c, 0x00, 0xb0], 0x1000);
  upperOnly[0x1ffb] = 0xb0;
  expect(detect(concat([noise(8192, 2), upperOnly])).mapper.id).toBe('standard-16');
});

test('a program that switches only after a key and a long wait is still told', () => {
  const waitForStart = [0xad, 0x1f, 0xd0, 0x4a, 0xb0, 0xfa];
  const tenSeconds = [0xa5, 0x13, 0xc9, 0x02, 0x90, 0xfa];
  const bank = bankWith([...tenSeconds, ...waitForStart, 0x8d, 0xd6, 0xd5]);
  const second = bank.with(0x800, ~bank[0x800]);
  expect(detect(concat([bank, second, blank(6)])).mapper.id).toBe('diamond-64');
});

test('a banked ROM that never switches gets a warning', () => {
  expect(detect(concat([bankWith(), blank(15)]))).toMatchObject({
    mapper: { id: 'atarimax-128' },
    problems: [{ code: 'type-guessed' }],
  });
});

test('without a clear winner, the candidates are listed', () => {
  expect(() => detect(touringRom(mapperOf('oss-043m-16')))).toThrow(
    /could be oss-043m-16 \(45\) or oss-034m-16 \(3\)$/,
  );
  expect(() => detect(noise(32768))).toThrow(/runs under no type.*xegs-32 \(12\), williams-32/);
  expect(() => detect(bankWith([0x00]))).toThrow(/runs under no type/);
  expect(() => detect(bankWith().with(0x1ffc, 1))).toThrow(/as standard-8, its cartridge header is bad: \$BFFC/);
});

test('an OSS ROM is no Blizzard that falls into BASIC', () => {
  const oss = new Uint8Array(0x4000).fill(0x02);
  oss.set([0x4c, 0x00, 0xa0]);
  oss.set([0x00, 0xb0, 0, 4, 0x0e, 0xb0], 0x3ffa);
  // From RAM, it selects the first piece and jumps there.
  oss.set([0xa2, 5, 0xbd, 0x20, 0xb0, 0x9d, 0, 6, 0xca, 0x10, 0xf7, 0x4c, 0, 6, 0x60], 0x3000);
  oss.set([0x8d, 0x00, 0xd5, 0x4c, 0x00, 0xa0], 0x3020);
  expect(detectMapper(oss).candidates.map(({ id }) => id)).toEqual(['oss-043m-16', 'oss-034m-16']);
});

test.each([8192, 16384])('a dump of %i bytes behind a load header is a standard cartridge', (size) => {
  const rom = concat([noise(size - 8192), bankWith()]);
  const bytes = concat([Uint8Array.of(0xff, 0xff, 0, 0xc0 - (size >> 8), 0xff, 0xbf), rom]);
  expect([identify(bytes, 'game.xex'), detect(bytes)]).toMatchObject(['rom', { mapper: { size }, rom }]);
  expect(identify(concat([bytes, Uint8Array.of(0xe0, 2, 0xe1, 2, 0, 0xa0)]), 'game.xex')).toBe('xex');
});

test('a board that answers an access differently is found out', () => {
  const on1M = (type) => {
    const rom = touringRom(mapperOf(type));
    return firstDisagreement(mapperOf(type), rom, mapperOf(75), concat(Array(8).fill(rom)));
  };
  expect(on1M('jataricart-128')).toBeUndefined();
  expect(on1M('atarimax-128')).toMatch(/touches \$D510/);
});
