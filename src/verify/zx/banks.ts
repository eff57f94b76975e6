// Plays an image that has none of our code. A Kartusho always wakes on page 0.
import type { Incident } from '../../machines/computer.js';
import { Spectrum } from '../../machines/zx/spectrum.js';
import { Kartusho, type KartushoReading, likeliestReading } from '../../mappers/kartusho.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { sameBytes } from '../../model/bytes.js';
import { play, runningAlone } from '../../trials/player.js';
import type { Playthrough } from '../../trials/probe.js';
import { replay } from '../../trials/replay.js';
import type { ZxModel } from '../../trials/zx/play.js';
import { ZxProbe } from '../../trials/zx/probe.js';
import { judgeBanks } from './models.js';
import { describeShift, PagingWatch } from './paging.js';

type BanksProbe = ZxProbe<PagingWatch, Spectrum<Kartusho>>;

function switchOn(image: Uint8Array, model: ZxModel, reading: KartushoReading): BanksProbe {
  const spectrum = Spectrum.poweredOn(model, new Kartusho(image, reading));
  return new ZxProbe(spectrum, new PagingWatch(spectrum));
}

function endAlike(one: BanksProbe, other: BanksProbe): boolean {
  const course = ({ spectrum, watch, stop }: BanksProbe): string =>
    JSON.stringify([stop?.message, spectrum.border, watch.shifts.map(({ address }) => address)]);
  return course(one) === course(other) && sameBytes(one.spectrum.screen(), other.spectrum.screen());
}

/**
 * The first run lets refresh cycles page, and fails if one does; so it also stands for hardware where they do not.
 * The other unknown, the byte that a paging read gives, needs more runs only if there was such a read.
 */
function underOtherReading(image: Uint8Array, model: ZxModel, branches: Playthrough, ends: BanksProbe[]): Playthrough {
  const read = ends.flatMap(({ watch }) => watch.shifts).find(({ access }) => access !== 'write');
  if (!read) return branches;
  const departure: Incident = {
    kind: 'departure',
    message: `it depends on which page answers a read that pages, which is not known: ${describeShift(read)}`,
    hint: 'page by writing, and keep code and data out of $3FFC-$3FFF',
  };
  const [usual, other] = (['new', 'old'] as const).map((byteFrom) => [
    ...replay<string, BanksProbe>(switchOn(image, model, { ...likeliestReading, byteFrom }), branches),
  ]);
  const differing = usual.find(
    ({ probe }, at) => !probe.stop && !(other[at] && endAlike(probe, other[at].probe)),
  )?.home;
  return branches.map((branch) =>
    branch === differing ? { ...branch, incidents: [{ ...departure, frame: 0 }] } : branch,
  );
}

export function checkBanks(image: Uint8Array, options: VerifyOptions): Outcome {
  const budget = runningAlone(options.frames);
  return judgeBanks((model) => {
    const { branches, ends } = play<string, BanksProbe>(switchOn(image, model, likeliestReading), { budget });
    return { branches: underOtherReading(image, model, branches, ends), ends };
  }, options);
}
