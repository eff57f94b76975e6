import { describe, expect, test } from 'vitest';
import { symbols as dandanatorEnding } from '../../../src/firmware/generated/cpc-ending-dandanator.js';
import { symbols as plusEnding } from '../../../src/firmware/generated/cpc-ending-plus.js';
import { layout, readDirectory } from '../../../src/formats/cpc/directory.js';
import { readCpcSna, writeCpcSna } from '../../../src/formats/cpc/sna.js';
import { imageOf } from '../../../src/model/image.js';
import { openImage } from '../../../src/packers/cpc/open.js';
import { cpcVerifier } from '../../../src/verify/cpc/verifier.js';
import { boards, buildCpc, bytesOf, firmwareSna, smallSna, standInRoms, waitingFor } from '../../support/cpc.js';

const settings = { target: '', title: '', menu: {}, roms: {}, formats: [] };

describe.each(boards)('on %s, a cartridge that does not do as it should fails', async (board) => {
  const { image } = await buildCpc(board, [smallSna(1), smallSna(2, { kilobytes: 128 })], {}, { verify: false });
  const { lines, linesAt } = readDirectory(image, 0);
  const { record } = lines[1];

  /** The checks of the sound image, run on one with a byte changed. */
  function reasonWith(at: number, change: (byte: number) => number) {
    const { build } = openImage(board, imageOf(image), settings);
    if (!build) throw new Error('the image does not open');
    const broken = imageOf(image.with(at, change(image[at])));
    return cpcVerifier(
      { image: broken, plan: build.plan },
      { roms: {}, frames: 1, screenshots: false },
    )(build.checks[2].task).reason;
  }

  test.each([
    [layout.RECORD_REGISTERS + 8, 'IX is'],
    [layout.RECORD_I, 'I is'],
    [layout.RECORD_PALETTE, 'the border is'],
    [layout.RECORD_CRTC + 2, 'CRTC register 13 is'],
    [layout.RECORD_PSG + 15, 'AY register 0 is'],
    [layout.RECORD_PPI + 1, 'PPI port A is'],
    [layout.RECORD_DISPLACED, 'byte $3F40 of RAM block 2 is'],
  ])('a wrong byte at %i of the record: %s', (offset, difference) => {
    expect(reasonWith(record + offset, (byte) => byte ^ 1)).toContain(`at its first instruction, ${difference}`);
  });

  test.each([
    ['ram_config', 1, 'the RAM configuration is $01 instead of $00'],
    ['rmr', 1, 'the mode and ROM setting is'],
    ['upper_rom', 1, 'the upper ROM number is'],
  ] as const)('a wrong %s in the ending', (operand, bit, difference) => {
    const at = record + layout.RECORD_ENDING + { plus: plusEnding, dandanator: dandanatorEnding }[board][operand];
    expect(reasonWith(at, (byte) => byte ^ bit)).toContain(difference);
  });

  test('an ending that never hands over', () => {
    expect(reasonWith(record + layout.RECORD_ENDING, () => 0x76)).toMatch(/does not start within/);
  });

  test('a menu that does not come up', () => {
    expect(reasonWith(0, () => 0x76)).toMatch(/menu does not come up/);
  });

  test('a menu that starts the wrong entry', () => {
    expect(reasonWith(layout.HEADER_LINES, () => (linesAt - layout.LINE_SIZE) & 0xff)).toBeDefined();
  });

  test('a menu that takes every machine for one of 128K', () => {
    // The second LD (HL),n of measure_ram.
    const at = Buffer.from(image).indexOf(Buffer.from(bytesOf('ed49 3604'))) + 3;
    expect(reasonWith(at, () => 8)).toMatch(/does not decline/);
  });
});

async function verdictOf(
  board: 'plus' | 'dandanator',
  entry: Parameters<typeof buildCpc>[1][0],
  cart = {},
  frames = 5,
) {
  const built = await buildCpc(board, [entry], cart, { frames });
  return { ...built.cart.entries[0], codes: built.codes };
}

const [LOOP, ASK_DRIVE, GREEN] = ['18fe', '017efb ed78', '01107fed49 01527fed49'];
const running = (code: string) => smallSna(1, { code: bytesOf(`${code} ${LOOP}`) });

test.each([
  ['00 76', 'it halts at $8101 with interrupts off'],
  ['c300a1', 'slides through empty memory'],
  [ASK_DRIVE, 'it uses the disc drive'],
  ['0110f6ed49 06f5 ed78 17 30fb', 'it waits for a tape'],
  [`${waitingFor('1')} ${ASK_DRIVE}`, 'after the key 1, it uses the disc drive'],
])('%s is unknown', async (code, reason) => {
  expect(await verdictOf('plus', running(code))).toMatchObject({
    verdict: 'unknown',
    reason: expect.stringContaining(reason),
  });
});

