// Recognises a disk that does nothing but load one executable.
import { type Disk, readBootHeader } from '../../../formats/atari/disk.js';
import { DOS_FILES, type DosFileContent, readDosFiles } from '../../../formats/atari/dos2.js';
import { endOfSegment, RUNAD, readXex, type Segment } from '../../../formats/atari/xex.js';
import { OS_RAM_END } from '../../../machines/atari/addresses.js';
import { READ_FIRST, WRITTEN } from '../../../machines/atari/memory.js';
import { concat, readText, readWord } from '../../../model/bytes.js';
import { attempt } from '../../../model/problem.js';
import { type DiskBranch, type HomeRun, rerun } from '../../../trials/atari/disk/home.js';
import type { HomeSetup } from '../../../trials/atari/disk/home-drive.js';
import { furthestBranch } from '../../../trials/player.js';
import { holdsLikelyCall } from './calls.js';

export interface LoadedFile extends DosFileContent {
  /** Absent on a disk with no file system. */
  name?: string;
  segments: Segment[];
}

const XEX_MARKER = 0xffff;

/** Some boot loaders read an executable from bare sectors. */
function bareFile(disk: Disk, read: readonly number[]): DosFileContent[] {
  const present = read.slice(readBootHeader(disk).sectorCount).filter((sector) => disk.sectors[sector - 1]);
  const first = present.findIndex((sector) => readWord(disk.sectors[sector - 1], 0) === XEX_MARKER);
  const sectors = present.slice(first);
  return first < 0 ? [] : [{ sectors, bytes: concat(sectors.map((sector) => disk.sectors[sector - 1])) }];
}

/** The executable whose sectors were the last to be read. */
export function lastExecutable(disk: Disk, read: readonly number[]): LoadedFile | undefined {
  const files = readDosFiles(disk);
  const candidates = files.length > 0 ? files.filter(({ name }) => !DOS_FILES.includes(name)) : bareFile(disk, read);
  const wasRead = new Set(read);
  const file = candidates
    .filter(({ bytes, sectors }) => readWord(bytes, 0) === XEX_MARKER && sectors.every((sector) => wasRead.has(sector)))
    .sort((a, b) => read.indexOf(a.sectors[0]) - read.indexOf(b.sectors[0]))
    .at(-1);
  const segments = file && attempt([], undefined, () => readXex(file.bytes).segments);
  return segments && { ...file, segments };
}

function startOf(segments: readonly Segment[]): number {
  const vector = segments.findLast((segment) => segment.address <= RUNAD && endOfSegment(segment) >= RUNAD + 2);
  return vector ? readWord(vector.bytes, RUNAD - vector.address) : segments[0].address;
}

/** Whether the program uses code or data that the loader brought, or is not started as an executable is. */
function leansOnLoader(file: LoadedFile, setup: HomeSetup, branch: DiskBranch): boolean {
  let loaderMemory: Uint8Array | undefined;
  let programUse: Uint8Array | undefined;
  const watched: HomeSetup = {
    ...setup,
    tracksUsage: true,
    onRequest: ({ sector }, { usage }) => {
      if (sector === file.sectors[0]) loaderMemory ??= usage.slice(0, 0x10000);
    },
    watch: {
      address: startOf(file.segments),
      onReach: ({ loads }, atari) => {
        if (loads === branch.reads.length) programUse ??= atari.trackUsage();
      },
    },
  };
  rerun(watched, branch);
  for (const segment of file.segments) loaderMemory?.fill(0, segment.address, endOfSegment(segment));
  if (!loaderMemory || !programUse) return true;
  return programUse.some((use, at) => at >= OS_RAM_END && use & READ_FIRST && (loaderMemory?.[at] ?? 0) & WRITTEN);
}

/** Whether it has a disk call or a file's name in it, which would need the disk though no run came to them. */
export function maySave({ bytes }: LoadedFile): boolean {
  return holdsLikelyCall(bytes) || /D1?:[A-Z][A-Z\d]{1,7}(\.[A-Z]|\x9b)/.test(readText(bytes, 0, bytes.length));
}

/** Whether the file is the last thing that is read and all that the disk has to give, and nothing is written. */
export function isAllThatLoads(file: LoadedFile, home: HomeRun, setup: HomeSetup): boolean {
  const furthest = furthestBranch(home.branches);
  const { reads } = home.branches[furthest];
  const isLast = reads.length - reads.indexOf(file.sectors[0]) === file.sectors.length;
  const isNeededLater = home.branches.some(
    ({ presses, involvesCartridge, readsBeforeWrite }) =>
      readsBeforeWrite !== undefined || (involvesCartridge && presses.at(-1)?.loads === reads.length),
  );
  if (!isLast || isNeededLater || home.ends[furthest].attachment.hasUnread) return false;
  return !leansOnLoader(file, setup, home.branches[furthest]);
}
