import { expect, test } from 'vitest';
import { readTape } from '../../../src/formats/tape/tape.js';
import { blocks, text, tzx, word } from '../../support/tzx.js';

const { tone, loop, loopEnd, jump, call } = blocks;
const beep = tone(1000, 2);

test('blocks that make no sound are read, and left out of the order', () => {
  const tape = readTape(
    tzx(
      [0x21, ...text('Side A')],
      [0x22],
      [0x28, 6, 0, 1, ...word(2), ...text('Go')],
      [0x30, ...text('one\rtwo')],
      [0x31, 5, ...text('Wait')],
      blocks.archive([0, 'Maze'], [3, '1987'], [255, 'Hello']),
      [0x33, 1, 0, 3, 1],
      [0x34, ...Array(8).fill(1)],
      [0x35, ...Buffer.from('POKEs           '), 1, 0, 0, 0, 9],
      [0x40, 0, 2, 0, 0, 7, 7],
      [...tzx()],
      [0x4b, 2, 0, 0, 0, 7, 7],
      beep,
    ),
  );
  expect(tape.blocks).toEqual([
    { kind: 'group', text: 'Side A' },
    { kind: 'group-end' },
    { kind: 'select', choices: [{ distance: 2, text: 'Go' }] },
    { kind: 'text', text: 'one\ntwo' },
    { kind: 'message', text: 'Wait' },
    {
      kind: 'archive',
      fields: [
        { name: 'title', text: 'Maze' },
        { name: 'year', text: '1987' },
        { name: 'comment', text: 'Hello' },
      ],
    },
    { kind: 'hardware', machines: [{ type: 0, id: 3, use: 1 }] },
    { kind: 'unknown', id: 0x34 },
    { kind: 'custom', text: 'POKEs' },
    { kind: 'unknown', id: 0x40 },
    { kind: 'glue' },
    { kind: 'unknown', id: 0x4b },
    { kind: 'tone', pulse: 1000, count: 2 },
  ]);
  expect(tape).toMatchObject({ version: '1.20', order: [12] });
});

test('a TAP file gives the blocks that a TZX file of it would', () => {
  expect(readTape(Uint8Array.of(3, 0, 255, 1, 254)).blocks).toEqual(
    readTape(tzx(blocks.standard([255, 1, 254]))).blocks,
  );
});

test.each([
  ['a loop', [loop(3), beep, loopEnd, beep], [1, 1, 1, 3]],
  ['jumps both ways', [jump(3), beep, jump(3), beep, jump(-3)], [3, 1]],
  ['calls', [call(3, 5, 3), beep, jump(5), beep, blocks.return, beep, blocks.return], [3, 5, 3, 1]],
  ['a stray end of a loop, and a stray return', [loopEnd, blocks.return, beep], [2]],
])('the order follows %s', (_name, list, order) => {
  expect(readTape(tzx(...list)).order).toEqual(order);
});

test('padding after the last block is passed over', () => {
  expect(readTape(tzx(beep, [0x1a, 0x1a, 0, 0])).blocks).toHaveLength(1);
});

test.each([
  ['a CSW recording', tzx(beep, [0x18, 0, 0, 0, 0]), /block 2 .* CSW recording/],
  ['a file that is cut short', tzx(blocks.standard([1, 2, 3])).subarray(0, -2), /block 1 .* lacks 2 bytes/],
  ['half a header', tzx().subarray(0, 8), /header lacks 2 bytes/],
  ['a later version', tzx().with(8, 2), /TZX 2\.20/],
  ['a jump to itself', tzx(jump(0)), /no end/],
  ['a call of itself', tzx(call(0)), /no end/],
  ['a jump off the tape', tzx(beep, jump(9)), /block 2 leads to block 11/],
  ['loops within loops', tzx(loop(65535), loop(65535), beep, loopEnd, loopEnd), /no end/],
  ['hours of silence', tzx(loop(1000), blocks.pause(60_000), loopEnd), /minutes/],
  ['endless pulses of no length', tzx(loop(9000), tone(0, 65535), loopEnd), /pulses/],
  [
    'an undefined symbol',
    tzx(blocks.symbols({ leadAlphabet: [[0, 9]], leadIn: [[1, 1]], alphabet: [], count: 0, bytes: [] })),
    /symbol/,
  ],
])('%s is refused', (_name, file, message) => {
  expect(() => readTape(file)).toThrow(message);
});
