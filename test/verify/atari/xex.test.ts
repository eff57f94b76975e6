import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loaderSpans, timings, writeStoredXex } from '../../../src/formats/atari/stored-xex.js';
import { Atari } from '../../../src/machines/atari/atari.js';
import { createCartridge } from '../../../src/mappers/atari/create.js';
import { mapperOf } from '../../../src/mappers/atari/types.js';
import { noise, sameBytes } from '../../../src/model/bytes.js';
import { switchOnWith } from '../../../src/packers/atari/disk/bench.js';
import { type PreparedExecutable, prepareExecutable } from '../../../src/packers/atari/xex/prepare.js';
import { checkExecutable } from '../../../src/verify/atari/xex/check.js';
import { compressible } from '../../support/compressible.js';
import {
  cartridgeRom,
  FOREVER,
  fillPages,
  init,
  initCode,
  JAM,
  jump,
  run,
  segment,
  store,
  storeWord,
  waitFor,
  xex,
} from '../../support/xex.js';
import { busyDisplay, quirks, showBusyDisplay, slowVerticalBlank } from '../../support/xex-quirks.js';

type Item = PreparedExecutable['item'];

const idle = [segment(0x3000, FOREVER), run(0x3000)];
const prepare = (file: Uint8Array) => prepareExecutable(file, {}, {}, 'jataricart').item;

/** A machine as the menu leaves it, with the entry's data at `offset` in the flash. */
function atStarter({ starter, data, task }: Item, offset = 0x2000) {
  const flash = new Uint8Array(0x20000).fill(0xff);
  flash.set(cartridgeRom(0x2000, FOREVER));
  flash.set(data, offset);
  const atari = new Atari({ cartridge: createCartridge(mapperOf(108), flash), ramSize: task.home.model.ramSize });
  atari.runUntil(0xa000, 100);
  atari.poke(0x2000, starter);
  atari.poke(0x80, [offset, 0xa0 + ((offset >> 8) & 0x1f), offset >> 13, 0]);
  atari.cpu.pc = 0x2000;
  return atari;
}

const check = (item: Item, atari = atStarter(item)) =>
  checkExecutable(() => atari, item.task, { roms: {}, screenshots: false });

/** The checks for one file, on the stored data of another. */
const checkAgainst = (file: Uint8Array, stored: Uint8Array) => check({ ...prepare(file), data: prepare(stored).data });

