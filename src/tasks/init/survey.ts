// Sorts people's files by the machine that they are for.

import { createHash } from 'node:crypto';
import { readBootHeader, readDisk } from '../../formats/atari/disk.js';
import { isMaxflashDisk } from '../../formats/atari/maxflash-disk.js';
import { identify } from '../../formats/identify.js';
import { romFamily } from '../../formats/rom-family.js';
import { tapeFamily } from '../../formats/tape/family.js';
import { isOfficialSet } from '../../formats/zx/official-set/directory.js';
import type { Place } from '../../manifest/places.js';
import { crc32, hasText, isFilledWith } from '../../model/bytes.js';
import { type FileKind, fileKinds } from '../../model/file-kind.js';
import { adviceFor } from '../../model/foreign-kinds.js';
import { isSystemRom, systemRomSizes } from '../../model/known-roms.js';
import { attempt, type Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { KB } from '../../model/units.js';
import { isOwnImage } from '../../targets/find-image.js';
import { targets } from '../../targets/index.js';

export type Family = Target['family'];

export interface Surveyed {
  name: string;
  /** The path that its title comes from: its own, or that of its archive. */
  label: string;
  /** The folders between the one that was given and the file. */
  folders: string[];
  kind: FileKind;
  size: number;
  /** Absent where the content does not tell. */
  family?: Family;
  /** Why no cart can take it. */
  unfit?: string;
  /** Equal for equal bytes. */
  digest: string;
  /** For an Atari disk: whether the OS could start it. */
  boots?: boolean;
  /** For a file of a system ROM's size. */
  romCrc?: number;
  /** The POK file of the same name. */
  pok?: string;
  isSystemRom?: boolean;
  isSpectrumBasic?: boolean;
  isOfficialSet?: boolean;
}

const WHOLE_CARTRIDGE = 'it is a whole cartridge already; `cartbuild convert` and `cartbuild extract` take it';
/** The end of a Spectrum BASIC's font: the copyright sign. */
const LAST_GLYPH = { at: 0x3ff8, text: '\x3c\x42\x99\xa1\xa1\x99\x42\x3c' };
const END_OF_RAM = 0xc000;

function judge(bytes: Uint8Array, name: string, kind: FileKind): Partial<Surveyed> {
  if (bytes.length === 0) return { unfit: 'it is empty' };
  if (kind === 'cpr' || isOwnImage({ name, bytes })) return { unfit: WHOLE_CARTRIDGE };
  // It stands for the cartridge on it.
  if (isMaxflashDisk(bytes)) return { family: 'atari', kind: 'car' };
  if (['zip', '7z', 'gzip'].includes(kind))
    return { unfit: `it is ${fileKinds[kind]}, but is not named as one (rename it)` };
  if (kind === 'tzx') return { family: tapeFamily(bytes, name) };
  if (kind !== 'rom') {
    const family = targets.find(({ kinds }) => kinds.includes(kind))?.family;
    const advice = adviceFor(kind);
    return family
      ? { family }
      : { unfit: `it is ${fileKinds[kind]}, which no cartridge can start${advice ? ` (${advice})` : ''}` };
  }
  if (bytes.length === 16 * KB && hasText(bytes, LAST_GLYPH.at, LAST_GLYPH.text) && hasText(bytes, 0, '\xf3\xaf')) {
    return { family: 'zx', isSystemRom: true, isSpectrumBasic: true };
  }
  if (isOfficialSet(bytes)) {
    return { isOfficialSet: true, unfit: 'it is an official ZX Dandanator set (give it to `cartbuild init` alone)' };
  }
  const family = romFamily(bytes);
  return family === 'cpc' || family === 'dandanator' || family === 'zx-dandanator'
    ? { unfit: WHOLE_CARTRIDGE }
    : { family };
}

/** Its boot sectors must lie in RAM, and hold some code. */
function boots(bytes: Uint8Array): boolean | undefined {
  const disk = attempt([], undefined, () => readDisk(bytes));
  if (!disk) return undefined;
  const [first] = disk.sectors;
  const { sectorCount, load } = readBootHeader(disk);
  return first[1] !== 0 && load > 0 && load + sectorCount * 128 <= END_OF_RAM && !isFilledWith(first, first[0]);
}

export function survey({ name: stored, read }: Place, folders: string[]): Surveyed {
  const name = stored.normalize('NFC');
  const known = { name, label: name, folders };
  const problems: Problem[] = [];
  const bytes = attempt(problems, undefined, () => read?.());
  if (!bytes) return { ...known, kind: 'unknown', size: 0, digest: name, unfit: problems[0].message };
  const kind = identify(bytes, name);
  const romCrc = systemRomSizes.includes(bytes.length) ? crc32(bytes) : undefined;
  return {
    ...known,
    kind,
    size: bytes.length,
    digest: createHash('sha256').update(bytes).digest('base64'),
    boots: kind === 'atr' || kind === 'xfd' ? boots(bytes) : undefined,
    romCrc,
    isSystemRom: romCrc !== undefined && isSystemRom(romCrc),
    ...judge(bytes, name, kind),
  };
}
