// What `init` makes of the names in a folder. Nothing is booted here.
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { openInputs } from '../../src/manifest/inputs.js';
import { targetNamed } from '../../src/targets/named.js';
import { draftEntries } from '../../src/tasks/init/entries.js';
import { gather } from '../../src/tasks/init/gather.js';
import { filesOf, isKept } from '../../src/tasks/manifest-text.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';
import { zxSna } from '../support/samples.js';

let serial = 0;
function disk(boots = true) {
  const file = Buffer.alloc(16 + 720 * 128);
  file.set([0x96, 2, 0x80, 0x16, 0x80]);
  if (boots) file.set([0, 1, 0, 0x30, 0xc0, 0xe4, 0x4c, 6, 0x30], 16);
  file.writeUInt16LE(++serial, 2000);
  return file;
}

function drafted(files, target = targetNamed('thecart')) {
  const folder = scratchFolder(files);
  return draftEntries(gather([folder], openInputs(folder)).files, target);
}

/** A name that ends in "!" is a disk that does not boot. */
const disks = (names) =>
  Object.fromEntries(names.map((name) => [`${name.replace(/!$/, '')}.atr`, disk(!name.endsWith('!'))]));
const titled = (entries) => entries.filter(isKept).map(({ spec }) => [spec.title, filesOf(spec)]);

test.each([
  ['Quest (1984)(P)(Disk 1 of 2)[a]', 'Quest (1984)(P)(Disk 2 of 2)'],
  ['Quest (Disk 1 of 2)(Program)', 'Quest (Disk 2 of 2)(Maps)'],
  ['Quest (Disk 1 of 2 Side A)', 'Quest (Disk 1 of 2 Side B)', 'Quest (Disk 2 of 2 Side A)'],
  ['Quest (Disk 1)(Side A)', 'Quest (Disk 1)(Side B)'],
  ['Quest (1 of 2)', 'Quest (2 of 2)'],
  ['Quest D1', 'Quest D2'],
  ['Quest_Side_A', 'Quest_Side_B'],
  ['quest_s1', 'quest_s2'],
  ['QuestDisk1', 'QuestDisk2'],
  ['Quest - Disk One - Boot', 'Quest - Disk Two - Maps'],
  ['Quest [dysk A]', 'Quest [dysk B]'],
  ['Quest', 'Quest Side B'],
  ['Quest_a', 'Quest_b'],
  ['Quest 1a', 'Quest 1b', 'Quest 2a'],
  ['Quest1', 'Quest2!'],
  ['Quest', 'Quest 2!'],
  ['Quest (Program)', 'Quest (Data)!', 'Quest (Maps)!'],
  ['Quest Boot', 'Quest Scenario!'],
  ['Quest/Disk 1', 'Quest/Disk 2'],
])('%s and the disks after it are one entry', (...names) => {
  const files = disks(names);
  expect(drafted(files)).toEqual([{ spec: { title: 'Quest', disks: Object.keys(files) }, missing: [] }]);
});

test.each([
  ['Zork 1', 'Zork 2', 'Zork 3'],
  ['Zork', 'Zork II'],
  ['Zork (Part 1)', 'Zork (Part 2)'],
  ['Dark Side', 'Dark Side 2'],
  ['a/Quest D1', 'b/Quest D2'],
  Array.from({ length: 12 }, (_, number) => `Games Disk ${number + 1}`),
])('%s and the disks after it stay apart', (...names) => {
  expect(drafted(disks(names)).map(({ spec, missing }) => [spec.file, missing])).toEqual(
    names.map((name) => [`${name}.atr`, []]),
  );
});

test('sequels and other releases each get their own disks', () => {
  const games = ['Quest (1984)', 'Quest (1985)', 'Quest 2'];
  const entries = drafted(disks(games.flatMap((game) => [`${game}(Disk 1)`, `${game}(Disk 2)`])));
  expect(titled(entries)).toEqual(games.map((game) => [game, [`${game}(Disk 1).atr`, `${game}(Disk 2).atr`]]));
});