test('any segments come back exactly through the 6502 unpacker, wherever they lie in the flash', () => {
  const anySegment = fc.record({ address: fc.integer({ min: 0x3100, max: 0xa300 }), bytes: compressible() });
  const parts = fc.array(fc.oneof(anySegment, anySegment, fc.constant(initCode(0x3010))), { maxLength: 6 });
  fc.assert(
    fc.property(parts, fc.integer({ min: 0x3f00, max: 0x4000 }), (segments, offset) => {
      const item = prepare(xex(idle, ...segments));
      const atari = atStarter(item, offset);
      const expected = new Uint8Array(0x10000);
      for (const { address, bytes } of segments.flat()) expected.set(bytes, address);

      expect(check(item, atari).verdict).toBe('ok');
      expect(sameBytes(atari.ram.subarray(0x3100, 0xbc20), expected.subarray(0x3100, 0xbc20))).toBe(true);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('DLIs under the window are safe from a slow vertical blank, wherever the flash is read between two turns', () => {
  const handlers = [...busyDisplay, slowVerticalBlank];
  const install = initCode(0x3100, store(0xd40e, 0), storeWord(0x222, 0xa100), showBusyDisplay);
  const between = [segment(0xd301, 0xff), segment(0xd40e, 0xc0), segment(0x200, 0x00, 0xa9)];
  const item = prepare(xex(handlers, install, between, idle));
  const offsets = Array.from({ length: 32 }, (_, step) => 0x2000 + 4 * step);
  expect(offsets.flatMap((offset) => check(item, atStarter(item, offset)).reason ?? [])).toEqual([]);
});

test.each([
  ['a quick handler runs on', [], true],
  ['a slow one waits', [slowVerticalBlank, initCode(0x3100, store(0xd40e, 0), storeWord(0x222, 0xa100))], false],
])('ANTIC never finds the cartridge in place of its display list: %s', (_, slow, runsOn) => {
  const file = xex(busyDisplay, ...slow, initCode(0x3100, showBusyDisplay), segment(0x5000, noise(2000)), idle);
  const atari = atStarter(prepare(file));
  while (atari.peek(0x230 + 1) !== 0xa8) atari.run(1);
  const lines: number[] = [];
  atari.hooks = { control: () => lines.push(2 * atari.peek(0xd40b)) };
  atari.run(4);
  expect(atari.runUntil(0xa900, 4) !== undefined).toBe(runsOn);
  expect(atari.runUntil(0x3000, 100)).toBe(0x3000);
  expect(lines.length).toBeGreaterThan(10);
  expect(lines.filter((line) => line >= 8 && line < 248)).toEqual([]);
});

test('a vertical blank handler that ends just as the frame does cannot starve the loader', () => {
  const reasons = Array.from({ length: 24 }, (_, step) => {
    // LDY #6; LDX #rounds; DEX; BNE; DEY; BNE
    const handler = segment(0xa100, 0xa0, 6, 0xa2, 0x10 + step, 0xca, 0xd0, -3, 0x88, 0xd0, -6, jump(0xe45f));
    const install = initCode(0x3100, store(0xd40e, 0), storeWord(0x222, 0xa100), store(0xd40e, 0x40));
    return check(prepare(xex(handler, install, segment(0x5000, noise(1000)), idle))).reason ?? [];
  });
  expect(reasons.flat()).toEqual([]);
});

test('the longest offsets and lengths unpack', () => {
  const far = segment(0x3100, noise(300), new Uint8Array(32_640 - 300), noise(300));
  const item = prepare(xex(idle, far));
  expect(item.data.length).toBeLessThan(400);
  expect(check(item).verdict).toBe('ok');
});

test.each([
  ['a wrong byte', [segment(0x5000, 1, 9), segment(0x6000, 3)], '$5001 in segment $5000-$5001 gets $09 instead of $02'],
  ['another order', [segment(0x6000, 3), segment(0x5000, 1, 2)], 'the loader stores to $6000 out of turn'],
  ['a missing segment', [segment(0x5000, 1, 2)], 'the byte for $6000 never arrives'],
  ['a byte too many', [segment(0x5000, 1, 2), segment(0x6000, 3, 4)], 'the loader stores to $6001 out of turn'],
])('the check fails on %s', (_, stored, reason) => {
  const outcome = checkAgainst(xex(idle, segment(0x5000, 1, 2), segment(0x6000, 3)), xex(idle, stored));
  expect(outcome).toMatchObject({ verdict: 'failed', reason: `before its RUN address $3000, ${reason}` });
});

test('the check fails when the program is entered elsewhere', () => {
  const item = prepare(xex(segment(0x3000, FOREVER, FOREVER)));
  const records = [...item.task.segments, { turn: 'run', timing: timings.free } as const];
  const data = writeStoredXex(item.task.plan, 0x3003, records);
  expect(check({ ...item, data }).reason).toBe('the loader never enters its RUN address $3000');
});

test('the check fails when the loader leaves NMIs off', () => {
  const item = prepare(xex(segment(0x3000, FOREVER)));
  const records = [...item.task.segments, segment(0xd40e, 0), { turn: 'run', timing: timings.free } as const];
  const data = writeStoredXex(item.task.plan, 0x3000, records);
  expect(check({ ...item, data }).reason).toBe('the loader leaves NMIs off at its RUN address $3000');
});

test('the screen is lit again for a file that sets a vector and then switches NMIs off', () => {
  const atari = atStarter(prepare(xex(segment(0x200, 0, 0x31), segment(0xd40e, 0), idle)));
  expect([atari.runUntil(0x3000, 100), atari.dmactl, atari.nmien]).toEqual([0x3000, 0x22, 0]);
});

test('the check fails when a segment meets other memory', () => {
  const file = xex(idle, segment(0xa000, 1));
  const { data } = prepareExecutable(file, { basic: true }, {}, 'jataricart').item;
  expect(check({ ...prepare(file), data }).reason).toContain('goes to other memory than in a direct load');
});

test('the check fails when an INIT overwrites the loader', () => {
  const item = prepare(xex(initCode(0x3100, fillPages(7, 9, 0)), idle));
  const plan = { ...item.task.plan, loader: { address: 0x700, buffer: 0x900 } };
  const [code, vector] = item.task.segments;
  const data = writeStoredXex(plan, 0, [code, vector, { turn: 'init', timing: timings.free }]);
  const outcome = check({ ...item, data, task: { ...item.task, plan } });
  expect(outcome.reason).toBe('in its INIT routine at $3100, it overwrites the loader at $0700');
});

test('the check fails when the cartridge is mapped over a live interrupt handler', () => {
  const item = prepare(quirks.find(({ name }) => name === 'DLIs under the window')?.file ?? new Uint8Array());
  const records = item.task.segments.flatMap((part) =>
    part.address === 0x2e2 ? [part, { turn: 'init', timing: timings.free } as const] : [part],
  );
  const data = writeStoredXex(item.task.plan, 0, [...records, { turn: 'run', timing: timings.free }]);
  expect(check({ ...item, data }).reason).toContain('an interrupt finds the cartridge in place of its handler');
});

test('what follows an INIT that never returns is still compared', () => {
  const endless = [segment(0x3000, FOREVER), init(0x3000)];
  const file = xex(endless, segment(0x5000, 1));
  expect(check(prepare(file))).toMatchObject({ verdict: 'ok', notes: [expect.stringContaining('only unpacked')] });
  expect(checkAgainst(file, xex(endless, segment(0x5000, 2))).reason).toContain('gets $02 instead of $01');
});

test.each([
  ['the cartridge is still on at its RUN address $3000', 0xd501, 0],
  ['at its RUN address $3000, PORTB is $FD, but $FF in a direct load', 0xd301, 0xfd],
])('the check fails when every byte has arrived, but %s', (reason, address, value) => {
  const item = prepare(xex(segment(0x5000, 1), idle));
  const atari = atStarter(item);
  const runUntil = atari.runUntil.bind(atari);
  // As if the loader's last instruction had done it.
  atari.runUntil = (addresses, frames) => {
    const reached = runUntil(addresses, frames);
    if (reached === 0x3000) atari.poke(address, value);
    return reached;
  };
  expect(check(item, atari)).toMatchObject({ verdict: 'failed', reason });
});

test('keys are pressed to get past a title screen', () => {
  const waitForSpace = initCode(0x3100, waitFor(0x2fc, 0x21));
  const outcome = check(prepare(xex(waitForSpace, segment(0x3000, JAM), run(0x3000))));
  expect(outcome.reason).toBe('the CPU jams on opcode $02 at $3000');
});

test.each([
  ['jams in an INIT', [...initCode(0x3100, JAM), ...idle], 'failed', 'jams on opcode $02 at $3100'],
  ['starts where nothing was loaded', [run(0x5000)], 'unknown', 'empty RAM at $5000'],
  ['calls into the OS', [segment(0x3000, jump(0xf2b3))], 'unknown', 'not a published entry point'],
])('a program that %s is not ok', (_, segments, verdict, reason) => {
  expect(check(prepare(xex(segments)))).toMatchObject({ verdict, reason: expect.stringContaining(reason) });
});

test('a program that ends with RTS starts the computer afresh', () => {
  const item = prepare(xex(segment(0x3000, 0x60)));
  expect(atStarter(item).runUntil(0xe477, 50)).toBe(0xe477);
  expect(check(item)).toMatchObject({ verdict: 'unknown', reason: 'it ends, which starts the computer afresh' });
});

test('the loader keeps clear of an INIT that follows one which no key gets past', () => {
  const password = initCode(0x3100, waitFor(0x3200, 1));
  const { loader } = prepare(xex(password, initCode(0x3100, fillPages(4, 0x30, 0)), idle)).task.plan;
  expect(loaderSpans(loader).filter(({ start, end }) => end > 0x400 && start < 0x3000)).toEqual([]);
});

test.each([1, 2, 3, 13])("on The!Cart, an entry may start %i bytes before its bank's end", (distance) => {
  const { item } = prepareExecutable(xex(idle, segment(0x5000, noise(300))), {}, {}, 'thecart');
  expect(check(item, switchOnWith(item, 'thecart', {}, 0x4000 - distance)).verdict).toBe('ok');
});
