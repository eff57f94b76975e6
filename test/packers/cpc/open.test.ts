import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readCpr } from '../../../src/formats/cpc/cpr.js';
import { layout, readDirectory } from '../../../src/formats/cpc/directory.js';
import { findSector } from '../../../src/formats/cpc/disc-files.js';
import { readDsk } from '../../../src/formats/cpc/dsk.js';
import { readCpcSna } from '../../../src/formats/cpc/sna.js';
import { readPng } from '../../../src/formats/png.js';
import { crc32, noise } from '../../../src/model/bytes.js';
import { imageOf } from '../../../src/model/image.js';
import { extractImage, openImage, recognises } from '../../../src/packers/cpc/open.js';
import { cpcVerifier } from '../../../src/verify/cpc/verifier.js';
import { type Board, boards, buildCpc, firmwareSna, printingBinary, smallSna, standInRoms } from '../../support/cpc.js';
import { fuzz } from '../../support/fuzz.js';

const settings = { target: '', title: '', menu: {}, roms: {}, formats: [] };
const UNVERIFIED = { verify: false };

function verdicts(board: Board, image: Uint8Array) {
  const { build } = openImage(board, imageOf(image), settings);
  if (!build) throw new Error('the image does not open');
  const check = cpcVerifier(build, { roms: {}, frames: 2, screenshots: false });
  return build.checks.map(({ task }) => check(task).verdict).join(' ');
}

describe.each(boards)('an image for %s', async (board) => {
  const plain = (await buildCpc(board, [smallSna(1), smallSna(2)], {}, UNVERIFIED)).image;
  const { lines, linesAt } = readDirectory(plain, 0);

  test('is recognised by its own target alone', () => {
    expect(boards.filter((other) => recognises(other, imageOf(plain)))).toEqual([board]);
  });

  test('is rebuilt, byte for byte, from what is extracted', async () => {
    const entries = [
      { bytes: smallSna(1, { kilobytes: 128 }), pokes: ['100,1'] },
      firmwareSna(),
      printingBinary,
      smallSna(2, { rmr: 4, sp: 0 }),
    ];
    const cart = { ...standInRoms(), title: 'Mixed', menu: { color: 'cyan', background: 'black' } };
    const original = await buildCpc(board, entries, cart, UNVERIFIED);
    const { settings, entries: found } = extractImage(board, imageOf(original.image));
    const files = Object.fromEntries(Object.values(settings.roms ?? {}).map(({ name, bytes }) => [name, bytes]));
    const again = await buildCpc(
      board,
      found.map(({ file, ...keys }) => ({ ...file, ...keys })),
      { ...settings, roms: cart.roms, files },
      UNVERIFIED,
    );
    expect([original.ok, crc32(again.image)]).toEqual([true, crc32(original.image)]);
  });

  test('with a damaged entry fails that entry, and gives up the others', () => {
    const at = lines[1].record + layout.RECORD_DISPLACED;
    const damaged = plain.with(at, plain[at] ^ 1);
    const { entries, problems } = extractImage(board, imageOf(damaged));
    expect([verdicts(board, damaged), entries.length, problems[0].code]).toEqual(['ok ok failed', 1, 'damaged-image']);
  });

  test('with a damaged or newer directory is refused', () => {
    expect(() => verdicts(board, plain.with(linesAt, 0))).toThrow('do not match their checksum');
    expect(() => verdicts(board, plain.with(layout.HEADER_VERSION, 3))).toThrow('version 3');
  });

  test('is opened or refused after any mutation', () => {
    const used = plain.subarray(0, 4608);
    const open = (image: Uint8Array) => openImage(board, imageOf(image), settings);
    fuzz([used], open, 80);
    fuzz(
      [used.subarray(lines[0].record)],
      (rest) => open(Buffer.concat([used.subarray(0, lines[0].record), rest])),
      80,
    );
  });

  test('of version 2 still opens, verifies and extracts, with its disc, trainers, letters and picture', () => {
    const file = gunzipSync(
      readFileSync(new URL(`../../stored/cpc-${board}-v2.${board === 'plus' ? 'cpr' : 'rom'}.gz`, import.meta.url)),
    );
    const image = board === 'plus' ? readCpr(file).rom : file;
    expect(verdicts(board, image)).toBe('ok ok ok');
    const { settings, entries } = extractImage(board, imageOf(image));
    const disc = readDsk(readCpcSna(entries[0].file?.bytes ?? image).disc ?? image);
    expect(findSector(disc, 5, 0xc3)?.readings).toEqual([noise(512, 1)]);
    expect([
      entries[0].title,
      String(entries[1].trainers?.bytes),
      readPng(settings.menu?.picture?.bytes ?? image).height,
    ]).toEqual(['Łódź', 'NLives\nZ 1 20480 9 0\nY\n', 56]);
  });

  test('of version 1 still opens, verifies and extracts', () => {
    const file = gunzipSync(
      readFileSync(new URL(`../../stored/cpc-${board}-v1.${board === 'plus' ? 'cpr' : 'rom'}.gz`, import.meta.url)),
    );
    const image = board === 'plus' ? readCpr(file).rom : file;
    expect(verdicts(board, image)).toBe('ok ok ok ok');
    const { entries } = extractImage(board, imageOf(image));
    expect(entries.map(({ title, file }) => `${title} ${file?.bytes.length}`)).toEqual([
      'Large 131328',
      'Firmware 65792',
      'High stack 65792',
    ]);
  });
});
