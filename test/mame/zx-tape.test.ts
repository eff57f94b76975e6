// Tapes are loaded by a real BASIC, so these tests need OpenSE.
import { expect, test } from 'vitest';
import { ramOffset } from '../../src/formats/zx/snapshot.js';
import { ascii, concat, noise } from '../../src/model/bytes.js';
import { buildCart } from '../support/build.js';
import { fakeBasic, LOOP, tapeBlock, tapeFile, word } from '../support/zx.js';
import { openSe, runSpectrum } from '../support/zx-mame.js';

const [CLEAR, LOAD, CODE, RANDOMIZE, USR, VAL, POKE, PAUSE] = [
  '\xfd',
  '\xef',
  '\xaf',
  '\xf9',
  '\xc0',
  '\xb0',
  '\xf4',
  '\xf2',
];

function program(text, firstLine = 10) {
  const line = ascii(`${text}\r`);
  return tapeFile(0, firstLine, [0, 10, ...word(line.length), ...line]);
}

const LOADER = `${CLEAR}${VAL}"32767":${LOAD}""${CODE}:${RANDOMIZE}${USR}${VAL}"32768"`;
const withCode = (code, ...more) => concat([program(LOADER), tapeFile(3, 0x8000, code), ...more]);
/** Writes 42 to $9000, and loops. */
const ARRIVE = [0x3e, 42, 0x32, 0x00, 0x90, ...LOOP];
const loadBlock = (address, length) => [
  0xdd,
  0x21,
  ...word(address),
  0x11,
  ...word(length),
  0x3e,
  0xff,
  0x37,
  0xcd,
  0x56,
  0x05,
];

const build = (tape, basic = openSe()) =>
  buildCart({ target: 'kartusho', roms: { basic: 'b.rom' }, entries: ['a.tap'] }, { 'a.tap': tape, 'b.rom': basic });

async function ramInMame(tape, memory = 48) {
  const { cart, codes, read } = await build(tape);
  expect(cart?.entries ?? codes).toMatchObject([{ verdict: 'ok', size: memory * 1024 }]);
  const { ram } = runSpectrum(read('cart.rom'), ['wait 250', 'dump end'], { memory }).snapshot('end');
  return (address, length = 1, bank = 0) => [...ram.subarray(ramOffset(address, bank)).subarray(0, length)];
}

test('a loader and its code', async () => {
  expect((await ramInMame(withCode(ARRIVE)))(0x9000)).toEqual([42]);
});

test('a program that does not start itself is run', async () => {
  expect((await ramInMame(program(`${POKE}${VAL}"36864",${VAL}"42":${PAUSE}${VAL}"0"`, 0x8000)))(0x9000)).toEqual([42]);
});

test('a block without a header, loaded into another bank, makes a 128K snapshot', async () => {
  const pageIn = [0x01, 0xfd, 0x7f, 0x3e, 0x13, 0xed, 0x79];
  const at = await ramInMame(
    withCode([...pageIn, ...loadBlock(0xc000, 100), ...ARRIVE], tapeBlock(0xff, noise(100))),
    128,
  );
  expect([at(0x9000), at(0xc000, 3, 3)]).toEqual([[42], [...noise(3)]]);
});

test('a loader of its own gets pulses', async () => {
  const data = noise(40);
  // As many games do, it runs a copy of the ROM's loader, here moved from $05xx to $85xx.
  const code = [...loadBlock(0xa000, data.length).with(-1, 0x85), ...ARRIVE];
  const copy = openSe().slice(0x0500, 0x0700);
  for (let at = 0x56; at < 0x105; at++) {
    if ([0xcd, 0xd2, 0xc3].includes(copy[at]) && copy[at + 2] === 0x05) copy[at + 2] = 0x85;
  }
  const tape = withCode([...code, ...new Uint8Array(0x500 - code.length), ...copy], tapeBlock(0xff, data));
  const at = await ramInMame(tape);
  expect([at(0x9000), at(0xa000, data.length)]).toEqual([[42], [...data]]);
});

test('a ROM that is no BASIC is named', async () => {
  expect((await build(withCode(ARRIVE), fakeBasic().fill(0x76, 0, 1))).codes).toEqual(['bad-basic']);
});
