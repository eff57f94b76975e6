import { expect, test } from 'vitest';
import { isOfficialSet } from '../../../src/formats/zx/official-set/directory.js';
import { filesInSet, readOfficialSet } from '../../../src/formats/zx/official-set/set.js';
import { readPok } from '../../../src/formats/zx/pok.js';
import { bankOf, emptyRam } from '../../../src/formats/zx/snapshot.js';
import { writeSzx } from '../../../src/formats/zx/szx.js';
import { unpackZx7 } from '../../../src/formats/zx7.js';
import { concat, crc32, noise } from '../../../src/model/bytes.js';
import { fuzz } from '../../support/fuzz.js';
import { officialSet, packZx7 } from '../../support/official-set.js';
import { randomSnapshot, tapeBlock } from '../../support/zx.js';

/** With a bank that packs, one that does not, and one of zeros. */
function snapshotOf(memory, sp, port7ffd = 0x30) {
  const { registers, border } = randomSnapshot(memory);
  const ram = emptyRam();
  for (let at = 0; at < 0x3e00; at += 300) bankOf(ram, 5).set(noise(300), at);
  bankOf(ram, 5).fill(7, -200);
  if (memory > 16) bankOf(ram, 0).set(noise(0x4000, 2));
  if (memory > 48) bankOf(ram, 3).fill(9);
  return { memory, registers: { ...registers, sp, iff2: registers.iff1 }, border, port7ffd, ram };
}

const game = snapshotOf(48, 0);
const trainers = [
  {
    name: 'Lives',
    pokes: [
      [40_000, 0],
      [40_001, 201],
    ],
  },
  { name: 'Time', pokes: [[50_000, 1]] },
];

test('ZX7 gives literals, and matches near and far', () => {
  expect([...unpackZx7(Uint8Array.of(1, 0b0101_1100, 2, 1, 0, 0b0000_0010), 9)]).toEqual([1, 2, 1, 2, 1, 2]);
  const data = concat([noise(300), noise(300), new Uint8Array(500)]);
  expect(unpackZx7(packZx7(data), data.length)).toEqual(data);
  expect(() => unpackZx7(packZx7(data), 1000)).toThrow('more than 1,000 bytes');
});

test.each([
  ['16K', { snapshot: snapshotOf(16, 0x7ff0) }],
  ['48K, with its stack in the tail', { snapshot: game }],
  ['48K, not packed', { snapshot: game, unpacked: true }],
  ['128K, with its stack in a paged bank', { snapshot: snapshotOf(128, 0xd000, 0x1b) }],
])('a snapshot of %s comes back exactly', (_name, entry) => {
  const { entries, problems } = readOfficialSet(officialSet([{ title: 'Game', ...entry }]));
  expect([problems, crc32(entries[0].file.bytes)]).toEqual([[], crc32(writeSzx(entry.snapshot))]);
});

test('every kind of entry comes with its title, and trainers as a POK file', () => {
  const [rom, mld] = [noise(0x4000, 3), noise(0x8000, 4)];
  const tape = [tapeBlock(0, Array(17).fill(3)), tapeBlock(255, [...noise(20_000)]), tapeBlock(7, [1])];
  const set = officialSet([
    { title: 'Plain', snapshot: game },
    { title: 'A/B: `5', snapshot: game, trainers, romSlot: 31 },
    { title: 'Basic', pages: rom },
    { title: 'Big', pages: mld, type: 0x88 },
    { title: 'Saver', pages: rom, type: 0xc3 },
    { title: 'Levels', tape: tape.map((block) => block.subarray(2)) },
  ]);
  const { entries } = readOfficialSet(set);
  expect(entries.map(({ title, kind, otherRom }) => [title, kind, otherRom])).toEqual([
    ['Plain', 'snapshot', undefined],
    ['A/B: £5', 'snapshot', 'Basic'],
    ['Basic', 'rom', undefined],
    ['Big', 'mld', undefined],
    ['Saver', 'dan-snap', undefined],
    ['Levels', 'tape', undefined],
  ]);
  expect([2, 3, 5].map((at) => crc32(entries[at].file.bytes))).toEqual([rom, mld, concat(tape)].map(crc32));
  const [, , pok] = filesInSet(set);
  expect(pok.name).toBe('02 A B 5.pok');
  expect(
    readPok(pok.bytes).map(({ name, pokes }) => ({ name, pokes: pokes.map(({ address, value }) => [address, value]) })),
  ).toEqual(trainers);
});

test.each([
  ['5.3', false],
  ['6.0', true],
  ['8.1', true],
  ['10.4.3', true],
  ['11.0', false],
])('a set of version %s is read: %s', (version, isRead) => {
  expect(isOfficialSet(officialSet([], version))).toBe(isRead);
});

test('a damaged entry is named, and the others are kept', () => {
  const set = officialSet([
    { title: 'Lost', snapshot: game },
    { title: 'Kept', snapshot: game },
  ]);
  const { entries, problems } = readOfficialSet(set.with(0xe01 + 91, 40));
  expect(entries.map(({ file }) => file.name)).toEqual(['02 Kept.szx']);
  expect(problems).toMatchObject([{ code: 'bad-rom-set', message: expect.stringMatching(/^Lost .* outside the set/) }]);
});

test('mutated records, pokes and streams are read or refused', () => {
  const set = officialSet([
    { title: 'A', snapshot: game, trainers },
    { title: 'B', tape: [Uint8Array.of(0, 1, 1, 1, 1, 0)] },
  ]);
  for (const [at, length] of [
    [0xe00, 263],
    [0x1b00, 400],
    [0x412c, 500],
    [30 * 0x4000 + 300, 30],
  ]) {
    const patched = (bytes) => concat([set.subarray(0, at), bytes, set.subarray(at + bytes.length)]);
    fuzz([set.subarray(at, at + length)], (bytes) => filesInSet(patched(bytes.subarray(0, length))), 60);
  }
});
