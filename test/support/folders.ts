import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export type Files = Record<string, Uint8Array | string>;

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A new folder holding `files`. Under vitest, setup.ts removes it at the end of the run. */
export function scratchFolder(files: Files = {}) {
  const folder = realpathSync(mkdtempSync(join(process.env.CARTBUILD_SCRATCH ?? tmpdir(), 'cartbuild-')));
  writeFiles(folder, files);
  return folder;
}
