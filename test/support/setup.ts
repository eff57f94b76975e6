import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './folders.js';

/** Gives the run one folder for all its files. KEEP=1 leaves it, to look at screenshots. */
export default function setup() {
  const folder = scratchFolder();
  process.env.CARTBUILD_SCRATCH = folder;
  // Never the user's own. Only the bundle reads this; from source there is a cache only where a test asks for one.
  process.env.CARTBUILD_CACHE = join(folder, 'cache');
  return () => (process.env.KEEP ? console.log(`kept ${folder}`) : rmSync(folder, { recursive: true, force: true }));
}
