// Entries that run from RAM, on either board: from a file to a starter and its data, and from the data back.
import { writeCar } from '../../formats/atari/car.js';
import type { Board } from '../../formats/atari/directory.js';
import { readStoredXex } from '../../formats/atari/stored-xex.js';
import { writeXex } from '../../formats/atari/xex.js';
import { identify } from '../../formats/identify.js';
import type { ExtractedEntry } from '../../model/build.js';
import type { Entry, Settings } from '../../model/cart.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { InputError } from '../../model/problem.js';
import type { Prepared } from '../../model/target.js';
import type { AtariProgram } from './program-item.js';
import { STANDARD_16K } from './xex/cartridge-in-ram.js';
import { prepareExecutable } from './xex/prepare.js';

export type { AtariProgram };

/** What `prepareProgram` takes. */
export const programKinds = ['xex'] as const satisfies FileKind[];

/** Whether an entry is for the cartridge reader. A `type` settles it for a ROM that looks like something else. */
export function isCartridge({ file, type }: Entry): boolean {
  return file !== undefined && (type !== undefined || ['car', 'rom'].includes(identify(file.bytes, file.name)));
}

/** For any entry that is no cartridge. Throws an InputError that names a file of a foreign kind. */
export function prepareProgram(entry: Entry, settings: Settings, board: Board): Prepared<AtariProgram> {
  const { file } = entry;
  if (!file) throw new InputError('missing-file', `"${entry.title}" has no file`);
  const kind = identify(file.bytes, file.name);
  if (kind === 'xex') return prepareExecutable(file.bytes, entry, settings.roms, board);
  const hint = 'an entry is an Atari cartridge (CAR or ROM), executable (XEX), disk (ATR or XFD) or BASIC program';
  throw new InputError('wrong-kind', `${file.name} is ${fileKinds[kind]}, which ${settings.target} cannot start`, hint);
}

export interface OpenedProgram extends Pick<AtariProgram, 'size' | 'carType' | 'method' | 'stub' | 'task'> {
  /** The files and keys that build the same data again. */
  extracted: Omit<ExtractedEntry, 'title'>;
}

function openExecutable(data: Uint8Array, name: string): OpenedProgram {
  const { plan, segments } = readStoredXex(data);
  const task = { kind: 'executable', plan, segments } as const;
  const keys = { ...(plan.basic && { basic: true }), ...(!plan.compress && { compress: false }) };
  if (!plan.cartridge) {
    const bytes = writeXex(segments);
    return { size: bytes.length, task, extracted: { file: { name: `${name}.xex`, bytes }, ...keys } };
  }
  const rom = segments[0].bytes;
  const file = { name: `${name}.car`, bytes: writeCar({ type: STANDARD_16K, rom }) };
  return { size: rom.length, carType: STANDARD_16K, task, extracted: { file, ...keys } };
}

/** Reads an entry's stored data; extracted files are called `name` and an extension. Throws an InputError if damaged. */
export function openProgram(data: Uint8Array, name: string): OpenedProgram {
  return openExecutable(data, name);
}
