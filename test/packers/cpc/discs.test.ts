import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeDsk } from '../../../src/formats/cpc/dsk.js';
import { convert, inspect } from '../../../src/index.js';
import { sameBytes } from '../../../src/model/bytes.js';
import { imageOf } from '../../../src/model/image.js';
import { extractImage, openImage } from '../../../src/packers/cpc/open.js';
import { cpcVerifier } from '../../../src/verify/cpc/verifier.js';
import { hexByte } from '../../support/code-bytes.js';
import { boards, buildCpc, bytesOf, switchOn, waitingFor } from '../../support/cpc.js';
import {
  buildDiscs,
  discCart,
  discRoms,
  does,
  dskWith,
  dskWithWeakSector,
  LAST_MESSAGE,
  makeDisc,
  sectorData,
} from '../../support/cpc-disc.js';
import { scratchFolder } from '../../support/folders.js';

const settings = { target: '', title: '', menu: {}, roms: {}, formats: [] };
const FIRE = waitingFor('Fire1');
const level = (seed: number) => ({ '5 c3': sectorData(seed) });
const readsLater = (seed: number, more = {}) =>
  dskWith(`${FIRE} ${does.read(5, 0xc3, 0x6000)}`, { ...level(seed), ...more });

/** Starts a single entry, and pushes fire. */
function played(board: 'plus' | 'dandanator', image: Uint8Array) {
  const cpc = switchOn(board, image, 64);
  cpc.run(60);
  cpc.hold('Fire1');
  cpc.run(10);
  return cpc.ram;
}

const firstEntry = async (...args: Parameters<typeof buildDiscs>) => {
  const built = await buildDiscs(...args);
  return { ...built, ...built.cart?.entries[0] };
};

describe.each(boards)('discs on %s', (board) => {
  test('a program that has read all is a snapshot', async () => {
    const { verdict, method, notes, image } = await firstEntry(board, [
      dskWith(does.readItself(5, 0xc3, 0x6000), level(1)),
    ]);
    expect([verdict, method, notes?.[0]]).toEqual([
      'ok',
      undefined,
      'loaded with RUN"GAME.BIN; it is stored as a snapshot',
    ]);
    expect(played(board, image).subarray(0x6000, 0x6200)).toEqual(sectorData(1));
  });

  test('sectors are served after the firmware has started again: full, blank, missing, and under the ROM', async () => {
    const reads = [
      does.read(5, 0xc3, 0x9000),
      does.read(6, 0xc1, 0xd000),
      does.read(5, 0x41, 0x6000),
      does.noteCarry(0x5000),
    ];
    const { verdict, method, codes, image } = await firstEntry(board, [
      dskWith(`${FIRE} ${does.restartFirmware} ${reads.join(' ')}`, level(1)),
    ]);
    const ram = played(board, image);
    expect([verdict, method, codes]).toEqual(['ok', 'served', []]);
    expect([ram.subarray(0x9000, 0x9200), ram.subarray(0xd000, 0xd201)]).toEqual([
      sectorData(1),
      new Uint8Array(513).fill(0xe5, 0, 512),
    ]);
    expect([ram[0x5000], ram[LAST_MESSAGE]]).toEqual([0, 0x10]);
  });

  test('a write fails as on a protected disc, and draws a warning', async () => {
    const { codes, image } = await firstEntry(board, [
      dskWith(`${FIRE} ${does.write(5, 0xc3, 0x4000)} ${does.noteCarry(0x5000)}`),
    ]);
    const ram = played(board, image);
    expect([codes, ram[0x5000], ram[LAST_MESSAGE]]).toEqual([['disc-write'], 0, 0x12]);
  });

  test('a weak sector reads differently each time, also after `extract`', async () => {
    const places = [0x6000, 0x6200, 0x6400, 0x6600];
    const { verdict, image } = await firstEntry(board, [dskWithWeakSector(places)]);
    const ram = played(board, image);
    const seeds = places.map((at) => [1, 2, 3].find((seed) => sameBytes(ram.subarray(at, at + 512), sectorData(seed))));
    expect([verdict, seeds]).toEqual(['ok', [2, 3, 1, 2]]);
    const [{ file, title, stub }] = extractImage(board, imageOf(image)).entries;
    expect(sameBytes((await buildCpc(board, [{ ...file, title, stub }], discCart)).image, image)).toBe(true);
  });

  describe('several in one cart', async () => {
    const shared = { '7 c1': sectorData(7), '8 c1': sectorData(7) };
    const { cart, image } = await buildDiscs(board, [readsLater(1, shared), readsLater(2, shared)]);
    const reasons = (bytes: Uint8Array, opened = bytes) => {
      const { build } = openImage(board, imageOf(opened), settings);
      const verify = cpcVerifier(
        { image: imageOf(bytes), plan: build?.plan as never },
        { roms: {}, frames: 5, screenshots: false },
      );
      return build?.checks.slice(1).map(({ task }) => verify(task).reason);
    };

    test('each gets its own sectors, and equal ones are stored once', () => {
      const bytes = Buffer.from(image);
      expect(cart.entries.map(({ verdict }) => verdict)).toEqual(['ok', 'ok']);
      expect(bytes.indexOf(sectorData(7))).toBe(bytes.lastIndexOf(sectorData(7)));
      expect(bytes.includes(new Uint8Array(512).fill(0xe5))).toBe(false);
    });

    test('a damaged sector fails its entry alone, by the checksum and by what the program gets', () => {
      const at = Buffer.from(image).indexOf(sectorData(2));
      const damaged = image.with(at, image[at] ^ 1);
      expect(reasons(damaged)).toEqual([undefined, expect.stringContaining('disc does not match its checksum')]);
      expect(reasons(damaged, image)).toEqual([
        undefined,
        expect.stringContaining('wrong bytes for sector $C3 of track 5'),
      ]);
    });

    test('`extract` gives the ROMs as they were, and files that build the same image', async () => {
      const { settings: extracted, entries } = extractImage(board, imageOf(image));
      expect([extracted.roms?.os?.bytes, extracted.roms?.amsdos?.bytes]).toEqual([discRoms.os, discRoms.amsdos]);
      const again = await buildCpc(
        board,
        entries.map(({ file, title, stub }) => ({ ...file, title, stub })),
        discCart,
      );
      expect(Buffer.compare(again.image, image)).toBe(0);
    });
  });
});

