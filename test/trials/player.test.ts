import { expect, test } from 'vitest';
import { keysNamed } from '../../src/trials/keys.js';
import { furthestBranch, play } from '../../src/trials/player.js';
import { replay } from '../../src/trials/replay.js';
import { againstHome, judge } from '../../src/verify/verdict.js';
import { Toy } from './toy.js';

const tape = { kind: 'want', message: 'it waits for a tape' };
const jam = { kind: 'jam', message: 'the CPU jams' };
const keysOf = ({ presses }) => presses.map(({ key }) => key).join(' ');
const verdictOf = (screens, options) => judge(play(new Toy(screens)).branches, options);

test('a program that looks at no key runs for ten seconds, and no longer', () => {
  const toy = new Toy({ start: {} });
  expect(play(toy).branches.map(keysOf)).toEqual(['']);
  expect(toy.total.frames).toBe(500);
});

test('keys are followed three presses deep, even with no budget', () => {
  const screens = {
    start: { keys: { FIRE: 'a' } },
    a: { keys: { 3: 'b' } },
    b: { keys: { Y: 'c' } },
    c: { stop: tape },
  };
  const { branches } = play(new Toy(screens), { budget: { keys: 0 } });
  expect(judge(branches)).toMatchObject({
    verdict: 'unknown',
    reason: 'after the keys FIRE, then 3, then Y, it waits for a tape',
  });
});

test('every line of a menu that loads is followed, and on while there is more to read', () => {
  const chain = [1, 2, 3, 4].map((n) => [`part${n}`, { loads: true, keys: { SPACE: `part${Math.min(n + 1, 4)}` } }]);
  const menu = { start: { keys: { 1: 'other', 2: 'fade' } }, other: { loads: true }, fade: { next: [20, 'part1'] } };
  const { branches, ends } = play(new Toy({ ...menu, ...Object.fromEntries(chain) }));
  expect(branches.map(keysOf)).toContain('1');
  expect(keysOf(branches[furthestBranch(branches)])).toBe('2 SPACE SPACE SPACE');
  expect(ends[furthestBranch(branches)].screen).toBe('part4');
});

test('a key is held until a slow program has seen it', () => {
  expect(verdictOf({ start: { keys: { 2: 'a' }, pollsEvery: 23 }, a: { stop: tape } }).verdict).toBe('unknown');
});

test('what would have happened anyway is not put down to a key', () => {
  const { reason } = verdictOf({ start: { keys: {}, next: [503, 'a'] }, a: { stop: jam } });
  expect(reason).toBe('after 10 s with no key pressed, the CPU jams');
});

test('a title that gives way by itself is waited for, while the medium has unread data', () => {
  const { branches } = play(new Toy({ start: { next: [2000, 'a'] }, a: { loads: true, keys: { 1: 'b' } }, b: {} }));
  expect(branches.map((branch) => [keysOf(branch), branch.end.loads])).toEqual([
    ['', 1],
    ['1', 1],
  ]);
});

test('given keys are pressed instead of the choice of the player', () => {
  const screens = { start: { keys: { 1: 'bad', Q: 'a' } }, a: { keys: { 2: 'b' } }, b: {}, bad: { stop: tape } };
  const { branches, ends } = play(new Toy(screens), { keys: ['Q', '2'] });
  expect([branches.map(keysOf), ends.at(-1).screen]).toEqual([['', 'Q', 'Q 2'], 'b']);
});

test('a want is only a warning where other keys lead on without it', () => {
  const outcome = verdictOf({ start: { keys: { 1: 'game', 2: 'load' } }, game: { keys: {} }, load: { stop: tape } });
  expect(outcome).toMatchObject({ verdict: 'ok', warnings: [{ code: 'wants-after-key' }] });
  const options = {
    start: { keys: { 1: 'options', 2: 'load' } },
    options: { keys: { 2: 'load' } },
    load: { stop: tape },
  };
  expect(verdictOf(options).verdict).toBe('unknown');
});

test.each([
  ['departure', 'failed', 'failed', 0],
  ['want', 'unknown', 'unknown', 0],
  ['beyond-model', 'unknown', 'ok', 1],
  ['jam', 'unknown', 'ok', 1],
  ['crash', 'unknown', 'ok', 1],
  ['end', 'unknown', 'ok', 0],
])('a %s is %s with no key, and %s after one', (kind, alone, afterKey, notes) => {
  const a = { stop: { kind, message: 'it stops' } };
  expect(verdictOf({ start: { next: [200, 'a'] }, a }).verdict).toBe(alone);
  const outcome = verdictOf({ start: { keys: { 1: 'a' } }, a });
  expect([outcome.verdict, outcome.notes?.length ?? 0]).toEqual([afterKey, notes]);
});

test('a jam fails in the first 100 frames and for banks, and is not seen after --frames', () => {
  const after = (frames) => ({ start: { next: [frames, 'a'] }, a: { stop: jam } });
  expect(verdictOf(after(90)).verdict).toBe('failed');
  expect(verdictOf(after(200), { isBanks: true }).verdict).toBe('failed');
  expect(verdictOf(after(200), { frames: 150 }).verdict).toBe('ok');
});

test('a replay waits for a slower medium, and a crash that home lacks is our doing', () => {
  const screens = (frames, game) => ({
    start: { next: [frames, 'menu'] },
    menu: { loads: true, keys: { 1: 'game' } },
    game,
  });
  const { branches } = play(new Toy(screens(300, {})));
  const again = (game) => [...replay(new Toy(screens(700, game)), branches)];
  expect(again({}).map(({ probe }) => probe.screen)).toEqual(['menu', 'game']);
  expect(judge(again({ stop: jam }).map((run) => againstHome(run.again, run.home))).verdict).toBe('failed');
});

test('keys may be named in any case, and as on another keyboard', () => {
  expect(keysNamed(['enter', 'fire', 'y'], ['Return', 'Fire1', 'Y'])).toEqual(['Return', 'Fire1', 'Y']);
  expect(() => keysNamed(['spcae'], ['Space'])).toThrow('no key "spcae"');
});
