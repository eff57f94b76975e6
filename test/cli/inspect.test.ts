import { zipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { writeCpr } from '../../src/formats/cpc/cpr.js';
import { ascii, concat } from '../../src/model/bytes.js';
import { inspect } from '../../src/tasks/inspect.js';
import { writeAmsdos } from '../support/amsdos.js';
import { dosDisk } from '../support/atari-disks/disks.js';
import { writeAtr } from '../support/atr.js';
import { cpcTapeFile } from '../support/cdt.js';
import { tinyXex } from '../support/programs.js';
import { cpcBanks, cpcSna, workshop, zxRom, zxSna } from '../support/samples.js';
import { selfCheckingRom } from '../support/self-check/cartridges.js';
import { workbook } from '../support/studio.js';
import { gameCar } from '../support/thecart.js';
import { blocks, tzx } from '../support/tzx.js';

const shop = workshop({
  'cart.yaml':
    'target: thecart\nentries: [{ file: a.xex, title: "Esc\\e[2J" }, a.car]\noutputs: [p.atr, l.txt, l.json, l.html]',
  'a.xex': tinyXex(),
  'a.car': gameCar(12, 1),
  'sum.car': gameCar(1, 1).with(8, 9),
  'raw.car': selfCheckingRom(13),
  'a.atr': writeAtr(dosDisk({ 'GAME.XEX': tinyXex() })),
  'a.lst': ascii('10 END\x9b'),
  'zx.sna': zxSna(),
  'zx.rom': zxRom(),
  'cpc.sna': cpcSna(),
  'a.tap': Uint8Array.of(3, 0, 0xff, 1, 0),
  'zx.cdt': tzx(
    blocks.archive([0, 'Maze']),
    blocks.standard([0, 3, ...ascii('maze      '), 1, 0, 0, 0, 0, 0, 9]),
    blocks.tone(500, 2),
  ),
  'cpc.tzx': tzx(cpcTapeFile('GAME', 0x4000, [1])),
  'csw.tzx': tzx([0x18, 0, 0, 0, 0]),
  'a.pok': 'NLives\x1b[2J\nZ 8 35136 256 0\nY\n',
  'a.bin': writeAmsdos({ name: 'GAME.BIN', type: 'binary', load: 0x4000, run: 0x4001, data: Uint8Array.of(1, 2) }),
  'a.cpr': concat([writeCpr(cpcBanks(2)), ascii('tag')]),
  'a.zip': zipSync({ 'a.xex': tinyXex(), 'b.sna': zxSna() }),
  'a.tcw': workbook([{ title: 'Bee', fileName: 'b.rom', contentType: 'CARTRIDGE_ATMAX_1024' }]),
  'menu.txt': 'Bee|b.xex\n',
  'a.dat': 'game ( name Bee rom ( crc 1234abcd ) )',
  'new.lock': 'cartbuild-lock 99\n',
});

beforeAll(() => shop.succeed('build'));

test.each([
  ['a.xex', { kind: 'xex', run: 0x3000, segments: [{ start: 0x3000, end: 0x3007 }, { run: 0x3000 }] }],
  ['a.car', { kind: 'car', type: 'xegs-32', checksumOk: true, banks: 4, regions: [{ offset: 0, length: 0x8000 }] }],
  ['sum.car', { ok: false, checksumOk: false, diagnostics: [{ code: 'bad-checksum' }] }],
  ['raw.car', { kind: 'rom', carType: 13 }],
  ['a.atr', { kind: 'atr', sectors: 720, files: [{ name: 'GAME.XEX' }] }],
  ['a.lst', { kind: 'atari-basic', form: 'listed', lines: 1 }],
  ['zx.sna', { kind: 'zx-sna', memory: '48K', registers: { pc: 0x9000 } }],
  ['zx.rom', { kind: 'rom', description: expect.stringContaining('Spectrum') }],
  ['cpc.sna', { kind: 'cpc-sna', memory: '64K', registers: { pc: 0x4000 } }],
  ['a.tap', { kind: 'tap', diagnostics: [{ code: 'bad-checksum' }] }],
  [
    'zx.cdt',
    {
      kind: 'tzx',
      machine: 'ZX Spectrum',
      archive: [{ field: 'title', text: 'Maze' }],
      blocks: [
        { type: 'archive' },
        { type: 'code header', name: 'maze', size: 19, pause: 1000 },
        { detail: '2 pulses of 500' },
      ],
    },
  ],
  ['cpc.tzx', { machine: 'Amstrad CPC', blocks: [{ type: 'binary header', name: 'GAME' }, { type: 'turbo data' }] }],
  ['csw.tzx', { ok: false, diagnostics: [{ code: 'unsupported-tape' }] }],
  ['a.pok', { kind: 'pok', trainers: [{ pokes: 1, asksForValue: true }] }],
  ['a.bin', { kind: 'amsdos', name: 'GAME.BIN', load: 0x4000, run: 0x4001 }],
  ['a.cpr', { kind: 'cpr', banks: 2, diagnostics: [{ code: 'cpr-trailing-bytes' }] }],
  ['a.zip', { kind: 'zip', files: [{ kind: 'xex' }, { kind: 'zx-sna' }] }],
  ['a.zip/b.sna', { kind: 'zx-sna' }],
  ['a.tcw', { kind: 'workbook', entries: [{ type: 'atarimax-1m-old' }] }],
  ['menu.txt', { kind: 'menu4car-list', entries: [{ file: 'b.xex' }] }],
  ['a.dat', { kind: 'database', roms: 1 }],
  ['cart.yaml', { kind: 'manifest', carts: [{ target: 'thecart', entries: 2 }] }],
  ['cart.lock', { kind: 'lock', places: [{ file: 'a.car', bank: 32 }, { file: 'a.xex' }] }],
  ['new.lock', { ok: false, kind: 'lock', diagnostics: [{ code: 'newer-lock' }] }],
  ['p.atr', { kind: 'programming-atr', maker: 'cartbuild', entries: [{ kind: 'executable' }, { carType: 12 }] }],
  ['l.txt', { kind: 'listing' }],
  ['l.json', { kind: 'listing' }],
  ['l.html', { kind: 'listing' }],
  ['missing', { ok: false, diagnostics: [{ code: 'missing-file' }] }],
])('%s', async (name, facts) => {
  expect(await inspect(`${shop.folder}/${name}`)).toMatchObject({ ok: true, ...facts });
});

test('the command prints facts, tables and a map, or one JSON document', () => {
  const { stdout } = shop.run('inspect', 'p.atr');
  expect(stdout).toMatch(/^p.atr: a programming disk for The!Cart\n/);
  expect(stdout).toMatch(/^ {2}32-35 +\$0040000 +32,768 +A$/m);
  expect(shop.run('inspect', 'a.xex').stdout).toMatch(/Run +\$3000/);
  expect(shop.run('inspect', 'a.pok').stdout).not.toContain('\x1b');
  expect(shop.run('inspect', 'a.car', '--quiet')).toMatchObject({ status: 0, stdout: '' });
  const damaged = shop.run('inspect', 'sum.car', '--json');
  expect([damaged.status, damaged.json().carType]).toEqual([1, 1]);
});

test('the html listing of a build has a screenshot of the menu and of each entry', () => {
  expect(shop.text('l.html').match(/src="data:image\/png;base64,iVBOR/g)).toHaveLength(3);
});
