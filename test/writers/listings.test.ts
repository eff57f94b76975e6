import { expect, test } from 'vitest';
import type { Listing } from '../../src/model/report.js';
import { listingFormats } from '../../src/writers/listings/index.js';

const hostile = '<img src=x>"\x1b[2J';
const listing: Listing = {
  report: {
    target: 'thecart',
    title: '</title><script>',
    size: 32 << 20,
    used: 0x8000,
    entries: [
      {
        title: 'River Run',
        file: 'river.car',
        kind: 'cartridge',
        carType: 2,
        bank: 32,
        size: 0x4000,
        stored: 0x4000,
        verdict: 'ok',
        needs: [],
      },
      {
        title: hostile,
        genre: hostile,
        kind: 'disk',
        bank: 34,
        size: 92176,
        stored: 0x2000,
        verdict: 'unknown',
        needs: ['320K'],
        reason: hostile,
      },
    ],
    checks: [{ label: 'rescue key', verdict: 'ok' }],
    notes: [],
  },
  bankSize: 0x2000,
  regions: [
    { offset: 0x40000, length: 0x4000, kind: 'entry', label: 'River R' },
    { offset: 0x44000, length: 0x2000, kind: 'entry', label: hostile },
    { offset: 0, length: 0x2000, kind: 'firmware', label: 'menu' },
  ],
  screenshots: { entries: [Uint8Array.of(1, 2, 3), undefined], checks: [] },
};
const [txt, json, html] = listingFormats.map(({ render }) => render(listing));

test('txt lists the entries and maps the flash', () => {
  expect(txt).toMatch(/^ 1 {2}River Run +cartridge 2 +32 +16,384 +16,384 +ok +river.car$/m);
  expect(txt).toMatch(/^0 .* menu\n1-31 .* \(free\)\n32-33 +\$0040000 +16,384 +River R\n34 .*\n35-4095 .* \(free\)$/m);
  expect(txt).not.toContain('\x1b');
});

test('json is the report with its map', () => {
  expect(JSON.parse(json)).toEqual({ ...listing.report, bankSize: 0x2000, regions: listing.regions });
});

test('html needs no other file, and links the picture of the flash to the entries', () => {
  expect(html.match(/ (src|href)="[^"]*"/g)).toEqual([
    ' href="#e1"',
    ' href="#e2"',
    ' src="data:image/png;base64,AQID"',
  ]);
  expect(html).toContain('style="left:50%;width:25%"');
});

test('titles stay text in html', () => {
  expect(html.match(/<(script|img|\/title)/g)).toEqual(['</title', '<img', '<script']);
  expect(html).toContain('&#60;img src=x&#62;&#34;?[2J');
});
