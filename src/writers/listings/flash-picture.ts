// The flash as rows of equal length, in which each region is a coloured stretch. Runs of empty rows are folded.
import type { Region } from '../../model/build.js';
import type { Listing } from '../../model/report.js';
import { byteCount, roundedSize, sizeName } from '../../model/units.js';
import { html, type Markup } from './markup.js';
import { bankSpan } from './text.js';

const MOST_ROWS = 16;
/** A few bytes at the very end of a row still get a pixel or two. */
const LAST_VISIBLE = 0.998;
const FEWEST_BANKS_IN_ROW = 4;

/** The regions that reach into each row, by the row's number. */
function regionsByRow(regions: readonly Region[], rowSize: number): Map<number, Region[]> {
  const rows = new Map<number, Region[]>();
  for (const region of regions.toSorted((a, b) => a.offset - b.offset)) {
    for (let row = Math.floor(region.offset / rowSize); row * rowSize < region.offset + region.length; row++) {
      if (!rows.get(row)?.push(region)) rows.set(row, [region]);
    }
  }
  return rows;
}

/** The finest scale at which what is used stays within the picture's height. */
function chooseRowSize({ regions, bankSize, report }: Listing): number {
  let rowSize = Math.min(bankSize * FEWEST_BANKS_IN_ROW, report.size);
  while (regionsByRow(regions, rowSize).size > MOST_ROWS) rowSize *= 2;
  return rowSize;
}

/** Gives the number of a region's entry. Its label is the title as the menu shows it, which may be folded or cut. */
function entryFinder({ regions, bankSize, report }: Listing): (region: Region) => number | undefined {
  const labels = new Set(regions.map(({ label }) => label));
  const byTitle = new Map(report.entries.map(({ title }, index) => [title, index + 1]));
  const folded = new Map(
    report.entries.flatMap(({ title, bank }, index) => (labels.has(title) ? [] : [[bank, index + 1]])),
  );
  return ({ kind, label, offset }) =>
    kind === 'entry' ? (byTitle.get(label) ?? folded.get(Math.floor(offset / bankSize))) : undefined;
}

export function flashPicture(listing: Listing): Markup {
  const { regions, bankSize, report } = listing;
  const rowSize = chooseRowSize(listing);
  const percent = (bytes: number): string => `${Number(((100 * bytes) / rowSize).toFixed(3))}%`;
  const entryOf = entryFinder(listing);
  const colorOf = (region: Region): string => report.entries[(entryOf(region) ?? 0) - 1]?.kind ?? region.kind;

  const stretch = (region: Region, rowStart: number): Markup => {
    const start = Math.max(region.offset, rowStart);
    const length = Math.min(region.offset + region.length, rowStart + rowSize) - start;
    const tip = `${region.label}: bank ${bankSpan(region, bankSize)}, ${byteCount(region.length)}`;
    const entry = entryOf(region);
    const label = length >= rowSize / 24 && html`<span>${region.label}</span>`;
    const link = entry !== undefined && html` href="#e${entry}" tabindex="-1"`;
    return html`<a class="${colorOf(region)}"${link} title="${tip}" style="left:${percent(Math.min(start - rowStart, rowSize * LAST_VISIBLE))};width:${percent(length)}">${label}</a>`;
  };

  const rows: Markup[] = [];
  let end = 0;
  const addFree = (until: number): void => {
    if (until > end) rows.push(html`<dt>${end / bankSize}</dt><dd class="free">${roundedSize(until - end)} free</dd>`);
  };
  for (const [row, inside] of [...regionsByRow(regions, rowSize)].sort(([a], [b]) => a - b)) {
    const start = row * rowSize;
    addFree(start);
    rows.push(html`<dt>${start / bankSize}</dt><dd>${inside.map((region) => stretch(region, start))}</dd>`);
    end = start + rowSize;
  }
  addFree(report.size);
  const legend = [...new Set(regions.map(colorOf))].map(
    (kind) => html`<li class="${kind}">${kind.replace('-', ' ')}</li>`,
  );
  return html`<section><h2>Flash <small>${sizeName(rowSize)} in each row, after the number of its first bank</small></h2>
<dl class="flash">${rows}</dl><ul class="legend">${legend}</ul></section>`;
}
