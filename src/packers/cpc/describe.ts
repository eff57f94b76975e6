// The Build of a compilation: its entries, map and checks. The same whether it was just packed or has been opened.
import type { Stretch } from '../../formats/checksum.js';
import { bankOf, type Directory, layout } from '../../formats/cpc/directory.js';
import type { StoredSnapshot } from '../../formats/cpc/record.js';
import { modelOfOs, romNames, systemRoms } from '../../formats/cpc/system-roms.js';
import { cpcKeys } from '../../machines/cpc/keyboard.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { Build, Check, Region, StoredEntry } from '../../model/build.js';
import type { Image } from '../../model/image.js';
import { listed } from '../../model/units.js';
import type { CpcPlan, CpcTask, EntryTask } from '../../trials/cpc/tasks.js';
import { keysNamed } from '../../trials/keys.js';
import { changedBytes, recordSize } from './ending.js';
import { launcherFor } from './launcher.js';

export type CpcBuild = Build<CpcPlan, CpcTask>;
/** An entry, or why it cannot be read. */
export type Content = StoredSnapshot | { damage: string };

function ownRegions(directory: Directory, launcherAt: number): Region[] {
  const { board, linesAt, linesLength, checksumTable, romBanks } = directory;
  const romRegions = systemRoms.flatMap((role): Region[] => {
    const bank = romBanks[role];
    return bank === undefined
      ? []
      : [{ offset: bank * BANK_SIZE, length: BANK_SIZE, kind: 'system-rom', label: romNames[role] }];
  });
  return [
    { offset: launcherAt, length: launcherFor(board, 0).length, kind: 'firmware', label: 'menu and loader' },
    { offset: linesAt, length: linesLength, kind: 'directory', label: 'directory' },
    ...(checksumTable ? [{ ...checksumTable, kind: 'directory', label: 'checksum' } as const] : []),
    ...romRegions,
  ];
}

/** The parts of the header that change with the entries, the titles or the colours, and what the regions say is content. */
function contentOf(regions: readonly Region[], launcherAt: number): Stretch[] {
  const header = (from: number, to: number): Stretch => ({ offset: launcherAt + from, length: to - from });
  return [
    header(layout.HEADER_COUNT, layout.HEADER_ROMS),
    header(layout.HEADER_COLORS, layout.HEADER_SIZE),
    ...regions.filter(({ kind }) => kind === 'directory' || kind === 'entry'),
  ];
}

function romNotes({ roms }: Directory): string[] {
  if (!roms.os) return [];
  const names = systemRoms.filter((role) => roms[role]).map((role) => romNames[role]);
  const model = modelOfOs(roms.os);
  return [`carries ${model ? `the ${model}'s` : 'your'} ${listed(names, 'and')}`];
}

export function describeCompilation(
  image: Image,
  directory: Directory,
  launcherAt: number,
  contents: readonly Content[],
  homes: readonly EntryTask['home'][] = [],
): CpcBuild {
  const { board, title, lines, romBanks } = directory;
  const regions = ownRegions(directory, launcherAt);
  const checks: Check<CpcTask>[] = lines.length > 1 ? [{ label: 'menu', task: { kind: 'menu' } }] : [];
  const seenStreams = new Set<number>();

  const entries = lines.map(({ title, blocks, record, needs = [], extras }, index): StoredEntry => {
    const content = contents[index];
    const entry = {
      title,
      kind: 'snapshot',
      bank: bankOf(record),
      size: blocks * BANK_SIZE,
      stored: layout.LINE_SIZE,
      needs,
    } satisfies StoredEntry;
    if ('damage' in content) {
      checks.push({ entry: index, task: { kind: 'damaged', reason: content.damage } });
      return entry;
    }
    const { snapshot, handover, streams } = content;
    const own = [{ offset: record, length: recordSize(handover) }];
    const stored = [{ ...own[0] }, ...streams.map(({ offset, bytes }) => ({ offset, length: bytes.length }))];
    for (const { offset, bytes } of streams) {
      if (seenStreams.has(offset)) continue;
      seenStreams.add(offset);
      const last = own[own.length - 1];
      if (last.offset + last.length === offset) last.length += bytes.length;
      else own.push({ offset, length: bytes.length });
    }
    regions.push(...own.map((place): Region => ({ ...place, kind: 'entry', label: title })));
    const changed = changedBytes(content);
    const play = { needs, keys: keysNamed(extras?.keys, cpcKeys), home: homes[index] };
    checks.push({
      entry: index,
      task: { kind: 'entry', index, snapshot, handover, stored, changedBytes: changed, ...play },
    });
    return {
      ...entry,
      stored: own.reduce<number>((sum, { length }) => sum + length, entry.stored),
      changedBytes: changed,
      ...(handover.exit === 'tail' && { stub: handover.address }),
    };
  });

  return {
    image,
    title,
    entries,
    checks,
    notes: romNotes(directory),
    used: regions.reduce((sum, { length }) => sum + length, 0),
    regions: regions.sort((a, b) => a.offset - b.offset),
    plan: {
      board,
      heading: title,
      titles: lines.map((line) => line.title),
      romBanks,
      filledBanks: [],
      content: contentOf(regions, launcherAt),
    },
  };
}
