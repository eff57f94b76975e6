import { describe, expect, test } from 'vitest';
import { layout, readDirectory } from '../../../src/formats/cpc/directory.js';
import { readCpcSna, writeCpcSna } from '../../../src/formats/cpc/sna.js';
import { imageOf } from '../../../src/model/image.js';
import { openImage } from '../../../src/packers/cpc/open.js';
import { cpcVerifier } from '../../../src/verify/cpc/verifier.js';
import { boards, buildCpc, bytesOf, firmwareSna, smallSna, standInRoms } from '../../support/cpc.js';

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

async function verdictOf(board: 'plus' | 'dandanator', entry: Uint8Array, cart = {}, frames = 5) {
  const built = await buildCpc(board, [entry], cart, { frames });
  return { ...built.cart.entries[0], codes: built.codes };
}

test('a program that jams after the hand-over fails', async () => {
  expect(await verdictOf('plus', smallSna(1, { code: [0, 0x76] }))).toMatchObject({
    verdict: 'failed',
    reason: expect.stringContaining('halts at $8101'),
  });
});

test('one that turns to the disc drive cannot be judged', async () => {
  expect((await verdictOf('plus', smallSna(1, { code: bytesOf('017efb ed78 18fe') }))).verdict).toBe('unknown');
});

test('one of 64K that goes on to use 128K gets a warning', async () => {
  const entry = smallSna(1, { code: bytesOf('01c47f ed49 18fe') });
  expect(await verdictOf('plus', entry)).toMatchObject({ verdict: 'ok', codes: ['uses-128k'] });
});

/** With interrupts off, eight times 65,536 rounds take 184 frames: longer than the trial before packing. */
const LONG_WAIT = 'f3 1608 010000 0b78b120fb 15 20f5';

test('one that later finds the cartridge in place of the firmware fails', async () => {
  const code = bytesOf(`${LONG_WAIT} 01897fed49 c7`);
  expect((await verdictOf('plus', smallSna(1, { code }), {}, 200)).reason).toMatch(/finds bank 0 of the cartridge/);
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
    expect((await verdictOf('dandanator', callingAmsdos(LONG_WAIT), standInRoms(), 200)).reason).toMatch(
      /calls AMSDOS/,
    );
  });
});
