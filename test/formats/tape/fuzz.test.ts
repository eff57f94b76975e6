import { test } from 'vitest';
import { readTape } from '../../../src/formats/tape/tape.js';
import { TapePlayer } from '../../../src/machines/tape/tape-player.js';
import { describeTzx } from '../../../src/tasks/inspect/tzx.js';
import { cpcTapeFile } from '../../support/cdt.js';
import { fuzz } from '../../support/fuzz.js';
import { blocks, text, tzx, word } from '../../support/tzx.js';

const { tone, loop, loopEnd, jump, call } = blocks;
const symbols = {
  leadAlphabet: [[0, 90, 0]],
  leadIn: [[0, 2]],
  alphabet: [
    [0, 1],
    [1, 20],
    [2, 300],
  ],
  count: 4,
  bytes: [0x24],
};

const samples = [
  tzx(
    blocks.standard([0, 3, ...Array(17).fill(32)]),
    blocks.turbo([1, 2]),
    blocks.pure([3]),
    blocks.recording([5, 6], 79),
    blocks.stop,
  ),
  tzx(
    loop(3),
    tone(500, 9),
    loopEnd,
    call(2, 2),
    jump(3),
    blocks.pulses(1, 2),
    blocks.return,
    blocks.stop48K,
    blocks.level(1),
  ),
  tzx(
    blocks.symbols(symbols),
    blocks.archive([0, 'Maze']),
    [0x28, 6, 0, 1, ...word(1), ...text('Go')],
    [0x33, 1, 0, 3, 1],
  ),
  tzx(cpcTapeFile('GAME', 0x4000, [1])),
];

test('a damaged tape is refused, or is described and plays to its end', () => {
  fuzz(samples, (bytes) => {
    describeTzx({ name: 'a.tzx', bytes }, { kind: 'tzx', description: '' }, []);
    const player = new TapePlayer(readTape(bytes), { stops: 'none' });
    player.setMotor(true, 0);
    player.advanceTo((player.tape.seconds + 1) * 3_500_000);
    if (!player.ended) throw new Error('it plays for longer than it says');
  });
});
