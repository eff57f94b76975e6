import { resolve } from 'node:path';
import { identify } from '../formats/identify.js';
import { loadProject } from '../manifest/load.js';
import { openFileTree, portableName } from '../manifest/places.js';
import { pathKind, readDiskFile } from '../manifest/read-file.js';
import { openSource } from '../manifest/source.js';
import { crc32 } from '../model/bytes.js';
import { fileKinds } from '../model/file-kind.js';
import { type Call, runTask, type Task, type TaskResult } from '../pipeline/task.js';
import { holdsImage } from '../targets/find-image.js';
import { targetNamed } from '../targets/named.js';
import { readGivenFile } from './given-files.js';
import { type Facts, tell } from './inspect/facts.js';
import { describeImage } from './inspect/images.js';
import { programDescribers } from './inspect/programs.js';
import { describeText } from './inspect/texts.js';
import type { OpenOptions } from './open-image.js';

export type InspectOptions = Pick<OpenOptions, 'target' | 'type'>;

/** `ok` is false for a file that is damaged or cannot be read. */
export type Inspection = TaskResult & { file: string } & Pick<
    Facts,
    'kind' | 'description' | 'bankSize' | 'imageSize' | 'regions'
  > &
  Record<string, unknown>;

type InspectTask = Task<Facts, InspectOptions>;

async function describeManifest(path: string, task: InspectTask): Promise<void> {
  const source = openSource(path);
  task.source = source;
  task.tree = source.parse(task.problems);
  const { jobs } = await loadProject(source, task.tree, task.problems);
  const carts = jobs.map(({ target, cart, outputs }) => ({
    target: target.id,
    title: cart.title,
    entries: cart.entries.length,
    bankFiles: cart.banks.length,
    outputs: outputs.map(({ file }) => portableName(source.folder, file)).join(', '),
  }));
  tell(task.result, { carts });
}

async function describe(path: string, task: InspectTask): Promise<void> {
  const { result: facts, problems } = task;
  const { target, type } = task.options;
  // An archive is described itself, however many files it holds.
  const isArchive = pathKind(path) === 'file' && openFileTree('.').at(resolve(path))?.list !== undefined;
  const file = isArchive ? { name: path, bytes: readDiskFile(path), parts: undefined } : readGivenFile(path);
  const kind = identify(file.bytes, file.name);
  tell(facts, { kind, description: fileKinds[kind], size: file.bytes.length, crc32: crc32(file.bytes) });
  const hints = { target: target === undefined ? undefined : targetNamed(target), type, parts: file.parts };
  if (holdsImage(file.bytes, kind)) describeImage(file, hints, facts, problems);
  else (kind === 'text' ? describeText : programDescribers[kind])?.(file, facts, problems);
  if (facts.kind === 'manifest' && pathKind(path)) await describeManifest(path, task);
}

/** Says what a file is, by its content, and what is wrong with it. It boots nothing but a raw Atari ROM, to find its type. */
export function inspect(file: string, options: InspectOptions = {}): Promise<Inspection> {
  const facts: Facts & { file: string } = { file, kind: 'unknown', description: fileKinds.unknown };
  const call: Call = { paths: [['the file', file]], options, known: ['target', 'type'] };
  return runTask(call, facts, (task) => describe(file, task));
}
