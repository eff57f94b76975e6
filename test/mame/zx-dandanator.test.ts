import { beforeAll, describe, expect, test } from 'vitest';
import { joinBanks, MAIN_BANKS } from '../../src/formats/zx/snapshot.js';
import { firstDifference, noise, readWord, writeWord } from '../../src/model/bytes.js';
import { withDandanator } from '../../src/trials/zx/dandanator-watch.js';
import { asRestored, snapshotDifferences } from '../../src/verify/zx/compare.js';
import { buildCart } from '../support/build.js';
import { blocks, tzx } from '../support/tzx.js';
import { fakeBasic, LOOP, numberedRom, randomSnapshot, tapeBlock } from '../support/zx.js';
import { buildDandanator, buildMultiLoad, mldFile, request } from '../support/zx-dandanator.js';
import { openSe, runSpectrum, starting } from '../support/zx-mame.js';

const env = { MAPPER: 'dandanator', PIC: 'any' };
const basic = fakeBasic();
const interrupts = (on) => ({ iff1: on, iff2: on });

describe.each([48, 128])('on a %iK machine', (memory) => {
  const snapshots = [
    randomSnapshot(1, { noisy: 0x4000, registers: { ...interrupts(true), im: 1, i: 0x3f, r: 0xfe } }),
    randomSnapshot(2, { registers: { ...interrupts(false), im: 1, pc: 0x100, sp: 0x9000 } }),
    randomSnapshot(3, { registers: { ...interrupts(true), im: 1, pc: 0x102, sp: 0x7000, af: 0x1240 } }),
    randomSnapshot(4, { memory: 128, noisy: 0x4000, registers: { ...interrupts(true), im: 2, i: 0x98 } }),
    randomSnapshot(5, { memory: 128, port7ffd: 0x07, registers: { ...interrupts(false), pc: 0x104, sp: 0x9000 } }),
  ];
  let built: Awaited<ReturnType<typeof buildDandanator>>;
  beforeAll(async () => {
    built = await buildDandanator([...snapshots, numberedRom(7)], { verify: false });
  });
  const run = (steps: string[]) => runSpectrum(built.image, steps, { memory, env, basic });

  test.each(memory === 48 ? [0, 1, 2] : [0, 1, 3, 4])(
    "snapshot %i resumes exactly, on the machine's own ROM",
    (index) => {
      const snapshot = snapshots[index];
      const { pc, r } = snapshot.registers;
      const started = run([...starting(index, pc), 'dump end']);
      const pcAt = built.cart.entries[index].changedBytes.length > 0 ? snapshot.registers.sp - 2 : undefined;
      expect(snapshotDifferences(started.snapshot('start'), asRestored({ snapshot, pcAt, r }))).toEqual([]);
      expect(started.json('end')).toMatchObject({ page: 32, mode: 'disabled', PC: pc });
    },
  );

  test('a ROM starts by joystick, and both buttons and the reset lead back to the menu', () => {
    const startRom = (name) => ['wait 20', 'stick 8', 'stick 10', 'wait 30', `dump ${name}`];
    const back = ['button right', 'button left', 'reset'].flatMap((way, at) => [
      way,
      'wait 30',
      `dump menu${at}`,
      ...startRom(`rom${at}`),
    ]);
    const { json, read } = run([...startRom('rom'), ...back]);
    const ours = withDandanator(built.image, memory, undefined);
    ours.run(30);
    const screenAt = memory === 128 ? 5 * 0x4000 : 0;
    for (const at of [0, 1, 2]) {
      expect(json(`rom${at}`)).toMatchObject({
        page: 1,
        mode: 'disabled',
        settings: [1, 1, 1, 32, 33],
        settingsWrites: 0,
      });
      expect(firstDifference(read(`menu${at}.ram`).subarray(screenAt, screenAt + 0x1b00), ours.screen())).toBe(-1);
    }
  });
});

test('an MLD program finds its pages, with commands open', async () => {
  const files = { 'a.rom': numberedRom(0), 'b.mld': mldFile() };
  const { read } = await buildCart({ target: 'zx-dandanator', entries: Object.keys(files) }, files, { verify: false });
  const run = runSpectrum(read('cart.rom'), ['wait 20', 'key A', 'key ENTER', 'wait 30', 'dump end'], {
    env: { ...env, PIC: 'new' },
  });
  expect([run.json('end'), run.read('end.ram')[0x5000]]).toMatchObject([{ page: 3, mode: 'open' }, 0x5a]);
});

describe('a multi-load on OpenSE', () => {
  const COPY = 0x8400;
  const WAIT_FOR_KEY = [0xaf, 0xdb, 0xfe, 0xf6, 0xe0, 0x3c, 0x28, 0xf8];
  const [first, second] = [noise(20_000), noise(300, 2)];
  let built: Awaited<ReturnType<typeof buildMultiLoad>>;

  /** Its loader, with each call and jump into itself moved along. */
  function copiedLoader() {
    const code = openSe().slice(0x556, 0x605);
    for (let at = 0; at < code.length - 2; at++) {
      const target = readWord(code, at + 1);
      const isJump = [0xcd, 0xc3, 0xd2].includes(code[at]) && target >= 0x556 && target < 0x605;
      if (isJump) writeWord(code, at + 1, target - 0x556 + COPY);
    }
    return code;
  }

  beforeAll(async () => {
    const program = [
      ...request(0xa000, first.length),
      ...WAIT_FOR_KEY,
      ...request(0x9000, second.length, { loader: COPY }),
      ...LOOP,
    ];
    const code = [...program, ...Array(COPY - 0x8000 - program.length).fill(0), ...copiedLoader()];
    const side = tzx(...[first, second].map((data) => blocks.standard(tapeBlock(255, data).subarray(2))));
    built = await buildMultiLoad(code, [side], { basic: openSe() });
  });

  test('is ok, with the copy of the loader', () => {
    expect([built.codes, built.cart.entries[0]]).toMatchObject([
      [],
      { verdict: 'ok', notes: [expect.stringContaining('1 copy')] },
    ]);
  });

  test.each([48, 128])('gets its blocks from both loaders on a %iK machine, and is locked in between', (memory) => {
    const run = runSpectrum(built.image, ['wait 200', 'dump between', 'key SPACE 10', 'wait 20', 'dump end'], {
      memory,
      env,
    });
    const ram = joinBanks(run.snapshot('end').ram, MAIN_BANKS);
    expect([run.json('between').mode, run.json('end').mode]).toEqual(['locked', 'locked']);
    expect(firstDifference(ram.subarray(0x6000).subarray(0, first.length), first)).toBe(-1);
    expect(firstDifference(ram.subarray(0x5000).subarray(0, second.length), second)).toBe(-1);
  });
});
