import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeCpcSna } from '../../src/formats/cpc/sna.js';
import type { CpcSnapshot } from '../../src/formats/cpc/snapshot.js';
import { readPng } from '../../src/formats/png.js';
import { z80Pairs } from '../../src/formats/z80-registers.js';
import { ramIndex } from '../../src/mappers/cpc/mappers.js';
import { crc32 } from '../../src/model/bytes.js';
import { buildIn, root } from '../support/build.js';
import {
  atMenu,
  boards,
  buildCpc,
  firmwareSna,
  printingBinary,
  randomSnapshot,
  type SnapshotOptions,
  STAND_IN,
  smallSna,
  standInRoms,
  stripedPng,
  switchOn,
} from '../support/cpc.js';
import { choose, fileOf, run } from '../support/cpc-mame.js';
import { scratchFolder } from '../support/folders.js';

function expectedState({ registers, chips }: CpcSnapshot) {
  const { palette, crtc, psg, ...singles } = chips;
  const names = [...z80Pairs, 'i', 'r', 'im', 'iff1', 'iff2'] as const;
  return {
    ...Object.fromEntries(names.map((name) => [name.toUpperCase(), Number(registers[name])])),
    ...{ ...singles, palette: [...palette], crtc: [...crtc], psg: [...psg.subarray(0, 14)] },
  };
}

const CASES: [string, SnapshotOptions][] = [
  ['64K', {}],
  ['64K with interrupts on, and the stack in the screen', { iff1: true, im: 1, sp: 0xe000, pc: 0x0123 }],
  ['64K with both ROMs on, and the stack under one', { rmr: 1, sp: 0x0100, pc: 0x8765 }],
  ['128K in configuration 2', { kilobytes: 128, ramConfig: 2, sp: 0xbff0, pc: 0xc100 }],
  [
    '128K in configuration 5, with the stack under the upper ROM',
    { kilobytes: 128, ramConfig: 5, rmr: 6, sp: 0, pc: 0x4000 },
  ],
  [
    '64K with the stack under a ROM, and PC just past $8000',
    { rmr: 9, sp: 0x2000, pc: 0x8001, ram: new Uint8Array(0x10000) },
  ],
];

