import { expect, test } from 'vitest';
import { Cpc } from '../../../src/machines/cpc/cpc.js';
import { STANDARD_CRTC } from '../../../src/machines/cpc/crtc.js';
import { noise } from '../../../src/model/bytes.js';
import { CpcProbe } from '../../../src/trials/cpc/probe.js';
import { Trace } from '../../../src/trials/cpc/trace.js';
import { bytesOf, randomSnapshot } from '../../support/cpc.js';

/** Is told of every bus cycle, so that the CPU takes no short cut. */
class ThoroughTrace extends Trace {
  override get seesEachFetch() {
    return true;
  }

  override get readMask() {
    return 0;
  }
}

const [HALT, EI] = [0x76, 0xfb];
const randomCode = (size: number, seed: number) => noise(size, seed).map((byte) => (byte === HALT ? EI : byte));

/** Runs noise as code, in RAM and in three ROMs. Every few lines it is sent elsewhere, since noise soon settles in a loop. */
function runNoise(seed: number, Watcher: typeof Trace) {
  const snapshot = randomSnapshot(seed, { ram: randomCode(0x20000, seed), im: 1 });
  snapshot.chips.crtc.set(STANDARD_CRTC);
  const [os, basic, amsdos] = [1, 2, 3].map((rom) => randomCode(0x4000, 100 * seed + rom));
  const cpc = Cpc.from(snapshot, { plus: false, ramSize: 0x20000, roms: { os, basic, amsdos } });
  const trace = new Watcher(cpc);
  if (Watcher === ThoroughTrace) cpc.onLine = () => {};
  const [places, log] = [noise(64, seed), []];
  for (let leg = 0; leg < 600; leg++) {
    const place = places[leg % places.length];
    cpc.stop = undefined;
    cpc.cpu.pc = place * 0x101;
    cpc.output(0x7f00, 0x80 | (((leg >> 6) << 2) & 0x0c));
    cpc.output(0xdf00, place & 7);
    cpc.run(0.02);
    log.push(`${cpc.cycles} ${Object.values(cpc.cpu.getRegisters())}`);
  }
  const reliedOn = Uint8Array.from(cpc.ram, (_, index) => Number(trace.reliesOn(index)));
  const [ram, code, read] = [cpc.ram, trace.code, reliedOn].map((bytes) => Buffer.from(bytes).toString('hex'));
  return { log, ram, code, read, actions: trace.actions, romsRun: trace.romsRun, romsRead: trace.romsRead };
}

test.each([1, 2, 3, 4, 5, 6])('the short cuts change nothing that noise %i does, or that is seen of it', (seed) => {
  const [quick, thorough] = [Trace, ThoroughTrace].map((Watcher) => runNoise(seed, Watcher));
  expect(quick).toEqual(thorough);
  expect([...quick.romsRun.keys()].sort()).toEqual(['amsdos', 'basic', 'os']);
});

test('a probe stops at the very instruction that is news, though all its code has run before', () => {
  // It pages in the second 64K, and fills it in a loop.
  const code = bytesOf('01c47f ed49 210040 77 23 18fc');
  const cpc = Cpc.from(randomSnapshot(1, { code, iff1: false }), { plus: false, ramSize: 0x20000 });
  const stopOf = ({ actions }) => (actions.has('uses-extra-ram') ? { kind: 'want', message: '' } : undefined);
  new CpcProbe(new Trace(cpc), { stopOf }).run(5);
  expect(cpc.cpu.getRegisters().hl).toBe(0x40ff);
});
