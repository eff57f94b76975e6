import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { writeCpr } from '../../../src/formats/cpc/cpr.js';
import { buildCart } from '../../support/build.js';

const bank = (number: number, length = 0x4000) => new Uint8Array(length).map((_, i) => 7 * i + 13 * number + (i >> 8));
const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');
const setA = Array.from({ length: 32 }, (_, number) => bank(number));
const setB = [bank(0), bank(1), bank(2, 1001), bank(3)];

function buildBanks(banks: Uint8Array[], keys = {}) {
  const files = Object.fromEntries(banks.map((bytes, number) => [`${number}.bin`, bytes]));
  const manifest = { target: 'cpc-plus', banks: Object.keys(files), outputs: ['a.cpr', 'a.rom'], ...keys };
  return buildCart(manifest, files, { verify: false });
}

// The sums are those of cpr-tools 1.0.3 on the same banks, with padding.
const RAW_B = 'f6527e8dedf86de69d27d1bbe02aba6ffb60ea661571ee185a8f87281618d219';

test('32 full banks equal the output of cpr-tools', async () => {
  const { read } = await buildBanks(setA);
  expect(sha256(read('a.cpr'))).toBe('60a16bef72f794fa0e238d767738800e0b536dba33c43941a82e54426340eb80');
  expect(sha256(read('a.rom'))).toBe('97adf7db1cd9866d7a09e6eaa829500b7ec8c9b3e488be3369191a484acf225d');
});

test('so do four banks padded to 512K, on both cartridges', async () => {
  const { read } = await buildBanks(setB, { size: '512K' });
  expect(sha256(read('a.cpr'))).toBe('b69277194f04f7d048002bb9a851d03838c9003eb95a07c1be7dfcce1f3fca67');
  expect(sha256(read('a.rom'))).toBe(RAW_B);
  const dandanator = await buildBanks(setB, { target: 'cpc-dandanator', outputs: ['a.rom'] });
  expect(sha256(dandanator.read('a.rom'))).toBe(RAW_B);
});

test('without `size` a CPR has only the banks that it needs', async () => {
  const { read } = await buildBanks(setB.slice(0, 3));
  expect([read('a.cpr').length, read('a.rom').length]).toEqual([12 + 3 * 16_392, 3 * 16_384]);
});

test.each([
  ['32 banks', [...setA, bank(32)], {}],
  ['overlaps 0.bin', setB, { banks: ['0.bin', { file: '1.bin', bank: 0, offset: 16 }] }],
  ['is an Amstrad CPR cartridge', [writeCpr(bank(0))], {}],
])('refused, saying "%s"', async (message, banks, keys) => {
  const { diagnostics } = await buildBanks(banks, keys);
  expect(diagnostics).toMatchObject([{ severity: 'error', message: expect.stringContaining(message) }]);
});
