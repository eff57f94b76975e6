// The Build of a compilation: its entries, map and checks. The same whether it was just packed or has been opened.
import type { Stretch } from '../../formats/checksum.js';
import { bankOf, type Directory, layout } from '../../formats/cpc/directory.js';
import type { Disc } from '../../formats/cpc/dsk.js';
import type { StoredSnapshot } from '../../formats/cpc/record.js';
import { findDiscRow, NO_DISC, readServedDisc } from '../../formats/cpc/served-disc.js';
import { firmwareOfOs, type RomBanks, romNames, systemRoms } from '../../formats/cpc/system-roms.js';
import { cpcKeys } from '../../machines/cpc/keyboard.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { Build, Check, Region, StoredEntry } from '../../model/build.js';
import type { Image } from '../../model/image.js';
import { listed } from '../../model/units.js';
import type { CpcPlan, CpcTask, EntryTask } from '../../trials/cpc/tasks.js';
import { keysNamed } from '../../trials/keys.js';
import { changedBytes, recordSize } from './ending.js';

export type CpcBuild = Build<CpcPlan, CpcTask>;
/** An entry with its disc and the places of that, or why it cannot be read. */
export type Content = (StoredSnapshot & { served?: { disc: Disc; places: Stretch[] } }) | { damage: string };

/** With the disc that the image serves it. */
export function withItsDisc(rom: Uint8Array, { amsdos }: RomBanks, stored: StoredSnapshot): Content {
  if (!stored.handover.servesDisc || amsdos === undefined) return stored;
  const row = findDiscRow(rom.subarray(amsdos * BANK_SIZE), stored.snapshot.ram);
  return { ...stored, served: row ? readServedDisc(rom, row) : { disc: NO_DISC, places: [] } };
}

function ownRegions(directory: Directory, launcherAt: number): Region[] {
  const { launcherLength, linesAt, linesLength, checksumTable, romBanks } = directory;
  const romRegions = systemRoms.flatMap((role): Region[] => {
    const bank = romBanks[role];
    return bank === undefined
      ? []
      : [{ offset: bank * BANK_SIZE, length: BANK_SIZE, kind: 'system-rom', label: romNames[role] }];
  });
  return [
    { offset: launcherAt, length: launcherLength, kind: 'firmware', label: 'menu and loader' },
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

function romNotes({ board, roms }: Directory): string[] {
  if (!roms.os) return [];
  const names = systemRoms.filter((role) => roms[role]).map((role) => romNames[role]);
  const model = firmwareOfOs(roms.os);
  // Earlier boards do not see whether the CPC has its ROMs switched on.
  const needs = board === 'dandanator' ? ', which takes a Dandanator of board 1.3 or later' : '';
  return [`carries ${model ? `the ${model}'s` : 'your'} ${listed(names, 'and')}${needs}`];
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
  const seenPlaces = new Set<number>();

  const entries = lines.map(
    ({ title, blocks, record, needs = [], extras, trainers = [], trainersPlace }, index): StoredEntry => {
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
      const { snapshot, handover, streams, served } = content;
      const own = [{ offset: record, length: recordSize(handover) }];
      const places = [
        ...streams.map(({ offset, bytes }) => ({ offset, length: bytes.length })),
        ...(served?.places.toSorted((a, b) => a.offset - b.offset) ?? []),
      ];
      const stored = [{ ...own[0] }, ...places, ...(trainersPlace?.length ? [trainersPlace] : [])];
      for (const { offset, length } of places) {
        if (seenPlaces.has(offset)) continue;
        seenPlaces.add(offset);
        const last = own[own.length - 1];
        if (last.offset + last.length === offset) last.length += length;
        else own.push({ offset, length });
      }
      regions.push(...own.map((place): Region => ({ ...place, kind: 'entry', label: title })));
      const changed = changedBytes(content);
      const play = { needs, trainers, keys: keysNamed(extras?.keys, cpcKeys), home: homes[index], disc: served?.disc };
      checks.push({
        entry: index,
        task: { kind: 'entry', index, snapshot, handover, stored, changedBytes: changed, ...play },
      });
      return {
        ...entry,
        stored: own.reduce<number>((sum, { length }) => sum + length, entry.stored),
        changedBytes: changed,
        ...(served?.disc.sides[0].length && { kind: 'disk', method: 'served' }),
        ...(handover.exit === 'tail' && { stub: handover.address }),
      };
    },
  );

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
