import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes as loader, symbols } from '../../../src/firmware/generated/zx-loader.js';
import { Z80 } from '../../../src/machines/z80/z80.js';
import { concat, firstDifference, noise } from '../../../src/model/bytes.js';
import { packZx0 } from '../../../src/packers/zx0.js';
import { compressible } from '../../support/compressible.js';

const [LOADER, OUTPUT] = [0x4000, 0x4200];

/** Runs the unpacker as it is assembled into the Spectrum's loader. */
function expectUnpacked(data) {
  const stream = packZx0(data);
  const memory = noise(0x10000);
  memory.set(stream);
  memory.set(loader, LOADER);
  memory.set([0xff, 0xff], OUTPUT - 2);
  const read = (address) => memory[address];
  const cpu = new Z80({ fetch: read, read, write: (address, value) => memory.set([value], address) });
  cpu.setRegisters({ ...cpu.getRegisters(), pc: symbols.zx0_unpack, sp: OUTPUT - 2, hl: 0, de: OUTPUT, iy: 0x1234 });
  while (cpu.pc !== 0xffff && cpu.time < 2e7) cpu.step();
  expect(cpu.getRegisters()).toMatchObject({ pc: 0xffff, hl: stream.length, de: OUTPUT + data.length, iy: 0x1234 });
  expect(firstDifference(memory.subarray(OUTPUT, OUTPUT + data.length), data)).toBe(-1);
}

test('any data comes back through the Z80 unpacker', () => {
  fc.assert(fc.property(compressible(), expectUnpacked), { seed: 1, numRuns: 80 });
});

test('so do a long run and a match from as far back as the format reaches', () => {
  expectUnpacked(concat([noise(300), new Uint8Array(32_640 - 300), noise(300)]));
});
