// The entries of an official ZX Dandanator set as lines of a manifest, for `extract` and `init`.
import type { OfficialSet } from '../formats/zx/official-set/set.js';
import type { InputFile } from '../model/cart.js';
import { type Problem, warning } from '../model/problem.js';
import type { Target } from '../model/target.js';
import type { DraftEntry } from './manifest-text.js';

const DAN_SNAP = 'it is a Dan-Snap, which works only with the official menu';

/** `nameOf` tells what the manifest is to call one of the set's files. */
export function draftSetEntries(
  set: OfficialSet,
  { entryKeys }: Target,
  nameOf: (file: InputFile) => string,
  problems: Problem[],
): DraftEntry[] {
  problems.push(...set.problems);
  return set.entries.map(({ title, kind, file, pok, otherRom }) => {
    if (otherRom) {
      const message = `${title} runs on ${otherRom} in the set, and here on the machine's own ROM`;
      problems.push(warning('not-carried-over', message, 'if it needs that ROM, keep the set for it'));
    }
    const [name, trainers] = [nameOf(file), pok && nameOf(pok)];
    const switches = entryKeys.includes('trainers');
    return {
      spec: { file: name, title, trainers: switches ? trainers : undefined },
      leftOut: kind === 'dan-snap' ? DAN_SNAP : undefined,
      comment:
        trainers && !switches ? `Its trainers are in ${trainers}; name one under "pokes" to switch it on.` : undefined,
    };
  });
}
