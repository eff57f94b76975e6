// Boots an image that has none of our code.
import type { ZxMemory } from '../../formats/zx/snapshot.js';
import { Spectrum } from '../../machines/zx/spectrum.js';
import { Kartusho, type KartushoReading, likeliestReading } from '../../mappers/kartusho.js';
import type { Outcome } from '../../model/build.js';
import { sameBytes } from '../../model/bytes.js';
import { haltedForGood, runsInErasedFlash } from '../../trials/zx/dead-ends.js';
import { describeShift, PagingWatch } from './paging.js';

/** Enough to tell two runs apart, and a bound on the memory of one that pages without end. */
const SHIFTS_KEPT = 100_000;

interface Run {
  spectrum: Spectrum<Kartusho>;
  paging: PagingWatch;
  failure?: Pick<Outcome, 'reason' | 'hint'>;
}

function run(image: Uint8Array, memory: ZxMemory, reading: KartushoReading, frames: number): Run {
  const spectrum = Spectrum.poweredOn(memory, new Kartusho(image, reading));
  const paging = new PagingWatch(spectrum);
  const stopped = spectrum.run(frames, () => {
    paging.beforeInstruction();
    if (paging.shifts.length > SHIFTS_KEPT) paging.shifts.length = SHIFTS_KEPT;
    return paging.stray !== undefined || runsInErasedFlash(spectrum);
  });
  if (!stopped) return { spectrum, paging };
  const last = paging.shifts.at(-1);
  const failure = paging.stray
    ? {
        reason: `it pages by accident: ${describeShift(paging.stray)}`,
        hint: 'every access to $3FFC-$3FFF pages until one to $3FFE or $3FFF locks the cartridge',
      }
    : {
        reason: `it runs into erased flash on page ${spectrum.cartridge.page}${last ? `; ${describeShift(last)}` : ''}`,
        hint: 'it starts at $0000 of page 0; page from RAM, with interrupts off, and give $0038 a handler',
      };
  return { spectrum, paging, failure };
}

function endAlike(one: Run, other: Run): boolean {
  const course = ({ spectrum, paging }: Run): string =>
    JSON.stringify([spectrum.cpu.pc, spectrum.border, paging.shifts.map(({ address }) => address)]);
  return course(one) === course(other) && sameBytes(one.spectrum.screen(), other.spectrum.screen());
}

/**
 * The first run lets refresh cycles page, and fails if one does; so it also stands for hardware where they do not.
 * The other unknown, the byte that a paging read gives, needs a second run only if there was such a read.
 */
function runUnderAllReadings(image: Uint8Array, memory: ZxMemory, frames: number): Run {
  const first = run(image, memory, likeliestReading, frames);
  const read = first.paging.shifts.find(({ access }) => access !== 'write');
  if (first.failure || !read) return first;
  if (endAlike(first, run(image, memory, { ...likeliestReading, byteFrom: 'old' }, frames))) return first;
  const reason = `it depends on which page answers a read that pages, which is not known: ${describeShift(read)}`;
  return { ...first, failure: { reason, hint: 'page by writing, and keep code and data out of $3FFC-$3FFF' } };
}

export function checkBanks(image: Uint8Array, frames: number, screenshots: boolean): Outcome {
  const runs = ([48, 128] as const).map((memory) => runUnderAllReadings(image, memory, frames));
  const sound = runs.filter(({ failure }) => !failure);
  const alive = sound.filter(({ spectrum }) => !haltedForGood(spectrum));
  const { spectrum, failure } = alive[0] ?? sound[0] ?? runs[0];
  const screenshot = screenshots ? spectrum.picture() : undefined;
  if (failure) return { verdict: 'failed', ...failure, screenshot };
  const halted = haltedForGood(spectrum);
  if (halted) return { verdict: 'unknown', reason: `${halted}, which may be its end or a crash`, screenshot };
  return { verdict: 'ok', runsOn: alive.map(({ spectrum }) => `${spectrum.memory}K Spectrum`), screenshot };
}
