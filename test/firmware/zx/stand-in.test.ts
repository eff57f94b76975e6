import { expect, test } from 'vitest';
import { standInRom } from '../../../src/firmware/zx/stand-in.js';
import { Controls } from '../../../src/machines/zx/keyboard.js';
import { lineOffset } from '../../../src/machines/zx/screen.js';
import { Spectrum } from '../../../src/machines/zx/spectrum.js';
import { ZxProbe } from '../../../src/trials/zx/probe.js';
import { RomWatch } from '../../../src/trials/zx/rom-use.js';
import { LOOP, randomSnapshot, word } from '../../support/zx.js';

const [LAST_K, REPDEL, REPPER, FLAGS, FLAGS2, FRAMES] = [0x5c08, 0x5c09, 0x5c0a, 0x5c3b, 0x5c6a, 0x5c78];

function machine(code, registers = {}, pokes = {}) {
  const state = { pc: 0x8000, sp: 0xf000, im: 1, iff1: true, iff2: true, ...registers };
  const spectrum = Spectrum.resumed(randomSnapshot(1, { code, registers: state }), { basic: standInRom() });
  const bytes = { [REPDEL]: [35], [REPPER]: [5], [FLAGS]: [0], [FLAGS2]: [0], ...pokes };
  for (const [start, values] of Object.entries(bytes)) {
    for (const [at, value] of values.entries()) spectrum.poke(Number(start) + at, value);
  }
  return spectrum;
}

function call(address, registers, keys = []) {
  const spectrum = machine([0xcd, ...word(address)], { iff1: false, ...registers });
  spectrum.controls = new Controls(keys);
  expect(spectrum.run(100, () => spectrum.cpu.pc === 0x8003)).toBe(true);
  return { ...spectrum.cpu.getRegisters(), seconds: spectrum.seconds };
}

test('the interrupt handler counts frames in three bytes, and keeps every register', () => {
  const spectrum = machine(LOOP, {}, { [FRAMES]: [0xfe, 0xff, 1] });
  const { r, ...before } = spectrum.cpu.getRegisters();
  spectrum.run(5.5);
  expect([0, 1, 2].map((at) => spectrum.peek(FRAMES + at))).toEqual([3, 0, 2]);
  expect(spectrum.cpu.getRegisters()).toMatchObject(before);
});

test.each([
  [['Q'], 'q'],
  [['CAPS', 'Z'], 'Z'],
  [['7'], '7'],
  [['SYM', 'P'], '"'],
  [['SYM', 'M'], '.'],
  [['SYM', '2'], '@'],
  [['CAPS', '0'], '\x0c'],
  [['ENTER'], '\r'],
  [['SPACE'], ' '],
])('%j reaches LAST_K', (keys, character) => {
  const spectrum = machine(LOOP);
  spectrum.tap(keys, 2);
  expect([String.fromCharCode(spectrum.peek(LAST_K)), spectrum.peek(FLAGS)]).toEqual([character, 0x20]);
});

test('a held key repeats only after REPDEL frames', () => {
  const spectrum = machine(LOOP);
  spectrum.controls = new Controls(['A']);
  const reported = [2, 30, 10].map((frames) => {
    spectrum.poke(FLAGS, 0);
    spectrum.run(frames);
    return spectrum.peek(FLAGS) !== 0;
  });
  expect(reported).toEqual([true, false, true]);
});

test.each([
  [[], 0xffff],
  [['B'], 0xff00],
  [['CAPS', 'A'], 0x2726],
  [['SYM', 'B'], 0x1800],
  [['SYM', 'A'], 0x1826],
  [['CAPS', 'SYM'], 0x2718],
  [['A', 'B'], undefined],
  [['CAPS', 'A', 'B'], undefined],
])('KEY-SCAN with %j', (keys, expected) => {
  const { af, de } = call(0x028e, {}, keys);
  expect(af & 0x40 ? de : undefined).toBe(expected);
});

test('BEEPER plays a second of middle C in about a second', () => {
  expect(call(0x03b5, { de: 261, hl: 1642 }).seconds).toBeCloseTo(1, 1);
});

test('PIXEL-ADD finds a pixel', () => {
  const { hl, af } = call(0x22aa, { bc: ((175 - 109) << 8) | 203 });
  expect([hl, af >> 8]).toEqual([0x4000 + lineOffset(109) + 25, 3]);
});

function complaintIn(spectrum, frames) {
  const probe = new ZxProbe(spectrum, new RomWatch(spectrum, { standIn: true }));
  probe.run(frames);
  return probe.stop ?? probe.watch.warning;
}

test('an IM 2 interrupt goes through the $FF table and a JR at $FFFF to $FFF4', () => {
  const spectrum = machine(LOOP, { im: 2, i: 0x39 }, { 65535: [0x18], 65524: LOOP });
  expect(complaintIn(spectrum, 2)).toBeUndefined();
  expect(spectrum.cpu.pc).toBe(0xfff4);
});

test('a snapshot saved inside the keyboard scan goes on', () => {
  const stack = [0x02c2, 0x004d, 1, 2, 3, 4, 0x9000].flatMap(word);
  const spectrum = machine([], { pc: 0x02ae, iff1: false }, { 61440: stack, 36864: LOOP });
  expect(complaintIn(spectrum, 0.5)).toBeUndefined();
  expect(spectrum.cpu.getRegisters()).toMatchObject({ pc: 0x9000, de: 1, bc: 2, hl: 3, af: 4, iff1: true });
});
