// `banks`: the user's own files, laid out as the manifest says.
import type { Region } from '../model/build.js';
import type { BankItem } from '../model/cart.js';
import { endOf, type Range } from '../model/image.js';
import { error, type Problem } from '../model/problem.js';
import { byteCount, counted, hex, sizeName } from '../model/units.js';

export interface BankGeometry {
  bankSize: number;
  /** Of this cart. */
  size: number;
  /** The target's other sizes, for the hint when it does not fit. */
  sizes?: readonly number[];
}

export interface PlacedBank extends Range {
  item: BankItem;
}

export interface BankLayout {
  /** In ascending order. Fit for `createImage` unless `problems` has an error. */
  ranges: PlacedBank[];
  regions: Region[];
  used: number;
  /** Just past the last byte. */
  end: number;
  problems: Problem[];
}

/** A file with no `bank` starts in the first bank that the one before leaves untouched. */
function place(items: readonly BankItem[], bankSize: number): PlacedBank[] {
  let nextBank = 0;
  return items.map((item) => {
    const range = { item, offset: (item.bank ?? nextBank) * bankSize + (item.offset ?? 0), bytes: item.file.bytes };
    nextBank = Math.ceil(endOf(range) / bankSize);
    return range;
  });
}

function describe({ item, offset, bytes }: PlacedBank, bankSize: number): string {
  const where = `bank ${Math.floor(offset / bankSize)}, offset ${hex(offset % bankSize)}`;
  return `${item.file.name} (${byteCount(bytes.length)} at ${where})`;
}

function overlaps(ranges: readonly PlacedBank[], bankSize: number): Problem[] {
  const problems: Problem[] = [];
  let furthest: PlacedBank | undefined;
  for (const range of ranges) {
    if (furthest && range.offset < endOf(furthest)) {
      const shared = byteCount(Math.min(endOf(range), endOf(furthest)) - range.offset);
      const message = `${describe(range, bankSize)} overlaps ${describe(furthest, bankSize)} by ${shared}`;
      problems.push(error('overlap', message, 'give one of them another bank or offset', range.item.path));
    }
    if (!furthest || endOf(range) > endOf(furthest)) furthest = range;
  }
  return problems;
}

function misplacements(range: PlacedBank, end: number, { bankSize, size, sizes = [] }: BankGeometry): Problem[] {
  const { path, offset = 0 } = range.item;
  if (offset >= bankSize) {
    const message = `offset ${hex(offset)} lies outside a bank of ${byteCount(bankSize)}`;
    return [
      error('bad-offset', message, "count from the start of the bank, not in the CPU's addresses", [...path, 'offset']),
    ];
  }
  if (endOf(range) <= size) return [];
  const larger = sizes.find((candidate) => candidate >= end);
  const room = `${sizeName(size)} (${counted(Math.ceil(size / bankSize), 'bank')})`;
  const message = `${describe(range, bankSize)} ends ${byteCount(endOf(range) - size)} past the cartridge's ${room}`;
  const hint = larger ? `size: ${sizeName(larger)} would hold everything` : 'move it to a lower bank, or shorten it';
  return [error('does-not-fit', message, hint, path)];
}

export function layOutBanks(items: readonly BankItem[], geometry: BankGeometry): BankLayout {
  const ranges = place(items, geometry.bankSize).sort((a, b) => a.offset - b.offset);
  const end = ranges.reduce((last, range) => Math.max(last, endOf(range)), 0);
  return {
    ranges,
    regions: ranges.map(({ item, offset, bytes }) => ({
      offset,
      length: bytes.length,
      kind: 'banks',
      label: item.file.name,
    })),
    used: ranges.reduce((sum, { bytes }) => sum + bytes.length, 0),
    end,
    problems: [
      ...ranges.flatMap((range) => misplacements(range, end, geometry)),
      ...overlaps(ranges, geometry.bankSize),
    ],
  };
}
