// One page that needs no other file. It reads well without its script, which only filters the list.
import { asBuffer } from '../../model/bytes.js';
import type { CheckReport, EntryReport, Listing } from '../../model/report.js';
import { grouped, listed, roundedSize, sizeName } from '../../model/units.js';
import { flashPicture } from './flash-picture.js';
import { script, style } from './html-assets.js';
import { html, type Markup } from './markup.js';

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function screen(png: Uint8Array | undefined, subject: string): Markup {
  if (!png) return html`<div class="screen">no picture</div>`;
  const source = `data:image/png;base64,${asBuffer(png).toString('base64')}`;
  return html`<img class="screen" loading="lazy" alt="The screen of ${subject}" src="${source}">`;
}

function remarks({ reason, notes = [] }: CheckReport): Markup[] {
  return [...(reason ? [reason] : []), ...notes].map((remark) => html`<p class="remark">${remark}</p>`);
}

function entryCard(entry: EntryReport, number: number, png: Uint8Array | undefined): Markup {
  const { title, kind, carType, genre, favorite, bank, size, stored, verdict, needs, file } = entry;
  const packing = stored < size && ` from ${roundedSize(size)}`;
  const words = [title, genre, kind, verdict, ...needs, file, favorite && 'favourite favorite']
    .filter(Boolean)
    .join(' ');
  return html`<li id="e${number}" data-words="${words}" data-genre="${genre}">${screen(png, title)}
<h3><span class="number">${number}</span> ${title}${favorite && html` <span class="star" title="Favourite">★</span>`}</h3>
<p class="tags"><b class="${verdict}">${verdict}</b><i class="${kind}">${kind}${carType !== undefined && ` ${carType}`}</i>${genre && html`<em>${genre}</em>`}</p>
<p>Bank ${bank} · ${roundedSize(stored)}${packing}${needs.length > 0 && ` · needs ${needs.join(', ')}`}</p>${file && html`<p class="file">${file}</p>`}${remarks(entry)}</li>`;
}

function entryList({ report: { entries }, screenshots }: Listing): Markup {
  const genres = [...new Set(entries.flatMap(({ genre }) => genre ?? []))].map(
    (genre) => html`<option value="${genre}">${genre}</option>`,
  );
  const hasPictures = screenshots.entries.some(Boolean);
  return html`<section><div class="toolbar"><h2>Entries <small id="count" aria-live="polite">${grouped(entries.length)}</small></h2>
<input id="search" type="search" placeholder="Search titles, files, verdicts" aria-label="Search">
<select id="genre" aria-label="Genre"${genres.length === 0 && html` hidden`}><option value="">All genres</option>${genres}</select></div>
<ol class="entries${!hasPictures && ' plain'}">${entries.map((entry, index) => entryCard(entry, index + 1, screenshots.entries[index]))}</ol>
</section><script>${{ source: script }}</script>`;
}

function header({ report, screenshots }: Listing): Markup {
  const { target, title = target, size, used, entries, checks, runsOn, notes } = report;
  const figure = (value: string, label: string, kind: string = ''): Markup =>
    html`<li><strong class="${kind}">${value}</strong>${label}</li>`;
  const verdicts = [...new Set(entries.map(({ verdict }) => verdict))].map((verdict) => {
    return figure(grouped(entries.filter((entry) => entry.verdict === verdict).length), verdict, verdict);
  });
  const checked = checks.map(
    (check) => html`<p><b class="${check.verdict}">${check.verdict}</b> ${check.label}</p>${remarks(check)}`,
  );
  const said = [...(runsOn?.length ? [`runs on ${listed(runsOn, 'and')}`] : []), ...notes];
  const pictured = screenshots.checks.findIndex(Boolean);
  return html`<header><div><p class="target">${target} · ${sizeName(size)}</p><h1>${title}</h1>
<ul class="figures">${verdicts}${figure(roundedSize(used), 'used')}${figure(roundedSize(size - used), 'free')}</ul>
<div class="gauge"><div style="width:${((100 * used) / size).toFixed(2)}%"></div></div>
${checked}${said.map((note) => html`<p>${note}</p>`)}</div>
${pictured >= 0 && screen(screenshots.checks[pictured], checks[pictured].label)}</header>`;
}

export function htmlListing(listing: Listing): string {
  const { target, title = target, entries } = listing.report;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><meta name="generator" content="cartbuild">
<title>${title}</title><style>${{ source: style }}</style></head><body>
${header(listing)}
${flashPicture(listing)}
${entries.length > 0 && entryList(listing)}
<footer>Made by cartbuild. Verdicts and pictures come from its emulator, not from real hardware.</footer>
</body></html>
`.source;
}
