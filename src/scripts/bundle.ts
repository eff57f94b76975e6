// Builds dist/: the executable with its bytecode, the worker, the library, and the licences of what they hold.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  // The ES builds of packages can be shaken, and jsonc-parser's other build cannot be bundled.
  mainFields: ['module', 'main'],
  minify: true,
  legalComments: 'none',
  metafile: true,
  outdir: 'dist',
} as const satisfies BuildOptions;

// V8 would take old bytecode for a new bundle of the same length.
rmSync(join('dist', 'cli.bytecode'), { force: true });

// CommonJS starts faster than a module does.
const programs = buildSync({
  ...common,
  entryPoints: { cli: 'src/cli/main.ts', worker: 'src/pipeline/worker.ts' },
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: '"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename).href;' },
});

const library = buildSync({
  ...common,
  entryPoints: { index: 'src/index.ts' },
  format: 'esm',
  banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' },
});

function licenceOf(name: string): string {
  const folder = join('node_modules', name);
  const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
  if (!file) throw new Error(`${name} is bundled, but has no licence file`);
  return `${name}\n${'-'.repeat(name.length)}\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

const inputs = [programs, library].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(inputs.flatMap((input) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? []));
writeFileSync(join('dist', 'LICENSES.txt'), [...packages].sort().map(licenceOf).join('\n\n'));

// Pure ASCII loads faster, and esbuild leaves other characters in regular expressions and templates as they are.
const cliFile = join('dist', 'cli.cjs');
const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync(cliFile, readFileSync(cliFile, 'utf8').replace(/[\x80-\uffff]/g, escaped));

// A trial build, so that the functions of a usual run are compiled.
const trial = ['build', join('fixtures', 'demo', 'thecart'), '--dry-run', '--threads', '1'];
execFileSync(process.execPath, [join('src', 'scripts', 'save-bytecode.cjs'), ...trial]);
