// A manifest's tree to carts that are ready to pack.
import { resolve } from 'node:path';
import { limits } from '../model/limits.js';
import { error, type ManifestPath, type Problem } from '../model/problem.js';
import { findTarget } from '../targets/index.js';
import { type LoadedCart, loadCart } from './cart.js';
import { clashes } from './clashes.js';
import { isEarlierOutput } from './earlier-output.js';
import { readExclusion } from './exclude.js';
import { FOR_BANKS, type Inputs, openInputs, preload } from './inputs.js';
import { belongsTo, defaultStems, type Output, planOutputs } from './outputs.js';
import { type CartSpec, cartListSchema, singleCartSchema } from './schema.js';
import { lockPathOf, type Source } from './source.js';
import type { TextProblem, Tree } from './tree.js';
import { schemaKey, validate } from './validate.js';

export interface Job extends LoadedCart {
  /** Where the cart stands in the manifest: its problems' paths start from here. */
  path: ManifestPath;
}

export interface Project {
  jobs: Job[];
  inputs: Inputs;
}

/** Moves problems from a cart's point of view to the manifest's. */
export function addWithin(problems: Problem[], path: ManifestPath, found: readonly Problem[]): void {
  for (const problem of found) problems.push({ ...problem, path: [...path, ...(problem.path ?? [])] });
}

/** The same for a cart's outputs. */
export function outputsOf({ path, outputs }: Job): Output[] {
  return outputs.map((output) => ({ ...output, path: [...path, ...output.path] }));
}

/** A cart that is beyond reading is undefined. */
export function readSpecs(tree: Tree, problems: TextProblem[]): { spec?: CartSpec; path: ManifestPath }[] {
  if (tree.kind === 'empty') {
    problems.push(error('no-content', 'the manifest is empty', '`cartbuild init` writes one', []));
    return [];
  }
  const owner = { key: 'the manifest' };
  if (tree.kind !== 'map' || !tree.fields.some(({ key }) => schemaKey(key, ['carts']))) {
    return [{ spec: validate(singleCartSchema, tree, owner, problems) as CartSpec | undefined, path: [] }];
  }
  const { carts } = validate(cartListSchema, tree, owner, problems) as { carts: (CartSpec | undefined)[] };
  if (carts.length > 0 && carts.length <= limits.carts)
    return carts.map((spec, index) => ({ spec, path: ['carts', index] }));
  problems.push(
    error(
      carts.length ? 'limit' : 'no-content',
      `"carts" must list from 1 to ${limits.carts} carts, not ${carts.length}`,
      undefined,
      ['carts'],
    ),
  );
  return [];
}

function namesIn(items: CartSpec['entries'] | CartSpec['banks'] = []): string[] {
  return items.flatMap((item) => (typeof item === 'object' ? item.file : item) ?? []);
}

export async function loadProject(source: Source, tree: Tree, problems: TextProblem[]): Promise<Project> {
  const specs = readSpecs(tree, problems);
  const stems = defaultStems(
    source.name,
    specs.map(({ spec }) => (spec && !spec.outputs?.length ? findTarget(spec.target) : undefined)),
  );
  const plans = specs.flatMap(({ spec, path }, index) => {
    const target = spec && findTarget(spec.target);
    if (!spec || !target) return [];
    const own: Problem[] = [];
    return [{ spec, path, target, own, outputs: planOutputs(spec.outputs, target, source.folder, stems[index], own) }];
  });
  const inputs = openInputs(source.folder, (place) =>
    plans.some(({ outputs }) =>
      outputs.some((output) => belongsTo(output, place.path) && isEarlierOutput(place, output)),
    ),
  );
  for (const { spec } of plans) {
    await preload(inputs, namesIn(spec.entries), { exclusion: readExclusion(spec.exclude, inputs.tree, []) });
    await preload(inputs, namesIn(spec.banks), FOR_BANKS);
  }
  const jobs = plans.map(({ spec, path, target, own, outputs }): Job => {
    const loaded = loadCart(spec, target, outputs, source.name, inputs, own);
    addWithin(problems, path, own);
    return { ...loaded, path };
  });
  const read = [...(source.file ? [resolve(source.file)] : []), ...inputs.files];
  addWithin(problems, [], clashes(jobs.flatMap(outputsOf), read, source.folder, lockPathOf(source)));
  return { jobs, inputs };
}
