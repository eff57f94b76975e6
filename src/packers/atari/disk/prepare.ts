// A disk or a set of disks, made ready for the flash in the first way that works.
import type { Board } from '../../../formats/atari/directory.js';
import { type DiskImage, readDisk } from '../../../formats/atari/disk.js';
import { applyPatches, type DiskSet, MAX_DISKS, stubAt, takesWrites } from '../../../formats/atari/stored-disk.js';
import { identify } from '../../../formats/identify.js';
import { allKeys } from '../../../machines/atari/keys.js';
import type { Entry, InputFile, Settings } from '../../../model/cart.js';
import { type FileKind, fileKinds } from '../../../model/file-kind.js';
import { attempt, error, hasErrors, InputError, type Problem, warning } from '../../../model/problem.js';
import type { Prepared } from '../../../model/target.js';
import { counted, hex } from '../../../model/units.js';
import { type HomeRun, obstacleOf, playAtHome } from '../../../trials/atari/disk/home.js';
import { runsAlone } from '../../../trials/atari/xex/home.js';
import { keysNamed } from '../../../trials/keys.js';
import { furthestBranch } from '../../../trials/player.js';
import type { AtariProgram } from '../program-item.js';
import { type PreparedExecutable, prepareExecutable } from '../xex/prepare.js';
import { countLookalikes } from './calls.js';
import { isAllThatLoads, lastExecutable, maySave } from './executable.js';
import { diskProgram, MethodSearch } from './method-search.js';
import { checkPlace } from './places.js';

/** The last two only to be refused with the reason. */
export const diskKinds: readonly FileKind[] = ['atr', 'xfd', 'atx', 'dcm'];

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

function asExecutable(
  home: HomeRun,
  disks: DiskImage[],
  entry: Entry,
  settings: Settings,
  board: Board,
): Prepared<AtariProgram> | undefined {
  const isWanted = entry.method === 'executable';
  if (!isWanted && (entry.method || entry.stub !== undefined || disks.length > 1)) return undefined;
  const file = lastExecutable(disks[0], home.branches[furthestBranch(home.branches)].reads);
  if (!file && isWanted) {
    const path = [...entry.path, 'method'];
    throw new InputError('no-executable', 'the disk loads no executable when it boots', 'leave out `method`', path);
  }
  const { roms, tv } = settings;
  if (!file || (!isWanted && !isAllThatLoads(file, home, { disks, model: home.model, roms }))) return undefined;
  if (!isWanted && board === 'thecart' && maySave(file)) return undefined;
  const prepare = (): PreparedExecutable => prepareExecutable(file.bytes, { ...entry, tv }, roms, board);
  const program = isWanted ? prepare().item : attempt([], undefined, prepare)?.item;
  if (!program || (!isWanted && !runsAlone(program.task.home))) return undefined;
  const notes = [`stored as the executable that the disk loads${file.name ? `, ${file.name}` : ''}`];
  return { item: { ...program, kind: 'disk', method: 'executable' }, problems: [], notes };
}

function notesOn(set: DiskSet, home: HomeRun, { xbios }: MethodSearch): string[] {
  const { disks, redirection } = set;
  const { method, stub, patches, holdsPortB } = redirection;
  const patched = counted(patches.length, 'patched byte');
  const how = method === 'patch' ? patched : `a copy of the OS in RAM${patches.length > 0 ? ` and ${patched}` : ''}`;
  const unseen = method === 'patch' ? countLookalikes(applyPatches(disks, patches)) : 0;
  const triesSerialPort = home.ends.some(({ attachment }) => attachment.ownSerialCode !== undefined);
  return [
    `served through ${how}${holdsPortB ? ', with PORTB held' : ''}; the stub is at ${hex(stub)}`,
    unseen > 0 &&
      `${counted(unseen, 'place')} on the disk may be a call that the trial did not reach; ` +
        'if it stops loading later on, try `method: os-copy`',
    xbios.length > 0 && "xBIOS's serial code is replaced by calls to the stub",
    takesWrites(set) && "what it writes to its disk is kept in the cartridge's RAM, until the power goes off",
    triesSerialPort && 'it tries its own serial code first, so a real drive 1 must be off',
    disks.length > 1 && `SHIFT+CONTROL+1 to ${disks.length % MAX_DISKS} change the disk`,
  ].filter((note) => note !== false);
}

function noWayMatches({ failures }: MethodSearch): Problem {
  const reasons = [...failures].map(([method, why]) => `with ${method}, ${why}`).join('; ');
  const hint = 'try another `method` or `stub`; `verify: false` puts it in regardless';
  return error('disk-not-served', `no way to serve this disk matches its run from a drive: ${reasons}`, hint);
}

export function prepareDisk(
  entry: Entry,
  files: InputFile[],
  settings: Settings,
  board: Board,
): Prepared<AtariProgram> {
  const problems: Problem[] = [];
  const pathOf = (index: number): Problem['path'] => entry.disks && [...entry.path, 'disks', index];
  const disks = files.flatMap((file, index) => readOne(file, problems, pathOf(index)) ?? []);
  attempt(problems, undefined, () => checkKeys(entry, files.length, board));
  const keys = attempt(problems, [...entry.path, 'keys'], () => keysNamed(entry.keys, allKeys));
  if (hasErrors(problems)) return { problems, notes: [] };

  const { roms, tv } = settings;
  const home = playAtHome(disks, roms, { memory: entry.memory, basic: entry.basic, tv }, keys);
  const obstacle = obstacleOf(disks, home);
  const executable =
    obstacle && entry.method !== 'executable' ? undefined : asExecutable(home, disks, entry, settings, board);
  if (executable) return { ...executable, problems };

  const search = new MethodSearch(disks, home, entry, board, roms);
  const found = obstacle ? undefined : search.findRedirection();
  const refusal = obstacle
    ? error('disk-cannot-work', `this disk cannot run from a cartridge: ${obstacle.message}`, obstacle.hint)
    : noWayMatches(search);
  const set = { disks, redirection: found ?? search.bestGuess(), board };
  const { model, branches, needs } = home;
  const item = { ...diskProgram(set, { model, needs, branches }), needs };
  return { item, problems, objections: found ? [] : [refusal], notes: notesOn(set, home, search) };
}
