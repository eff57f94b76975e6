import { expect, test } from 'vitest';
import { tapeFamily } from '../../../src/formats/tape/family.js';
import { cpcTapeFile } from '../../support/cdt.js';
import { blocks, tzx } from '../../support/tzx.js';

const zxHeader = blocks.standard([0, 3, ...Array(16).fill(32), 3]);
const cpcFile = cpcTapeFile('GAME', 0x4000, [1]);

test.each([
  ['a.tzx', 'cpc', tzx(blocks.pause(9), cpcFile, zxHeader)],
  ['a.cdt', 'zx', tzx(zxHeader, cpcFile)],
  ['a.CDT', 'cpc', tzx(blocks.tone(500, 9))],
  ['a.tzx', 'zx', tzx(blocks.tone(500, 9))],
  ['damaged.cdt', 'cpc', tzx(zxHeader).subarray(0, -1)],
])('%s is for the %s, by its content or else its name', (name, family, file) => {
  expect(tapeFamily(file, name)).toBe(family);
});
