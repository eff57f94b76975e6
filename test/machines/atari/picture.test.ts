import { expect, test } from 'vitest';
import { begin, started, store, word } from './workbench.js';

const [HANDLER, LIST, SCREEN, FONT] = [0x600, 0x4000, 0x5000, 0x6000];
const [VDSLST, SDMCTL, GPRIOR, HPOSP0, GRACTL] = [0x200, 0x22f, 0x26f, 0xd000, 0xd01d];
const [HSCROL, VSCROL, PMBASE, NMIEN] = [0xd404, 0xd405, 0xd407, 0xd40e];
const [PF0, PF1, PF2, PF3, BACK, PLAYER] = [0x14, 0x28, 0x36, 0x4a, 0x50, 0x6c];
/** Where the first mode line of a normal playfield starts. */
const [LEFT, TOP] = [8, 8];

/** Shows one blank instruction and then `lines`, of which the first loads SCREEN. Glyph 1 starts with $1B, $FF. */
function showing([first, ...rest]: number[], bytes: number[], pokes: Record<number, number | number[]> = {}) {
  const atari = started();
  atari.poke(LIST, [0x70, first | 0x40, ...word(SCREEN), ...rest, 0x41, ...word(LIST)]);
  atari.poke(SCREEN, bytes);
  atari.poke(FONT + 8, [0x1b, 0xff]);
  atari.poke(0x230, word(LIST));
  atari.poke(0x2f4, FONT >> 8);
  atari.poke(0x2c0, [PLAYER, 0, 0, 0, PF0, PF1, PF2, PF3, BACK]);
  for (const [address, value] of Object.entries(pokes)) atari.poke(Number(address), value);
  atari.run(2);
  return atari;
}

function samples(atari, step: number, count: number, y = TOP) {
  const { pixels, width } = atari.picture();
  return Array.from({ length: count }, (_, at) => pixels[y * width + LEFT + at * step]);
}

const LIT = 0x38;
const FOUR_COLOURS = [BACK, PF0, PF1, PF2];
const pattern = (off: number, on: number) => [off, off, off, on, on, off, on, on];

test.each([
  [0x2, 0x01, 1, pattern(PF2, LIT)],
  [0x2, 0x81, 1, pattern(LIT, PF2)],
  [0x3, 0x01, 1, pattern(PF2, LIT)],
  [0x4, 0x01, 2, FOUR_COLOURS],
  [0x5, 0x81, 2, [BACK, PF0, PF1, PF3]],
  [0x6, 0x41, 2, pattern(BACK, PF1)],
  [0x7, 0xc1, 2, pattern(BACK, PF3)],
  [0x8, 0x1b, 8, FOUR_COLOURS],
  [0x9, 0x1b, 4, pattern(BACK, PF0)],
  [0xa, 0x1b, 4, FOUR_COLOURS],
  [0xb, 0x1b, 2, pattern(BACK, PF0)],
  [0xc, 0x1b, 2, pattern(BACK, PF0)],
  [0xd, 0x1b, 2, FOUR_COLOURS],
  [0xe, 0x1b, 2, FOUR_COLOURS],
  [0xf, 0x1b, 1, pattern(PF2, LIT)],
])('ANTIC mode %i draws byte %i', (mode, byte, pixelWidth, colours) => {
  expect(samples(showing([mode], [byte]), pixelWidth, colours.length)).toEqual(colours);
});

test.each([
  [0x40, [0x50, 0x55, 0x58]],
  [0x80, [PLAYER, PF1, BACK]],
  [0xc0, [0x50, 0x50, 0xd0]],
])('PRIOR %i gives a GTIA mode', (prior, colours) => {
  const shifted = samples(showing([0xf], [0x05, 0x80], { [GPRIOR]: prior }), 1, 12);
  expect([shifted[3], shifted[7], shifted[11]]).toEqual(colours);
});

test('a DLI changes the colour from the next line on', () => {
  const handler = [0x48, 0xa9, 0x0e, 0x8d, 0x0a, 0xd4, 0x8d, 0x18, 0xd0, 0x68, 0x40];
  const atari = showing([0x82, 0x02], [], { [HANDLER]: handler, [VDSLST]: word(HANDLER), [NMIEN]: 0xc0 });
  expect(samples(atari, 319, 2, TOP + 7)).toEqual([PF2, PF2]);
  expect(samples(atari, 319, 2, TOP + 8)).toEqual([0x0e, 0x0e]);
});

test('lines scroll sideways and up', () => {
  expect(samples(showing([0x1e], [0, 0, 0, 0, 0x1b], { [HSCROL]: 1 }), 2, 5)).toEqual([BACK, ...FOUR_COLOURS]);
  expect(samples(showing([0x24, 0x04], [1], { [VSCROL]: 1 }), 2, 2)).toEqual([PF2, PF2]);
});

test.each([
  [0x01, [PLAYER, PLAYER, PLAYER, PF2]],
  [0x04, [PLAYER, PF0, PF1, PF2]],
])('with PRIOR %i a player is fetched and layered', (prior, colours) => {
  const player = { [SDMCTL]: 0x3e, [PMBASE]: 0x70, [GRACTL]: 3, [HPOSP0]: 48, [0x7400 + TOP + 8]: 0xe0 };
  expect(samples(showing([0xe], [0x1b], { ...player, [GPRIOR]: prior }), 2, 4)).toEqual(colours);
});

test('a jammed machine still has a picture, and drawing takes none of its time', () => {
  const atari = showing([0xe], [0x1b]);
  begin(atari, [...store(0xd016, 0x0e), 0x02]);
  atari.run(1);
  const { cycles } = atari;
  expect(samples(atari, 2, 2)).toEqual([BACK, 0x0e]);
  expect(atari.cycles).toBe(cycles);
});

test('the screen text has the text lines only, wherever the beam is', () => {
  const atari = showing([0x6, 0xd, 0x2], [0x28, 0xe9, ...Array(58).fill(0), 0x28, 0xe9, 0x40]);
  for (let quarter = 0; quarter < 4; quarter++) {
    atari.run(0.25);
    expect(atari.screenText()).toBe(`${'HI'.padEnd(20)}\n${'Hi.'.padEnd(40)}`);
  }
});
