import { expect, test } from 'vitest';
import { Cpc } from '../../../src/machines/cpc/cpc.js';
import { STANDARD_CRTC } from '../../../src/machines/cpc/crtc.js';
import { CpcProbe } from '../../../src/trials/cpc/probe.js';
import { Trace } from '../../../src/trials/cpc/trace.js';
import { bytesOf, randomSnapshot } from '../../support/cpc.js';

const [FAILED_TEST, IDLE] = ['af 28fe', 'af 18fe'];

test.each([
  ['a failed test, with interrupts off', FAILED_TEST, false, 0xb9, true],
  ["a failed test, under the firmware's interrupts", FAILED_TEST, true, 0xb9, true],
  ['such a loop under a handler of its own', FAILED_TEST, true, 0x40, false],
  ["an idle loop under the firmware's interrupts", IDLE, true, 0xb9, false],
])('whether a program hangs in %s', (_, code, iff1, handlerPage, hangs) => {
  const snapshot = randomSnapshot(1, { code: bytesOf(code), iff1, im: 1, rmr: 0x0c });
  snapshot.chips.crtc.set(STANDARD_CRTC);
  snapshot.ram.set([0xc3, 0x41, handlerPage], 0x38);
  snapshot.ram.set(bytesOf('fb c9'), (handlerPage << 8) | 0x41);
  const probe = new CpcProbe(new Trace(Cpc.from(snapshot, { plus: false, ramSize: 0x20000 })), {
    stopOf: () => undefined,
  });
  probe.run(50);
  expect(probe.stop?.message).toEqual(hangs ? expect.stringMatching(/^it hangs at \$\w{4}, after a test/) : undefined);
});
