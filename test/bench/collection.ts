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

/** A build with an error stops early, so it is no measure. */
class Refusal extends Error {
  constructor(
    readonly files: string[],
    message: string,
  ) {
    super(message);
  }
}

function build(folder: string, files: string[], program: string) {
  // One line for each entry, so that a diagnostic's line tells the file.
  const entries = files.map((file) => `  - ${JSON.stringify(file)}`);
  const lines = ['entries:', ...entries, 'target: thecart', 'outputs: [out/cart.car, out/cart.atr]'];
  writeFileSync(join(folder, 'cart.yaml'), lines.join('\n'));
  const run = timeNode([program, 'build', folder, '--json'], { cache: join(folder, 'cache'), mayFail: true });
  const errors = JSON.parse(run.stdout).diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return run;
  throw new Refusal(
    errors.flatMap(({ line }) => files[line - 2] ?? []),
    errors[0].message,
  );
}

function forget(folder: string) {
  for (const name of ['out', 'cart.lock', 'cache']) rmSync(join(folder, name), { recursive: true, force: true });
}

function measure(folder: string, files: string[]) {
  const sizeOf = (file: string) => statSync(join(folder, file)).size;
  const bySize = files.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    // Another file in each round: evenly spread over the sizes.
    const added = bySize[Math.floor(((round + 0.5) * files.length) / ROUNDS)];
    const before = files.filter((file) => file !== added);
    forget(folder);
    const earlier = base && build(folder, before, base);
    forget(folder);
    const [first, oneMore, same] = [before, files, files].map((list) => build(folder, list, executable));
    return { earlier, first, oneMore, same };
  });
  const row = (name: string, ours: string, yardstick: string) => [
    name,
    ...comparison(rounds.map((round): [Timed, Timed] => [round[ours], round[yardstick]])),
  ];
  const rows = [
    [`${files.length} files`, ...COMPARISON],
    row('After one more file, to the first build', 'oneMore', 'first'),
    row('After no change, to the first build', 'same', 'first'),
    ...(base ? [row("The first build, to CARTBUILD_BASE's", 'first', 'earlier')] : []),
  ];
  console.log(tableLines(rows, COMPARISON).join('\n'));
}

/** Without the files that either version refuses. */
function measureAccepted(folder: string, files: string[]) {
  try {
    measure(folder, files);
  } catch (thrown) {
    if (!(thrown instanceof Refusal) || thrown.files.length === 0) throw thrown;
    console.log(`left out: ${thrown.files.join(', ')}`);
    measureAccepted(
      folder,
      files.filter((file) => !thrown.files.includes(file)),
    );
  }
}

if (corpus) {
  const folder = scratchFolder();
  try {
    cpSync(join(corpus, 'atari-collection'), folder, { recursive: true });
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    measureAccepted(folder, names.filter((name) => /\.\w+$/.test(name)).sort());
  } finally {
    rmSync(folder, { recursive: true });
  }
} else console.log('set CARTBUILD_CORPUS to the corpus folder for the collection');
