import { expect, test } from 'vitest';
import { foldTitle } from '../../src/packers/titles.js';

test.each([
  ['Żółta łódź', 'Zolta lodz'],
  ['Cafe\u0301 Größe', 'Cafe Grosse'],
  ['Tom’s “Æon” – 2…', 'Tom\'s "AEon" - 2...'],
  ['{a}~', '(a)-'],
])('%s is folded without a word', (title, text) => {
  expect(foldTitle(title, { width: 40, missing: '{}~' })).toEqual({ text, problems: [] });
});

test('lost characters and a cut each get a warning', () => {
  const { text, problems } = foldTitle('Игра 👾 of the year', { width: 9 });
  expect(text).toBe('???? ? of');
  expect(problems).toMatchObject([
    { severity: 'warning', code: 'title-characters' },
    { severity: 'warning', code: 'title-cut', message: expect.stringContaining('9 characters too long') },
  ]);
});
