// The style sheet and the script of the HTML listing.

export const style = `
:root { color-scheme: light dark; --page: #f5f3ee; --card: #fff; --ink: #1d2026; --soft: #636a76; --line: #dedad0;
  --ok: #15793f; --failed: #c22b2b; --unknown: #9a6200; --accent: #3566d6 }
@media (prefers-color-scheme: dark) {
  :root { --page: #13151a; --card: #1d2028; --ink: #eceef2; --soft: #99a1af; --line: #2e333e;
    --ok: #5fd38d; --failed: #ff8080; --unknown: #f0bc55; --accent: #7aa2ff }
}
.cartridge, .entry, .banks { --kind: #6f9bf5 } .executable { --kind: #4cc2a0 } .disk { --kind: #f0a356 }
.basic { --kind: #e58fc0 } .snapshot { --kind: #a58cf0 } .firmware { --kind: #ee7d72 } .directory { --kind: #e9cc58 }
.system-rom { --kind: #6cc6dd } .reserved, .user-space { --kind: #a9afba }
.ok { color: var(--ok) } .failed { color: var(--failed) } .unknown { color: var(--unknown) } .skipped { color: var(--soft) }

* { box-sizing: border-box; margin: 0; padding: 0 }
[hidden] { display: none !important }
body { max-width: 1240px; margin: auto; padding: 40px 24px; background: var(--page); color: var(--ink);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
ul, ol { list-style: none }
section, footer { margin-top: 36px }
h1 { font-size: clamp(28px, 5vw, 46px); line-height: 1.1; letter-spacing: -.02em }
h2 { font-size: 20px }
p, small, footer { color: var(--soft); font-size: 13px; font-weight: 400 }
small { margin-left: 8px }
b { padding: 1px 8px; border-radius: 9px; background: color-mix(in srgb, currentColor 14%, transparent); font-size: 12px }
.target, .flash dt, .number, .file { font-family: ui-monospace, monospace }
.screen { display: grid; place-content: center; width: 100%; aspect-ratio: 4 / 3; object-fit: contain; background: #000; color: #888 }

header { display: flex; flex-wrap: wrap; gap: 24px 48px; align-items: center }
header > div { flex: 1 1 320px }
header p { margin-top: 4px }
header .screen { width: min(100%, 400px); border-radius: 12px; box-shadow: 0 8px 30px #0004 }
.target { margin-bottom: 6px; color: var(--accent); font-weight: 700; letter-spacing: .08em; text-transform: uppercase }
.figures { display: flex; flex-wrap: wrap; gap: 8px 32px; margin-top: 20px; color: var(--soft); font-size: 13px }
.figures strong { display: block; font-size: 24px; line-height: 1.2 }
.figures strong[class=""] { color: var(--ink) }
.gauge { height: 8px; margin: 14px 0; border-radius: 4px; background: var(--line); overflow: hidden }
.gauge div { min-width: 4px; height: 100%; background: var(--accent) }

.flash { display: grid; grid-template-columns: max-content 1fr; gap: 3px 10px; margin-top: 12px; font-size: 11px; line-height: 20px }
.flash dt { color: var(--soft); text-align: right }
.flash dd { position: relative; height: 20px; border-radius: 4px; background: var(--line); overflow: hidden }
.flash .free { background: none; box-shadow: inset 0 0 0 1px var(--line); color: var(--soft); text-align: center }
.flash a { position: absolute; min-width: 2px; height: 100%; background: var(--kind); box-shadow: inset -1px 0 #0003;
  color: #14161b; text-decoration: none; white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
.flash a:hover { filter: brightness(1.15) }
.flash span { padding-left: 6px }
.legend { display: flex; flex-wrap: wrap; gap: 4px 18px; margin-top: 10px; color: var(--soft); font-size: 13px }
.legend li::before, .tags i::before { content: ""; display: inline-block; width: 9px; height: 9px; margin-right: 5px;
  border-radius: 2px; background: var(--kind) }

.toolbar { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 8px; align-items: center; padding: 12px 0;
  background: var(--page) }
.toolbar h2 { flex: 1 0 auto }
input, select { max-width: 100%; padding: 8px 12px; border: 1px solid var(--line); border-radius: 8px; background: var(--card);
  color: inherit; font: inherit }
input { flex: 0 1 320px }
.entries { display: grid; grid-template-columns: repeat(auto-fill, minmax(220px, 1fr)); gap: 16px }
.entries li { padding-bottom: 12px; border: 1px solid var(--line); border-radius: 10px; background: var(--card); overflow: hidden;
  scroll-margin-top: 90px; content-visibility: auto; contain-intrinsic-size: auto 280px }
.entries li:target { outline: 3px solid var(--accent) }
.entries h3 { margin: 10px 12px 6px; font-size: 15px; line-height: 1.25 }
.entries p { margin: 2px 12px 0 }
.plain .screen { display: none }
.plain li { contain-intrinsic-size: auto 120px }
.number { color: var(--soft); font-size: 12px; font-weight: 400 }
.star { color: #e0a516 }
.tags { display: flex; flex-wrap: wrap; gap: 2px 10px; align-items: center; padding-bottom: 3px }
.tags * { font-style: normal }
.file { font-size: 11px }
p.remark { margin-top: 6px; padding-left: 8px; border-left: 2px solid var(--line); font-size: 12px }
`;

export const script = String.raw`
const [search, genre, count] = ['search', 'genre', 'count'].map((id) => document.getElementById(id));
const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const cards = Array.from(document.querySelectorAll('.entries li'), (card) => [card, plain(card.dataset.words)]);
function filter() {
  const wanted = plain(search.value).split(/\s+/);
  for (const [card, words] of cards) {
    card.hidden = !wanted.every((word) => words.includes(word)) || ![card.dataset.genre, ''].includes(genre.value);
  }
  const shown = cards.filter(([card]) => !card.hidden).length;
  count.textContent = shown === cards.length ? shown : shown + ' of ' + cards.length;
}
search.oninput = genre.onchange = filter;
// A click in the picture of the flash may lead to an entry that is filtered out.
document.querySelector('.flash').onclick = () => {
  search.value = genre.value = '';
  filter();
};
`;
