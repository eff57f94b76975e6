// Each way in which the check of a disk can fail, shown on an entry that was spoilt on purpose.

import { expect, test } from 'vitest';
import type { Redirection } from '../../../src/formats/atari/stored-disk.js';
import { asBuffer, noise } from '../../../src/model/bytes.js';
import { diskProgram } from '../../../src/packers/atari/disk/method-search.js';
import type { DiskTask } from '../../../src/trials/atari/tasks.js';
import { checkProgram } from '../../../src/verify/atari/program.js';
import { prepare } from '../../support/atari-disks/boot.js';
import { diskCases, diskSet } from '../../support/atari-disks/cases.js';
import { JAM, KEY_1, menuDisk, program, STAY, sector, wait, waitForKey } from '../../support/atari-disks/code.js';
import { bootCode, dataDisk, read, type Step, testDisk } from '../../support/atari-disks/disks.js';
import { terminalDisk } from '../../support/atari-disks/terminal.js';
import { emptyDisk, writeAtr } from '../../support/atr.js';

const options = { roms: {}, screenshots: false };
const prepared = (...steps: Step[]) => prepare({ 'a.atr': writeAtr(testDisk(steps)) });

function check({ item, switchOn }: ReturnType<typeof prepare>, program = item) {
  return checkProgram(() => switchOn(program), program.task, options);
}

function checkServed(entry: ReturnType<typeof prepare>, changes: Partial<Redirection>) {
  const task = entry.item.task as DiskTask;
  return check(entry, diskProgram({ ...task, redirection: { ...task.redirection, ...changes } }));
}

const failure = (reason: RegExp) => ({ verdict: 'failed', reason: expect.stringMatching(reason) });

test('a damaged sector', () => {
  const entry = prepared(...read(20));
  const at = asBuffer(entry.item.data).indexOf(dataDisk([20]).sectors[19]);
  expect(check(entry)).toEqual({ verdict: 'ok', needs: [] });
  expect(check(entry, { ...entry.item, data: entry.item.data.with(at + 5, 0) })).toMatchObject(
    failure(/sector 20 arrives damaged at \$9005/),
  );
});

test('a sector that the tables lack', () => {
  const shorter = prepare({ 'a.atr': writeAtr(testDisk([['readMissing', 700]], { sectors: 600 })) });
  const task = shorter.item.task as DiskTask;
  const disks = [{ ...task.disks[0], sectors: [...task.disks[0].sectors, ...emptyDisk(128, 120).sectors] }];
  expect(check(shorter, { ...shorter.item, task: { ...task, disks } })).toMatchObject(
    failure(/sector 700 comes with status 139/),
  );
});

test('a call that is not patched', () => {
  expect(checkServed(prepared(...read(20)), { patches: [] })).toMatchObject(
    failure(/call at \$3... reaches the OS ROM/),
  );
});

test('a stub that the program overwrites', () => {
  const outcome = checkServed(prepared(['fill', 6], ...read(20)), { method: 'os-copy', patches: [], stub: 0x600 });
  expect(outcome).toMatchObject(failure(/overwrites the stub at \$0600.* jams/));
});

test('a program that stops loading because the stub lies where it expects zeros', () => {
  const readsIfZero = [0xad, 0x00, 0x06, 0xd0, 0xfe, 0xee, 0x0a, 0x03, 0x20, 0x53, 0xe4, 0x4c, 0x11, 0x30];
  const outcome = checkServed(prepare(bootCode(...readsIfZero)), { method: 'os-copy', patches: [], stub: 0x600 });
  expect(outcome).toMatchObject(failure(/where it reads sector 2 from a drive, it stops loading/));
});

test('an interrupt handler that the cartridge covers', () => {
  const entry = prepare({ 'tall.atr': diskCases['tall.atr'][1] });
  expect(entry.item.task).toMatchObject({ redirection: { blankOnly: true } });
  expect(checkServed(entry, { blankOnly: false })).toMatchObject(failure(/covers its handler at \$A803/));
});

test('a starter that never boots', () => {
  const entry = prepared();
  expect(check(entry, { ...entry.item, starter: Uint8Array.of(0x4c, 0, 0x20) })).toMatchObject(failure(/never starts/));
});

test('a call into the inside of the OS cannot be judged', () => {
  expect(check(prepare(bootCode(0x20, 0x01, 0xf3))).verdict).toBe('unknown');
});

