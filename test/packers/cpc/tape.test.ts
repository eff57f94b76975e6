import { describe, expect, test } from 'vitest';
import { code, MARKER, part, tapeRoms } from '../../support/cdt.js';
import { type Board, boards, buildCpc, switchOn, waitingFor } from '../../support/cpc.js';
import { blocks, tzx } from '../../support/tzx.js';

const { load, jump, mark, idle, dawdle, ramConfig } = code;
const game = part(mark(7), idle);
const loader = (...first: string[]) => part(...first, load(0x50), jump(0x50));

async function build(parts, keys = {}, board: Board = 'dandanator') {
  const built = await buildCpc(board, [{ name: 'a.cdt', bytes: tzx(...parts), ...keys }], tapeRoms());
  const markerOnCartridge = () => {
    const cpc = switchOn(board, built.image);
    cpc.run(150);
    return cpc.ram[MARKER];
  };
  const codes = built.diagnostics.map(({ code: name }) => name);
  return {
    entry: built.cart?.entries[0],
    diagnostics: built.diagnostics,
    codes,
    marker: built.ok ? markerOnCartridge() : undefined,
  };
}

const loaded = { entry: { verdict: 'ok', needs: [] }, codes: [], marker: 7 };

describe.each(boards)('on %s', (board) => {
  test('a tape is loaded to its end, whatever its extension', async () => {
    expect(await build([loader(), game], { name: 'a.tzx' }, board)).toMatchObject(loaded);
  });

  test('the cut comes after a search for the disc ROM', async () => {
    const readsRom7 = '0107df ed49 01817f ed49 3a00c0 01897f ed49';
    const built = await build([part(dawdle(1), readsRom7, mark(7), idle)], {}, board);
    expect(built).toMatchObject(loaded);
    expect(built.entry.notes?.join()).not.toContain('own firmware');
  });

  test('a level after a stop-the-tape block is unknown, with the key that asks for it', async () => {
    const { entry, codes, marker } = await build([loader(mark(1), waitingFor('2')), blocks.stop, game], {}, board);
    expect(entry).toMatchObject({
      verdict: 'unknown',
      reason: expect.stringMatching(/after the key 2, it waits for a tape/),
    });
    expect([codes.includes('multi-load'), marker]).toEqual([true, 1]);
  });
});

test('the cut moves past a last part that a key asks for', async () => {
  const built = await build([loader(waitingFor('Y')), game]);
  expect(built).toMatchObject(loaded);
  expect(built.entry.notes).toContain('its loading went on after the key Y');
});

test('a key that leads to a long scene is followed past it', async () => {
  expect(await build([loader(waitingFor('Y'), dawdle(15)), game])).toMatchObject(loaded);
});

test('a level that only the longer search asks for is unknown', async () => {
  const menu = loader(waitingFor('Y'), waitingFor('N'), dawdle(5));
  expect((await build([menu, blocks.stop, game])).entry.verdict).toBe('unknown');
});

test('a level that follows a row of slow questions is unknown', async () => {
  const questions = ['Space', 'Fire1', '1', 'Return'].flatMap((key) => [waitingFor(key), dawdle(6)]);
  expect((await build([loader(...questions), blocks.stop, game])).entry.verdict).toBe('unknown');
});

test.each([3, 20])('the tape waits for a program that leaves the motor on for %i seconds', async (seconds) => {
  expect(await build([loader(dawdle(seconds)), game])).toMatchObject(loaded);
});

test('parts that load over one another are levels, and the cut comes before them', async () => {
  const menu = part(mark(1), waitingFor('1'), load(0x50), mark(2), waitingFor('2'), load(0x50), idle);
  expect(await build([menu, part(mark(3)), part(mark(4))])).toMatchObject({ entry: { verdict: 'unknown' }, marker: 1 });
});

test('`keys` presses what the player would not, and passes a stop-the-tape block', async () => {
  const tape = [loader(waitingFor('Q')), blocks.stop, game];
  expect(await build(tape, { keys: ['Q'] })).toMatchObject(loaded);
  expect(await build(tape)).toMatchObject({ codes: ['unread-blocks'], marker: 0 });
});

test('a second copy gets only a note', async () => {
  const built = await build([game, game]);
  expect(built).toMatchObject(loaded);
  expect(built.entry.notes).toContain('the rest of the tape repeats what was loaded');
});

test('a loader that waits at the end of the tape is not ok', async () => {
  const { entry, codes } = await build([loader()]);
  expect([entry.verdict, codes.includes('bad-tape')]).toEqual(['unknown', true]);
});

test('128K is used only where 64K is not enough', async () => {
  const probe = [ramConfig(1), '3e55 3200f0', ramConfig(0), '3a00f0 fe55'];
  const either = part(...probe, mark(7), idle);
  const only128K = part(...probe, '28fe', load(0x50), jump(0x50));
  expect(await build([either])).toMatchObject(loaded);
  expect(await build([only128K, game])).toMatchObject({ ...loaded, entry: { verdict: 'ok', needs: ['128K'] } });
});

test('pokes go in once the game has unpacked itself', async () => {
  const unpacks = part(dawdle(2), mark(1), idle);
  expect(await build([unpacks], { pokes: [{ address: MARKER, value: 7 }] })).toMatchObject(loaded);
});

test('`command` is typed instead of RUN"', async () => {
  expect(await build([game], { command: '|TAPE:RUN"GAME"' })).toMatchObject(loaded);
  expect((await build([game], { command: 'CAT' })).diagnostics).toMatchObject([
    { code: 'bad-tape', message: expect.stringContaining('CAT loads nothing') },
  ]);
});

test.each([
  ['a Spectrum tape', [blocks.standard([0, 3, ...Array(17).fill(32)])], {}, 'wrong-kind'],
  ['a tape with no data', [blocks.pause(100)], {}, 'bad-tape'],
  ['a tape on which the firmware finds no file', [blocks.pure([1, 2, 3])], {}, 'bad-tape'],
  ['`run` on a tape', [game], { run: 0x4000 }, 'bad-key'],
])('%s is refused', async (_name, parts, keys, name) => {
  expect((await build(parts, keys)).codes).toEqual([name]);
});

test('a tape without ROMs names them', async () => {
  const { diagnostics } = await buildCpc('plus', [{ name: 'a.cdt', bytes: tzx(game) }]);
  expect(diagnostics).toMatchObject([
    { code: 'needs-roms', hint: expect.stringContaining('`roms.os` and `roms.basic`') },
  ]);
});
