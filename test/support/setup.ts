import { rmSync } from 'node:fs';
import { scratchFolder } from './folders.js';

/** Gives the run one folder for all its files. KEEP=1 leaves it, to look at screenshots. */
export default function setup() {
  const folder = scratchFolder();
  process.env.CARTBUILD_SCRATCH = folder;
  return () => (process.env.KEEP ? console.log(`kept ${folder}`) : rmSync(folder, { recursive: true, force: true }));
}
