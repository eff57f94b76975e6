// One cart of a manifest, checked against its target, with its files read.
import { readDatabase } from '../formats/database.js';
import { decodeText } from '../formats/text.js';
import type { BankItem, Cart, Entry, Settings, SystemRoms } from '../model/cart.js';
import { attempt, error, hasErrors, type Problem } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { titleFromFileName } from '../model/title.js';
import { counted, listed, sizeName } from '../model/units.js';
import { targets } from '../targets/index.js';
import { encodingProblems } from './encoding.js';
import { loadEntries } from './entries.js';
import { readExclusion } from './exclude.js';
import { ignoredKeys } from './ignored-keys.js';
import { FOR_BANKS, type Inputs, readMatches, readOne } from './inputs.js';
import { memoryProblems } from './memory.js';
import type { Output } from './outputs.js';
import { sortedByName } from './places.js';
import type { CartSpec } from './schema.js';

const COMMON_KEYS = {
  cartKeys: [
    'target',
    'size',
    'title',
    'menu',
    'entries',
    'exclude',
    'banks',
    'roms',
    'memory',
    'tv',
    'database',
    'outputs',
    '$schema',
  ],
  entryKeys: ['file', 'title', 'verify', 'memory', 'keys'],
};

/** The targets that take a key of a cart or of an entry. */
export function targetsTaking(key: string, level: 'cartKeys' | 'entryKeys'): Target[] {
  return targets.filter((target) => [...COMMON_KEYS[level], ...target[level]].includes(key));
}

function foreignKeys(spec: CartSpec, target: Target): Problem[] {
  const check = (keys: object, level: 'cartKeys' | 'entryKeys', path: (string | number)[]): Problem[] =>
    Object.entries(keys).flatMap(([key, value]) => {
      if (value === undefined) return [];
      const takers = targetsTaking(key, level);
      const hint = `remove it; it is for ${listed(
        takers.map(({ id }) => id),
        'and',
      )}`;
      return takers.includes(target)
        ? []
        : [error('wrong-key', `"${key}" means nothing on ${target.id}`, hint, [...path, key])];
    });
  const items = (spec.entries ?? []).flatMap((item, index) =>
    typeof item === 'object' ? check(item, 'entryKeys', ['entries', index]) : [],
  );
  return [...check(spec, 'cartKeys', []), ...items];
}

function contentProblem({ entries, banks }: CartSpec, target: Target): Problem | undefined {
  if (entries?.length && banks?.length) {
    return error('conflicting-keys', 'a cart has either "entries" or "banks", not both', 'use "carts" to build two', [
      'banks',
    ]);
  }
  if (entries?.length && target.kinds.length === 0) {
    return error('wrong-key', `${target.id} has no menu, so it takes no "entries"`, 'list the files under "banks"', [
      'entries',
    ]);
  }
  if (entries?.length || banks?.length) return undefined;
  return error(
    'no-content',
    'the cart has nothing in it',
    'list files under "entries", or your own program under "banks"',
    [banks ? 'banks' : 'entries'],
  );
}

function checkedSize({ size }: CartSpec, { id, sizes }: Target, problems: Problem[]): number | undefined {
  if (size === undefined || sizes.includes(size)) return size;
  const names = sizes.map(sizeName);
  const unitless = names.find((name) => Number.parseInt(name, 10) === size);
  const hint = unitless ? `did you mean ${unitless}?` : `it comes in ${listed(names, 'and')}`;
  problems.push(error('bad-size', `there is no ${id} of size ${sizeName(size)}`, hint, ['size']));
  return undefined;
}

function loadBanks({ banks = [] }: CartSpec, inputs: Inputs, problems: Problem[]): BankItem[] {
  return banks.flatMap((item, index) => {
    if (item === undefined) return [];
    const { file: name, ...place } = typeof item === 'string' ? { file: item } : item;
    const path = ['banks', index];
    const { files } = readMatches(inputs, name, [...path, 'file'], problems, FOR_BANKS);
    return files.map((file, position) => (position === 0 ? { ...place, file, path } : { file, path }));
  });
}

function loadRoms({ roms = {} }: CartSpec, inputs: Inputs, problems: Problem[]): SystemRoms {
  return Object.fromEntries(
    Object.entries(roms).map(([key, name]) => [key, readOne(inputs, name, ['roms', key], problems)]),
  );
}

export interface LoadedCart {
  target: Target;
  cart: Cart;
  outputs: Output[];
  notes: string[];
}

export function loadCart(
  spec: CartSpec,
  target: Target,
  outputs: Output[],
  name: string,
  inputs: Inputs,
  problems: Problem[],
): LoadedCart {
  const wrongContent = contentProblem(spec, target);
  for (const problem of wrongContent ? [wrongContent] : foreignKeys(spec, target)) problems.push(problem);
  problems.push(...ignoredKeys(spec, target));
  problems.push(...memoryProblems(spec, target));
  const { sort, picture, ...menu } = spec.menu ?? {};
  const settings: Settings = {
    target: target.id,
    size: checkedSize(spec, target, problems),
    title: spec.title ?? titleFromFileName(`${name}.yaml`),
    menu: picture ? { ...menu, picture: readOne(inputs, picture, ['menu', 'picture'], problems) } : menu,
    roms: loadRoms(spec, inputs, problems),
    memory: spec.memory,
    tv: spec.tv,
    type: spec.type,
    carType: spec.carType,
    userSpace: spec.userSpace,
    expertMenu: readOne(inputs, spec.expertMenu, ['expertMenu'], problems),
    formats: outputs.map(({ format }) => format.id),
  };
  const list = readOne(inputs, spec.database, ['database'], problems);
  const database = list && attempt(problems, ['database'], () => readDatabase(decodeText(list.bytes)));
  if (database) problems.push(...encodingProblems(list, ['database']));
  const exclusion = readExclusion(spec.exclude, inputs.tree, problems);
  const { entries, passedOver } = loadEntries(spec.entries ?? [], inputs, { exclusion }, database, problems);
  if (spec.entries?.length && entries.length === 0 && !hasErrors(problems))
    problems.push(
      error('no-content', 'the cart has nothing in it, since every file is excluded', undefined, ['exclude']),
    );
  const ordered: Entry[] = sort ? sortedByName(entries, ({ title }) => `${title}.`) : entries;
  const banks = loadBanks(spec, inputs, problems);
  const content = wrongContent ? { entries: [], banks: [] } : { entries: ordered, banks };
  const notes =
    passedOver > 0
      ? [`passed over ${counted(passedOver, 'file that is no program', 'files that are no programs')}`]
      : [];
  return { target, cart: { ...settings, ...content }, outputs, notes };
}
