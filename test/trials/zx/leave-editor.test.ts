import { expect, test } from 'vitest';
import { Spectrum } from '../../../src/machines/zx/spectrum.js';
import { leaveEditor } from '../../../src/trials/zx/leave-editor.js';
import { fakeBasic, LOOP, randomSnapshot, word } from '../../support/zx.js';
import { page } from '../../support/zx-tapes.js';

const roms = { basic: fakeBasic(), editor: new Uint8Array(0x4000).fill(0xc9) };
const CALL_EDITOR = [...page(0x00), 0xcd, ...word(0x200), ...page(0x10)];

function left(code) {
  const registers = { pc: 0x8000, iff1: true, iff2: true, im: 2, i: 0x98 };
  return leaveEditor(Spectrum.resumed(randomSnapshot(1, { memory: 128, port7ffd: 0x10, code, registers }), roms));
}

test('the cut comes after the last call of the editor ROM', () => {
  expect(left([...CALL_EDITOR, 0x76, ...CALL_EDITOR, ...LOOP]).cpu.pc).toBe(0x8000 + CALL_EDITOR.length + 1 + 10);
});

test('there is none for a program that keeps calling it', () => {
  expect(left([...CALL_EDITOR, 0x18, 0x100 - CALL_EDITOR.length - 2])).toBeUndefined();
});
