// A disk or a set of disks, made ready for the flash in the first way that works.

import type { Board } from '../../../formats/atari/directory.js';
import { type DiskImage, readDisk } from '../../../formats/atari/disk.js';
import { applyPatches, MAX_DISKS, type Redirection, stubAt } from '../../../formats/atari/stored-disk.js';
import { identify } from '../../../formats/identify.js';
import type { Entry, InputFile, SystemRoms } from '../../../model/cart.js';
import { type FileKind, fileKinds } from '../../../model/file-kind.js';
import { attempt, error, hasErrors, InputError, type Problem, warning } from '../../../model/problem.js';
import type { Prepared } from '../../../model/target.js';
import { counted, hex } from '../../../model/units.js';
import { runsAlone } from '../../../trials/atari/xex/home.js';
import type { AtariProgram } from '../program-item.js';
import { type PreparedExecutable, prepareExecutable } from '../xex/prepare.js';
import { countLookalikes } from './calls.js';
import { isAllThatLoads, lastExecutable } from './executable.js';
import { diskProgram, MethodSearch } from './method-search.js';
import { checkPlace } from './places.js';

/** The last two only to be refused with the reason. */
export const diskKinds: readonly FileKind[] = ['atr', 'xfd', 'atx', 'dcm'];

const PATIENT_TIMING = { patience: 600, frames: 200 };

function readOne({ name, bytes }: InputFile, problems: Problem[], path: Problem['path']): DiskImage | undefined {
  const disk = attempt(problems, path, () => {
    const kind = identify(bytes, name);
    if (diskKinds.includes(kind)) return readDisk(bytes);
    throw new InputError('wrong-kind', `${name} is ${fileKinds[kind]}, but \`disks\` takes only ATR and XFD images`);
  });
  problems.push(...(disk?.oddities ?? []).map((oddity) => warning('odd-disk', oddity, undefined, path)));
  return disk;
}

function checkKeys({ method, stub, path }: Entry, diskCount: number, board: Board): void {
  if (diskCount > MAX_DISKS) {
    const message = `the entry has ${diskCount} disks, and there are swap keys for ${MAX_DISKS}`;
    throw new InputError('too-many-disks', message, undefined, [...path, 'disks']);
  }
  if (method === 'executable' && (diskCount > 1 || stub !== undefined)) {
    const key = diskCount > 1 ? 'disks' : 'stub';
    const message = `a disk that is stored as an executable has no use for \`${key}\``;
    throw new InputError('conflicting-keys', message, 'leave out `method`', [...path, key]);
  }
  if (stub !== undefined) checkPlace(stub, stubAt(0, board, diskCount).end, method, [...path, 'stub']);
}

/** What loads later may bring other calls and use other memory, so then the trial sits out a long title screen. */
function runTrial(disks: DiskImage[], entry: Entry, board: Board, roms: SystemRoms): MethodSearch {
  const trial = new MethodSearch(disks, entry, board, roms);
  const isEnough = trial.reference.obstacle || !trial.mayLoadMore;
  return isEnough ? trial : new MethodSearch(disks, entry, board, roms, PATIENT_TIMING);
}

function asExecutable(trial: MethodSearch, entry: Entry, board: Board): Prepared<AtariProgram> | undefined {
  const { disks, roms } = trial.setup;
  const isWanted = entry.method === 'executable';
  if (!isWanted && (entry.method || entry.stub !== undefined || disks.length > 1)) return undefined;
  const read = trial.reference.first.run.reads.map(({ sector }) => sector);
  const file = lastExecutable(disks[0], read);
  if (!file && isWanted) {
    const path = [...entry.path, 'method'];
    throw new InputError('no-executable', 'the disk loads no executable when it boots', 'leave out `method`', path);
  }
  if (!file || (!isWanted && !isAllThatLoads(file, read, trial.setup))) return undefined;
  const prepare = (): PreparedExecutable['item'] => prepareExecutable(file.bytes, entry, roms, board).item;
  const program = isWanted ? prepare() : attempt([], undefined, prepare);
  if (!program) return undefined;
  if (!isWanted && !runsAlone(program.task.home)) return undefined;
  const notes = [`stored as the executable that the disk loads${file.name ? `, ${file.name}` : ''}`];
  return { item: { ...program, kind: 'disk', method: 'executable' }, problems: [], notes };
}

function notesOn(redirection: Redirection, { setup: { disks }, reference }: MethodSearch): string[] {
  const { method, stub, patches, holdsPortB } = redirection;
  const patched = counted(patches.length, 'patched byte');
  const how = method === 'patch' ? patched : `a copy of the OS in RAM${patches.length > 0 ? ` and ${patched}` : ''}`;
  const unseen = method === 'patch' ? countLookalikes(applyPatches(disks, patches)) : 0;
  return [
    `served through ${how}${holdsPortB ? ', with PORTB held' : ''}; the stub is at ${hex(stub)}`,
    unseen > 0 &&
      `${counted(unseen, 'place')} on the disk may be a call that the trial did not reach; ` +
        'if it stops loading later on, try `method: os-copy`',
    reference.first.ownSerialCode !== undefined && 'it tries its own serial code first, so a real drive 1 must be off',
    disks.length > 1 && `SHIFT+CONTROL+1 to ${disks.length % MAX_DISKS} change the disk`,
  ].filter((note) => note !== false);
}

function refusal({ reference, failures }: MethodSearch): Problem {
  const { obstacle } = reference;
  if (obstacle)
    return error('disk-cannot-work', `this disk cannot run from a cartridge: ${obstacle.reason}`, obstacle.hint);
  const reasons = [...failures].map(([method, why]) => `with ${method}, ${why}`).join('; ');
  const hint = 'try another `method` or `stub`; `verify: false` puts it in regardless';
  return error('disk-not-served', `no way to serve this disk matches its run from a drive: ${reasons}`, hint);
}

export function prepareDisk(entry: Entry, files: InputFile[], roms: SystemRoms, board: Board): Prepared<AtariProgram> {
  const problems: Problem[] = [];
  const pathOf = (index: number): Problem['path'] => entry.disks && [...entry.path, 'disks', index];
  const disks = files.flatMap((file, index) => readOne(file, problems, pathOf(index)) ?? []);
  attempt(problems, undefined, () => checkKeys(entry, files.length, board));
  if (hasErrors(problems)) return { problems, notes: [] };

  const trial = runTrial(disks, entry, board, roms);
  const { obstacle } = trial.reference;
  const executable = obstacle && entry.method !== 'executable' ? undefined : asExecutable(trial, entry, board);
  if (executable) return { ...executable, problems };
  let redirection = obstacle ? undefined : trial.findRedirection();
  if (!redirection) {
    if (entry.verify !== false) return { problems: [...problems, refusal(trial)], notes: [] };
    problems.push({ ...refusal(trial), severity: 'warning', hint: 'it is in the image because of `verify: false`' });
    redirection = trial.bestGuess();
  }
  return { item: diskProgram({ disks, redirection, board }), problems, notes: notesOn(redirection, trial) };
}
