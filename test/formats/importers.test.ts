import { expect, test } from 'vitest';
import { isMenu4carList, readMenu4carList } from '../../src/formats/atari/menu4car-list.js';
import { isStudioImage, readStudioImage } from '../../src/formats/atari/studio-image.js';
import { readWorkbook } from '../../src/formats/atari/studio-workbook.js';
import { ascii, noise, readText } from '../../src/model/bytes.js';
import { fuzz } from '../support/fuzz.js';
import { studioImage, workbook } from '../support/studio.js';

const textOf = (bytes: Uint8Array) => readText(bytes, 0, bytes.length);

test("Studio's names for cartridge types give their CAR numbers", () => {
  const types = {
    STD_8: 1,
    STD_16: 2,
    WILL_64: 8,
    EXP_64: 9,
    DIAMOND_64: 10,
    SDX_64: 11,
    OSS_M091_16: 15,
    ATRAX_DEC_128: 17,
    RIGHT_8: 21,
    BLIZZARD_16: 40,
    ATMAX_128: 41,
    ATMAX_1024: 42,
    ATMAX_NEW_1024: 75,
    SIC_512: 56,
    MEGAMAX_2048: 61,
    THECART_8: 1,
    XEGS_1024: 25,
    SWXEGS_64: 34,
    MEGA_16: 26,
    MEGA_4096: 63,
  };
  const { entries } = readWorkbook(workbook(Object.keys(types).map((name) => ({ contentType: `CARTRIDGE_${name}` }))));
  expect(entries.map(({ mapper }) => mapper?.carType)).toEqual(Object.values(types));
});

test("only patches other than the loader's own count", () => {
  const parameters = 'base=$0100, $b3=siov, $c0=&lt;dskinv, $1234=$ea';
  expect(readWorkbook(workbook([{ parameters }])).entries[0].patches).toEqual(['$1234=$ea']);
});

test('a read-me with a table is no menu4car list', () => {
  expect(isMenu4carList('| Key | Use |\n| --- | --- |\n| Q | up |\n')).toBe(false);
});

test('damaged workbooks and lists give an error of ours', () => {
  fuzz([ascii(workbook([{ title: 'A', contentType: 'CARTRIDGE_STD_8' }]))], (bytes) => readWorkbook(textOf(bytes)));
  fuzz([ascii('A|a.xex|c0\n')], (bytes) => readMenu4carList(textOf(bytes)));
});

test("damaged tables in Studio's image give an error of ours", () => {
  const image = studioImage(
    [1, 0xe0, 0xe2].map((mode, index) => ({ title: 'A', mode, bank: 40 + 2 * index, bytes: noise(0x2000) })),
  );
  for (const [index, skipped] of [
    [0, 0x1f00],
    [image.ranges.length - 2, 0],
    [image.ranges.length - 1, 0],
  ]) {
    const { offset, bytes } = image.ranges[index];
    fuzz([bytes.subarray(skipped)], (changed) => {
      const damaged = {
        ...image,
        ranges: image.ranges.with(index, {
          offset: offset + skipped,
          bytes: changed.subarray(0, bytes.length - skipped),
        }),
      };
      return isStudioImage(damaged) && readStudioImage(damaged);
    });
  }
});
