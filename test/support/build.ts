import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from '../../src/index.js';
import { type Files, scratchFolder } from './folders.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const executable = join(root, 'bin', 'cartbuild.js');

/** Builds the cart.yaml in `folder`, as again after a change. */
export async function buildIn(folder: string, options: BuildOptions = {}) {
  const report = await build(folder, options);
  const read = (name: string) => new Uint8Array(readFileSync(join(folder, name)));
  return { ...report, cart: report.carts[0], codes: report.diagnostics.map(({ code }) => code), folder, read };
}

/** Runs the whole pipeline in a new folder, on an object or on a manifest's text. */
export function buildCart(manifest: object | string, files: Files = {}, options: BuildOptions = {}) {
  const text = typeof manifest === 'string' ? manifest : JSON.stringify(manifest, undefined, 2);
  return buildIn(scratchFolder({ ...files, 'cart.yaml': text }), options);
}

/** Runs the executable that `npm run bundle` built; `npm test` does that first. */
export function runCli(args: string[], { cwd, env }: { cwd?: string; env?: Record<string, string> } = {}) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [executable, ...args], options);
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** `npm test` needs only Node, so a test of another program is skipped without it. CI installs them all. */
export function hasProgram(name: string) {
  return spawnSync(name, ['--version']).status === 0;
}
