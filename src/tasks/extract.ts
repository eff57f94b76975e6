import { basename, join } from 'node:path';
import { isTaken } from '../manifest/taken.js';
import { InputError, type Problem } from '../model/problem.js';
import { counted } from '../model/units.js';
import { foldTitle } from '../packers/titles.js';
import { fails } from '../pipeline/options.js';
import { runTask, type TaskResult } from '../pipeline/task.js';
import { findImage } from '../targets/find-image.js';
import { targetNamed } from '../targets/named.js';
import { type FileToWrite, writeFiles } from '../writers/atomic.js';
import { checkRequest, type OpenOptions } from './choose-target.js';
import { draftImage, type Save } from './extract/drafts.js';
import { fitImage } from './fit-image.js';
import { readGivenFile, type Sized } from './given-files.js';
import { lockFiles, manifestText } from './manifest-text.js';

type Options = Pick<OpenOptions, 'target' | 'type' | 'size'>;
export type ExtractOptions = Sized<Options>;

interface Taken {
  target?: string;
  /** Every file that was written, the manifest first. */
  written: string[];
  /** How many entries the manifest lists; none where the image came out as banks. */
  entries: number;
}

export type ExtractResult = TaskResult & Taken;

const STEM = 'cart';
const LONGEST_STEM = 60;
/** Windows takes these for devices, with any extension. */
const DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)(?=$|[. ])/i;

/** A name for any file system. Titles come from the image, so it has no separator and no dot at either end. */
function safeStem(title: string): string {
  const plain = foldTitle(title, { width: Infinity })
    .text.replace(/[^\w !&'()+,.-]+/g, ' ')
    .replace(/ +/g, ' ')
    .slice(0, LONGEST_STEM);
  return plain.replace(/^[. -]+|[. ]+$/g, '').replace(DEVICE_NAME, '$1_') || 'entry';
}

/** Saves into `files`, under names that differ even where letter case does not count. */
function saver(folder: string, reserved: readonly string[], files: FileToWrite[]): Save {
  const names = new Set(reserved);
  return (stem, extension, bytes) => {
    let name = safeStem(stem) + extension;
    for (let number = 2; names.has(name.toLowerCase()); number++) name = `${safeStem(stem)} (${number})${extension}`;
    names.add(name.toLowerCase());
    files.push({ path: join(folder, name), chunks: [bytes] });
    return name;
  };
}

async function run(path: string, folder: string, options: Options, result: Taken, problems: Problem[]): Promise<void> {
  const file = readGivenFile(path);
  const asked = options.target === undefined ? undefined : targetNamed(options.target);
  const asFound = findImage(file, { target: asked, type: options.type, parts: file.parts });
  checkRequest(asked ?? asFound.target, options);
  const found = fitImage(asFound, asked ?? asFound.target, options);
  problems.push(...found.problems);

  const output = STEM + found.target.formats[0].extensions[0];
  const content: FileToWrite[] = [];
  const draft = { ...draftImage(found, saver(folder, [output], content), problems), outputs: [output] };
  result.target = draft.keys.target;
  if (fails(problems, {})) return;
  const manifest = {
    path: join(folder, `${STEM}.yaml`),
    chunks: [Buffer.from(manifestText([draft], { folder, origin: `Taken from ${basename(file.name)}.` }))],
  };
  const files = [manifest, ...lockFiles([draft], join(folder, `${STEM}.lock`)), ...content];

  const taken = [...files.map(({ path: name }) => name), join(folder, output)].filter(isTaken);
  if (taken.length > 0) {
    const which =
      taken.length > 1 ? `${taken[0]} and ${counted(taken.length - 1, 'other file')} exist` : `${taken[0]} exists`;
    throw new InputError('file-exists', `${which} already, and extract never overwrites`, 'name a new or empty folder');
  }
  await writeFiles(files);
  result.written = files.map(({ path: name }) => name);
  result.entries = draft.entries.filter(({ leftOut }) => !leftOut).length;
}

/** Turns an image back into files and a manifest that rebuilds it. It writes only into `folder`, and over nothing. */
export function extract(image: string, folder: string, options: ExtractOptions = {}): Promise<ExtractResult> {
  const empty: Taken = { written: [], entries: 0 };
  const paths = Object.entries({ 'the image': image, 'the folder': folder });
  return runTask({ paths, options, known: ['target', 'type', 'size'] }, empty, (task) =>
    run(image, folder, task.options, task.result, task.problems),
  );
}
