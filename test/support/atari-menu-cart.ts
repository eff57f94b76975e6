// A cart that uses all that the Atari menu can show.
import { writePng } from '../../src/formats/png.js';
import { buildCart } from './build.js';
import { copy, FOREVER, load, run, segment, store, xex } from './xex.js';

const PORTB = 0xd301;
/** Each entry leaves its number here, counted from 1. */
export const STARTED = 0x6ff;

/** Stays where it is unless the two values of PORTB give different banks. */
const needsBanks = (a: number, b: number) => [
  [store(PORTB, a), store(0x4000, 1), store(PORTB, b), store(0x4000, 2), store(PORTB, a)],
  [copy(0x4000, 0x80), store(PORTB, 0xff), load(0x80), 0xc9, 1, 0xd0, -2],
];

const ENTRIES = [
  ['Zażółć gęślą', []],
  ['Große Bären', needsBanks(0xff, 0xe3)],
  ['Château', needsBanks(0xe3, 0xa3)],
  ['Five', needsBanks(0xe3, 0xe1)],
  ['A title that leaves no room for its needs', needsBanks(0xe3, 0x63)],
] as const;

/** Red, green and white side by side above yellow, on black: more colours than one line can have. */
export function flag() {
  const inkAt = (x, y) => (x < 10 || x >= 130 || y < 5 || y >= 35 ? 0 : y < 20 ? 1 + Math.floor((x - 10) / 40) : 4);
  const pixels = Uint8Array.from({ length: 140 * 40 }, (_, at) => inkAt(at % 140, Math.floor(at / 140)));
  return writePng({ width: 140, height: 40, palette: [0, 0xc03030, 0x30a030, 0xffffff, 0xe0d040], pixels });
}

export function buildMenuCart(target: string, picture?: Uint8Array, options = {}) {
  const files = Object.fromEntries(
    ENTRIES.map(([, check], index) => [
      `${index}.xex`,
      xex(segment(0x3000, store(STARTED, index + 1), check, FOREVER), run(0x3000)),
    ]),
  );
  const named = ENTRIES.map(([title], index) => ({ file: `${index}.xex`, title, genre: 'Rätsel' }));
  const more = Array.from({ length: 8 }, (_, index) => ({ file: '0.xex', title: `More ${index}` }));
  const manifest = {
    target,
    size: target === 'thecart' ? '32M' : '128K',
    title: 'Łódź',
    menu: picture && { picture: 'head.png' },
    entries: [...named, ...more],
    outputs: ['out.car'],
  };
  return buildCart(manifest, { ...files, ...(picture && { 'head.png': picture }) }, options);
}
