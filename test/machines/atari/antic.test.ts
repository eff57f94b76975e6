import { expect, test } from 'vitest';
import { Antic } from '../../../src/machines/atari/antic.js';
import { noise } from '../../../src/model/bytes.js';

test.each([1, 2, 3, 4, 5, 6, 7, 8])('lines that are passed at once leave ANTIC as one by one does: list %i', (seed) => {
  const [list, settings] = [noise(0x10000, seed), noise(6000, seed + 100)];
  const memory = { readForAntic: (address: number) => list[address] };
  const [quick, stepped] = [new Antic(312), new Antic(312)];
  let passed = 0;
  for (let at = 0; at < settings.length; at += 3) {
    const [register, value, most] = settings.subarray(at);
    for (const antic of [quick, stepped]) {
      // DMACTL, the list's address or the scrolling.
      if (register < 64) antic.write(register % 6, value);
      antic.raiseInterrupt();
      antic.nextLine(memory);
    }
    const count = quick.passLinesAlike(most & 31);
    const { timing } = stepped;
    for (let line = 0; line < count; line++) {
      stepped.nextLine(memory);
      expect([stepped.timing === timing, stepped.interruptDue]).toEqual([true, 0]);
    }
    expect(quick).toEqual(stepped);
    passed += count;
  }
  expect(passed).toBeGreaterThan(1000);
});
