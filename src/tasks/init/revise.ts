// Brings one cart's entries up to date: drops what has gone, follows what has moved, and completes sets of disks.
import { posix } from 'node:path';
import type { Inputs } from '../../manifest/inputs.js';
import type { EntrySpec } from '../../manifest/schema.js';
import type { Tree } from '../../manifest/tree.js';
import { groupBy } from '../../model/groups.js';
import { type DraftEntry, filesOf, isKept } from '../manifest-text.js';
import { SET_KEYS } from './entries.js';
import { filesNamed } from './listed.js';
import { type Edit, extentOf, fieldOf, type Manuscript, replaceField, valueText } from './text-edits.js';

export interface Revision {
  /** The entries as they will be; undefined for one that is dropped. */
  entries: (DraftEntry | undefined)[];
  edits: Edit[];
  added: string[];
  dropped: string[];
}

export interface Revising {
  manuscript: Manuscript;
  inputs: Inputs;
  /** The files that are not in the manifest. Those that an entry takes up are deleted from it. */
  unlisted: Set<string>;
  /** What `init` would make of the folder today. */
  drafts: readonly DraftEntry[];
}

const FILE_KEYS = ['file', ...SET_KEYS.map(({ key }) => key)];

/** Finds the one new file that has the name of a file that has gone, in another folder or archive. */
function moveFinder(unlisted: ReadonlySet<string>): (name: string) => string | undefined {
  const byName = groupBy(unlisted, (name) => posix.basename(name));
  return (name) => {
    const namesakes = byName.get(posix.basename(name))?.filter((other) => unlisted.has(other));
    return namesakes?.length === 1 ? namesakes[0] : undefined;
  };
}

function setEdit(manuscript: Manuscript, item: Tree, key: string, value: string | string[]): Edit {
  const field = FILE_KEYS.map((name) => fieldOf(item, name)).find(Boolean);
  if (field) return replaceField(manuscript, field, key, value);
  return { ...extentOf(manuscript.text, item), text: valueText(manuscript, key === 'file' ? value : { [key]: value }) };
}

export function reviseEntries(
  specs: readonly EntrySpec[],
  items: readonly Tree[],
  { manuscript, inputs, unlisted, drafts }: Revising,
): Revision {
  const revision: Revision = { entries: [], edits: [], added: [], dropped: [] };
  const byFile = new Map(
    drafts.filter(isKept).flatMap((draft) => filesOf(draft.spec).map((name) => [name, draft] as const)),
  );
  const movedTo = moveFinder(unlisted);
  for (const [index, spec] of specs.entries()) {
    const before = filesOf(spec);
    const present = before.flatMap((name) => (filesNamed(inputs, name) ? name : (movedTo(name) ?? [])));
    const draft = byFile.get(present[0]);
    const whole = draft ? filesOf(draft.spec) : [];
    const isCompleted = present.every((name) => whole.includes(name)) && whole.some((name) => unlisted.has(name));
    const after = isCompleted ? whole.filter((name) => present.includes(name) || unlisted.has(name)) : present;
    for (const name of after) unlisted.delete(name);
    revision.added.push(...after.filter((name) => !before.includes(name)));
    revision.dropped.push(...before.filter((name) => !after.includes(name)));
    const isSame = after.join('\0') === before.join('\0');
    if (isSame || after.length === 0) {
      revision.entries.push(isSame ? { spec } : undefined);
      continue;
    }
    const keyIn = (keys: object): string => FILE_KEYS.find((key) => key in keys) ?? 'file';
    const key = keyIn(draft && after.length > 1 && isCompleted ? draft.spec : spec);
    const value = key === 'file' ? after[0] : after;
    revision.edits.push(setEdit(manuscript, items[index], key, value));
    revision.entries.push({ spec: { ...spec, file: undefined, [key]: value }, missing: draft?.missing });
  }
  return revision;
}
