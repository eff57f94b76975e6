// A cartridge with the author's own program, and none of our code.
import { KARTUSHO_SIZE, PAGE_SIZE, PAGING_ADDRESS } from '../../mappers/kartusho.js';
import type { ZxBoard } from '../../mappers/zx/cartridge.js';
import type { Build, Region } from '../../model/build.js';
import { isFilledWith } from '../../model/bytes.js';
import type { Cart } from '../../model/cart.js';
import { createImage, type Image } from '../../model/image.js';
import { hasErrors, type Problem, warning } from '../../model/problem.js';
import type { Packed } from '../../model/target.js';
import type { ZxPlan, ZxTask } from '../../trials/zx/checks.js';
import { layOutBanks, type PlacedBank } from '../banks.js';

const [DI, EXTENDED_OPCODE] = [0xf3, 0xed];

/** Bytes that are all $00 or all $FF are taken for an assembler's padding. */
function pagingDataProblems({ item, offset, bytes }: PlacedBank): Problem[] {
  const pages: number[] = [];
  for (let page = Math.floor(offset / PAGE_SIZE); page * PAGE_SIZE < offset + bytes.length; page++) {
    const start = page * PAGE_SIZE - offset;
    const there = bytes.subarray(Math.max(start + PAGING_ADDRESS, 0), start + PAGE_SIZE);
    if (!isFilledWith(there, 0x00) && !isFilledWith(there, 0xff)) pages.push(page);
  }
  if (pages.length === 0) return [];
  const where = `${pages.length > 1 ? 'pages' : 'page'} ${pages.join(', ')}`;
  const message = `${item.file.name} has data at $3FFC-$3FFF of ${where}, where every access changes the page`;
  const hint = 'keep to 16,380 bytes a page; the last four can be read only on the page that is locked';
  return [warning('paging-addresses', message, hint, item.path)];
}

/** The Multiply takes any other first byte that comes over USB for a command to itself. */
function firstByteProblems(banks: readonly PlacedBank[]): Problem[] {
  const first = banks.find(({ offset }) => offset === 0);
  if (!first || [DI, EXTENDED_OPCODE].includes(first.bytes[0])) return [];
  const message = `${first.item.file.name} does not begin with $F3 or $ED, so a Multiply cannot flash it over USB`;
  return [warning('first-byte', message, 'begin with DI', first.item.path)];
}

export function describeBanks(board: ZxBoard, image: Image, regions: Region[]): Build<ZxPlan, ZxTask> {
  return {
    image,
    used: regions.reduce((sum, { length }) => sum + length, 0),
    entries: [],
    regions,
    plan: { board, heading: '', titles: [], standIn: false },
    checks: [{ label: 'program', task: { kind: 'banks' } }],
    notes: [],
  };
}

export function packBanks(board: ZxBoard, { banks }: Cart): Packed<ZxPlan, ZxTask> {
  const { ranges, regions, problems } = layOutBanks(banks, { bankSize: PAGE_SIZE, size: KARTUSHO_SIZE });
  if (hasErrors(problems)) return { problems };
  const image = createImage(
    KARTUSHO_SIZE,
    ranges.map(({ offset, bytes }) => ({ offset, bytes })),
  );
  problems.push(...(board === 'kartusho' ? ranges.flatMap(pagingDataProblems) : firstByteProblems(ranges)));
  return { build: describeBanks(board, image, regions), problems };
}
