// From a verified cart to the files that hold it.
import { join } from 'node:path';
import { isListing, type Output, partName } from '../manifest/outputs.js';
import type { Build } from '../model/build.js';
import type { Listing } from '../model/report.js';
import type { FileToWrite } from '../writers/atomic.js';

export interface OutputFile extends FileToWrite {
  format: string;
}

export function outputFiles(output: Output, build: Build, listing: Listing): OutputFile[] {
  const { file, format } = output;
  if (isListing(format)) return [{ path: file, format: format.id, chunks: [Buffer.from(format.render(listing))] }];
  return format
    .render(build)
    .map(({ suffix, chunks }) => ({ path: partName(output, suffix), format: format.id, chunks }));
}

/** The size that a file would have, for a dry run. */
export function measure({ chunks }: FileToWrite): number {
  let size = 0;
  for (const chunk of chunks) size += chunk.length;
  return size;
}

function slug(title: string): string {
  const words = title
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join('-').slice(0, 60) ?? 'entry';
}

/** "menu.png", and "001-river-run.png" for each entry. */
export function screenshotFiles(folder: string, { report, screenshots }: Listing): FileToWrite[] {
  const digits = Math.max(3, String(report.entries.length).length);
  const entryNames = report.entries.map(
    ({ title }, index) => `${String(index + 1).padStart(digits, '0')}-${slug(title)}`,
  );
  const names = [...report.checks.map(({ label }) => slug(label)), ...entryNames];
  return [...screenshots.checks, ...screenshots.entries].flatMap((png, index) =>
    png ? [{ path: join(folder, `${names[index]}.png`), chunks: [png] }] : [],
  );
}