test.each([
  [['Gap (Disk 1 of 3)', 'Gap (Disk 3 of 3)'], ['disk 2']],
  [['Gap (Disk 1 of 3)'], ['disk 2', 'disk 3']],
  [['Gap Side B!'], ['side A']],
])('%j lacks %j', (names, missing) => {
  expect(drafted(disks(names))).toMatchObject([{ missing }]);
});

test('tape sides are one entry only where the target can change tapes', () => {
  const files = {
    'raid-side-1.tzx': 'ZXTape!\x1a\x01\x14\x20\x01\0',
    'raid-side-2.tzx': 'ZXTape!\x1a\x01\x14\x20\x02\0',
  };
  const kartusho = targetNamed('kartusho');
  expect(drafted(files, { ...kartusho, entryKeys: ['tapes'] })).toMatchObject([
    { spec: { title: 'Raid', tapes: Object.keys(files) } },
  ]);
  expect(drafted(files, kartusho)).toHaveLength(2);
});

test('equal files are listed once, under the better name, but sets keep their equal disks', () => {
  const [first, blank] = [disk(), disk(false)];
  const entries = drafted({
    'MAZE.COM': tinyXex(),
    'Maze Craze (1984)(P) - Copy.xex': tinyXex(),
    'Maze Craze (1984)(P).xex': tinyXex(),
    'Aa D1.atr': first,
    'Aa D2.atr': blank,
    'Bb D1.atr': disk(),
    'Bb D2.atr': blank,
    'BOOT.ATR': first,
  });
  expect(titled(entries)).toEqual([
    ['Aa', ['Aa D1.atr', 'Aa D2.atr']],
    ['Bb', ['Bb D1.atr', 'Bb D2.atr']],
    ['Maze Craze', ['Maze Craze (1984)(P).xex']],
  ]);
  expect(entries.filter(({ sameAs }) => sameAs)).toHaveLength(3);
});

test('an archive lends its name to its one program, or its one set', () => {
  const entries = drafted({
    'Aa (Disk 1 of 2).zip': zipSync({ 'X.ATR': disk() }),
    'Aa (Disk 2 of 2).zip': zipSync({ 'Y.ATR': disk() }),
    'Big Quest [BASIC].zip': zipSync({ 'BQ_D1.ATR': disk(), 'BQ_D2.ATR': disk() }),
    'Tower Duel (1985)(P).zip': zipSync({ 'TD2.XEX': tinyXex(), 'read.me': Uint8Array.of(65) }),
    'Two.zip': zipSync({ 'left.xex': tinyXex(2), 'right.xex': tinyXex(3) }),
  });
  expect(entries.map(({ spec }) => [spec.title, spec.basic])).toEqual([
    ['Aa', undefined],
    ['Big Quest', true],
    ['Tower Duel', undefined],
    ['Left', undefined],
    ['Right', undefined],
  ]);
});

test('a [BASIC] tag counts, and [no BASIC] does not', () => {
  const entries = drafted(disks(['A (1983)[BASIC]', 'B [req BASIC]', 'C [no BASIC]', 'D BASIC Tutor']));
  expect(entries.map(({ spec }) => spec.basic)).toEqual([true, true, undefined, undefined]);
});

test('a POK file of the same name gives the trainers, from its own folder first', () => {
  const pok = 'NLives\nZ 8 35000 0 0\nY\n';
  const files = {
    'a/Miner.sna': zxSna(1),
    'a/MINER.POK': pok,
    'Raid.sna': zxSna(2),
    'Zoo.sna': zxSna(3),
    'Miner.pok': pok,
    'pokes/raid.pok': pok,
  };
  const entries = drafted(files, { ...targetNamed('kartusho'), entryKeys: ['trainers'] });
  expect(entries.map(({ spec }) => spec.trainers)).toEqual(['a/MINER.POK', 'pokes/raid.pok', undefined]);
});
