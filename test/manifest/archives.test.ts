import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { inspect } from '../../src/index.js';
import { ascii, concat, noise } from '../../src/model/bytes.js';
import { buildCart } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';
import { sevenZip } from '../support/seven-zip.js';

const build = (files, keys = {}) =>
  buildCart({ target: 'jataricart', entries: ['g'], ...keys }, files, { verify: false, dryRun: true });
const filesOf = ({ cart, diagnostics }) => cart?.entries.map(({ file }) => file) ?? diagnostics;

test('7z, gzip, nested archives and zips behind a stub are folders', async () => {
  const zip = (name, id) => zipSync({ [name]: tinyXex(id) });
  const files = {
    'g/a.7z': await sevenZip({ 'one.xex': tinyXex(1), 'sub/Zoë.xex': tinyXex(2), 'read.me': ascii('hello') }),
    'g/b.xex.gz': gzipSync(tinyXex(3)),
    'g/c.zip': zipSync({ 'inner.7z': await sevenZip({ 'deep.zip': zip('c.xex', 4) }) }),
    'g/d.zip': concat([ascii('PK00'), zip('d.xex', 5)]),
    'g/e.exe': concat([ascii('MZ'), noise(500), zip('e.xex', 6)]),
    'g/f.exe': tinyXex(7),
  };
  expect(filesOf(await build(files))).toEqual([
    'g/a.7z/one.xex',
    'g/a.7z/sub/Zoë.xex',
    'g/b.xex.gz/b.xex',
    'g/c.zip/inner.7z/deep.zip/c.xex',
    'g/d.zip/d.xex',
    'g/e.exe/e.xex',
    'g/f.exe',
  ]);
  const named = ['g/c.zip/inner.7z/deep.zip/c.xex', 'g/a.7z/*.xex', 'g/b.xex.gz'];
  expect(filesOf(await build(files, { entries: named }))).toEqual([named[0], 'g/a.7z/one.xex', 'g/b.xex.gz/b.xex']);
});

test('each archive that cannot be read is named, with the cause', async () => {
  const whole = await sevenZip({ 'a.xex': tinyXex(1, 2000) });
  const nested = Array.from({ length: 9 }).reduce((inner) => zipSync({ 'z.zip': inner }), tinyXex());
  const { diagnostics } = await build({
    'g/1.7z': whole.subarray(0, 100),
    'g/2.7z': whole.with(500, whole[500] ^ 1),
    'g/3.7z': await sevenZip({ 'a.xex': tinyXex() }, '-psecret'),
    'g/4.7z': await sevenZip({ 'a.xex': tinyXex() }, '-psecret', '-mhe'),
    'g/5.xex.gz': gzipSync(tinyXex(1, 2000)).subarray(0, 100),
    'g/6.xex.gz': concat(Array(161).fill(gzipSync(new Uint8Array(1 << 20)))),
    'g/7.zip': nested,
  });
  const causes = [
    /1.7z.*cut short/,
    /2.7z.*damaged/,
    /3.7z.*password/,
    /4.7z.*password/,
    /5.xex.gz.*damaged/,
    /6.xex.gz.*limit of 160M/,
    /8 archives deep/,
  ];
  expect(diagnostics.map(({ message }) => message)).toEqual(causes.map((cause) => expect.stringMatching(cause)));
});

test("an author's packed data stays packed", async () => {
  const data = gzipSync(noise(100));
  const { folder } = await buildCart(
    { target: 'cpc-plus', banks: ['level.gz'], outputs: ['a.rom'] },
    { 'level.gz': data },
    { verify: false },
  );
  expect(readFileSync(join(folder, 'a.rom')).subarray(0, data.length)).toEqual(data);
});

test('inspect lists what a 7z holds', async () => {
  const folder = scratchFolder({ 'a.7z': await sevenZip({ 'a.xex': tinyXex(), 'b.xex': tinyXex(2) }) });
  expect(await inspect(join(folder, 'a.7z'))).toMatchObject({
    ok: true,
    kind: '7z',
    files: [{ name: 'a.xex', kind: 'xex' }, { name: 'b.xex' }],
  });
});

test.each([
  ['a.cas', 'FUJI\0\0\0\0', /Atari cassette/, /XEX or ATR/],
  ['a.rar', 'Rar!\x1a\x07\0', /RAR archive/, /unpack it/],
  ['a.wav', 'RIFF\0\0\0\0WAVE', /sound recording/, /TZX/],
])('%s is named for what it is', async (name, start, message, hint) => {
  const { diagnostics } = await build({ [`g/${name}`]: concat([ascii(start), noise(99)]) });
  expect(diagnostics).toMatchObject([
    { code: 'wrong-kind', message: expect.stringMatching(message), hint: expect.stringMatching(hint) },
  ]);
});
