// Every test disk and BASIC program, started from the menu of a built image. The disks check themselves.
import { beforeAll, describe, expect, test } from 'vitest';
import { diskCases, diskSet, XBIOS_RESULTS, xbiosDisk } from '../support/atari-disks/cases.js';
import { listing, PROGRAM_AREA, savedProgram, standInBasic } from '../support/atari-disks/programs.js';
import { BLANK, FORMAT, ORIGINAL, resultOf, terminalDisk } from '../support/atari-disks/terminal.js';
import { runAtariMame } from '../support/atari-mame.js';
import { buildCart } from '../support/build.js';

const disks = Object.fromEntries(Object.entries(diskCases).map(([name, [, file]]) => [name, file]));
const programs = { 'saved.bas': savedProgram(9000), 'listed.lst': listing('10 PRINT "HELLO"', '20 GOTO 10') };
const names = [...Object.keys(disks), ...Object.keys(programs), 'set'];
const titleOf = (name: string) => `T${String(names.indexOf(name)).padStart(2, '0')}`;

/** From the menu, found by its title; and afterwards back to the menu. */
function visit(name: string, steps: string) {
  return `until 300 DISKS; wait 10; type ${titleOf(name)}; key RETURN; ${steps}; text ${name}; button; reset; wait 30`;
}

describe.each([
  ['jataricart', '256K', 'a800xlp'],
  ['thecart', '32M', 'a130xe'],
] as const)('%s', (target, size, driver) => {
  let car: Uint8Array;
  const run = (steps: string[], env = {}) => runAtariMame(car, steps.join('; '), { driver, env, basic: standInBasic });

  beforeAll(async () => {
    const entries = names.map((name) => ({
      title: titleOf(name),
      ...(name === 'set' ? { disks: Object.keys(diskSet()) } : { file: name }),
    }));
    const built = await buildCart({ target, size, title: 'DISKS', entries }, { ...disks, ...programs, ...diskSet() });
    expect(built.diagnostics).toMatchObject(target === 'thecart' ? [] : [{ code: 'disk-writes' }]);
    const methods = built.cart.entries.flatMap(({ method }) => method ?? []);
    expect(methods).toEqual([...Object.values(diskCases).map(([method]) => method), 'patch']);
    car = built.read('cart.car');
  }, 120_000);

  test('each disk passes its own checks', () => {
    const stepsFor = (name: string) =>
      `${name === 'late-call.atr' ? 'until 300 INSERT; key START; ' : ''}until 900 PASSED`;
    const { text } = run(Object.keys(disks).map((name) => visit(name, stepsFor(name))));
    for (const name of Object.keys(disks)) expect(text(name), name).toContain('PASSED');
  });

  test('the swap key changes disks', () => {
    const swaps = 'key SHIFT+CTRL+2; key RETURN; wait 20; key SHIFT+CTRL+3; text early; key START';
    const { text } = run([visit('set', `until 300 INSERT; ${swaps}; until 300 PASSED`)], { LOGIC: 'old' });
    expect([text('early'), text('set')]).toEqual([
      expect.stringContaining('INSERT'),
      expect.stringContaining('PASSED'),
    ]);
  });

  test('BASIC gets each program whole, and runs it', () => {
    const { dump } = run(Object.keys(programs).map((name) => visit(name, `until 600 RUNNING; dump ${name}`)));
    for (const [name, bytes] of Object.entries(programs)) {
      expect(dump(name).ram.subarray(PROGRAM_AREA, PROGRAM_AREA + bytes.length)).toEqual(bytes);
    }
  });
});

test.each(['new', 'old'])('on The!Cart with the %s logic, what disks write outlives the menu button', async (LOGIC) => {
  const files = {
    'a.atr': terminalDisk([
      ['R', 110],
      ['W', 110, 3, 7],
      ['R', 110, 3],
    ]),
    'b.atr': terminalDisk(
      [
        ['R', 110],
        [FORMAT, 0],
        ['W', 111, 2, 8],
        ['R', 110],
        ['R', 111, 2],
      ],
      256,
    ),
    'x.atr': xbiosDisk(),
  };
  const entries = Object.keys(files).map((file) => ({ file, title: `T${file[0].toUpperCase()}` }));
  const built = await buildCart({ target: 'thecart', size: '32M', title: 'DISKS', entries }, files);
  expect(built.diagnostics).toEqual([]);
  const steps = ['A1', 'B1', 'A2', 'B2', 'X1'].map(
    (name) => `until 300 DISKS; wait 10; type T${name[0]}; key RETURN; wait 150; dump ${name}; button; reset; wait 30`,
  );
  const { dump } = runAtariMame(built.read('cart.car'), steps.join('; '), { env: { LOGIC } });
  const salts = (name: string, ...rows: number[]) => rows.map((row) => resultOf(dump(name).ram, row).salt);
  expect([salts('A1', 0, 2), salts('B1', 0, 3, 4), salts('A2', 0), salts('B2', 0)]).toEqual([
    [ORIGINAL, 7],
    [ORIGINAL, BLANK, 8],
    [7],
    [ORIGINAL],
  ]);
  expect([...dump('X1').ram.subarray(0x600, 0x605)]).toEqual(XBIOS_RESULTS);
});
