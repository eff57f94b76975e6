import { spawnSync } from 'node:child_process';
import { renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { makeRule, unreadableToMake } from '../../src/writers/depfile.js';
import { hasProgram, runCli } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const RECIPE = 'out:\n\t@true\ninclude rule.d\n';
/** 0 if `out` is up to date, 1 if it is not, and 2 if Make cannot read its rules. */
const question = (cwd) => spawnSync('make', ['-q', '-r', 'out'], { cwd }).status;

/** What Make says with the input old, then new, then gone. */
function answers(name) {
  const cwd = scratchFolder({
    Makefile: RECIPE,
    'rule.d': makeRule(['out'], [name, 'last']),
    [name]: '',
    last: '',
    out: '',
  });
  const withAge = (seconds) => {
    utimesSync(join(cwd, name), seconds, seconds);
    return question(cwd);
  };
  utimesSync(join(cwd, 'last'), 1000, 1000);
  utimesSync(join(cwd, 'out'), 2000, 2000);
  const found = [withAge(1000), withAge(3000)];
  rmSync(join(cwd, name));
  return [...found, question(cwd)];
}

describe.runIf(hasProgram('make'))('Make', () => {
  test.each(['define', 'include', 'export x', 'a&', 'a\\;b', '[!] 100% $(x) #1.car', 'é ü'])('follows %j', (name) => {
    expect(answers(name)).toEqual([0, 1, 1]);
  });

  test('follows any name, or else builds every time', () => {
    const names = fc.string({
      unit: fc.constantFrom(...'ab \t\n\\#:;=%$*?[]()|&!\'",{}+-'),
      minLength: 1,
      maxLength: 6,
    });
    fc.assert(
      fc.property(names, (name) => {
        expect(answers(name)).toEqual([unreadableToMake(name) ? 1 : 0, 1, 1]);
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 100) },
    );
  });

  test('a name that it cannot read gets a warning with the reason', () => {
    const cwd = scratchFolder({
      'cart.yaml': 'target: jataricart\nentries: [games (new), "~a.xex"]\noutputs: [{ file: out, format: car }]\n',
      'games (new)/River (1984)': tinyXex(),
      '~a.xex': tinyXex(2),
      Makefile: RECIPE,
    });
    const build = () => runCli(['build', '--no-verify', '--json', '--depfile', 'rule.d'], { cwd }).json().diagnostics;
    expect(build()).toMatchObject([
      { code: 'make-cannot-read', message: expect.stringMatching(/River \(1984\): it ends in/) },
    ]);
    expect(question(cwd)).toBe(1);
    renameSync(join(cwd, 'games (new)/River (1984)'), join(cwd, 'games (new)/River.xex'));
    expect([build(), question(cwd)]).toEqual([[], 0]);
  });
});
