import { expect, test } from 'vitest';
import { spectrumFont } from '../../../src/firmware/zx/font.js';
import { lineOffset } from '../../../src/machines/zx/screen.js';
import { Spectrum } from '../../../src/machines/zx/spectrum.js';
import { page } from '../../support/zx-tapes.js';

const roms = { basic: new Uint8Array(0x4000).fill(48), editor: new Uint8Array(0x4000).fill(128) };

/** Runs `code`, which lies at $8000, to its end. */
function running(spectrum, code) {
  spectrum.ram.set(code, spectrum.ramIndex(0x8000));
  spectrum.cpu.pc = 0x8000;
  expect(spectrum.run(1, () => spectrum.cpu.pc === 0x8000 + code.length)).toBe(true);
  return spectrum;
}

test('bit 5 of port $7FFD locks the bank and the ROM for good', () => {
  const after = (first) => {
    const spectrum = running(new Spectrum(128, undefined, roms), [...page(first), ...page(0x04)]);
    return [spectrum.ramIndex(0xc000) / 0x4000, spectrum.peek(0)];
  };
  expect(after(0x13)).toEqual([4, 128]);
  expect(after(0x33)).toEqual([3, 48]);
});

test('a 48K machine has no paging', () => {
  expect(running(new Spectrum(48, undefined, roms), page(0x03)).ramIndex(0xc000)).toBe(0);
});

/** How long a read waits whose cycle begins at this T-state. */
function waitAt(time, address, memory = 48, bank = 0) {
  const spectrum = Object.assign(new Spectrum(memory, undefined), { port7ffd: bank });
  spectrum.cpu.time = time;
  spectrum.cpu.read(address);
  return spectrum.cpu.time - time - 3;
}

test.each([
  [48, 14_335, 224],
  [128, 14_361, 228],
])("on a %iK machine the ULA holds up the screen's RAM from T-state %i", (memory, first, line) => {
  const waits = (from) => Array.from({ length: 10 }, (_, at) => waitAt(from - 1 + at, 0x4000, memory));
  expect(waits(first)).toEqual([0, 6, 5, 4, 3, 2, 1, 0, 0, 6]);
  expect(waits(first + 191 * line)).toEqual(waits(first));
  expect([...waits(first + 128), ...waits(first + 192 * line)]).toEqual(Array(20).fill(0));
});

test('only the odd banks are held up', () => {
  expect([0, 0x8000].map((address) => waitAt(14_361, address, 128))).toEqual([0, 0]);
  expect([0, 1, 2, 3, 4, 5, 6, 7].map((bank) => waitAt(14_361, 0xc000, 128, bank))).toEqual([0, 6, 0, 6, 0, 6, 0, 6]);
});

test('a port that nothing answers shows what the ULA is reading', () => {
  const spectrum = new Spectrum(48, undefined);
  for (const [at, address] of [0x4000, 0x5800, 0x4001, 0x5801].entries()) spectrum.poke(address, at + 1);
  const seen = Array.from({ length: 6 }, (_, at) => {
    spectrum.cpu.time = 14_338 + at;
    return spectrum.input(0xff);
  });
  expect(seen).toEqual([255, 1, 2, 3, 4, 255]);
});

test("a cartridge sees writes with their time, and may let the machine's ROM show", () => {
  const writes = [];
  const peek = () => (writes.length < 2 ? 7 : undefined);
  const cartridge = { pagesOnReads: false, peek, read: peek, write: (address, time) => writes.push([address, time]) };
  const spectrum = new Spectrum(48, cartridge, roms);
  expect(spectrum.peek(0)).toBe(7);
  expect(running(spectrum, [0x32, 1, 0, 0x32, 2, 0]).peek(0)).toBe(48);
  expect(writes.flat()).toEqual([1, 13, 2, 26]);
});

test("text is read in our font and in the ROM's, plain or inverse", () => {
  const basic = new Uint8Array(0x4000);
  basic.set([1, 2, 3, 4, 5, 6, 7, 8], 0x3c00 + 8 * 66);
  const spectrum = new Spectrum(48, undefined, { basic });
  const ourA = spectrumFont().subarray(33 * 8, 34 * 8);
  for (let y = 0; y < 8; y++) {
    spectrum.screen().set([ourA[y], ~ourA[y], y + 1, y * 9], lineOffset(8 + y));
  }
  expect(spectrum.screenText().split('\n')[1].trimEnd()).toBe('AAB\ufffd');
});
