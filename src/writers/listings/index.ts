// The outputs that describe a cart. Every target has them.
import type { Listing, ListingFormat } from '../../model/report.js';
import { htmlListing } from './html.js';
import { textListing } from './text.js';

function jsonListing({ report, bankSize, regions }: Listing): string {
  return `${JSON.stringify({ ...report, bankSize, regions }, undefined, 2)}\n`;
}

export const listingFormats: ListingFormat[] = [
  { id: 'txt', extensions: ['.txt'], description: 'the entries and a map of the flash, as text', render: textListing },
  { id: 'json', extensions: ['.json'], description: 'the same, for scripts', render: jsonListing },
  {
    id: 'html',
    extensions: ['.html', '.htm'],
    description: 'one page with a searchable list, screenshots and a picture of the flash',
    needsScreenshots: true,
    render: htmlListing,
  },
];
