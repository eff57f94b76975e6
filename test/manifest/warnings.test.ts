import { expect, test } from 'vitest';
import { decodeText, misreading } from '../../src/formats/text.js';
import { build } from '../../src/index.js';
import { buildCart, buildIn } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const quick = { verify: false, dryRun: true };
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  [{ target: 'kartusho', roms: { os: 'a.rom' } }, 'roms.os has no effect on kartusho'],
  [{ target: 'jataricart', roms: { amsdos: 'a.rom' } }, 'roms.amsdos has no effect on jataricart'],
  [{ target: 'cpc-plus', menu: { color: 'red' } }, '"menu" has no effect on a cart made from "banks"'],
])('a key that is ignored in %j gets a warning', async (keys, message) => {
  const { diagnostics } = await buildCart({ ...keys, banks: ['a.rom'] }, { 'a.rom': tinyXex() }, quick);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'ignored-key', message }]);
});

test.each([
  ['Windows-1251', latin1('\xcc\xee\xe8 \xe4\xe5\xec\xee')],
  ['Windows-1250', latin1('W\xb3adca')],
  ['DOS Cyrillic', latin1('\x8c\xae\xa8 \xa8\xa3\xe0\xeb')],
  ['DOS Western', latin1('K\x84fer')],
  ['Mac Roman', latin1('Caf\x8e')],
  ['Shift JIS', latin1('\x83\x51\x81\x5b\x83\x80')],
  ['UTF-8 twice', Buffer.from('CafÃ©')],
])('text in %s is noticed', (_, bytes) => {
  expect(misreading(Buffer.concat([latin1('a\r\nb: '), bytes]))?.line).toBe(2);
});

test.each(['Größe für Bär', 'Été à Noël', 'Ação', '¿Qué? ¡Sí!', 'Åsa Öö', 'Tom\x92s \x93Game\x94 \x96 £5 © 20°'])(
  '%s in Windows-1252 is not',
  (text) => expect(misreading(latin1(text))).toBeUndefined(),
);

test('a stray byte does not spoil the UTF-8 in its line', () => {
  expect(decodeText(Buffer.concat([latin1('Zo\xeb '), Buffer.from('Bôné')]))).toBe('Zoë Bôné');
});

test('the warning points at the line', async () => {
  const manifest = latin1('target: jataricart\nentries: a.xex\ntitle: \xcc\xee\xe8 \xe4\xe5\xec\xee\n');
  const { diagnostics } = await buildIn(scratchFolder({ 'cart.yaml': manifest, 'a.xex': tinyXex() }), quick);
  expect(diagnostics[0]).toMatchObject({ code: 'wrong-encoding', line: 3, hint: 'save the file as UTF-8' });
});

test('any number of missing names is refused, and the first ones get suggestions', async () => {
  const name = (number, year) => `Game ${number} (${year})${number % 100 ? '' : '[a]'}.car`;
  const folder = scratchFolder(
    Object.fromEntries(Array.from({ length: 1000 }, (_, number) => [name(number, 1984), 'x'])),
  );
  const entries = Array.from({ length: 130_000 }, (_, number) => name(number, 1985));
  const { diagnostics } = await build({ target: 'thecart', entries }, { folder });
  expect(diagnostics.filter(({ code }) => code === 'missing-file')).toHaveLength(entries.length);
  expect(diagnostics[1].hint).toBe('did you mean Game 1 (1984).car?');
});
