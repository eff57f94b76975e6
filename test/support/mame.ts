import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './folders.js';

export interface MameRun {
  driver: string;
  /** A file in test/oracles. */
  script: 'atari-cart.lua' | 'zx-cart.lua' | 'cpc-cart.lua';
  /** The script's settings without their prefix: { STEPS: 'wait 50' }. Bytes are written to a file, for IMAGE. */
  env: Record<string, string | Uint8Array>;
  /** System ROMs by their path under MAME's rompath. */
  roms?: Record<string, Uint8Array>;
  args?: string[];
  /** Of emulated time. */
  seconds?: number;
}

const PREFIXES = { 'atari-cart.lua': 'A8CART', 'zx-cart.lua': 'ZXCART', 'cpc-cart.lua': 'CPCCART' };
const QUIET = '-noreadconfig -noplugins -video none -sound none -nothrottle -skip_gameinfo -autoboot_delay 0'.split(
  ' ',
);

function findMame() {
  // Debian installs it among the games, which root's PATH lacks.
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/games'];
  const mame = folders.map((folder) => join(folder, 'mame')).find(existsSync);
  if (!mame) throw new Error('these tests need MAME: apt-get install mame');
  return mame;
}

/** Throws unless the script ends with its OK line. Dumps and screenshots are in `folder`. */
export function runMame({ driver, script, env, roms = {}, args = [], seconds = 900 }: MameRun) {
  const folder = scratchFolder();
  const save = (name: string, bytes: Uint8Array) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
    return join(folder, name);
  };
  for (const [name, bytes] of Object.entries(roms)) save(join('roms', name), bytes);
  const settings = Object.entries({ OUT: folder, ...env }).map(([key, value]) => [
    `${PREFIXES[script]}_${key}`,
    typeof value === 'string' ? value : save(key, value),
  ]);
  const { stdout, stderr } = spawnSync(
    findMame(),
    [
      ...[driver, ...QUIET, '-rompath', join(folder, 'roms'), '-seconds_to_run', String(seconds), ...args],
      ...['-cfg_directory', '-nvram_directory', '-snapshot_directory'].flatMap((flag) => [flag, folder]),
      ...['-autoboot_script', fileURLToPath(new URL(`../oracles/${script}`, import.meta.url))],
    ],
    {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1 << 26,
      timeout: 590_000,
      env: { ...process.env, SDL_VIDEODRIVER: 'dummy', SDL_AUDIODRIVER: 'dummy', ...Object.fromEntries(settings) },
    },
  );
  if (!stdout.includes(`${PREFIXES[script]} OK`))
    throw new Error(`MAME failed:\n${stdout.slice(-4000)}\n${stderr.slice(-1000)}`);
  const read = (name: string) => new Uint8Array(readFileSync(join(folder, name)));
  const json = (name: string) => JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));
  return { folder, stdout, read, json };
}
