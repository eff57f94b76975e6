// An entry's `pokes` and `trainers`, with their POK files read.
import { readPok } from '../formats/zx/pok.js';
import type { Poke, Trainer } from '../model/cart.js';
import { attempt, error, type ManifestPath, type Problem, warning } from '../model/problem.js';
import { listed } from '../model/units.js';
import { encodingProblems } from './encoding.js';
import { type Inputs, readOne } from './inputs.js';
import type { EntrySpec, PokeSpec } from './schema.js';

function loadPoke(spec: PokeSpec, path: ManifestPath, inputs: Inputs, problems: Problem[]): Poke[] {
  const { address, value, bank, trainer } = spec;
  if (spec.file !== undefined && address === undefined) {
    const file = readOne(inputs, spec.file, [...path, 'file'], problems);
    if (file) problems.push(...encodingProblems(file, [...path, 'file']));
    return file ? [{ path, file, trainer, value }] : [];
  }
  if (spec.file === undefined && trainer === undefined && address !== undefined && value !== undefined) {
    return [{ path, address, value, bank }];
  }
  problems.push(
    error('bad-poke', 'a poke needs either "address" and "value", or "file" and "trainer"', undefined, path),
  );
  return [];
}

/** An item that the schema refused is undefined. */
export function loadPokes(
  specs: (PokeSpec | undefined)[],
  path: ManifestPath,
  inputs: Inputs,
  problems: Problem[],
): Poke[] {
  return specs.flatMap((spec, index) => (spec ? loadPoke(spec, [...path, index], inputs, problems) : []));
}

/** A menu can only switch a trainer, so one that asks for a number is left out. */
function trainersInFile(name: string, path: ManifestPath, inputs: Inputs, problems: Problem[]): Trainer[] {
  const file = readOne(inputs, name, path, problems);
  if (!file) return [];
  problems.push(...encodingProblems(file, path));
  const all = attempt(problems, path, () => readPok(file.bytes)) ?? [];
  const asking = all.filter(({ pokes }) => pokes.some(({ value }) => value === undefined));
  if (asking.length > 0) {
    const names = listed(
      asking.map((trainer) => `"${trainer.name}"`),
      'and',
    );
    const hint = `to have one, list it under "trainers" as { name: ..., pokes: { file: ${name}, trainer: ..., value: 9 } }`;
    problems.push(
      warning(
        'trainer-asks-value',
        `${file.name}: the menu cannot ask for a number, so it leaves out ${names}`,
        hint,
        path,
      ),
    );
  }
  // By number, since some files use a name twice.
  return all.flatMap((trainer, index) =>
    asking.includes(trainer) || trainer.pokes.length === 0
      ? []
      : { name: trainer.name, path, pokes: [{ path, file, trainer: String(index + 1) }] },
  );
}

export function loadTrainers(
  specs: NonNullable<EntrySpec['trainers']>,
  path: ManifestPath,
  inputs: Inputs,
  problems: Problem[],
): Trainer[] {
  if (typeof specs === 'string') return trainersInFile(specs, path, inputs, problems);
  return specs.flatMap((spec, index) => {
    const at = [...path, index];
    if (typeof spec === 'string') return trainersInFile(spec, at, inputs, problems);
    if (spec?.pokes.length === 0)
      problems.push(error('bad-poke', `the trainer "${spec.name}" has no pokes`, undefined, at));
    return spec ? { name: spec.name, path: at, pokes: loadPokes(spec.pokes, [...at, 'pokes'], inputs, problems) } : [];
  });
}
