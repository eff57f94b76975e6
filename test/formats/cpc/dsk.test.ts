import { expect, test } from 'vitest';
import { fileName, formatOf, isPlain, listFiles } from '../../../src/formats/cpc/disc-files.js';
import { readDsk, writeDsk } from '../../../src/formats/cpc/dsk.js';
import { servablePart } from '../../../src/formats/cpc/served-disc.js';
import { ascii, concat } from '../../../src/model/bytes.js';
import { startCommands } from '../../../src/trials/cpc/disc/commands.js';
import { makeDisc, sectorData, soundSector, type TestFile } from '../../support/cpc-disc.js';
import { fuzz } from '../../support/fuzz.js';

const disc = makeDisc([{ name: 'GAME.BIN' }, { name: 'SECRET', hidden: true }]);
const extended = writeDsk(disc);
/** The same tracks under the standard header. */
const standard = concat([
  ascii('MV - CPCEMU'.padEnd(0x30)),
  Uint8Array.of(12, 1, 0x00, 0x13),
  new Uint8Array(0xcc),
  extended.subarray(0x100),
]);

test('both forms give the same disc', () => {
  expect(readDsk(extended)).toEqual({ ...disc, extended: true, oddities: [] });
  expect(readDsk(standard)).toEqual({ ...disc, extended: false, oddities: [] });
});

test('weak sectors, errors, unformatted tracks and a second side survive', () => {
  const weak = {
    ...soundSector(9, 2, sectorData(1)),
    status1: 0x20,
    status2: 0x20,
    readings: [sectorData(1), sectorData(2)],
  };
  const [empty, odd] = [[], [weak]].map((sectors) => ({ sectors, gap: 0x52 }));
  const sides = [
    [odd, empty],
    [empty, odd],
  ];
  expect(readDsk(writeDsk({ sides })).sides).toEqual(sides);
  expect([isPlain({ sides }), isPlain(disc)]).toEqual([false, true]);
});

test('an image that is cut short is read as far as it goes', () => {
  const { sides, oddities } = readDsk(extended.subarray(0, 0x100 + 2 * 0x1300));
  expect([sides[0][1].sectors.length, sides[0][2].sectors.length, oddities]).toEqual([
    9,
    0,
    [expect.stringContaining('ends at track 2 of 12')],
  ]);
});

test.each([
  [extended.subarray(0, 100), 'ends inside the header'],
  [extended.with(0x31, 3), '3 sides'],
  [extended.with(0x1400, 0), 'track 1 does not start with'],
])('damage is named: %#', (file, message) => {
  expect(() => readDsk(file)).toThrow(message);
});

test('files are listed with their flags, and read across extents', () => {
  const long = makeDisc([{ name: 'LONG' }, { name: 'LONG' }]);
  // The directory lists the second extent first.
  long.sides[0][0].sectors[0].readings[0][12] = 1;
  expect(listFiles(long).map(({ sectors }) => sectors)).toEqual([[0xc7, 0xc8, 0xc5, 0xc6]]);
  expect([formatOf(disc).name, ...listFiles(disc).map((file) => `${fileName(file)} ${file.hidden}`)]).toEqual([
    'DATA',
    'GAME.BIN false',
    'SECRET true',
  ]);
});

test.each([
  [
    [
      { name: 'A.BAS', type: 'basic' },
      { name: 'DISC.BIN', hidden: true },
    ],
    'DISC.BIN A.BAS',
  ],
  [[{ name: 'A.BIN', hidden: true }, { name: 'LEVEL.1' }, { name: 'LONGER.BIN' }], 'LONGER.BIN LEVEL.1 A.BIN'],
  [[{ name: 'A.BIN' }, { name: 'GAME.BAS', type: 'basic' }, { name: '-GO.BIN' }], '-GO.BIN GAME.BAS A.BIN'],
  [[{ name: 'DATA.BIN', run: 0 }, { name: 'A"B.BIN' }, { name: 'TEXT', type: 'other' }, { name: 'GO' }], 'GO'],
] as [TestFile[], string][])('the likeliest program comes first: %#', (files, names) => {
  expect(startCommands(makeDisc(files))).toEqual(names.split(' ').map((name) => `RUN"${name}`));
});

test('a boot sector is tried second, or first where no file shows', () => {
  const commands = [false, true].map((hidden) => {
    const bootable = makeDisc([
      { name: 'A', hidden },
      { name: 'BB', hidden },
    ]);
    bootable.sides[0][0].sectors.push(soundSector(0, 0x41, sectorData(1)));
    return startCommands(bootable).join(' ');
  });
  expect(commands).toEqual(['RUN"A |CPM RUN"BB', '|CPM RUN"A RUN"BB']);
});

test('no damage makes the readers throw anything but a clear error', () => {
  const small = writeDsk({ sides: [disc.sides[0].slice(0, 2)] });
  fuzz([small, standard.subarray(0, small.length), small.subarray(0, 0x400)], (bytes) => {
    const read = readDsk(bytes);
    return [startCommands(read), isPlain(read), writeDsk(servablePart(read))];
  });
});
