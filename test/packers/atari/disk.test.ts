import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDisk, type SectorSize } from '../../../src/formats/atari/disk.js';
import type { Atari } from '../../../src/machines/atari/atari.js';
import { ascii, noise, sameBytes } from '../../../src/model/bytes.js';
import { switchOnWith } from '../../../src/packers/atari/disk/bench.js';
import { diskProgram } from '../../../src/packers/atari/disk/method-search.js';
import { openProgram } from '../../../src/packers/atari/program.js';
import type { DiskTask } from '../../../src/trials/atari/tasks.js';
import { boards, prepare } from '../../support/atari-disks/boot.js';
import { diskCases, diskSet, showsPassed, XBIOS_RESULTS, xbiosDisk } from '../../support/atari-disks/cases.js';
import {
  diskWith,
  JAM,
  KEY_A,
  menuDisk,
  poke,
  program,
  STAY,
  sector,
  wait,
  waitForKey,
} from '../../support/atari-disks/code.js';
import { bootCode, by, dosDisk, exerciserXex, read, type Step, testDisk } from '../../support/atari-disks/disks.js';
import { standInBasic } from '../../support/atari-disks/programs.js';
import { emptyDisk, writeAtr } from '../../support/atr.js';
import { buildCart } from '../../support/build.js';

const atr = (...steps: Step[]) => ({ 'a.atr': writeAtr(testDisk(steps)) });
const shows = (atari: Atari, text: string) => atari.waitFor(() => atari.screenText().includes(text), 400);
const plain = atr(...read(20));
/** Asserts the command line, and sends the first byte of a command. */
const WAITS_AFTER_ONE_BYTE = [0xa9, 0x34, 0x8d, 0x03, 0xd3, 0xa9, 0x31, 0x8d, 0x0d, 0xd2, 0xb8, 0x50, 0xfe];
/** Stores JMP DSKINV at $0600, from inverted bytes, calls it and waits. */
const BUILDS_ITS_CALL = [
  ...[0x4c, 0x53, 0xe4].flatMap((byte, at) => [0xa9, byte ^ 0xff, 0x49, 0xff, 0x8d, at, 0x06]),
  ...[0x20, 0x00, 0x06, 0xb8, 0x50, 0xfe],
];

// The MAME tests run all cases, on both boards.
const WAYS = [
  'short',
  'siov',
  'refusals',
  'tall',
  'late-call',
  'computed-rom-on',
  'table-os-ram',
  'computed-os-ram',
  'checksum',
  'falls-back',
];
test.each(WAYS.map((way) => `${way}.atr`))('%s is served in the first way that works', (name) => {
  const [method, file] = diskCases[name];
  const { item, switchOn } = prepare({ [name]: file }, {}, name.length % 2 ? 'thecart' : 'jataricart');
  expect(item).toMatchObject({ kind: 'disk', method });
  const atari = switchOn();
  if (name === 'late-call.atr' && shows(atari, 'INSERT')) atari.press('START');
  expect(shows(atari, 'PASSED')).toBe(true);
});

test.each([
  ['jataricart', 100],
  ['thecart', 100],
  ['thecart', 256],
] as const)('on %s, a disk works from every place in the bank before %i', (board, bank) => {
  const { item, switchOn } = prepare({ 'a.atr': diskCases['short.atr'][1] }, {}, board);
  for (let offset = (bank - 1) * 0x2000; offset <= bank * 0x2000; offset += item.alignment ?? 1) {
    expect(shows(switchOn(item, offset), 'PASSED'), `at ${offset}`).toBe(true);
  }
});

