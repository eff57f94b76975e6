// A Spectrum cart whose menu has everything: a picture, accented letters, needs and trainers.
import { writePng } from '../../src/formats/png.js';
import { writeSzx } from '../../src/formats/zx/szx.js';
import { palette } from '../../src/machines/zx/screen.js';
import { ascii } from '../../src/model/bytes.js';
import { buildCart } from './build.js';
import { numberedRom, randomSnapshot } from './zx.js';

export const ZX_TARGETS = ['kartusho', 'zx-dandanator'];

/** Every cell is a pattern of black and one other colour, so the Spectrum can show it exactly. */
export const chequers = {
  width: 256,
  height: 64,
  palette,
  pixels: new Uint8Array(256 * 64).map((_, at) => ((at + (at >> 8)) % 3 ? 0 : 9 + (((at & 255) >> 3) % 7))),
};

const registers = { pc: 0x6000, sp: 0x7000, im: 1 };
export const small = randomSnapshot(1, { registers });
export const large = randomSnapshot(2, { memory: 128, port7ffd: 0x11, registers });

/** Of `small`. The first changes the bytes that are restored last, and there are more than a page holds. */
export const trainers = [
  { name: 'Życie bez końca', pokes: ['16384,1', '16500,2', '65535,3'] },
  ...Array.from({ length: 11 }, (_, at) => ({ name: `Level ${at + 2}`, pokes: [`${40_000 + at},${at + 10}`] })),
];

export async function buildFullMenu(target: string, verify: boolean) {
  const files = {
    'logo.png': writePng(chequers),
    'small.szx': writeSzx(small),
    'large.szx': writeSzx(large),
    'large.pok': ascii('NBanks\nM 3 49152 33 0\nZ 8 49153 44 0\nY\n'),
    'plain.rom': numberedRom(7),
  };
  const entries = [
    { file: 'small.szx', title: 'Żółty robot', trainers },
    { file: 'large.szx', title: 'Großer Preis', trainers: ['large.pok'] },
    { file: 'plain.rom', title: 'Año' },
  ];
  const manifest = { target, title: 'Café', menu: { picture: 'logo.png' }, entries };
  const built = await buildCart(manifest, files, { verify, frames: 3 });
  return { ...built, image: built.ok ? built.read('cart.rom') : new Uint8Array() };
}
