// Every test disk and BASIC program, started from the menu of a built image. The disks check themselves.
import { beforeAll, describe, expect, test } from 'vitest';
import { diskCases, diskSet } from '../support/atari-disks/cases.js';
import { listing, PROGRAM_AREA, savedProgram, standInBasic } from '../support/atari-disks/programs.js';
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
    expect(built.diagnostics).toMatchObject([{ code: 'disk-writes' }]);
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
