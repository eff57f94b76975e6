import { beforeAll, describe, expect, test } from 'vitest';
import { firstDifference } from '../../src/model/bytes.js';
import { withDandanator } from '../../src/trials/zx/dandanator-watch.js';
import { asRestored, snapshotDifferences } from '../../src/verify/zx/compare.js';
import { buildCart } from '../support/build.js';
import { fakeBasic, numberedRom, randomSnapshot } from '../support/zx.js';
import { buildDandanator, mldFile } from '../support/zx-dandanator.js';
import { runSpectrum, starting } from '../support/zx-mame.js';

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
