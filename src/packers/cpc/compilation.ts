// Lays out a compilation: the launcher, the user's ROMs, the menu's lines, and each entry's record and streams.

import {
  BOOT_CODE_SIZE,
  type Directory,
  LAUNCHER_BANK_BESIDE_OS,
  launcherLengthOf,
  layout,
  linesLengthOf,
  readDirectory,
  writeChecksum,
  writeDirectory,
} from '../../formats/cpc/directory.js';
import { patchRoms, server } from '../../formats/cpc/patched-roms.js';
import { type StoredSnapshot, writeRecord } from '../../formats/cpc/record.js';
import { MOST_DISCS, writeDiscList } from '../../formats/cpc/served-disc.js';
import { type CpcRoms, type RomBanks, readSystemRoms, systemRoms } from '../../formats/cpc/system-roms.js';
import { cartExtras } from '../../formats/extras.js';
import { MAX_SIZE } from '../../mappers/cpc/banks.js';
import { type CpcBoard, cpcSizes, imageSize, SYSTEM_BANKS } from '../../mappers/cpc/mappers.js';
import { concat, readText } from '../../model/bytes.js';
import type { Cart } from '../../model/cart.js';
import { createImage, endOf, type Range, readImage } from '../../model/image.js';
import { error, type Problem } from '../../model/problem.js';
import type { Packed, PreparedEntry } from '../../model/target.js';
import { byteCount, counted, sizeName } from '../../model/units.js';
import type { CpcPlan, CpcTask } from '../../trials/cpc/tasks.js';
import { describeCompilation, withItsDisc } from './describe.js';
import { pinsOf, recordSize, writeEnding } from './ending.js';
import { labelsOf } from './labels.js';
import { launcherFor, menuPens } from './launcher.js';
import { packPicture } from './menu-picture.js';
import { placeDiscs } from './place-discs.js';
import type { CpcItem } from './prepare.js';
import { Space } from './space.js';

interface Placed extends StoredSnapshot {
  record: number;
  /** What the entry adds to the image. */
  ranges: Range[];
}

const ROM_BANKS: Record<CpcBoard, RomBanks> = {
  plus: SYSTEM_BANKS,
  dandanator: { os: layout.FOLLOW_SLOT, basic: server.BASIC_SLOT, amsdos: server.AMSDOS_SLOT },
};
/** As a ROM's first byte: not one for the firmware to start. */
const NO_ROM = 0xff;

function romsToCarry(board: CpcBoard, given: CpcRoms, items: readonly CpcItem[]): Pick<Directory, 'roms' | 'romBanks'> {
  // FollowRomEn cannot tell upper ROMs apart, so on a Dandanator only the patched OS reaches AMSDOS.
  const reachesAmsdos = board === 'plus' || items.some(({ served }) => served);
  const roles = items.some(({ usesRoms }) => usesRoms)
    ? systemRoms.filter((role) => given[role] && (role !== 'amsdos' || reachesAmsdos))
    : [];
  return {
    roms: Object.fromEntries(roles.map((role) => [role, given[role]])),
    romBanks: Object.fromEntries(roles.map((role) => [role, ROM_BANKS[board][role]])),
  };
}

function placeRoms(space: Space, roms: CpcRoms, banks: RomBanks, launcher: Uint8Array): Range[] {
  const images = { ...roms };
  if (roms.os && banks.os === 0) {
    images.os = concat([launcher.subarray(0, BOOT_CODE_SIZE), roms.os.subarray(BOOT_CODE_SIZE)]);
    // The firmware looks for a disc ROM, and must not take packed data for one.
    images.amsdos ??= Uint8Array.of(NO_ROM);
  }
  return systemRoms.flatMap((role) => {
    const bytes = images[role];
    return bytes ? [{ offset: space.take(bytes.length, banks[role] ?? SYSTEM_BANKS[role]), bytes }] : [];
  });
}

/** Equal blocks give equal streams, which are stored once. */
function placeEntries(space: Space, items: readonly CpcItem[], romBanks: RomBanks): Placed[] {
  // Pins come first, or streams would take their places.
  const pinnedRecords = items.map((item) => {
    const pins = pinsOf(item);
    return pins.length > 0 ? space.takeWithinBank(recordSize(item.handover), pins) : undefined;
  });
  const known = new Map<string, Range>();
  return items.map((item, index) => {
    const { snapshot, handover, usesRoms } = item;
    const record = pinnedRecords[index] ?? space.takeWithinBank(recordSize(handover));
    const ranges: Range[] = [];
    const streams = item.streams.map((bytes) => {
      const key = readText(bytes, 0, bytes.length);
      const stream = known.get(key) ?? { offset: space.take(bytes.length), bytes };
      if (!known.has(key)) ranges.push(stream);
      known.set(key, stream);
      return stream;
    });
    const ending = writeEnding(item, record, usesRoms ? romBanks : undefined);
    ranges.push({ offset: record, bytes: concat([writeRecord({ snapshot, handover, streams }), ending]) });
    return { snapshot, handover, streams, record, ranges };
  });
}

