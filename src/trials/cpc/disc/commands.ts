// What a person would type to start a disc, the likeliest first.
import { hasAmsdosHeader, readAmsdosHeader } from '../../../formats/cpc/amsdos.js';
import { type DiscFile, fileName, findSector, listFiles } from '../../../formats/cpc/disc-files.js';
import type { Disc } from '../../../formats/cpc/dsk.js';
import { isBlankSector } from '../../../formats/cpc/served-disc.js';

const BOOT_COMMAND = '|CPM';
const BOOT_SECTOR = 0x41;

function canRun({ user, bytes, stem, extension }: DiscFile): boolean {
  if (user !== 0 || stem === '' || /[^ !#-~]/.test(stem + extension) || !hasAmsdosHeader(bytes)) return false;
  const { type, run } = readAmsdosHeader(bytes);
  return type === 'basic' || (type === 'binary' && run !== 0);
}

/** Lower numbers come first, and earlier ones count for more. */
function rankOf({ stem, extension, hidden, bytes }: DiscFile): number[] {
  const merits = [
    /^DIS[CK]$/.test(stem),
    !hidden,
    ['', 'BAS', 'BIN'].includes(extension),
    /^(-|LOADER$|MENU$)/.test(stem),
    readAmsdosHeader(bytes).type === 'basic',
  ];
  return [...merits.map((merit) => Number(!merit)), stem.length, bytes.length];
}

export function startCommands(disc: Disc): string[] {
  const files = listFiles(disc)
    .filter(canRun)
    .map((file) => ({ file, rank: rankOf(file) }))
    .sort((a, b) => a.rank.map((value, at) => value - b.rank[at]).find((difference) => difference !== 0) ?? 0)
    .map(({ file }) => file);
  const commands = files.map((file) => `RUN"${fileName(file)}`);
  const boot = findSector(disc, 0, BOOT_SECTOR);
  if (!boot || isBlankSector(boot)) return commands;
  return commands.toSpliced(files.some(({ hidden }) => !hidden) ? 1 : 0, 0, BOOT_COMMAND);
}