test('a plain disc with an unread file is served, though nothing was seen to read it', async () => {
  const { method } = await firstEntry('plus', [
    writeDsk(makeDisc([{ name: 'GAME.BIN' }, { name: 'LEVEL.BIN', run: 0 }])),
  ]);
  expect(method).toBe('served');
});

test('a program that returns to BASIC is passed over, unless `command` names it', async () => {
  const bytes = writeDsk(makeDisc([{ name: 'DISC.BIN', code: 'c9' }, { name: 'GAME.BIN' }]));
  const { cart, codes } = await buildDiscs('plus', [bytes, { bytes, command: 'RUN"DISC.BIN' }]);
  expect(cart.entries).toMatchObject([
    { verdict: 'ok', notes: expect.arrayContaining([expect.stringContaining('RUN"GAME.BIN')]) },
    { verdict: 'unknown', reason: "it returns to BASIC's prompt" },
  ]);
  expect(codes).toEqual(['verify-unknown']);
});

test('a smaller program in place of one that failed draws a warning', async () => {
  const code = `${does.read(5, 0xc3, 0x6000)} c9`;
  const { verdict, diagnostics } = await firstEntry('plus', [
    writeDsk(makeDisc([{ name: 'DISC.BIN', code }, { name: 'README.BIN' }])),
  ]);
  expect([verdict, diagnostics]).toMatchObject([
    'ok',
    [
      {
        code: 'other-program',
        message: expect.stringContaining('with RUN"DISC.BIN more is loaded, but then it returns'),
      },
    ],
  ]);
});

test('a loader that fails by bad luck with the timing gets a second try', async () => {
  // It starts a read, and returns to BASIC if the first byte is there at once.
  const command = ['46', '00', '00', '00', 'c1', '02', 'c1', '2a', 'ff'].map((byte) => `3e${byte} ed79`).join(' ');
  const code = `f3 017efa 3e01 ed79 017ffb ${command} 0d ed78 fb f8`;
  const { notes } = await firstEntry('plus', [
    writeDsk(makeDisc([{ name: 'DISC.BIN', code }, { name: 'README.BIN' }])),
  ]);
  expect(notes?.[0]).toContain('RUN"DISC.BIN');
});

test('one that has BASIC take a further command has not ended', async () => {
  // It makes the line editor return at once, and names the second file in the buffer: RUN"NEXT.
  const code = '3ec9 325ebd 214e45 228eac 215854 2290ac c9';
  const { verdict, notes } = await firstEntry('plus', [
    writeDsk(makeDisc([{ name: 'DISC.BIN', code }, { name: 'NEXT.BIN' }])),
  ]);
  expect([verdict, notes?.[0]]).toEqual(['ok', expect.stringContaining('RUN"DISC.BIN')]);
});

