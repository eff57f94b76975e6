import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';
import { globSync } from 'tinyglobby';

/** As long as the digest that replaces it, so that the source maps stay true. */
const DIGEST_MARK = 'digest of the bundle'.padEnd(64, '#');

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  // The ES builds of packages can be shaken, and jsonc-parser's other build cannot be bundled.
  mainFields: ['module', 'main'],
  // Functions keep their names, and pipeline/stack-trace.ts finds their files in the maps.
  minifyWhitespace: true,
  minifySyntax: true,
  sourcemap: 'linked',
  sourcesContent: false,
  legalComments: 'none',
  metafile: true,
  outdir: 'dist',
  write: false,
  define: { BUNDLE_DIGEST: JSON.stringify(DIGEST_MARK) },
} as const satisfies BuildOptions;

// Whatever lies there would be published. The types are made by a step of their own.
for (const file of globSync('dist/*')) rmSync(file);

// CommonJS starts faster than a module does.
const programs = buildSync({
  ...common,
  entryPoints: {
    cli: 'src/cli/main.ts',
    worker: 'src/pipeline/worker.ts',
    'seven-zip': 'src/manifest/seven-zip-worker.ts',
  },
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { ...common.define, 'import.meta.url': 'bundleUrl' },
  banner: { js: '"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename).href;' },
});

const library = buildSync({
  ...common,
  entryPoints: { index: 'src/index.ts' },
  format: 'esm',
  banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' },
});

// The digest is a part of every key of the cache, so nothing that other code has found is ever taken for true.
const files = [...programs.outputFiles, ...library.outputFiles];
const digest = files.reduce((hash, { contents }) => hash.update(contents), createHash('sha256')).digest('hex');
mkdirSync('dist', { recursive: true });
for (const { path, text } of files) writeFileSync(path, text.replaceAll(DIGEST_MARK, digest));

function licenceOf(name: string): string {
  const folder = join('node_modules', name);
  const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
  if (!file) throw new Error(`${name} is bundled, but has no licence file`);
  return `${name}\n${'-'.repeat(name.length)}\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

const inputs = [programs, library].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(inputs.flatMap((input) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? []));
writeFileSync(join('dist', 'LICENSES.txt'), [...packages].sort().map(licenceOf).join('\n\n'));
