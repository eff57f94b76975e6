// What zip, 7z and gzip have in common.
import { gunzipSync } from 'node:zlib';
import { limits } from '../model/limits.js';
import { InputError } from '../model/problem.js';
import { byteCount, counted, sizeName } from '../model/units.js';

export interface ArchiveMember {
  /** As stored, with forward slashes. It may hold ".." or start at the root: never use it as a path to write. */
  name: string;
  /** Unpacks it and checks its length and CRC. */
  read(): Uint8Array;
}

/** Emulators give these extensions to disks that are packed with gzip. */
const GZIP_EXTENSIONS: Record<string, string> = { '.gz': '', '.atz': '.atr', '.xfz': '.xfd', '.tgz': '.tar' };
const ARCHIVE_EXTENSION = /\.(zip|7z|gz|atz|xfz|tgz)$/i;

export const hasArchiveName = (name: string): boolean => ARCHIVE_EXTENSION.test(name);

/** "Maze.xex.gz" holds "Maze.xex". */
export function unpackedName(name: string): string {
  return name.replace(ARCHIVE_EXTENSION, (extension) => GZIP_EXTENSIONS[extension.toLowerCase()] ?? '');
}

export function damagedArchive(what: string): InputError {
  return new InputError('bad-zip', `the archive is damaged: ${what}`, 'copy or download it again');
}

export function hasPassword(name: string): InputError {
  return new InputError('bad-zip', `${name} is protected by a password`, 'unpack the archive with another program');
}

export function checkMemberSize(name: string, size: number): void {
  if (size <= limits.fileBytes) return;
  throw new InputError(
    'limit',
    `${name} unpacks to ${byteCount(size)}, over the limit of ${sizeName(limits.fileBytes)}`,
  );
}

export function checkMemberCount(count: number): void {
  if (count <= limits.searchedPlaces) return;
  const limit = counted(limits.searchedPlaces, 'file');
  throw new InputError('limit', `the archive lists ${counted(count, 'file')}, over the limit of ${limit}`);
}

/** A gzip file is an archive of one member, which is named after it. */
export function readGzip(bytes: Uint8Array, archiveName: string): ArchiveMember[] {
  const name = unpackedName(archiveName) || 'file';
  const read = (): Uint8Array => {
    try {
      const { buffer, byteOffset, length } = gunzipSync(bytes, { maxOutputLength: limits.fileBytes });
      return new Uint8Array(buffer, byteOffset, length);
    } catch (thrown) {
      if (!(thrown instanceof RangeError)) throw damagedArchive(`${name} does not unpack`);
      throw new InputError('limit', `${name} unpacks to more than the limit of ${sizeName(limits.fileBytes)}`);
    }
  };
  return [{ name, read }];
}
