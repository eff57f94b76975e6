// The short table that ends `init`.

import { groupsOf } from '../model/groups.js';
import { printable, tableLines } from '../model/text.js';
import { counted, grouped, listed } from '../model/units.js';
import type { InitCart } from '../tasks/init/result.js';
import type { InitResult } from '../tasks/init.js';

const MOST_REASONS = 8;
const REASON_LENGTH = 90;

const cut = (text: string): string => (text.length > REASON_LENGTH ? `${text.slice(0, REASON_LENGTH - 3)}...` : text);

/** Without the file's name, its title and the hint, which the warning and the manifest have. */
function bareReason({ file, reason }: InitResult['leftOut'][number]): string {
  const at = reason.indexOf(file);
  const rest =
    at < 0
      ? reason
      : reason
          .slice(at + file.length)
          .replace(/^\)? failed: |^: /, '')
          .replace(/^ /, 'it ');
  return cut(rest.replace(/ \((?:[^()]|\([^()]*\))*\)$/, ''));
}

/** The commonest reasons first. Those that differ only in their numbers count as one. */
function leftOutRows(leftOut: InitResult['leftOut']): string[][] {
  const groups = groupsOf(leftOut, (item) =>
    bareReason(item)
      .replace(/[$&][\dA-F]+|[\d,]+|"[^"]*"/g, '')
      .slice(0, 50),
  ).sort((a, b) => b.length - a.length);
  const rows = groups.slice(0, MOST_REASONS).map((same) => {
    const which = `${same[0].file.replace(/.*\//, '')}${same.length > 1 ? ` and ${grouped(same.length - 1)} more` : ''}`;
    return ['left out', grouped(same.length), `${which}: ${bareReason(same[0])}`];
  });
  const others = groups.slice(MOST_REASONS).flat().length;
  return others > 0 ? [...rows, ['left out', grouped(others), 'for other reasons, which the manifest gives']] : rows;
}

function fileRows({ carts, added, dropped = [], leftOut, duplicates, passedOver }: InitResult): string[][] {
  const taken = carts.reduce((sum, { entries }) => sum + entries, 0);
  const some = (names: readonly string[]): string => cut(names.join(', '));
  const counts: [string, number, string][] = [
    ['added', added?.length ?? 0, some(added ?? [])],
    ['dropped', dropped.length, some(dropped)],
  ];
  const others: typeof counts = [
    ['repeated', duplicates.length, 'equal to a file that is listed'],
    ['passed over', passedOver, 'no programs: texts, pictures and the like'],
  ];
  const rows = (list: typeof counts): string[][] =>
    list.filter(([, count]) => count > 0).map(([what, count, why]) => [what, grouped(count), why]);
  return [
    ['taken', grouped(taken), `in ${counted(carts.length, 'cart')}`],
    ...rows(counts),
    ...leftOutRows(leftOut),
    ...rows(others),
  ];
}

function cartRow({ target, entries, unknown, needs, outputs }: InitCart): string[] {
  const needed = Object.entries(needs).map(([need, count]) => `${need} (${count})`);
  return [target, grouped(entries), unknown > 0 ? grouped(unknown) : '', needed.join(', '), outputs.join(', ')];
}

export function initLines(result: InitResult, manifest: string = ''): string[] {
  const { ok, written, carts } = result;
  if (!ok) return [];
  const romFiles = new Set(carts.flatMap(({ roms }) => Object.values(roms)));
  const table = [
    ...tableLines([['', 'Count', ''], ...fileRows(result)], ['Count']).slice(1),
    '',
    ...tableLines([['Cart', 'Entries', 'Unknown', 'Needs', 'Outputs'], ...carts.map(cartRow)], ['Entries', 'Unknown']),
    ...[...romFiles].map((file) => `system ROM: ${file}`),
  ];
  return [
    written.length > 0 ? `wrote ${listed(written, 'and')}` : 'the manifest is up to date',
    ...table.map((line) => line && `  ${line}`),
    `next: cartbuild build ${manifest}`.trim(),
  ].map(printable);
}
