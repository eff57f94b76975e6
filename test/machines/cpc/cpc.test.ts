import { expect, test } from 'vitest';
import { Cpc } from '../../../src/machines/cpc/cpc.js';
import { STANDARD_CRTC } from '../../../src/machines/cpc/crtc.js';
import { takePicture } from '../../../src/machines/cpc/picture.js';
import { bytesOf, randomSnapshot, type SnapshotOptions, waitingFor } from '../../support/cpc.js';

function running(options: SnapshotOptions = {}, kilobytes = 128) {
  const snapshot = randomSnapshot(1, { ram: new Uint8Array(0x10000), ...options });
  snapshot.chips.crtc.set(STANDARD_CRTC);
  return Cpc.from(snapshot, { plus: false, ramSize: kilobytes * 1024 });
}

test.each([
  [128, '0123 0127 4567 0327 0423 0523 0623 0723'],
  [64, '0123 0123 0123 0123 0123 0123 0123 0123'],
])('RAM configurations with %iK', (kilobytes, expected) => {
  const cpc = running({}, kilobytes);
  for (let block = 0; block < kilobytes / 16; block++) cpc.ram[block * 0x4000] = block;
  const seen = [0, 1, 2, 3, 4, 5, 6, 7].map((config) => {
    cpc.output(0x7f00, 0xc0 + config);
    return [0, 0x4000, 0x8000, 0xc000].map((address) => cpc.read(address)).join('');
  });
  expect(seen.join(' ')).toBe(expected);
});

test('six interrupts come in each frame, one of them during the frame sync', () => {
  const cpc = running({ code: bytesOf('76 18fd'), iff1: true, im: 1 });
  cpc.ram.set(bytesOf('fb c9'), 0x38);
  cpc.run(2);
  const duringSync: number[] = [];
  cpc.run(10, () => {
    if (cpc.at === 0x38) duringSync.push(cpc.input(0xf500) & 1);
    return false;
  });
  expect([duringSync.length, duringSync.filter(Boolean).length]).toEqual([60, 10]);
});

test('keys and joystick are read through the PPI and the PSG', () => {
  const cpc = running();
  cpc.hold('Fire1', 'JoyDown', 'Return');
  for (const word of [0xf40e, 0xf6c0, 0xf600, 0xf792]) cpc.output(word, word & 0xff);
  const rows = [2, 9, 5].map((row) => {
    cpc.output(0xf600, 0x40 + row);
    return cpc.input(0xf400);
  });
  expect(rows).toEqual([0xfb, 0xed, 0xff]);
});

test.each([
  [0, 0b1000_0001, 384, [1, 1, 8, 8]],
  [1, 0b1001_0101, 384, [1, 2, 0, 3]],
  [2, 0b1011_0000, 768, [1, 0, 1, 1]],
])('mode %i draws a byte as its pens', (mode, byte, width, pens) => {
  const colors = { 0: [20, 0x000000], 1: [12, 0xff0000], 2: [18, 0x00ff00], 3: [21, 0x0000ff], 8: [11, 0xffffff] };
  const cpc = running({ rmr: 0x0c | mode });
  for (const [pen, [color]] of Object.entries(colors)) cpc.chips.palette[Number(pen)] = color;
  cpc.ram[0xc000] = byte;
  const picture = takePicture(cpc);
  const corner = (36 * width + 32) * (width / 384);
  expect(picture.width).toBe(width);
  expect(Array.from(picture.pixels.subarray(corner, corner + 4), (index) => picture.palette[index])).toEqual(
    pens.map((pen) => colors[pen as keyof typeof colors][1]),
  );
});

test.each([
  ['waits for the frame sync, and counts', '06f5 ed78 1f 30fb 23 ed78 1f 38fb 18f3'],
  ['waits in a subroutine for its interrupt handler to count', 'cd0581 18fb 3a0050 e603 c0 13 c9'],
  ['scans the keys', `${waitingFor('Space')} 76`],
  ['counts down in delay loops', '0600 10fe 3e90 3d 20fd 23 18f4'],
  ['waits for a value of R', 'ed5f fe05 3e00 20f8 23 18f5'],
])('passing over idle rounds changes nothing for a program that %s', (_, code) => {
  const [quick, stepped] = [0, 1].map(() => running({ code: bytesOf(code), iff1: true, im: 1 }));
  // A machine that draws runs every round.
  stepped.onLine = () => {};
  const steps = [quick, stepped].map((cpc) => {
    let count = 0;
    cpc.ram.set(bytesOf('f5 3a0050 3c 320050 f1 fb c9'), 0x38);
    cpc.run(7.3, () => ++count < 0);
    return count;
  });
  expect([quick.cycles, quick.cpu.getRegisters(), quick.ram[0x5000]]).toEqual([
    stepped.cycles,
    stepped.cpu.getRegisters(),
    stepped.ram[0x5000],
  ]);
  expect(steps[0] < 0.8 * steps[1]).toBe(!code.startsWith('ed5f'));
});

test('an instruction that ends early in its last microsecond misses an interrupt that another of that length gets', () => {
  const interruptedAt = (opcode: number, nops: number) => {
    const cpc = running({ code: [0x76, ...Array(nops).fill(0), ...Array(2000).fill(opcode)], iff1: true, im: 1 });
    cpc.ram.set(bytesOf('fb c9'), 0x38);
    for (const _ of [0, 1]) cpc.run(1, () => cpc.cpu.pc === 0x39);
    return cpc.peek(cpc.cpu.sp) | (cpc.peek(cpc.cpu.sp + 1) << 8);
  };
  const [INC_HL, LOAD_A_FROM_HL] = [0x23, 0x7e];
  const later = [0, 1].map((nops) => interruptedAt(INC_HL, nops) - interruptedAt(LOAD_A_FROM_HL, nops));
  expect(later.sort()).toEqual([0, 1]);
});

test('a clone runs as the original does, and apart from it', () => {
  const cpc = running({ code: bytesOf('34 18fd'), hl: 0x5000 });
  const clone = cpc.clone();
  cpc.run(1);
  expect(clone.ram[0x5000]).toBe(0);
  clone.run(1);
  expect([clone.cpu.getRegisters(), clone.ram[0x5000]]).toEqual([cpc.cpu.getRegisters(), cpc.ram[0x5000]]);
});
