// Builds every manifest in the docs, with a small program of ours under each name. The tape among them needs OpenSE.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ascii } from '../../src/model/bytes.js';
import { writeAmsdos } from '../support/amsdos.js';
import { buildCart, root } from '../support/build.js';
import { part, code as tapeCode, tapeRoms } from '../support/cdt.js';
import { discRoms, dskWith } from '../support/cpc-disc.js';
import { examples } from '../support/docs.js';
import { tinyXex } from '../support/programs.js';
import { cpcSna, zxRom, zxSna } from '../support/samples.js';
import { fakeExpertMenu, gameCar, gameRom } from '../support/thecart.js';
import { tzx } from '../support/tzx.js';
import { LOOP, tapeFile } from '../support/zx.js';
import { mldFile } from '../support/zx-dandanator.js';
import { openSe } from '../support/zx-mame.js';
import { ZX_TARGETS } from '../support/zx-menu.js';

const demo = (path) => readFileSync(join(root, 'fixtures', 'demo', path));
const REM = 0xea;
const picture = [/\.png$/, () => demo('zx/logo.png')];

/** For each family: a pattern of names, and what such a file holds. The first that fits is taken. */
const standIns = {
  atari: [
    [/a800\.xml$/, () => ascii('<datafile><game name="One"><rom name="one" crc="12345678"/></game></datafile>')],
    picture,
    [/cartmenu/, () => fakeExpertMenu().bytes],
    [/\.bin$/, (name) => demo(`atari-cart/${name}`)],
    [/\.rom$/, (_, type) => gameRom(type === 'xegs-128' ? 0x20000 : 0x2000, 1)],
    [/\.car$/, (name) => gameCar(1, name.length)],
    [/\.atr$/, () => demo('disks/slides.atr')],
    [/\.bas$/, () => demo('disks/string-art.lst')],
    [/./, () => tinyXex()],
  ],
  zx: [
    picture,
    [/48\.rom$/, openSe],
    [/\.mld$/, () => mldFile()],
    [/\.rom$/, zxRom],
    [/main\.bin$/, () => zxRom().subarray(0, 3)],
    [/\.bin$/, () => Uint8Array.of(1, 2, 3)],
    [/demo\.tap$/, () => tapeFile(3, 0x8000, LOOP)],
    [/\.t(ap|zx)$/, () => tapeFile(0, 10, [0, 10, 2, 0, REM, 13])],
    [/\.pok$/, () => ascii('NNumber of lives\nZ 8 35000 256 0\nY\n')],
    [/\.z80$/, () => demo('zx/stars.z80')],
    [/./, () => zxSna()],
  ],
  cpc: [
    [/os6128/, () => discRoms.os],
    [/basic11/, () => discRoms.basic],
    [/amsdos/, () => discRoms.amsdos],
    [/\.dsk$/, () => dskWith('')],
    [/\.png$/, () => demo('cpc/banner.png')],
    [/os464/, () => tapeRoms().files['os.rom']],
    [/basic10/, () => tapeRoms().files['basic.rom']],
    [/\.cdt$/, () => tzx(part(tapeCode.idle))],
    [/-(plus|dandanator)\.bin$/, (name) => demo(`cpc/slides${name.slice(name.indexOf('-'))}`)],
    [
      /\.BIN$/,
      () => writeAmsdos({ name: 'GAME.BIN', type: 'binary', load: 0x4000, run: 0x4000, data: Uint8Array.from(LOOP) }),
    ],
    [/demo\.bin$/, () => Uint8Array.from(LOOP)],
    // The demo's boot code shows banks 1 to 3.
    [/levels\.bin$/, () => Buffer.concat(Array(3).fill(Buffer.concat([demo('cpc/rings-bank.bin')], 0x4000)))],
    [/\.bin$/, () => demo('cpc/rings-bank.bin')],
    [/./, () => cpcSna()],
  ],
};

function filesOf({ target, entries = [], banks = [], roms = {}, expertMenu = [], database = [], menu = {} }) {
  const family = ZX_TARGETS.includes(target) ? 'zx' : target.startsWith('cpc') ? 'cpc' : 'atari';
  const items = [...entries, ...banks, ...Object.values(roms), expertMenu, database, menu.picture ?? []].flat();
  return items.flatMap((item) => {
    const { file, right, disks, tapes, pokes, trainers, type } = typeof item === 'string' ? { file: item } : item;
    const pokeFiles = JSON.stringify([pokes, trainers]).match(/[^"]+\.pok/g);
    return [file, right, disks, tapes, pokeFiles]
      .flatMap((names) => names ?? [])
      .map((named) => {
        const name = named.includes('.') ? named.replace('*', 'one') : `${named}/one`;
        return [name, standIns[family].find(([pattern]) => pattern.test(name))[1](name, type)];
      });
  });
}

test.each(examples('yaml'))('a manifest in $page builds and verifies', async ({ code }) => {
  const manifest = parse(code);
  const files = Object.fromEntries((manifest.carts ?? [manifest]).flatMap(filesOf));
  const { ok, diagnostics } = await buildCart(code, files, { dryRun: true });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(ok).toBe(true);
});