test('a program that reads a sector at random is no mismatch', () => {
  const readAtRandom = [0xad, 0x0a, 0xd2, 0x09, 0x10, 0x8d, 0x0a, 0x03, 0x20, 0x53, 0xe4, 0x4c, 0x11, 0x30];
  expect(check(prepare(bootCode(...readAtRandom))).verdict).toBe('ok');
});

test('a program that polls the drive for ever does not hang the check', () => {
  expect(check(prepare(bootCode(0x20, 0x53, 0xe4, 0x4c, 0x06, 0x30))).verdict).toBe('ok');
});

test.each([
  ['ends at once', bootCode(0x20, 0x53, 0xe4, 0x18, 0x60), { verdict: 'unknown', code: 'disk-ends' }],
  ['starts no program', bootCode(0x18, 0x60), { verdict: 'unknown', code: 'disk-ends' }],
  ['runs into empty memory', bootCode(0x4c, 0x00, 0x50), { verdict: 'unknown' }],
  ['jams at once', bootCode(JAM), { verdict: 'failed' }],
  [
    'jams after a key',
    program(waitForKey(KEY_1), JAM),
    { verdict: 'ok', notes: [expect.stringMatching(/key 1.*jams/)] },
  ],
  ['quits on a key', program(waitForKey(KEY_1), 0x4c, 0x77, 0xe4), { verdict: 'ok' }],
  ['is booted again after a key', program(waitForKey(KEY_1), 0x38, 0x60), { verdict: 'ok' }],
  [
    'writes',
    program(sector('W', 700, 0x4000), STAY),
    { verdict: 'unknown', code: 'disk-writes', hint: expect.stringContaining('thecart') },
  ],
  [
    'writes after a key',
    program(waitForKey(KEY_1), sector('W', 700, 0x4000), STAY),
    { verdict: 'unknown', reason: expect.stringMatching(/after the key 1, it writes/) },
  ],
  [
    'loads on only if it could write',
    program(sector('S', 0, 0), [0xad, 0xea, 0x02, 0x29, 0x08, 0xd0, 0xfe], sector('R', 9, 0x4000), STAY),
    { verdict: 'unknown', code: 'disk-writes' },
  ],
])('a disk that %s', (_, files, expected) => {
  expect(check(prepare(files))).toMatchObject(expected);
});

test("a disk that writes is ok on The!Cart, unless it writes more than the cartridge's RAM holds", () => {
  const writing = (count: number) =>
    check(
      prepare(
        {
          'a.atr': terminalDisk(
            [
              ['W', 10, count],
              ['R', 10],
            ],
            256,
          ),
        },
        {},
        'thecart',
      ),
    );
  expect(writing(5).verdict).toBe('ok');
  expect(writing(400)).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining('RAM') });
});

test('a stub that is overwritten only after a key', () => {
  const outcome = checkServed(prepare(menuDisk()), { method: 'os-copy', patches: [], stub: 0x100 });
  expect(outcome).toMatchObject(failure(/after the key 1, it overwrites the stub at \$0100/));
});

test('`--frames` lets a disk run for longer', () => {
  const { item, switchOn } = prepare(program(Array(3).fill(wait(250)), JAM));
  const verdictAfter = (frames?: number) => checkProgram(() => switchOn(), item.task, { ...options, frames }).verdict;
  expect([verdictAfter(), verdictAfter(1000)]).toEqual(['ok', 'unknown']);
});

test('a swap key that the program would lose gets a warning', () => {
  expect(check(prepare(diskSet())).warnings).toBeUndefined();
  expect(check(prepare(diskSet(['takeKeyboard'])))).toMatchObject({
    verdict: 'ok',
    warnings: [{ code: 'swap-key-last' }],
  });
});

test('a hard-disk image of more than 8M is served from its far end', () => {
  const disk = testDisk([...read(65_535), ['length', 128], ['readMissing', 0]], { sectorSize: 256, sectors: 65_535 });
  for (let sector = 100; sector < 34_000; sector++) disk.sectors[sector].set(noise(8, sector));
  const entry = prepare({ 'a.atr': writeAtr(disk) }, { method: 'os-copy' }, 'thecart');
  expect(entry.item.data.length).toBeGreaterThan(8 << 20);
  const atari = entry.switchOn();
  expect(atari.waitFor(() => atari.screenText().includes('PASSED'), 200)).toBe(true);
});
