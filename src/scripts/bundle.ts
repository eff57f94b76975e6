import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';
import { globSync } from 'tinyglobby';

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