describe.each(boards)('%s in MAME', async (board) => {
  const snapshots = CASES.map(([, options], index) => randomSnapshot(index + 1, options));
  // EI; RET, for the one with interrupts on.
  snapshots[1].ram.set([0xfb, 0xc9], 0x38);
  const built = await buildCpc(board, snapshots.map(writeCpcSna));
  const file = fileOf(board, built.image);

  test.each(CASES.map(([name], index) => [name, index] as const))(
    'a random snapshot resumes exactly: %s',
    (_, index) => {
      const snapshot = snapshots[index];
      const { pc, sp } = snapshot.registers;
      const trap = `trap ${pc.toString(16)} start SP=${sp.toString(16)}`;
      const kilobytes = snapshot.ram.length > 0x10000 ? 128 : 64;
      const mame = run(board, kilobytes, file, `${choose(index)} ${trap}; key FIRE1 4; wait ${kilobytes * 1.5}`);

      const state = mame.json('start');
      expect({ ...state, psg: state.psg.slice(0, 14) }).toMatchObject(expectedState(snapshot));
      const ram = mame.read('start.ram');
      const reported = built.cart.entries[index].changedBytes ?? [];
      const differing = [...snapshot.ram.keys()].filter((at) => ram[at] !== snapshot.ram[at]);
      expect(differing).toEqual(reported.map((address) => ramIndex(snapshot.chips.ramConfig, address)));
      expect(differing.length).toBeLessThanOrEqual(board === 'plus' ? 14 : 2);
    },
  );

  test('a 128K entry is declined on 64K, and the menu goes on', () => {
    const steps = `${choose(3)} key FIRE1; wait 20; key JOYUP; trap 8765 start SP=100; key FIRE1; wait 100`;
    expect(run(board, 64, file, steps).json('start').HL).toBe(snapshots[2].registers.hl);
  });

  test('the picture shows in its own colours, an accented title is drawn, and a trainer is switched', async () => {
    const colors = [0xff0000, 0x00ff00, 0xffff00, 0x00ffff, 0xff00ff];
    const trainers = [1, 2].map((value) => ({ name: `Level ${value}`, pokes: [{ address: 0x5000 + value, value }] }));
    const entries = [
      { bytes: smallSna(1), title: 'Łódź' },
      { bytes: smallSna(2), trainers },
    ];
    const { image } = await buildCpc(
      board,
      entries,
      { menu: { picture: 'a.png' }, files: { 'a.png': stripedPng(colors) } },
      { verify: false },
    );
    const steps =
      'wait 60; shot menu; dump menu; key JOYDOWN; key FIRE1; wait 20; key JOYUP; key FIRE1; key JOYDOWN; key FIRE1; wait 60; dump end';
    const mame = run(board, 64, fileOf(board, image), steps);
    const { width, height, data } = readPng(mame.read('menu.png'));
    const pixel = (x: number, y: number) => Buffer.from(data).readUInt32BE(4 * (y * width + x)) >>> 8;
    // Each channel as off or on, since MAME's full level differs from model to model.
    const stripesAt = (y: number) => colors.map((_, at) => (pixel(128 + 128 * at, y) & 0x808080) / 0x80).join();
    const wanted = colors.map((color) => color & 0x010101).join();
    expect(Array.from({ length: height }, (_, y) => stripesAt(y)).filter((row) => row === wanted).length).toBe(56);
    const ours = atMenu(board, image, 64);
    expect(ours.screenText()).toContain('Łódź');
    expect(
      crc32(
        mame
          .read('menu.ram')
          .subarray(0x4000, 0x8000)
          .filter((_, at) => at % 0x800 < 2000),
      ),
    ).toBe(crc32(ours.ram.subarray(0x4000, 0x8000).filter((_, at) => at % 0x800 < 2000)));
    expect([...mame.read('end.ram').subarray(0x5001, 0x5003)]).toEqual([0, 2]);
  });

  test("programs run on the user's ROMs", async () => {
    const { image } = await buildCpc(board, [firmwareSna(), printingBinary], standInRoms());
    const mame = run(board, 64, fileOf(board, image), `${choose(1)} key FIRE1; wait 50; dump a; wait 10; dump b`);
    const [before, after] = [mame.read('a.ram'), mame.read('b.ram')];
    expect([after[STAND_IN.printed], (after[STAND_IN.ticks] - before[STAND_IN.ticks]) & 0xff]).toEqual([0x58, 60]);
  });
});

describe('the demo in MAME', async () => {
  const folder = scratchFolder();
  cpSync(join(root, 'fixtures/demo/cpc'), folder, { recursive: true });
  const { read, diagnostics } = await buildIn(folder);
  const SHOWN = 0x9001;
  const screen = (ram: Uint8Array) =>
    Array.from({ length: 8 }, (_, line) => crc32(ram.subarray(0xc000 + line * 0x800).subarray(0, 2000))).join();

  // Each slide as our own machine draws it.
  const ours = switchOn('plus', read('out/slides-eprom.bin'));
  const slides = [1, 2, 3].map((slide) => {
    ours.run(300, () => ours.ram[SHOWN] === slide);
    return { frame: Math.round(ours.frames), screen: screen(ours.ram) };
  });

  test('builds without a warning, and has three different slides', () => {
    expect([diagnostics, new Set(slides.map(({ screen }) => screen)).size]).toEqual([[], 3]);
  });

  test.each([
    ['plus', 'out/slides.cpr'],
    ['dandanator', 'out/slides-dandanator.rom'],
  ] as const)('one source shows all three banks on %s', (board, name) => {
    const steps = slides.map(({ frame }, index) => `wait ${frame - (slides[index - 1]?.frame ?? -10)}; dump s${index}`);
    const mame = run(board, 64, read(name), steps.join('; '));
    expect(slides.map((_, index) => screen(mame.read(`s${index}.ram`)))).toEqual(slides.map(({ screen }) => screen));
  });

  test.each([
    ['plus', 'out/kaleidoscope.cpr'],
    ['dandanator', 'out/kaleidoscope-dandanator.rom'],
  ] as const)('the compilation starts its third program on %s', (board, name) => {
    const mame = run(board, 64, read(name), `${choose(2)} key FIRE1; wait 110; dump end`);
    expect(screen(mame.read('end.ram'))).toBe(slides[2].screen);
  });
});
