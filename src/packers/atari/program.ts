// Entries that run from RAM, on either board: from a file to a starter and its data, and from the data back.

import { writeCar } from '../../formats/atari/car.js';
import type { Board } from '../../formats/atari/directory.js';
import { BASIC_TAG, readStoredBasic } from '../../formats/atari/stored-basic.js';
import { DISK_TAG, readStoredDisks, restoreFile, sizeOfFiles } from '../../formats/atari/stored-disk.js';
import { readStoredXex } from '../../formats/atari/stored-xex.js';
import { writeXex } from '../../formats/atari/xex.js';
import type { Extras } from '../../formats/extras.js';
import { identify } from '../../formats/identify.js';
import { allKeys } from '../../machines/atari/keys.js';
import type { ExtractedEntry } from '../../model/build.js';
import { hasText } from '../../model/bytes.js';
import type { Entry, Settings } from '../../model/cart.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { InputError, warning } from '../../model/problem.js';
import type { Prepared } from '../../model/target.js';
import type { PlayingKeys } from '../../trials/atari/tasks.js';
import { keysNamed } from '../../trials/keys.js';
import { prepareBasic } from './basic.js';
import { diskKinds, prepareDisk } from './disk/prepare.js';
import type { AtariProgram } from './program-item.js';
import { STANDARD_16K } from './xex/cartridge-in-ram.js';
import { prepareExecutable } from './xex/prepare.js';

export type { AtariProgram };

/** What `prepareProgram` takes. */
export const programKinds = ['xex', 'atr', 'xfd', 'atari-basic'] as const satisfies FileKind[];

/** Whether an entry is for the cartridge reader. A `type` settles it for a ROM that looks like something else. */
export function isCartridge({ file, type, disks }: Entry): boolean {
  return (
    file !== undefined && !disks && (type !== undefined || ['car', 'rom'].includes(identify(file.bytes, file.name)))
  );
}

const playingKeys = ({ memory, keys }: Extras): PlayingKeys => ({ memory, keys: keysNamed(keys, allKeys) });

function withoutDiskKeys(entry: Entry, prepared: Prepared<AtariProgram>): Prepared<AtariProgram> {
  const ignored = (['method', 'stub'] as const)
    .filter((key) => entry[key] !== undefined)
    .map((key) => warning('ignored-key', `\`${key}\` is only for disks`, 'remove it', [...entry.path, key]));
  return { ...prepared, problems: [...prepared.problems, ...ignored] };
}

/** For any entry that is no cartridge. Throws an InputError that names a file of a foreign kind. */
export function prepareProgram(entry: Entry, settings: Settings, board: Board): Prepared<AtariProgram> {
  const { file } = entry;
  if (!file) throw new InputError('missing-file', `"${entry.title}" has no file`);
  const kind = identify(file.bytes, file.name);
  if (entry.disks || diskKinds.includes(kind)) return prepareDisk(entry, entry.disks ?? [file], settings, board);
  if (kind === 'xex')
    return withoutDiskKeys(entry, prepareExecutable(file.bytes, { ...entry, tv: settings.tv }, settings.roms, board));
  if (kind === 'atari-basic') return withoutDiskKeys(entry, prepareBasic(file.bytes, board, playingKeys(entry)));
  const hint = 'an entry is an Atari cartridge (CAR or ROM), executable (XEX), disk (ATR or XFD) or BASIC program';
  throw new InputError('wrong-kind', `${file.name} is ${fileKinds[kind]}, which ${settings.target} cannot start`, hint);
}

export interface OpenedProgram extends Pick<AtariProgram, 'size' | 'carType' | 'method' | 'stub' | 'task'> {
  /** The files and keys that build the same data again. */
  extracted: Omit<ExtractedEntry, 'title'>;
}

function openExecutable(data: Uint8Array, name: string, given: PlayingKeys): OpenedProgram {
  const { plan, segments, original } = readStoredXex(data);
  const task = { kind: 'executable', plan, segments, ...given } as const;
  const keys = { ...(plan.basic && { basic: true }), ...(!plan.compress && { compress: false }) };
  if (!plan.cartridge) {
    const bytes = writeXex(original);
    return { size: bytes.length, task, extracted: { file: { name: `${name}.xex`, bytes }, ...keys } };
  }
  const rom = segments[0].bytes;
  const file = { name: `${name}.car`, bytes: writeCar({ type: STANDARD_16K, rom }) };
  return { size: rom.length, carType: STANDARD_16K, task, extracted: { file, ...keys } };
}

function openDisks(data: Uint8Array, name: string, given: PlayingKeys): OpenedProgram {
  const set = readStoredDisks(data);
  const { method, stub, basic } = set.redirection;
  const files = set.disks.map((disk, index) => ({
    name: `${name}${set.disks.length > 1 ? ` (disk ${index + 1})` : ''}.${disk.header.length > 0 ? 'atr' : 'xfd'}`,
    bytes: restoreFile(disk),
  }));
  const extracted = {
    ...(files.length > 1 ? { disks: files } : { file: files[0] }),
    method,
    stub,
    ...(basic && { basic }),
  };
  return { size: sizeOfFiles(set), method, stub, task: { kind: 'disk', ...set, ...given }, extracted };
}

function openBasic(data: Uint8Array, name: string, given: PlayingKeys): OpenedProgram {
  const program = readStoredBasic(data);
  const file = { name: `${name}.${program.form === 'saved' ? 'bas' : 'lst'}`, bytes: program.bytes };
  return { size: program.bytes.length, task: { kind: 'basic', program, ...given }, extracted: { file } };
}

/** Reads an entry's stored data; extracted files are called `name` and an extension. Throws an InputError if damaged. */
export function openProgram(data: Uint8Array, name: string, extras: Extras = {}): OpenedProgram {
  const given = playingKeys(extras);
  if (hasText(data, 0, DISK_TAG)) return openDisks(data, name, given);
  return hasText(data, 0, BASIC_TAG) ? openBasic(data, name, given) : openExecutable(data, name, given);
}
