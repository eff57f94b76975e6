import type { Region } from '../../model/build.js';
import type { CheckReport, Listing } from '../../model/report.js';
import { printable, tableLines } from '../../model/text.js';
import { byteCount, grouped, hex, sizeName } from '../../model/units.js';

/** "32" or "32-47". */
export function bankSpan({ offset, length }: Pick<Region, 'offset' | 'length'>, bankSize: number): string {
  const [first, last] = [offset, offset + Math.max(length, 1) - 1].map((at) => Math.floor(at / bankSize));
  return first === last ? String(first) : `${first}-${last}`;
}

/** What lies where, with the free stretches of a bank or more in between. */
export function mapLines(regions: readonly Region[], size: number, bankSize: number): string[] {
  const rows = [['Banks', 'Offset', 'Bytes', 'Content']];
  const addRow = (offset: number, length: number, label: string): void => {
    rows.push([bankSpan({ offset, length }, bankSize), hex(offset, hex(size - 1).length - 1), grouped(length), label]);
  };
  let end = 0;
  const addFree = (until: number): void => {
    if (until - end >= bankSize) addRow(end, until - end, '(free)');
  };
  for (const { offset, length, label } of regions.toSorted((a, b) => a.offset - b.offset)) {
    addFree(offset);
    addRow(offset, length, label);
    end = Math.max(end, offset + length);
  }
  addFree(size);
  return tableLines(rows, ['Bytes']);
}

function remarks(subject: string, { reason, notes = [] }: CheckReport): string[] {
  return [...(reason ? [reason] : []), ...notes].map((remark) => `${subject}: ${remark}`);
}

export function textListing({ report, regions, bankSize }: Listing): string {
  const { target, title, size, used, entries, checks, runsOn, notes } = report;
  const rows = entries.map((entry, index) => [
    String(index + 1),
    entry.favorite ? `${entry.title} *` : entry.title,
    entry.genre ?? '',
    entry.carType === undefined ? entry.kind : `${entry.kind} ${entry.carType}`,
    String(entry.bank),
    grouped(entry.size),
    grouped(entry.stored),
    entry.verdict,
    entry.needs.join(' '),
    entry.file ?? '',
  ]);
  const heading = ['No', 'Title', 'Genre', 'Kind', 'Bank', 'Size', 'Stored', 'Verdict', 'Needs', 'File'];
  const sections = [
    [
      ...(title ? [title] : []),
      `${target}, ${sizeName(size)}: ${byteCount(used)} used, ${byteCount(size - used)} free`,
    ],
    entries.length > 0 ? tableLines([heading, ...rows], ['No', 'Bank', 'Size', 'Stored']) : [],
    [
      ...checks.flatMap((check) => [`${check.label}: ${check.verdict}`, ...remarks(check.label, check)]),
      ...entries.flatMap((entry) => remarks(entry.title, entry)),
      ...(runsOn?.length ? [`runs on ${runsOn.join(', ')}`] : []),
      ...notes,
    ],
    mapLines(regions, size, bankSize),
  ];
  const paragraphs = sections.filter((lines) => lines.length > 0).map((lines) => lines.map(printable).join('\n'));
  return `${paragraphs.join('\n\n')}\n`;
}
