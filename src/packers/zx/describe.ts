// What is said of an image with entries, and what is checked of it, whether it was just packed or opened.
import { type Directory, type DirectoryEntry, recordSize, stretchesOf } from '../../formats/zx/directory.js';
import { mldPages, readMld } from '../../formats/zx/mld.js';
import type { ZxSnapshot } from '../../formats/zx/snapshot.js';
import { levelBytes } from '../../formats/zx/stored-levels.js';
import { changedBytes } from '../../formats/zx/stored-snapshot.js';
import { withTrainers } from '../../formats/zx/stored-trainers.js';
import { ONE_SHIFT_PAGE, PAGE_SIZE } from '../../mappers/kartusho.js';
import type { Build, Check, Region, StoredEntry } from '../../model/build.js';
import type { Image } from '../../model/image.js';
import { hex, KB, listed } from '../../model/units.js';
import type { Expected, ZxPlan, ZxTask } from '../../trials/zx/checks.js';
import type { Labels } from './labels.js';

const TABLE_ENTRY_SIZE = 2;
const ramSize = ({ memory }: ZxSnapshot): number => memory * KB;

/** A ROM takes a page. An MLD program takes its own, and one more if it saves. */
function flashOfProgram({ isMld, bytes }: DirectoryEntry): number {
  return isMld ? mldPages(readMld(bytes)) * PAGE_SIZE : PAGE_SIZE;
}

const flashOfLevels = (image: Image, { basicPage }: DirectoryEntry): number =>
  basicPage ? levelBytes(image, basicPage).length : 0;

function regionsOf(image: Image, { entries, basic }: Directory): Region[] {
  const regions: Region[] = [{ offset: 0, length: PAGE_SIZE, kind: 'firmware', label: 'menu and directory' }];
  if (basic !== 'none') {
    const label = basic === 'user' ? 'BASIC' : 'BASIC stand-in';
    regions.push({ offset: ONE_SHIFT_PAGE * PAGE_SIZE, length: PAGE_SIZE, kind: 'system-rom', label });
  }
  for (const entry of entries) {
    const { title, memory, offset, length, basicPage } = entry;
    if (basicPage) {
      regions.push({
        offset: basicPage * PAGE_SIZE,
        length: flashOfLevels(image, entry),
        kind: 'entry',
        label: `${title}: BASIC and levels`,
      });
    }
    const last = memory ? stretchesOf(offset, length).at(-1) : undefined;
    const span = last ? last.offset + last.length - offset : flashOfProgram(entry);
    if (!regions.some((region) => region.offset === offset)) {
      regions.push({ offset, length: span, kind: 'entry', label: title });
    }
  }
  return regions.sort((a, b) => a.offset - b.offset);
}

function changeNote({ title, changedBytes = [] }: StoredEntry): string[] {
  const addresses = changedBytes.map((address) => hex(address));
  return addresses.length > 0 ? [`${title}: RAM changes at ${listed(addresses, 'and')}, just below the stack`] : [];
}

export function describeImage(
  image: Image,
  directory: Directory,
  expected: readonly Expected[],
  /** As they were meant to be stored. */
  { heading, titles, trainers }: Omit<Labels, 'letters'> = {
    heading: directory.heading,
    titles: directory.entries.map(({ title }) => title),
    trainers: directory.entries.map((entry) => entry.trainers ?? []),
  },
): Build<ZxPlan, ZxTask> {
  const entries = directory.entries.map(({ title, offset, length, state, needs, extras }, index): StoredEntry => {
    const content = expected[index];
    const tables = TABLE_ENTRY_SIZE + recordSize({ title, extras }) + state.length;
    const bank = Math.floor(offset / PAGE_SIZE);
    if ('rom' in content)
      return {
        title,
        kind: 'cartridge',
        needs,
        bank,
        size: length,
        stored: flashOfProgram(directory.entries[index]) + tables,
      };
    const { snapshot, pcAt } = content;
    const size = ramSize(snapshot);
    return {
      title,
      kind: 'snapshot',
      needs,
      bank,
      size,
      stored: length + tables + flashOfLevels(image, directory.entries[index]),
      changedBytes: changedBytes(snapshot, pcAt),
    };
  });
  const checks = expected.flatMap((content, index): Check<ZxTask>[] => {
    const model = content.trial?.model ?? (entries[index].needs?.includes('128K') ? 128 : 48);
    const task = { kind: 'entry', index, model, trainers: trainers[index], ...content } as const;
    if ('rom' in task || task.trainers.length === 0) return [{ entry: index, task }];
    const withAll = { ...task, switchesOn: true, snapshot: withTrainers(task.snapshot, task.trainers) };
    return [task, withAll].map((each) => ({ entry: index, task: each }));
  });
  const hasMenu = entries.length > 1;
  const regions = regionsOf(image, directory);
  return {
    image,
    used: regions.reduce((sum, { length }) => sum + length, 0),
    title: hasMenu ? directory.heading : undefined,
    entries,
    regions,
    plan: { board: directory.board, heading, titles, standIn: directory.basic === 'stand-in' },
    checks: hasMenu ? [{ label: 'menu', task: { kind: 'menu' } }, ...checks] : checks,
    notes: entries.flatMap(changeNote),
  };
}
