// Whole processes, run in turn with their yardstick, each with an empty cache and no earlier outputs or lock.
// CARTBUILD_BASE may name the bin/cartbuild.js of another version, to time that on the workload too.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeCar } from '../../src/formats/atari/car.js';
import { tableLines } from '../../src/model/text.js';
import { executable, root } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { COMPARISON, comparison, type Timed, timeNode } from './measure.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 7);
const base = process.env.CARTBUILD_BASE;
const workload = join(root, 'test', 'oracles', 'thecart-workload.mjs');
const folder = scratchFolder();
const folders = [folder];
const rows = [['The!Cart', ...COMPARISON]];

function fresh(cart: string, args: string[]) {
  const run = timeNode(args);
  for (const name of ['out', 'floor', 'cart.lock']) rmSync(join(cart, name), { recursive: true, force: true });
  return run;
}

function build(cart: string, entries: number, verify: boolean, program: string = executable) {
  const run = fresh(cart, [program, 'build', cart, ...(verify ? [] : ['--no-verify'])]);
  if (!run.stdout.includes(`entries: ${entries} ${verify ? 'ok' : 'skipped'}\n`)) throw new Error(run.stdout);
  return run;
}

function compare(name: string, ours: () => Timed, yardstick: () => Timed) {
  rows.push([name, ...comparison(Array.from({ length: ROUNDS }, () => [ours(), yardstick()]))]);
}

/** Copies of one of the workload's 8K cartridges, each with its number in it. */
function smallCarts(count: number, outputs: string) {
  const files = readdirSync(join(folder, 'roms')).map((name) => join(folder, 'roms', name));
  const rom = readFileSync(files.find((file) => readFileSync(file).length === 16 + 8192)).subarray(16);
  const carts = Array.from({ length: count }, (_, id) => {
    rom.writeUInt32LE(id);
    return [`roms/game-${id}.car`, writeCar({ type: 1, rom })];
  });
  folders.push(
    scratchFolder({
      ...Object.fromEntries(carts),
      'cart.yaml': `target: thecart\nentries: [roms/*.car]\noutputs: ${outputs}\n`,
    }),
  );
  return folders.at(-1);
}

try {
  timeNode([workload, 'make', folder]);
  const floor = () => fresh(folder, [workload, 'floor', folder]);
  compare('1000 ROMs unverified, to the floor', () => build(folder, 1000, false), floor);
  compare('1000 ROMs verified, to the floor', () => build(folder, 1000, true), floor);

  for (const verify of base ? [false, true] : [])
    compare(
      `the same ${verify ? '' : 'un'}verified, by CARTBUILD_BASE`,
      () => build(folder, 1000, verify, base),
      floor,
    );

  const disks = '{ file: out/part.atr, format: atr-split }';
  const bare = () => timeNode(['-e', '0']);
  const [twoToDisk, twoToCar] = [smallCarts(2, `[${disks}]`), smallCarts(2, '[out/cart.car]')];
  compare('2 entries verified, to a disk, to bare Node', () => build(twoToDisk, 2, true), bare);
  compare('2 entries verified, to a 128 MB .car, to bare Node', () => build(twoToCar, 2, true), bare);

  const [many, few] = [10_000, 1000].map((count) => smallCarts(count, `[out/cart.car, ${disks}]`));
  for (const verify of [false, true]) {
    compare(
      `10,000 8K ${verify ? '' : 'un'}verified, to 1,000`,
      () => build(many, 10_000, verify),
      () => build(few, 1000, verify),
    );
  }
} finally {
  console.log(tableLines(rows, rows[0].slice(1)).join('\n'));
  for (const path of folders) rmSync(path, { recursive: true });
}
