// The pokes that a manifest takes from a POK file.
import { readPok, type Trainer, type TrainerPoke } from '../formats/zx/pok.js';
import type { InputFile, Poke } from '../model/cart.js';
import { InputError, type Problem, warning } from '../model/problem.js';
import { closestName, looseName } from '../model/spelling.js';
import { listed } from '../model/units.js';

const NAMES_SHOWN = 12;

function choices(trainers: readonly Trainer[], among: readonly Trainer[] = trainers): string {
  const names = among.slice(0, NAMES_SHOWN).map((each) => `${trainers.indexOf(each) + 1} "${each.name}"`);
  return listed(among.length > NAMES_SHOWN ? [...names, `${among.length - NAMES_SHOWN} more`] : names);
}

/** By its name, or else by its number: some files use a name twice. */
export function findTrainer(file: InputFile, wanted?: string): Trainer {
  const trainers = readPok(file.bytes);
  const exact = trainers.filter(({ name }) => wanted === undefined || name === wanted);
  const named = exact.length > 0 ? exact : trainers.filter(({ name }) => looseName(name) === looseName(wanted ?? ''));
  if (named.length > 1) {
    const message = `${file.name} has ${named.length} trainers${wanted === undefined ? '' : ` called "${wanted}"`}`;
    throw new InputError('which-trainer', message, `give "trainer" a name or number: ${choices(trainers, named)}`);
  }
  const trainer = named[0] ?? trainers[Number(wanted) - 1];
  if (trainer) return trainer;
  const closest = closestName(
    wanted ?? '',
    trainers.map(({ name }) => name),
  );
  const hint = closest ? `did you mean "${closest}"?` : `choose ${choices(trainers)}`;
  throw new InputError('no-such-trainer', `${file.name} has no trainer "${wanted}"`, hint);
}

/** The chosen trainer, with the manifest's `value` wherever it asks for one. */
export function answeredTrainer(
  poke: Extract<Poke, { file: InputFile }>,
  problems: Problem[],
): { name: string; pokes: (TrainerPoke & { value: number })[] } {
  const { name, pokes } = findTrainer(poke.file, poke.trainer);
  const asks = pokes.some(({ value }) => value === undefined);
  if (asks && poke.value === undefined) {
    throw new InputError('poke-needs-value', `the trainer "${name}" asks for a value`, 'add "value", from 0 to 255');
  }
  if (!asks && poke.value !== undefined) {
    problems.push(warning('unused-value', `the trainer "${name}" asks for no value`, 'remove "value"', poke.path));
  }
  return { name, pokes: pokes.map((each) => ({ ...each, value: each.value ?? poke.value ?? 0 })) };
}