test.each([
  ['a pause', does.pause, 'GAME.BIN;'],
  ['a key', waitingFor('2'), 'GAME.BIN, and the key 2;'],
])("the cut moves past a program's own reads after %s", async (_, wait, note) => {
  const { verdict, notes, image } = await firstEntry('plus', [
    dskWith(`${wait} ${does.readItself(5, 0xc3, 0x6000)}`, level(1)),
  ]);
  expect([verdict, notes?.[0]]).toEqual(['ok', expect.stringContaining(note)]);
  expect(played('plus', image).subarray(0x6000, 0x6200)).toEqual(sectorData(1));
});

const levels = Object.fromEntries(
  Array.from({ length: 36 }, (_, at) => [`${7 + (at % 4)} c${1 + (at >> 2)}`, sectorData(at)]),
);

test('own reads that leave more on the disc make it unknown, unless `keys` lead past them', async () => {
  const bytes = dskWith(`${waitingFor('2')} ${does.readItself(5, 0xc3, 0x6000)}`, levels);
  const { cart, codes } = await buildDiscs('plus', [bytes, { bytes, keys: ['2'] }]);
  expect(cart.entries).toMatchObject([
    {
      verdict: 'unknown',
      reason: expect.stringMatching(/^after the key 2, it uses the disc drive with code of its own \(at \$42/),
    },
    { verdict: 'ok' },
  ]);
  expect(codes).toEqual(['verify-unknown', 'unread-disc']);
});

test('a show that loads its next part itself, most of a minute later, is unknown and keeps its first part', async () => {
  const pauses = Array(7).fill(does.pause).join(' ');
  const bytes = dskWith(`${does.readItself(5, 0xc3, 0x6000)} ${pauses} ${does.readItself(5, 0xc4, 0x6000)}`, levels);
  expect(await firstEntry('plus', [bytes])).toMatchObject({
    verdict: 'unknown',
    reason: expect.stringMatching(/^after 5\d s with no key pressed, it uses the disc drive/),
  });
});

test('a key that loads nothing is no way around a loader that leaves levels on the disc', async () => {
  const scan = (key) => waitingFor(key).slice(0, -4);
  // At $4003, where fire leads, it waits for a key that is never pressed. Space loads.
  const waiting = `${waitingFor('Q')} 18fe`;
  const menu = hexByte(3 + bytesOf(waiting).length);
  const code = `c3${menu}40 ${waiting} ${scan('Fire1')} ca0340 ${scan('Space')} c2${menu}40 ${does.readItself(5, 0xc3, 0x6000)}`;
  expect(await firstEntry('plus', [dskWith(code, levels)])).toMatchObject({ verdict: 'unknown' });
});

test.each(['Space', 'N'])('a long scene after the key %s does not hide the load that follows it', async (key) => {
  const scene = `${waitingFor(key)} ${does.pause} ${does.pause}`;
  const bytes = dskWith(`${does.readItself(5, 0xc3, 0x6000)} ${scene} ${does.readItself(5, 0xc4, 0x6000)}`, levels);
  expect(await firstEntry('plus', [bytes])).toMatchObject({
    verdict: 'unknown',
    reason: expect.stringMatching(`^after the keys ${key}, .*it uses the disc drive`),
  });
});

test('the cut does not move past a key and a long scene, though nothing is left to read', async () => {
  const scene = `${waitingFor('Space')} ${Array(4).fill(does.pause).join(' ')}`;
  const rest = [7, 8, 9, 10].map((track) => does.readItself(track, 0xc1, 0x6000)).join(' ');
  const bytes = dskWith(`${does.readItself(5, 0xc3, 0x6000)} ${scene} ${rest}`, levels);
  expect(await firstEntry('plus', [bytes])).toMatchObject({ verdict: 'unknown' });
});

test('one whose keys work only on a classic is played there, though it is for a CPR', async () => {
  const bytes = dskWith(`${waitingFor('Space', true)} ${does.readItself(5, 0xc3, 0x6000)}`, levels);
  expect(await firstEntry('plus', [bytes])).toMatchObject({
    verdict: 'unknown',
    reason: expect.stringMatching(/^after the key Space, it uses the disc drive/),
    needs: expect.arrayContaining(['classic']),
  });
});

/** Sets Z unless the second 64K is there. It copies its 20 bytes to $8000, which stays in place, and calls them. */
const TEST_FOR_128K = '210d40 110080 011400 edb0 1814 210070 3600 01c47fed49 3601 01c07fed49 7e 3d c9 cd0080';

test('a loader that takes in all its levels at once where it finds 128K gets that', async () => {
  const reads = [7, 8, 9, 10].map((track) => does.readItself(track, 0xc1, 0x6000)).join(' ');
  const code = `${TEST_FOR_128K} f5 ${does.readItself(5, 0xc3, 0x6000)} f1 2002 18fe ${reads}`;
  const built = await firstEntry('plus', [dskWith(code, levels)]);
  expect(built).toMatchObject({ verdict: 'ok', needs: ['128K'], codes: [] });
});

test.each([
  ['tests for it', '', []],
  ['stops without it', '28fe', ['128K']],
])('a loader that %s: the least RAM', async (_, reaction, needs) => {
  const code = `${TEST_FOR_128K} ${reaction} ${does.read(5, 0xc3, 0x6000)} 76 18fd`;
  expect(await firstEntry('plus', [dskWith(code, level(1))])).toMatchObject({ verdict: 'ok', needs });
});

test('the room after the kernel is taken only from a program that does not use it', async () => {
  const [junk, inUse] = ['', '3ae4ba'].map((use) =>
    dskWith(`3e55 32e4ba ${does.read(5, 0xc3, 0x6000)} ${FIRE} ${use} ${does.read(5, 0xc3, 0x6000)}`, level(1)),
  );
  const images = [await buildDiscs('plus', [junk]), await buildDiscs('plus', [inUse])].map(({ image }) => image);
  expect(images.map((image) => played('plus', image)[0xbae4] === 0x55)).toEqual([false, true]);
});

test('on a CPR the kernel finds BASIC under any number', async () => {
  // It has the kernel select ROM $FF, and calls the RET at the end of the ROM.
  const files = { ...discCart.files, 'basic.rom': discRoms.basic.with(0x3fff, 0xc9) };
  const built = await firstEntry('plus', [dskWith(`${FIRE} f3 0eff cd8fba cdffff`)], { files });
  expect([built.verdict, built.codes]).toEqual(['ok', []]);
});

test('a program that selects ROM 7 itself is unknown on a Dandanator, and draws a warning on a CPR', async () => {
  const disc = dskWith(`${FIRE} 0107dfed49 110005 0ec3 210060 cd66c6`, level(1));
  const [plus, dandanator] = [await firstEntry('plus', [disc]), await firstEntry('dandanator', [disc])];
  expect([plus.verdict, plus.codes, dandanator.verdict, dandanator.codes]).toEqual([
    'ok',
    ['selects-rom-7'],
    'unknown',
    ['selects-rom-7'],
  ]);
});

test.each([
  ['os.rom', 0x5a7],
  ['amsdos.rom', 0x1d00],
] as const)('a ROM that is not recognised is not patched: %s', async (name, at) => {
  const files = { ...discCart.files, [name]: discCart.files[name].with(at, 0) };
  const { verdict, codes, image } = await firstEntry('plus', [readsLater(1)], { files });
  expect([verdict, codes]).toEqual(['unknown', ['wrong-roms', 'verify-unknown']]);
  expect(Buffer.from(image).includes(files[name].subarray(8))).toBe(true);
});

test.each([
  [{ bytes: readsLater(1) }, { roms: { os: 'os.rom' } }, 'needs-roms'],
  [{ bytes: writeDsk(makeDisc([])) }, {}, 'no-program'],
  [{ bytes: readsLater(1), command: 'RUN"É' }, {}, 'bad-command'],
  [{ bytes: readsLater(1), load: 0x4000 }, {}, 'bad-key'],
])('what cannot be loaded is refused: %#', async (entry, cart, code) => {
  expect((await buildDiscs('plus', [entry], cart)).codes).toEqual([code]);
});

test('`inspect` lists a disc, and `convert` makes a cartridge of it', async () => {
  const folder = scratchFolder({ ...discCart.files, 'a.dsk': readsLater(1) });
  const [os, basic, amsdos, disc, cpr] = ['os.rom', 'basic.rom', 'amsdos.rom', 'a.dsk', 'a.cpr'].map((name) =>
    join(folder, name),
  );
  const files = [{ name: 'GAME.BIN', type: 'binary', load: 0x4000 }];
  expect(await inspect(disc)).toMatchObject({
    format: 'DATA',
    tracks: 12,
    plain: true,
    command: 'RUN"GAME.BIN',
    files,
  });
  expect((await convert(disc, cpr, { os, basic, amsdos })).carts).toMatchObject([
    { target: 'cpc-plus', entries: [{ verdict: 'ok', method: 'served' }] },
  ]);
});
