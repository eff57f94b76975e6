import { expect, test } from 'vitest';
import { firmwareOfOs, modelOfSnapshot, romsSuit } from '../../../src/formats/cpc/system-roms.js';
import { bytesOf, randomSnapshot, standInRoms } from '../../support/cpc.js';

const TABLES = { 6128: 'ed05 1c06 b407', Plus: 'ef05 1e06 9c07' };
const JUMP_BLOCKS = {
  6128: 'cfed85 cf1c86 cfb487',
  Plus: 'cfef85 cf1e86 cf9c87',
  patched: 'c30040 cf1e86 c9c9c9',
  gone: '',
};

function os(firmware) {
  const rom = standInRoms('6128').files['os.rom'];
  rom.set(bytesOf(TABLES[firmware]), 0xa44);
  return rom;
}

function saved(jumpBlock) {
  const ram = new Uint8Array(0x10000);
  ram.set(os('6128').subarray(0, 0x40));
  ram.set(bytesOf(JUMP_BLOCKS[jumpBlock]), 0xbd13);
  return randomSnapshot(1, { ram, model: '6128 Plus' });
}

test.each(['6128', 'Plus'])("the %s's OS is told by its table of addresses", (firmware) => {
  expect(firmwareOfOs(os(firmware))).toBe(firmware);
});

test.each([
  ['6128', '6128', ['6128']],
  ['Plus', 'Plus', ['Plus']],
  ['patched', 'Plus', ['Plus']],
  ['gone', '6128', ['6128', 'Plus']],
])('a snapshot whose jump block is %s counts as %s, and runs on %j', (jumpBlock, firmware, suitable) => {
  const snapshot = saved(jumpBlock);
  expect(modelOfSnapshot(snapshot)).toBe(firmware);
  expect(['6128', 'Plus'].filter((given) => romsSuit({ os: os(given) }, snapshot))).toEqual(suitable);
});