test.each([
  ['quits on a key', `${waitingFor('Fire1')} 76`],
  ['waits for the frame sync with the motor on', '0110f6ed49 06f5 ed78 1f 30fb 18f9'],
])('a program that %s is ok', async (_, code) => {
  expect(await verdictOf('plus', running(code))).toMatchObject({ verdict: 'ok', codes: [] });
});

test('a crash that comes of the bytes that the hand-over changed is a failure', async () => {
  // LD A,($5000); OR A; JR Z,+1; HALT.
  const entry = { bytes: running('3a0050 b7 2801 76'), stub: 0x5000 };
  expect(await verdictOf('plus', entry)).toMatchObject({
    verdict: 'failed',
    reason: expect.stringContaining('only when the cartridge starts it'),
  });
});

/** Sets Z unless the second 64K is there. */
const TEST_FOR_128K = 'af 320040 01c47fed49 3c 320040 01c07fed49 3a0040 3d';
const UNLOCK = bytesOf('ff 00 ff 77 b3 51 a8 d4 62 39 9c 46 2b 15 8a cd ee')
  .map((byte) => `01${byte.toString(16).padStart(2, '0')}bced49`)
  .join('');
/** Clears 4K from $4000. */
const FILL = '210040 110140 010010 3600 edb0';

test.each([
  ['only measures RAM', TEST_FOR_128K, []],
  ['hangs with 64K', `${TEST_FOR_128K} 28fe ${GREEN}`, ['128K']],
  ['fills the second 64K unasked', `01c47fed49 ${FILL}`, ['128K']],
  ['fills it if it is there', `${TEST_FOR_128K} 2812 01c47fed49 ${FILL}`, []],
  ['only unlocks the ASIC', UNLOCK, []],
  ['draws sprites', `${UNLOCK} 01b87fed49 ${FILL}`, ['plus']],
  ['waits for fire', `${waitingFor('Fire1')} ${GREEN}`, []],
  ['waits for the space bar', `${waitingFor('Space')} ${GREEN}`, ['keyboard']],
  ['waits for fire, and then for a digit', `${waitingFor('Fire1')} ${waitingFor('2')} ${GREEN}`, ['keyboard']],
  ['reads keys as only a classic allows', `${waitingFor('Fire1', true)} ${GREEN}`, ['classic']],
])('a program that %s: its needs', async (_, code, needs) => {
  expect(await verdictOf('dandanator', running(code))).toMatchObject({ verdict: 'ok', needs, codes: [] });
});

test('`memory` decides how much RAM is stored', async () => {
  const small = await verdictOf('plus', { bytes: running(`01c47fed49 ${FILL}`), memory: '64K' });
  const large = await verdictOf('plus', { bytes: running(''), memory: '128K' });
  expect([small.needs, small.codes, large.needs, large.codes]).toEqual([[], ['uses-128k'], ['128K'], []]);
});

/** With interrupts off, 24 times 65,536 rounds take 552 frames: longer than the trial before packing. */
const LONG_WAIT = 'f3 1618 010000 0b78b120fb 15 20f5';

test('one that later finds the cartridge in place of the firmware is unknown', async () => {
  const { verdict, reason } = await verdictOf('plus', running(`${LONG_WAIT} 01897fed49 3a0000`), {}, 600);
  expect([verdict, reason]).toEqual(['unknown', expect.stringContaining('finds bank 0 of the cartridge')]);
});

describe('one that calls AMSDOS on a Dandanator', () => {
  const callingAmsdos = (before: string) => {
    const { snapshot } = readCpcSna(firmwareSna());
    snapshot.ram.set(bytesOf(`${before} 0107dfed49 c306c0`), 0x8100);
    return writeCpcSna({ ...snapshot, registers: { ...snapshot.registers, pc: 0x8100 } });
  };

  test("gets the machine's own ROMs", async () => {
    const { verdict, notes } = await verdictOf('dandanator', callingAmsdos(''), standInRoms());
    expect([verdict, notes?.[0]]).toEqual(['ok', "uses the machine's own firmware, so it needs a 6128"]);
  });

  test("fails if that shows only later, when the user's ROMs hide it", async () => {
    expect((await verdictOf('dandanator', callingAmsdos(LONG_WAIT), standInRoms(), 600)).reason).toMatch(
      /calls AMSDOS/,
    );
  });
});
