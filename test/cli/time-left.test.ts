import { expect, test } from 'vitest';
import { timeLeft } from '../../src/cli/time-left.js';

test('the time left follows the speed of each stage', () => {
  const told = timeLeft();
  const step = (stage, done, seconds) => told({ stage, done, total: 100 }, 1000 * seconds);
  expect([step('packing', 0, 0), step('packing', 1, 0.5), step('packing', 2, 2), step('packing', 80, 80)]).toEqual([
    '',
    '',
    'about 2 min left',
    'about 20 s left',
  ]);
  expect([step('verifying', 0, 100), step('verifying', 1, 160)]).toEqual(['', 'about 1 h 39 min left']);
});

test('quick steps long ago do not count', () => {
  const told = timeLeft();
  const step = (done, at) => told({ stage: 'packing', done, total: 1000 }, at);
  for (let done = 0; done <= 900; done++) step(done, done);
  const answers = Array.from({ length: 60 }, (_, second) => step(901 + second, 1900 + 1000 * second));
  expect(answers.at(-1)).toBe('about 40 s left');
});
