// Recognises a disk that does nothing but load one executable.
import { type Disk, readBootHeader } from '../../../formats/atari/disk.js';
import { type DosFileContent, listDosFiles, readDosFile, systemSectors } from '../../../formats/atari/dos2.js';
import { endOfSegment, RUNAD, readXex, type Segment } from '../../../formats/atari/xex.js';
import { OS_RAM_END } from '../../../machines/atari/addresses.js';
import { READ_FIRST, WRITTEN } from '../../../machines/atari/memory.js';
import { concat, isFilledWith, readWord } from '../../../model/bytes.js';
import { attempt } from '../../../model/problem.js';
import { DriveRun, type DriveSetup } from '../../../trials/atari/disk/drive-run.js';

export interface LoadedFile extends DosFileContent {
  /** Absent on a disk with no file system. */
  name?: string;
  segments: Segment[];
}

/** Parts of a DOS, which a program that is loaded directly does without. */
const DOS_FILES = ['DOS.SYS', 'DUP.SYS', 'MEM.SAV'];
const XEX_MARKER = 0xffff;

function dosFiles(disk: Disk): (DosFileContent & { name: string })[] {
  return listDosFiles(disk).flatMap((file) => {
    const content = attempt([], undefined, () => readDosFile(disk, file));
    return content ? [{ ...content, name: file.name }] : [];
  });
}

/** Some boot loaders read an executable from bare sectors. */
function bareFile(disk: Disk, read: readonly number[]): DosFileContent[] {
  const present = read.slice(readBootHeader(disk).sectorCount).filter((sector) => disk.sectors[sector - 1]);
  const first = present.findIndex((sector) => readWord(disk.sectors[sector - 1], 0) === XEX_MARKER);
  const sectors = present.slice(first);
  return first < 0 ? [] : [{ sectors, bytes: concat(sectors.map((sector) => disk.sectors[sector - 1])) }];
}

/** The executable whose sectors were the last to be read. */
export function lastExecutable(disk: Disk, read: readonly number[]): LoadedFile | undefined {
  const files = dosFiles(disk);
  const candidates = files.length > 0 ? files.filter(({ name }) => !DOS_FILES.includes(name)) : bareFile(disk, read);
  const wasRead = new Set(read);
  const file = candidates
    .filter(({ bytes, sectors }) => readWord(bytes, 0) === XEX_MARKER && sectors.every((sector) => wasRead.has(sector)))
    .sort((a, b) => read.indexOf(a.sectors[0]) - read.indexOf(b.sectors[0]))
    .at(-1);
  const segments = file && attempt([], undefined, () => readXex(file.bytes).segments);
  return segments && { ...file, segments };
}

/** Whether the disk holds anything that the program might load later than the run went. */
export function holdsMore(disk: Disk, read: readonly number[]): boolean {
  const dos = dosFiles(disk).filter(({ name }) => DOS_FILES.includes(name));
  const known = new Set([...read, ...dos.flatMap(({ sectors }) => sectors), ...systemSectors(disk)]);
  return disk.sectors.some((sector, index) => !known.has(index + 1) && !isFilledWith(sector, sector[0]));
}

function startOf(segments: readonly Segment[]): number {
  const vector = segments.findLast((segment) => segment.address <= RUNAD && endOfSegment(segment) >= RUNAD + 2);
  return vector ? readWord(vector.bytes, RUNAD - vector.address) : segments[0].address;
}

/** Whether the program uses code or data that the loader brought, or is not started as an executable is. */
function leansOnLoader(file: LoadedFile, setup: DriveSetup): boolean {
  let loaderMemory: Uint8Array | undefined;
  let programUse: Uint8Array | undefined;
  const isLoaded = ({ session }: DriveRun): boolean => session.reads.at(-1)?.sector === file.sectors.at(-1);
  new DriveRun(setup, {
    tracksUsage: true,
    onRequest: ({ sector }, run) => {
      if (sector === file.sectors[0]) loaderMemory ??= run.usage.slice(0, 0x10000);
    },
    watch: {
      address: startOf(file.segments),
      onReach: (run) => {
        if (isLoaded(run)) programUse ??= run.atari.trackUsage();
      },
    },
  });
  for (const segment of file.segments) loaderMemory?.fill(0, segment.address, endOfSegment(segment));
  if (!loaderMemory || !programUse) return true;
  return programUse.some((use, at) => at >= OS_RAM_END && use & READ_FIRST && (loaderMemory?.[at] ?? 0) & WRITTEN);
}

export function isAllThatLoads(file: LoadedFile, read: readonly number[], setup: DriveSetup): boolean {
  const [disk] = setup.disks;
  const isLast = read.length - read.indexOf(file.sectors[0]) === file.sectors.length;
  return isLast && !holdsMore(disk, read) && !leansOnLoader(file, setup);
}
