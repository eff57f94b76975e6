import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distinctTitles, titleFromFileName } from '../../src/model/title.js';

const titlesOf = (...names: string[]) =>
  distinctTitles(names.map((name) => ({ name, title: titleFromFileName(name) })));

test.each([
  ['games/River Run (1984)(Publisher)[!].car', 'River Run'],
  ['Last Run, The (1984).z80', 'The Last Run'],
  ['river_run.xex', 'River Run'],
  ['river-run.xex', 'River Run'],
  ['r-type.sna', 'R-type'],
  ['MULE.XEX', 'MULE'],
  ['1942.rom', '1942'],
  ['Dr. Run v1.2', 'Dr. Run v1.2'],
  ['(demo).xex', '(demo)'],
  ['cafe\u0301.xex', 'Café'],
])('%s is "%s"', (name, title) => expect(titleFromFileName(name)).toBe(title));

test('equal titles gain what tells their files apart', () => {
  expect(titlesOf('Run (1984)(A)[!].car', 'Run (1984)(B).car', 'Jump.car')).toEqual(['Run (A)', 'Run (B)', 'Jump']);
  expect(titlesOf('Run.car', 'Run [a].car')).toEqual(['Run', 'Run (a)']);
  expect(titlesOf('Run.car', 'run.xex')).toEqual(['Run (CAR)', 'Run (XEX)']);
  expect(titlesOf('g/pal/Run.car', 'g/ntsc/Run.car')).toEqual(['Run (pal)', 'Run (ntsc)']);
  expect(titlesOf('Run.car', 'Run.car', 'Run.car')).toEqual(['Run', 'Run (2)', 'Run (3)']);
});

test('no two titles stay equal', () => {
  const part = (...choices: string[]) => fc.constantFrom(...choices);
  const name = fc.tuple(part('', 'a/', '2/'), part('Run', 'run'), part('', ' (2)', '(a)(b)', '[!]'), part('.a', '.b'));
  fc.assert(
    fc.property(fc.array(name), (names) => {
      const titles = titlesOf(...names.map((parts) => parts.join('')));
      expect(new Set(titles.map((title) => title.toLowerCase())).size).toBe(names.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});
