import { describe, expect, test } from 'vitest';
import { writeDsk } from '../../src/formats/cpc/dsk.js';
import { corpusFile } from '../support/corpus.js';
import { boards, waitingFor } from '../support/cpc.js';
import {
  buildDiscs,
  does,
  dskWith,
  dskWithWeakSector,
  LAST_MESSAGE,
  makeDisc,
  sectorData,
} from '../support/cpc-disc.js';
import { choose, fileOf, run } from '../support/cpc-mame.js';

/** The BIOS's results: of a full sector, a blank one, one that is not there, and a write. */
const [RESULTS, LEVEL, BLANK] = [0x5000, 0x9000, 0xd000];
const program = [
  does.readItself(4, 0xc1, 0x6000),
  waitingFor('Fire1'),
  does.restartFirmware,
  ...[
    does.read(5, 0xc3, LEVEL),
    does.read(6, 0xc1, BLANK),
    does.read(5, 0x41, 0x7000),
    does.write(5, 0xc3, 0x4000),
  ].map((call, index) => `${call} ${does.noteCarry(RESULTS + index)}`),
].join(' ');

describe.each(boards)('discs on %s in MAME, which has no drive', async (board) => {
  const discs = [1, 2].map((seed) => dskWith(program, { '4 c1': sectorData(seed + 10), '5 c3': sectorData(seed) }));
  const { image } = await buildDiscs(board, discs, {}, { verify: false });

  test.each([0, 1])('entry %i has what it loaded itself, and is served its own sectors', (index) => {
    const steps = `${choose(index)} key FIRE1; wait 60; key FIRE1; wait 10; dump end`;
    const ram = run(board, 64, fileOf(board, image), steps).read('end.ram');
    const sectorAt = (address: number) => ram.subarray(address, address + 512);
    expect([0x6000, LEVEL, BLANK].map(sectorAt)).toEqual([
      sectorData(index + 11),
      sectorData(index + 1),
      new Uint8Array(512).fill(0xe5),
    ]);
    expect([...ram.subarray(RESULTS, RESULTS + 4), ram[LAST_MESSAGE]]).toEqual([0xff, 0xff, 0, 0, 0x12]);
  });
});

test.each(boards)('on %s the readings of a weak sector come in turn', async (board) => {
  const places = [0x6000, 0x6200, 0x6400, 0x6600];
  const { image } = await buildDiscs(board, [dskWithWeakSector(places)], {}, { verify: false });
  const ram = run(board, 64, fileOf(board, image), 'wait 80; key FIRE1; wait 10; dump end').read('end.ram');
  expect(places.map((at) => ram.subarray(at, at + 512))).toEqual([2, 3, 1, 2].map(sectorData));
});

const real = Object.entries({
  'os.rom': 'OS_6128.ROM',
  'basic.rom': 'BASIC_1.1.ROM',
  'amsdos.rom': 'AMSDOS_0.5.ROM',
}).map(([name, file]) => [name, corpusFile('system-roms', file)]);

describe.runIf(real.every(([, bytes]) => bytes)).each(boards)("with a 6128's own ROMs, on %s", (board) => {
  test('a binary starts AMSDOS again, and after a key opens and runs a file', async () => {
    // KL INIT BACK; KM WAIT CHAR; CAS IN OPEN of the name at the end, CAS IN DIRECT to $6000, and CAS IN CLOSE.
    const code = '0e07 114000 21ffab cdcebc cd06bb 0604 212440 110080 cd77bc 210060 cd83bc cd7abc 18fe 4e455854';
    const disc = makeDisc([
      { name: 'DISC.BIN', code },
      { name: 'NEXT', code: '010203' },
    ]);
    const { image, cart } = await buildDiscs(board, [writeDsk(disc)], { files: Object.fromEntries(real) });
    const ram = run(board, 128, fileOf(board, image), 'wait 100; key SPACE; wait 30; dump end').read('end.ram');
    expect([cart.entries[0].verdict, ...ram.subarray(0x6000, 0x6003)]).toEqual(['ok', 1, 2, 3]);
  });
});
