// One verdict for an author's program, from its runs on a 48K and on a 128K Spectrum.
import type { Outcome, VerifyOptions } from '../../model/build.js';
import type { Need } from '../../model/needs.js';
import type { Played } from '../../trials/player.js';
import { needsKempston } from '../../trials/zx/kempston.js';
import type { ZxModel } from '../../trials/zx/play.js';
import type { ZxProbe } from '../../trials/zx/probe.js';
import { judge } from '../verdict.js';

/** The better run counts, and `runsOn` says where it works. */
export function judgeBanks(
  playOn: (model: ZxModel) => Played<string, ZxProbe>,
  { frames, screenshots }: Pick<VerifyOptions, 'frames' | 'screenshots'>,
): Outcome {
  const runs = ([48, 128] as const).map((model) => {
    const played = playOn(model);
    return { model, played, outcome: judge(played.branches, { isBanks: true, frames }) };
  });
  const withVerdict = (wanted: string): typeof runs => runs.filter(({ outcome }) => outcome.verdict === wanted);
  const [{ model, played, outcome }] = [...withVerdict('ok'), ...withVerdict('unknown'), ...runs];
  const screenshot = screenshots ? played.ends[0].spectrum.picture() : undefined;
  if (outcome.verdict !== 'ok') return { ...outcome, screenshot };
  const needs: Need[] = model === 128 ? ['128K'] : [];
  if (needsKempston(played)) needs.push('kempston');
  return { ...outcome, needs, runsOn: withVerdict('ok').map((run) => `${run.model}K Spectrum`), screenshot };
}
