import { expect, test } from 'vitest';
import { ramOffset } from '../../src/formats/zx/snapshot.js';
import { readWord, writeWord } from '../../src/model/bytes.js';
import { buildCart } from '../support/build.js';
import { zxSna } from '../support/samples.js';
import { runSpectrum } from '../support/zx-mame.js';

const [KSTATE, LAST_K, REPDEL, ERR_NR, FLAGS, FRAMES] = [0x5c00, 0x5c08, 0x5c09, 0x5c3a, 0x5c3b, 0x5c78];

/** A program that idles with BASIC's interrupts on, and the keyboard's variables as BASIC leaves them. */
function idlingSna() {
  const file = zxSna();
  const poke = (address, ...bytes) => file.set(bytes, 27 + address - 0x4000);
  writeWord(file, 15, ERR_NR); // IY
  file[19] = 4; // interrupts on
  file[25] = 1; // IM 1
  poke(KSTATE, 0xff, 0, 0, 0, 0xff);
  poke(REPDEL, 35, 5);
  poke(FLAGS, 0x08); // letters, not keywords
  return file;
}

test("the stand-in's interrupt handler counts frames and reads the keyboard", async () => {
  const { read } = await buildCart({ target: 'kartusho', entries: ['a.sna'] }, { 'a.sna': idlingSna() });

  const run = runSpectrum(read('cart.rom'), ['wait 150', 'dump before', 'key G 5', 'dump after']);

  const [before, after] = ['before', 'after'].map((name) => run.snapshot(name).ram);
  const frames = (ram) => readWord(ram, ramOffset(FRAMES, 0));
  expect(frames(after) - frames(before)).toBe(10);
  expect([before, after].map((ram) => ram[ramOffset(LAST_K, 0)])).toEqual([0, 'g'.charCodeAt(0)]);
});
