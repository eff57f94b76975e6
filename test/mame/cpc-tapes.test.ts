import { describe, expect, test } from 'vitest';
import { code, cpcTapeFile, MARKER, part, tapeRoms } from '../support/cdt.js';
import { corpusFile } from '../support/corpus.js';
import { boards, buildCpc, bytesOf, waitingFor } from '../support/cpc.js';
import { choose, fileOf, run } from '../support/cpc-mame.js';
import { tzx } from '../support/tzx.js';

const { load, jump, mark, idle } = code;

function markers(board, image, steps) {
  const { read } = run(board, 64, fileOf(board, image), `${steps} wait 100; dump before; key FIRE1; dump after`);
  return ['before.ram', 'after.ram'].map((name) => read(name)[MARKER]);
}

describe.each(boards)('tapes on %s in MAME, which has no tape', async (board) => {
  const game = (number) => part(mark(number), waitingFor('Fire1'), mark(number + 10), idle);
  const tapes = [
    tzx(part(load(0x50), jump(0x50)), game(1)),
    tzx(part(waitingFor('Y'), load(0x50), jump(0x50)), game(2)),
  ];
  const { image } = await buildCpc(
    board,
    tapes.map((bytes, index) => ({ name: `${index}.cdt`, bytes })),
    tapeRoms(),
    { verify: false },
  );

  test.each([0, 1])('entry %i runs its last part, and takes keys', (index) => {
    expect(markers(board, image, `${choose(index)} key FIRE1;`)).toEqual([index + 1, index + 11]);
  });
});

const files = {
  'os.rom': corpusFile('system-roms', 'OS_464.ROM'),
  'basic.rom': corpusFile('system-roms', 'BASIC_1.0.ROM'),
};

describe.runIf(Object.values(files).every(Boolean)).each(boards)("with a 464's own ROMs, on %s", (board) => {
  test('a binary opens a second file, for which the firmware asks for PLAY again', async () => {
    // CAS IN OPEN of the next file, CAS IN DIRECT to $5000, and CAS IN CLOSE. The second waits in KM WAIT KEY.
    const first = cpcTapeFile('FIRST', 0x4000, bytesOf(`0600 110080 cd77bc 210050 cd83bc cd7abc ${jump(0x50)}`));
    const second = cpcTapeFile('SECOND', 0x5000, bytesOf(`${mark(1)} cd18bb ${mark(11)} ${idle}`));
    const roms = { os: 'os.rom', basic: 'basic.rom' };
    const { image, cart } = await buildCpc(board, [{ name: 'a.cdt', bytes: tzx(first, second) }], { roms, files });
    expect(cart.entries[0].verdict).toBe('ok');
    expect(markers(board, image, '')).toEqual([1, 11]);
  });
});
