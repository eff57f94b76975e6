// The few lines that end a build.
import type { Verdict } from '../model/build.js';
import type { Diagnostic } from '../model/problem.js';
import type { CartReport, CheckReport, EntryReport } from '../model/report.js';
import { printable } from '../model/text.js';
import { byteCount, counted, grouped, listed, roundedSize, sizeName } from '../model/units.js';
import { bar, type Palette } from './terminal.js';

/** A longer list shows only the entries that need a look. */
const LISTED_ENTRIES = 24;
const VERDICTS: readonly Verdict[] = ['ok', 'failed', 'unknown', 'skipped'];

function painted(verdict: Verdict, text: string, palette: Palette): string {
  return { ok: palette.green, failed: palette.red, unknown: palette.yellow, skipped: palette.dim }[verdict](text);
}

function verdictLines({ verdict, notes = [] }: CheckReport, text: string, palette: Palette): string[] {
  const remarks = notes.map((note) => palette.dim(`           ${printable(note)}`));
  return [`  ${painted(verdict, verdict.padEnd(8), palette)} ${printable(text)}`, ...remarks];
}

function needsText({ needs = [] }: Partial<Pick<EntryReport, 'needs'>>): string {
  return needs.length > 0 ? `  needs ${needs.join(', ')}` : '';
}

/** How much an entry wants a look: 0 most, and PLAIN not at all. */
const PLAIN = 4;

function urgency({ verdict, notes, needs, file, title }: EntryReport, warnings: string): number {
  const signs = [
    verdict === 'failed',
    verdict === 'unknown',
    warnings.includes(`"${title}"`) || (file && warnings.includes(file)),
    notes || needs.length > 0,
    true,
  ];
  return signs.findIndex(Boolean);
}

function entryLines(entries: readonly EntryReport[], diagnostics: readonly Diagnostic[], palette: Palette): string[] {
  const warnings = diagnostics
    .slice(0, LISTED_ENTRIES * 10)
    .map(({ message }) => message)
    .join('\n');
  const shown = entries
    .map((entry) => ({ entry, rank: urgency(entry, warnings) }))
    .filter(({ rank }) => rank < PLAIN || entries.length <= LISTED_ENTRIES)
    .sort((a, b) => a.rank - b.rank)
    .slice(0, LISTED_ENTRIES)
    .map(({ entry }) => entry);
  const width = Math.min(40, Math.max(0, ...shown.map(({ title }) => title.length)));
  const lines = shown.flatMap((entry) => {
    const facts = `${entry.kind.padEnd(10)}  bank ${String(entry.bank).padEnd(5)} ${roundedSize(entry.stored).padStart(8)}`;
    return verdictLines(entry, `${entry.title.padEnd(width)}  ${facts}${needsText(entry)}`, palette);
  });
  const hidden = entries.length - shown.length;
  return hidden > 0 && shown.length > 0
    ? [...lines, palette.dim(`  and ${grouped(hidden)} more; --json lists them all`)]
    : lines;
}

function tally(entries: readonly EntryReport[], palette: Palette): string[] {
  const counts = VERDICTS.flatMap((verdict) => {
    const count = entries.filter((entry) => entry.verdict === verdict).length;
    return count > 0 ? painted(verdict, `${count} ${verdict}`, palette) : [];
  });
  return entries.length > 0 ? [`  ${counted(entries.length, 'entry', 'entries')}: ${counts.join(', ')}`] : [];
}

export function summaryLines(
  cart: CartReport,
  diagnostics: readonly Diagnostic[],
  palette: Palette,
  dryRun: boolean = false,
): string[] {
  const { target, title, size, used, entries, checks, runsOn, notes, outputs } = cart;
  const capacity = size % 1024 === 0 ? sizeName(size) : roundedSize(size);
  return [
    palette.bold(`${title ? `${printable(title)}: ` : ''}${target}, ${capacity}`),
    ...entryLines(entries, diagnostics, palette),
    ...checks.flatMap((check) =>
      check.verdict === 'skipped' && entries.length > 0
        ? []
        : verdictLines(check, `(${check.label})${needsText(check)}`, palette),
    ),
    ...tally(entries, palette),
    ...(runsOn ? [`  runs on ${runsOn.length > 0 ? listed(runsOn, 'and') : 'no known hardware'}`] : []),
    `  ${bar(used, size)} ${roundedSize(used)} used, ${roundedSize(size - used)} free`,
    ...notes.map((note) => `  ${printable(note)}`),
    ...outputs.map(({ file, size }) => `  ${dryRun ? 'would write' : 'wrote'} ${printable(file)} (${byteCount(size)})`),
  ];
}
