import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/formats/text.js';
import { parseJson } from '../../src/manifest/json.js';
import { loadProject } from '../../src/manifest/load.js';
import { problemsIn } from '../../src/manifest/tree.js';
import { parseYaml } from '../../src/manifest/yaml.js';
import { buildCart, buildIn } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { fuzz } from '../support/fuzz.js';
import { tinyXex } from '../support/programs.js';

const files = { 'a.xex': tinyXex(1), 'b.xex': tinyXex(2), 'empty.xex': '' };
const head = 'target: jataricart\nentries:\n  - a.xex\n';

test('all problems come at once, in order, each with its line and column', async () => {
  const text = `target: jataricart
titel: Games
size: 3M
entries:
  - a.xex
  - file: bb.xex
    favorite: perhaps
  - empty.xex
  - damaged.car
outputs: [cart.cpr]
`;
  const { ok, diagnostics, folder } = await buildCart(text, {
    ...files,
    'damaged.car': 'CART\0\0\0\x01\0\0\0\0\0\0\0\0short',
  });
  expect(ok).toBe(false);
  expect(diagnostics).toMatchObject([
    { line: 2, column: 1, code: 'unknown-key', hint: 'did you mean "title"?' },
    { line: 3, column: 7, code: 'bad-size' },
    { line: 6, column: 11, code: 'missing-file', hint: 'did you mean b.xex?' },
    { line: 7, column: 15, code: 'bad-value', message: 'favorite must be true or false, not "perhaps"' },
    { line: 8, column: 5, code: 'empty-file' },
    { line: 9, column: 5, message: expect.stringContaining('damaged.car') },
    { line: 10, column: 11, code: 'bad-format' },
  ]);
  expect(readdirSync(folder)).toHaveLength(5);
});

test.each([
  ['tab', 3, 'target: thecart\nentries:\n\t- a.xex\n'],
  ['syntax', 3, 'target: thecart\nentries:\n\u00a0\u00a0- a.xex\n'],
  ['repeated-key', 4, `${head}Entries: [b.xex]\n`],
  ['anchor', 4, 'target: cpc-plus\nentries:\n  - file: a.xex\n    load: &4000\n    run: 0x4000\n'],
  ['bad-value', 4, `${head}size: #4000\n`],
  ['bad-value', 1, 'target: thecard\nentries: [a.xex]\n'],
  ['syntax', 4, `${head}title: River: Run\n`],
  ['syntax', 5, `${head}---\ntarget: thecart\n`],
  ['missing-key', 1, 'entries: [a.xex]\n'],
  ['missing-key', 4, `${head}  - title: Nothing\n`],
  ['no-content', 1, 'target: thecart\n'],
  ['no-content', 1, 'carts: []\n'],
  ['conflicting-keys', 4, `${head}banks: [b.xex]\n`],
  ['wrong-key', 4, `${head}userSpace: 1M\n`],
  ['wrong-key', 2, 'target: atari-cart\nentries: [a.xex]\n'],
  ['no-match', 4, `${head}  - *.atr\n`],
  ['output-is-input', 4, `${head}outputs: [./a.xex]\n`],
  ['output-is-input', 4, `${head}outputs: [{ file: cart.yaml, format: txt }]\n`],
  ['repeated-output', 4, `${head}outputs: [x.car, X.CAR]\n`],
  [
    'missing-file',
    3,
    'carts:\n  - { target: maxflash, entries: [a.xex] }\n  - { target: thecart, entries: [c.xex] }\n',
  ],
])('%s is found in line %i', async (code, line, text) => {
  const { ok, diagnostics } = await buildCart(text, files);
  expect(ok).toBe(false);
  expect(diagnostics).toMatchObject([{ severity: 'error', code, line }]);
});

test('broken JSON is located', async () => {
  const { diagnostics } = await buildIn(scratchFolder({ 'cart.json': '{\n  "target": "thecart"\n  "entries": []\n}' }));
  expect(diagnostics).toMatchObject([{ message: 'this is not valid JSON: comma expected', line: 3, column: 3 }]);
});

test('a folder with no manifest says how to get one', async () => {
  expect((await buildIn(scratchFolder())).diagnostics).toMatchObject([
    { code: 'no-manifest', hint: expect.stringContaining('init') },
  ]);
});

test.each([
  [
    parseYaml,
    'carts:\n  - &a { target: kartusho, entries: [{ file: "a.xex", pokes: ["1,2", { file: b.xex }] }] }\n  - <<: *a\n    size: 1M\n',
  ],
  [
    parseJson,
    '{"target": "thecart", /* c */ "entries": ["*.xex", {"disks": ["a.xex"], "bank": 32}], "outputs": ["a.car"]}',
  ],
])('a mutated manifest gives carts or problems', async (parse, text) => {
  const source = { folder: scratchFolder(files), name: 'cart' };
  const load = async (bytes) => loadProject(source, parse(decodeText(bytes)), []);
  const loads = [];
  fuzz([Buffer.from(text)], (bytes) => loads.push(() => load(bytes).catch(problemsIn)), 1000);
  for (const next of loads) expect(await next()).toBeDefined();
});