function overflow(
  board: CpcBoard,
  size: number,
  ranges: readonly Range[],
  late: readonly PreparedEntry<CpcItem>[],
): Problem {
  const excess = ranges.reduce((sum, range) => sum + Math.max(0, endOf(range) - Math.max(size, range.offset)), 0);
  const larger = cpcSizes[board].find((candidate) => ranges.every((range) => endOf(range) <= candidate));
  const others = late.length > 1 ? ` and ${counted(late.length - 1, 'other entry', 'other entries')} do` : ' does';
  const subject = late.length > 0 ? `${late[0].entry.title}${others}` : 'the ROMs do';
  return error(
    'does-not-fit',
    `${subject} not fit: the cart needs ${byteCount(excess)} more than ${sizeName(size)} has room for`,
    larger
      ? `size: ${sizeName(larger)} would hold everything`
      : `remove entries of at least ${byteCount(excess)}, as packed`,
    late.length > 0 ? [...late[0].entry.path, 'file'] : ['size'],
  );
}

function tooManyDiscs(count: number): Problem {
  const message = `the cart serves ${count} discs, and a cartridge has room to list ${MOST_DISCS}`;
  return error('does-not-fit', message, 'share them out among several carts', ['entries']);
}

export function packCompilation(
  board: CpcBoard,
  cart: Cart,
  entries: readonly PreparedEntry<CpcItem>[],
): Packed<CpcPlan, CpcTask> {
  const problems: Problem[] = [];
  const items = entries.map(({ item }) => item);
  const { roms, romBanks } = romsToCarry(board, readSystemRoms(cart.roms), items);
  const launcherBank = romBanks.os === 0 ? LAUNCHER_BANK_BESIDE_OS : 0;
  const { title, letters, lines: labels } = labelsOf(cart.title, entries, problems);
  const pens = menuPens(cart.menu, problems);
  const picture = packPicture(cart.menu.picture, pens[0], problems);
  const described = entries.map(({ entry, item }, index) => ({
    ...labels[index],
    blocks: item.streams.length,
    needs: item.needs,
    extras: { verify: entry.verify, memory: entry.memory, keys: item.keys },
  }));
  const listed = { lines: described, extras: cartExtras(cart), letters, picture };
  const [launcherLength, linesLength] = [launcherLengthOf(board, listed), linesLengthOf(listed)];
  const launcher = launcherFor(board, launcherBank, launcherLength);

  const space = new Space();
  const launcherAt = space.take(launcher.length, launcherBank);
  const servedCount = items.filter(({ served }) => served).length;
  const patched = servedCount > 0 ? patchRoms(board, roms) : undefined;
  const romRanges = placeRoms(space, patched ?? roms, romBanks, launcher);
  const linesAt = space.take(linesLength);
  const placed = placeEntries(space, items, romBanks);
  const discs = placeDiscs(
    space,
    items.map(({ served }) => served),
  );
  if (discs.rows.length > MOST_DISCS) return { problems: [tooManyDiscs(discs.rows.length)] };
  if (patched) writeDiscList(patched.amsdos, discs.rows, servedCount === 1);
  const lines = described.map((line, index) => ({ ...line, record: placed[index].record }));
  const directory = {
    ...listed,
    board,
    title,
    menu: cart.menu,
    lines,
    launcherLength,
    linesAt,
    linesLength,
    roms,
    romBanks,
  };
  const table = writeDirectory(launcher, directory, pens);
  const launcherRange = { offset: launcherAt, bytes: launcher };
  const tables = [{ offset: linesAt, bytes: table }, ...romRanges, ...space.pinnedRanges];
  const entryRanges = placed.map(({ ranges }, index) => [...ranges, ...discs.ranges[index]]);
  // An entry's RAM and its disc are left to their own CRCs, so that the other entries survive its damage.
  const records = placed
    .flatMap(({ record, ranges }) => ranges.filter(({ offset }) => offset === record))
    .flatMap(({ offset, bytes }) => [
      { offset, bytes: bytes.subarray(0, layout.RECORD_DISPLACED) },
      { offset: offset + layout.RECORD_ENDING, bytes: bytes.subarray(layout.RECORD_ENDING) },
    ]);
  const checksum = writeChecksum(launcherRange, [...tables, ...records], (length) => space.take(length));
  const ranges = [launcherRange, ...tables, ...entryRanges.flat(), checksum];

  const end = ranges.reduce((last, range) => Math.max(last, endOf(range)), 0);
  const limit = cart.size ?? MAX_SIZE;
  if (end > limit) {
    const late = entries.filter((_, index) => entryRanges[index].some((range) => endOf(range) > limit));
    return { problems: [...problems, overflow(board, limit, ranges, late)] };
  }
  const image = createImage(imageSize(board, end, cart.size), ranges);
  const rom = readImage(image);
  const written = readDirectory(rom, launcherAt);
  const build = describeCompilation(
    image,
    {
      ...directory,
      lines: lines.map((line, index) => ({ ...line, trainersPlace: written.lines[index].trainersPlace })),
      checksumTable: written.checksumTable,
    },
    launcherAt,
    placed.map((stored) => withItsDisc(rom, romBanks, stored)),
    items.map(({ home }) => home),
  );
  // The image does not tell a binary from a snapshot, but the report should.
  const stored = build.entries.map((entry, index) => ({ ...entry, kind: items[index].kind, size: items[index].size }));
  return { build: { ...build, entries: stored }, problems };
}