test('any sector of any disk reaches any buffer', () => {
  const shapes = fc.record({
    sectorSize: fc.constantFrom<SectorSize>(128, 256),
    sectors: fc.integer({ min: 40, max: 9000 }),
  });
  const requests = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 0x4000, max: 0xbb00 })), {
    minLength: 20,
    maxLength: 30,
  });
  const property = fc.property(shapes, requests, fc.constantFrom(...boards), (shape, wanted, board) => {
    const steps = wanted.flatMap(([pick, buffer]): Step[] => [
      ['buffer', buffer],
      ['read', 20 + (pick % (shape.sectors - 19))],
    ]);
    const disks = [readDisk(writeAtr(testDisk(steps, shape)))];
    const redirection = {
      method: 'os-copy',
      stub: 0x600,
      patches: [],
      basic: false,
      holdsPortB: false,
      blankOnly: false,
    } as const;
    const atari = switchOnWith(diskProgram({ disks, redirection, board }), board, {});
    expect(atari && shows(atari, 'PASSED')).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

describe('the stub', () => {
  test('lives at the bottom of the stack, or in the OS copy, unless the program needs that', () => {
    const stubOf = (name: string) => prepare({ [name]: diskCases[name][1] }).item.stub;
    expect(['low-pages.atr', 'computed.atr'].map(stubOf)).toEqual([0x100, 0xcc00]);
    expect(stubOf('no-stack.atr')).toBeGreaterThan(0x7ff);
  });

  test.each([
    [{ method: 'os-copy' }, 'os-copy', 0xcc00],
    [{ stub: 0x600 }, 'patch', 0x600],
    [{ method: 'os-copy', stub: 0x20f0 }, 'os-copy', 0x20f0],
    [{ stub: 0xce00 }, 'os-copy', 0xce00],
  ])('follows %j', (keys, method, stub) => {
    const { item, notes, switchOn } = prepare(plain, keys);
    expect(item).toMatchObject({ method, stub });
    expect(notes[0]).toContain(stub.toString(16).toUpperCase());
    expect(shows(switchOn(), 'PASSED')).toBe(true);
  });
});

test('bytes that only look like a call stay as they are, and are mentioned', () => {
  const disk = testDisk([['buffer', 0x9000], ...read(20)]);
  disk.sectors[29].set([0x20, 0x53, 0xe4]);
  const { item, notes } = prepare({ 'a.atr': writeAtr(disk) });
  expect((item.task as DiskTask).redirection.patches.map(({ sector }) => sector)).not.toContain(30);
  expect(notes[1]).toMatch(/1 place .* os-copy/);
});

test('a save routine that no key of the player leads to works all the same', () => {
  const save = [waitForKey(KEY_A), poke(0x4000, 77), sector('W', 700, 0x4000), sector('R', 700, 0x5000)];
  const atari = prepare(program(sector('R', 9, 0x4000), save, STAY), {}, 'thecart').switchOn();
  atari.run(100);
  atari.press('A');
  atari.run(100);
  expect(atari.peek(0x5000)).toBe(77);
});

test('a write to the ROM within a minute rules the OS copy out, unless the entry names it', () => {
  const computed = [0xa2, 0x52, 0xe8, 0x86, 0x80, 0xa2, 0xe3, 0xe8, 0x86, 0x81, 0x20, 0x00, 0x32];
  const files = (...late: number[][]) =>
    diskWith([computed, Array(10).fill(wait(250)), late, STAY], { 5: [0x6c, 0x80, 0] });
  const stray = [0x8d, 0xfa, 0xff];
  const methods = [prepare(files()), prepare(files(stray)), prepare(files(stray), { method: 'os-copy' })];
  expect(methods.map(({ item, objections }) => [item.method, objections])).toEqual([
    ['os-copy', []],
    ['patch', []],
    ['os-copy', []],
  ]);
});

test("a store to The!Cart's registers goes elsewhere", () => {
  const { objections, switchOn } = prepare(program(poke(0xd5a6, 0), sector('R', 1, 0x4000), STAY), {}, 'thecart');
  const atari = switchOn();
  atari.run(100);
  expect([objections, atari.peek(0x4001)]).toEqual([[], 5]);
});

test("xBIOS's serial code is replaced, and the program's memory is left as it was", () => {
  const { item, objections, notes, switchOn } = prepare({ 'a.atr': xbiosDisk() }, {}, 'thecart');
  expect([objections, notes]).toEqual([[], expect.arrayContaining([expect.stringContaining('xBIOS')])]);
  const atari = switchOn();
  atari.run(150);
  expect([...atari.peekBytes(0x600, 5)]).toEqual(XBIOS_RESULTS);
  expect(openProgram(item.data, 'a').extracted.file?.bytes).toEqual(xbiosDisk());
});

test('the trial sits out a title screen of ten seconds; with no call seen at all, it takes the OS copy', () => {
  const { item } = prepare(atr(['pause', 31], ...read(20)));
  expect(item.method).toBe('patch');
  expect(prepare(atr(['pause', 255], ...read(20))).item.method).toBe('os-copy');
});

test('the trial also waits for a late call that is computed, or that follows a write to PORTB', () => {
  const late = (...steps: Step[]) => prepare(atr(...steps, ...read(21))).item.task;
  expect(late(...read(20), ['pause', 31], by('arithmetic'))).toMatchObject({ redirection: { method: 'os-copy' } });
  expect(late(by('arithmetic'), ...read(20), ['pause', 31], ['portb', 0xff])).toMatchObject({
    redirection: { holdsPortB: true },
  });
});

test('a call whose operand is filled in at run time can be patched, with the stores to it', () => {
  const fillIn = [0x53, 0xe4].flatMap((byte, at) => [0xa9, byte ^ 0xff, 0x49, 0xff, 0x8d, 0x15 + at, 0x30]);
  const { item } = prepare(bootCode(...fillIn, 0x20, 0, 0, 0xb8, 0x50, 0xfe), { method: 'patch' });
  const offsets = [0x15, 0x16, 0x0b, 0x0c, 0x12, 0x13];
  expect(item.task).toMatchObject({ redirection: { patches: offsets.map((offset) => ({ sector: 1, offset })) } });
});

test.each(['patch', 'os-copy'])('with %s, a store that would switch a J(atari)Cart on goes elsewhere', (method) => {
  const { switchOn } = prepare(bootCode(0x8d, 0x08, 0xd5, 0xb8, 0x50, 0xfe), { method });
  const atari = switchOn();
  expect([atari.runUntil(0x300a, 200), atari.trig3]).toEqual([0x300a, 0]);
});

describe('a disk with one executable', () => {
  const game = exerciserXex([]);
  const disk = (files: Record<string, Uint8Array>) => ({ 'a.atr': writeAtr(dosDisk(files)) });

  test('gives that file back', () => {
    expect(openProgram(prepare(disk({ 'GAME.XEX': game })).item.data, 'a').extracted.file?.bytes).toEqual(game);
  });

  test('stays a disk if it holds another file, unless the manifest insists', () => {
    const files = disk({ 'GAME.XEX': game, 'LEVEL2.DAT': noise(300) });
    expect(prepare(files).item.method).toBe('patch');
    expect(prepare(files, { method: 'executable' }).item.method).toBe('executable');
  });

  test('stays a disk on The!Cart if it has the code to save', () => {
    const methods = [game, showsPassed].map((file) => prepare(disk({ 'GAME.XEX': file }), {}, 'thecart').item.method);
    expect(methods).toEqual(['patch', 'executable']);
  });

  test('stays a disk if the program calls into the loader', () => {
    const callsLoader = Uint8Array.of(
      0xff,
      0xff,
      0,
      0x30,
      5,
      0x30,
      0x20,
      6,
      7,
      0x4c,
      3,
      0x30,
      0xe0,
      2,
      0xe1,
      2,
      0,
      0x30,
    );
    expect(prepare(disk({ 'GAME.XEX': callsLoader })).item.method).toBe('patch');
    expect(prepare(disk({ 'GAME.XEX': callsLoader.with(6, 0xad).with(8, 0x90) })).item.method).toBe('executable');
  });
});

test('SHIFT, CONTROL and a digit change the disk', () => {
  const { item, notes, switchOn } = prepare(diskSet());
  expect([item.method, notes.at(-1)]).toEqual(['patch', 'SHIFT+CONTROL+1 to 3 change the disk']);
  const atari = switchOn();
  shows(atari, 'INSERT');
  for (const keys of [['SHIFT', 'CTRL', '9'], ['RETURN'], ['START']] as const) atari.press(keys, 10);
  expect(atari.screenText()).toContain('INSERT');
  for (const keys of [['SHIFT', 'CTRL', '2'], ['RETURN'], ['SHIFT', 'CTRL', '3'], ['START']] as const)
    atari.press(keys, 10);
  expect(shows(atari, 'PASSED')).toBe(true);
});

test('with `basic: true`, BASIC starts after the boot', () => {
  const roms = { basic: { name: 'basic.rom', bytes: standInBasic } };
  expect(shows(prepare(bootCode(0x18, 0x60), { basic: true }, 'jataricart', roms).switchOn(), 'READY')).toBe(true);
});

const error = (message: string) =>
  expect.objectContaining({ severity: 'error', message: expect.stringContaining(message) });

test.each([
  ['ATX', { 'a.atx': ascii('AT8X and more') }, {}],
  ['DCM', { 'a.dcm': Uint8Array.of(0xfa, 0x81, 1, 0, 0x47, 0) }, {}],
  ['takes only ATR and XFD', { ...plain, 'b.xex': exerciserXex([]) }, {}],
  ['swap keys for 10', Object.fromEntries([...'abcdefghijk'].map((name) => [`${name}.atr`, plain['a.atr']])), {}],
  ['cannot live at $A000', plain, { stub: 0xa000 }],
  ['cannot live at $CC00', plain, { stub: 0xcc00, method: 'patch' }],
  ['has no use for `stub`', plain, { stub: 0x600, method: 'executable' }],
  ['no key "ANY"', plain, { keys: ['ANY'] }],
])('is refused: %s', (message, files, keys) => {
  const { item, problems } = prepare(files, keys);
  expect([item, problems]).toEqual([undefined, [error(message)]]);
});

test.each([
  ['drives the serial port itself', atr(['serial']), {}],
  ['drives the serial port itself (at $300D)', bootCode(...WAITS_AFTER_ONE_BYTE), {}],
  ['does not boot from a drive either: its boot sector is empty', { 'a.atr': writeAtr(emptyDisk(128, 720)) }, {}],
  ['does not boot from a drive either: the OS says BOOT ERROR', bootCode(0x38, 0x60), {}],
  ['overwrites the stub at $0600', atr(['fill', 6], ...read(20)), { stub: 0x600 }],
  ['is computed', bootCode(...BUILDS_ITS_CALL), { method: 'patch' }],
  ['switches the OS ROM back on', atr(['useOsRam'], ...read(20)), { method: 'os-copy' }],
])('is refused after a trial: %s', (message, files, keys) => {
  expect(prepare(files, keys).objections).toEqual([error(message)]);
});

test('`verify: false` turns such a refusal into a warning', async () => {
  const entries = [{ file: 'a.atr', verify: false }];
  const { cart, diagnostics } = await buildCart({ target: 'jataricart', entries }, atr(['serial']));
  expect([cart.entries[0].method, diagnostics]).toMatchObject(['os-copy', [{ severity: 'warning' }]]);
});

test('the stub keeps clear of what a digit in a menu loads', () => {
  const { item, switchOn } = prepare(menuDisk());
  expect(item.stub).toBeGreaterThan(0x1ff);
  const atari = switchOn();
  atari.run(100);
  atari.press('1');
  expect(atari.runUntil(0x4001, 100)).toBe(0x4001);
});

test("`keys` are pressed instead of the player's choice", () => {
  expect(prepare(menuDisk(KEY_A)).item.stub).not.toBeGreaterThan(0x1ff);
  expect(prepare(menuDisk(KEY_A), { keys: ['a'] }).item.stub).toBeGreaterThan(0x1ff);
});

describe('what a disk needs', () => {
  const restartsWithoutBasic = program([0xad, 0x01, 0xd3, 0x29, 2, 0xf0, 3, 0x4c, 0x77, 0xe4], STAY);

  test('is nothing for a plain one', () => expect(prepare(plain).item.needs).toEqual([]));

  test('is BASIC if it restarts without, unless the entry forbids that', () => {
    expect(prepare(restartsWithoutBasic).item).toMatchObject({
      needs: ['basic'],
      task: { redirection: { basic: true } },
    });
    expect(prepare(restartsWithoutBasic, { basic: false }).item.needs).toEqual([]);
  });

  test('is BASIC if it only asks for that and waits', () => {
    const says = [...'NEEDS BASIC'].map((letter, at) => [0xa0, at, 0xa9, letter.charCodeAt(0) - 32, 0x91, 0x58]);
    expect(prepare(program([0xa5, 0x6a, 0xc9, 0xa0, 0xf0, 66], says, STAY)).item.needs).toEqual(['basic']);
    expect(prepare(program(says, STAY)).item.needs).toEqual([]);
  });

  test('is BASIC if it has a command ready for that, though without it a menu comes up', () => {
    const forcesRead = poke(0x34a, 13);
    const setsMenu = [poke(0x0a, 0x00), poke(0x0b, 0x32), 0x18, 0x60];
    expect(prepare(diskWith([forcesRead, poke(0x2e8, 0x20), setsMenu], { 5: STAY })).item.needs).toEqual(['basic']);
    expect(prepare(diskWith([poke(0x2e8, 0x20), setsMenu], { 5: STAY })).item.needs).toEqual([]);
  });

  test('is 128K if it runs code that it keeps in a bank', () => {
    const inBank = [poke(0xd301, 0xe3), poke(0x4000, 0x60), poke(0xd301, 0xff), poke(0x4000, JAM), poke(0xd301, 0xe3)];
    expect(prepare(program(inBank, 0x20, 0x00, 0x40, STAY)).item.needs).toEqual(['128K']);
  });
});

test('a build reports the method and the stub, also on the 128K MaxFlash', async () => {
  const files = { ...diskSet(), 'd.atr': diskCases['computed.atr'][1] };
  const entries = [{ disks: ['a.atr', 'b.atr', 'c.atr'] }, 'd.atr'];
  const { cart, diagnostics } = await buildCart({ target: 'maxflash', size: '128K', entries }, files);
  expect(diagnostics).toEqual([]);
  expect(cart.entries).toMatchObject([
    { kind: 'disk', verdict: 'ok', method: 'patch', stub: 0x100, size: 2 * 92_176 + 183_952 },
    { kind: 'disk', verdict: 'ok', method: 'os-copy', stub: 0xcc00 },
  ]);
});

test.each(['padded.atr', 'headless.xfd'])('%s comes back as it was, with keys that build the same data', (name) => {
  const { data } = prepare({ [name]: diskCases[name][1] }).item;
  const { file, ...keys } = openProgram(data, 'a').extracted;
  expect(file && sameBytes(file.bytes, diskCases[name][1])).toBe(true);
  expect(sameBytes(prepare({ [name]: diskCases[name][1] }, keys).item.data, data)).toBe(true);
});
