import { beforeAll, expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { buildIn } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const files = { 'games/river.xex': tinyXex(1), 'games/café.xex': tinyXex(2) };
const yaml = `target: jataricart
size: 128K
title: Zoë’s games
entries:
  - file: games/river.xex
    title: 007
    favorite: true
  - games/café.xex
outputs: [cart.rom]
`;
const manifest = {
  target: 'jataricart',
  size: 131072,
  title: 'Zoë’s games',
  entries: [{ file: 'games/river.xex', title: '007', favorite: true }, 'games/café.xex'],
  outputs: ['cart.rom'],
};
const json = JSON.stringify(manifest, undefined, '\t');

async function imageFrom(name, content, inputs = files) {
  const result = await buildIn(scratchFolder({ ...inputs, [name]: content }), { verify: false });
  expect(result.diagnostics).toEqual([]);
  expect(result.cart.entries.map(({ title }) => title.toLowerCase())).toEqual(['007', 'café']);
  return Buffer.from(result.read('cart.rom'));
}

let reference: Buffer;
beforeAll(async () => {
  reference = await imageFrom('cart.yaml', yaml);
});

test.each([
  ['a byte order mark', `\ufeff${yaml}`],
  ['UTF-16', Buffer.from(`\ufeff${yaml}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(yaml, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(yaml.replace('’', '\x92'), 'latin1')],
  ['one Windows-1252 line among UTF-8', Buffer.concat([Buffer.from(yaml), Buffer.from('# \xa9 me', 'latin1')])],
  ['Markdown fences', `\`\`\`yaml\n${yaml}\`\`\`\n`],
  ['non-breaking spaces', yaml.replaceAll(': ', ':\u00a0')],
  ['keys left blank', `${yaml}menu:\n  # sort: true\ndatabase: # none yet\nroms: ~\n`],
  ['CRLF', yaml.replaceAll('\n', '\r\n')],
  ['CR', yaml.replaceAll('\n', '\r')],
  ['decomposed accents', yaml.normalize('NFD')],
  ['backslashes', yaml.replaceAll('games/', '.\\games\\')],
  ['backslashes in double quotes', yaml.replace(/games\/(.*)/g, '"games\\$1"')],
  ['another letter case in a path', yaml.replace('games/river.xex', 'Games/RIVER.Xex')],
  ['another letter case in keys', yaml.replace('target', 'Target').replace('file', 'FILE')],
  ["the target's own name", yaml.replace('jataricart', 'J(atari)Cart')],
  ['another size spelling', yaml.replace('128K', '$20000')],
  ['British spelling, and yes', yaml.replace('favorite: true', 'favourite: Yes')],
  ['one item for a list', yaml.replace('[cart.rom]', 'cart.rom')],
  ['document markers', `---\n${yaml}...\n`],
  ['a merge key', yaml.replace('favorite: true', '<<: { favorite: true, title: other }')],
])('YAML with %s gives the same image', async (_, content) => {
  expect((await imageFrom('cart.yaml', content)).equals(reference)).toBe(true);
});

test.each([
  ['tabs', json],
  ['comments and trailing commas', `// mine\n${json.replace('true', 'true, /* best */').replace(/\n}/, ',\n}')}`],
  ['single backslashes', json.replaceAll('games/', 'games\\')],
  ['a schema link', JSON.stringify({ $schema: 'cartbuild.schema.json', ...manifest })],
])('JSON with %s gives the same image', async (_, content) => {
  expect((await imageFrom('cart.json', content)).equals(reference)).toBe(true);
});

test('a file name that macOS decomposed gives the same image', async () => {
  const decomposed = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name.normalize('NFD'), bytes]));
  expect((await imageFrom('cart.yml', yaml, decomposed)).equals(reference)).toBe(true);
});

test('a script may give the manifest as an object', async () => {
  const report = await build(manifest, { folder: scratchFolder(files), dryRun: true });
  expect(report.carts[0].outputs).toEqual([{ file: 'cart.rom', format: 'rom', size: 131072 }]);
});
