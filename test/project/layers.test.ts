import { expect, test } from 'vitest';
import { importFaults } from '../../src/scripts/layers.js';

test.each([
  ['formats/car.ts', "import { pack } from '../packers/pack.js';", 'which is above it'],
  ['model/cart.ts', "import type { Job } from '../build.js';", 'which is above it'],
  ['packers/pack.ts', "import { help } from '../../test/support/build.js';", 'which is above it'],
  ['packers/pack.ts', "import { readFileSync } from 'node:fs';", 'may not touch files'],
  ['verify/run.ts', "console.log('here');", 'may not print'],
  ['helpers/misc.ts', '', 'in no layer'],
])('%s may not hold %s', (file, text, fault) => {
  expect(importFaults(file, text)).toEqual([expect.stringContaining(fault)]);
});

test('imports may point down, and stay within a layer', () => {
  expect(
    importFaults('packers/zx/pack.ts', "import a from '../../model/cart.js';\nimport b from '../zx0.js';"),
  ).toEqual([]);
});

test('a packer may ask the trials, but not the verifier', () => {
  expect(importFaults('packers/zx/a.ts', "import { play } from '../../trials/player.js';")).toEqual([]);
  expect(importFaults('packers/zx/a.ts', "import { judge } from '../../verify/verdict.js';")).toEqual([
    'src/packers/zx/a.ts may not import the verifier',
  ]);
});
