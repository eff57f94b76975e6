// The corpus set atari-collection on The!Cart: its first build, and the next after one more file and after no change.
// CARTBUILD_BASE may name the bin/cartbuild.js of another version, to hold the first build against that one's.
import { cpSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableLines } from '../../src/model/text.js';
import { executable } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { COMPARISON, comparison, type Timed, timeNode } from './measure.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
const { CARTBUILD_CORPUS: corpus, CARTBUILD_BASE: base } = process.env;

function build(folder: string, files: string[], program: string, options = {}) {
  // One line for each entry, so that a diagnostic's line tells the file.
  const entries = files.map((file) => `  - ${JSON.stringify(file)}`);
  writeFileSync(
    join(folder, 'cart.yaml'),
    ['entries:', ...entries, 'target: thecart', 'outputs: [out/cart.car, out/cart.atr]'].join('\n'),
  );
  return timeNode([program, 'build', folder, '--json'], options);
}

function forget(folder: string) {
  for (const name of ['out', 'cart.lock', 'cache']) rmSync(join(folder, name), { recursive: true, force: true });
}

/** A build with an error stops early, so the files that either version refuses are left out. */
function accepted(folder: string, all: string[], program: string) {
  for (let files = all; ; ) {
    const { ok, diagnostics } = JSON.parse(
      build(folder, files, program, { mayFail: true, cache: join(folder, 'cache') }).stdout,
    );
    if (ok) return files;
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const kept = files.filter((_, index) => !errors.some(({ line }) => line === index + 2));
    if (kept.length === files.length) throw new Error(errors[0].message);
    files = kept;
  }
}

function measure(folder: string) {
  const sizeOf = (file: string) => statSync(join(folder, file)).size;
  const all = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.\w+$/.test(name))
    .sort();
  const files = [executable, ...(base ? [base] : [])].reduce((left, program) => accepted(folder, left, program), all);
  const bySize = files.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  const cache = join(folder, 'cache');
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    // Another file in each round: evenly spread over the sizes.
    const added = bySize[Math.floor(((round + 0.5) * files.length) / ROUNDS)];
    const before = files.filter((file) => file !== added);
    forget(folder);
    const earlier = base && build(folder, before, base);
    forget(folder);
    const [first, oneMore, same] = [before, files, files].map((list) => build(folder, list, executable, { cache }));
    return { earlier, first, oneMore, same };
  });
  const row = (name: string, ours: string, yardstick: string) => [
    name,
    ...comparison(rounds.map((round): [Timed, Timed] => [round[ours], round[yardstick]])),
  ];
  const rows = [
    [`${files.length} of ${all.length} files`, ...COMPARISON],
    row('After one more file, to the first build', 'oneMore', 'first'),
    row('After no change, to the first build', 'same', 'first'),
    ...(base ? [row("The first build, to CARTBUILD_BASE's", 'first', 'earlier')] : []),
  ];
  console.log(tableLines(rows, COMPARISON).join('\n'));
}

if (corpus) {
  const folder = scratchFolder();
  try {
    cpSync(join(corpus, 'atari-collection'), folder, { recursive: true });
    measure(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
} else console.log('set CARTBUILD_CORPUS to the corpus folder for the collection');
