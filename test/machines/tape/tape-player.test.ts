import { expect, test } from 'vitest';
import { readTape } from '../../../src/formats/tape/tape.js';
import { TapePlayer } from '../../../src/machines/tape/tape-player.js';
import { blocks, tzx } from '../../support/tzx.js';

const { tone, pulses, pause, pure, standard } = blocks;

function playing(list, options?) {
  const player = new TapePlayer(readTape(tzx(...list)), options);
  player.setMotor(true, 0);
  return player;
}

/** How long each level lasts until the tape stands: negative while low. */
function listen(player, from = 0) {
  const runs = [];
  for (let time = from; ; time = player.nextEdge) {
    const sign = player.levelAt(time) ? 1 : -1;
    if (player.nextEdge === Number.POSITIVE_INFINITY) return runs;
    runs.push(sign * (player.nextEdge - time) + (Math.sign(runs.at(-1)) === sign ? runs.pop() : 0));
  }
}

test.each([
  [
    'a turbo block',
    [blocks.turbo([0x80], { pilot: 90, pilotPulses: 3, sync: [11, 12], zero: 20, one: 40, lastBits: 2, pause: 10 })],
    [-90, 90, -90, 11, -12, 40, -40, 20, -20, 3500, -31_500],
  ],
  [
    'a tone, pulses and pure data',
    [tone(70, 2), pulses(5, 6), pure([0], { lastBits: 1 })],
    [-70, 70, -5, 6, -500, 500, -7000],
  ],
  ['a pause, which leaves the level low', [pulses(5), pause(3), pulses(7, 8)], [-5, 3500, -7007, 8, -7000]],
  ['a set level', [blocks.level(1), pulses(5, 6, 7)], [5, -6, 7, -7000]],
  ['a recording', [blocks.recording([0b11000101, 0x80], 10, 1), pulses(5)], [20, -30, 10, -10, 25, -7000]],
  [
    'symbols',
    [
      blocks.symbols({
        leadAlphabet: [
          [0, 90, 0],
          [0, 11, 12],
        ],
        leadIn: [
          [0, 2],
          [1, 1],
        ],
        alphabet: [
          [0, 1],
          [1, 20],
          [2, 300],
          [3, 4000],
        ],
        count: 5,
        bytes: [0b01_11_10_10, 0],
      }),
    ],
    [-90, 90, -11, 4032, -600, 1, -7000],
  ],
])('plays %s', (_name, list, runs) => {
  expect(listen(playing(list))).toEqual(runs);
});

test("pulses are scaled to the machine's clock", () => {
  expect(listen(playing([pulses(700, 1400)], { clock: 7_000_000 })).slice(0, 2)).toEqual([-1400, 2800]);
});

test('the tape stands while the motor is off', () => {
  const player = playing([pulses(100, 100, 100)]);
  player.setMotor(false, 130);
  expect([player.levelAt(5000), player.nextEdge]).toEqual([true, Number.POSITIVE_INFINITY]);
  player.setMotor(true, 9000);
  expect(player.nextEdge).toBe(9070);
});

test.each([
  ['48K', 2],
  ['128K', 4],
  ['none', 5],
])('with stops: %s, the tape comes to rest at place %i', (stops, position) => {
  const player = playing([tone(9, 2), blocks.stop48K, tone(9, 2), blocks.stop, tone(9, 2)], { stops });
  listen(player);
  expect(player.position).toBe(position);
});

test('a block counts as read only if somebody listened', () => {
  const player = playing([pure([1, 2]), pure([3, 4])]);
  player.advanceTo(18_000);
  listen(player, 18_000);
  expect(player.blocksRead).toEqual([1]);
});

test('a clone plays on by itself', () => {
  const player = playing([pure([1, 2])]);
  player.levelAt(700);
  const clone = player.clone();
  const runs = listen(player, 700);
  expect([clone.ended, clone.blocksRead]).toEqual([false, []]);
  expect(listen(clone, 700)).toEqual(runs);
});

test('a trap takes standard blocks across silence, and leaves other blocks alone', () => {
  const player = playing([standard([0, 1]), pause(5), blocks.stop, standard([255, 2], 7), blocks.turbo([3])]);
  expect([...player.takeStandardBlock(50_000)]).toEqual([0, 1]);
  expect([...player.takeStandardBlock(50_100)]).toEqual([255, 2]);
  expect(player.takeStandardBlock(50_100)).toBeUndefined();
  expect(player.blocksRead).toEqual([0, 3]);
  expect(listen(player, 50_100).slice(0, 3)).toEqual([3500, -22_500, 1500]);
});

test('a trap gets nothing once the data has begun', () => {
  expect(playing([standard([255, 2])]).takeStandardBlock(3223 * 2168 + 2000)).toBeUndefined();
});
