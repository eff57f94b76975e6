// Builds each of the corpus's CPC discs and tapes alone, with no settings but the ROMs: the verdicts and the CPU time.
import { join } from 'node:path';
import { executable } from '../support/build.js';
import { corpusFiles } from '../support/corpus.js';
import { scratchFolder } from '../support/folders.js';
import { timeNode } from './measure.js';

const SETS = [
  { set: 'cpc-dsk', target: 'cpc-plus', roms: { os: 'OS_6128.ROM', basic: 'BASIC_1.1.ROM', amsdos: 'AMSDOS_0.5.ROM' } },
  { set: 'cpc-cdt', target: 'cpc-dandanator', roms: { os: 'OS_464.ROM', basic: 'BASIC_1.0.ROM' } },
];
const romFiles = corpusFiles('system-roms');
if (romFiles.length === 0) {
  console.log('cpc-media: skipped, since CARTBUILD_CORPUS does not name a folder with system-roms in it');
  process.exit(0);
}

function build(file: string, target: string, names: Record<string, string | undefined>) {
  const roms = Object.entries(names).map(([role, name]) => [role, romFiles.find((path) => path.endsWith(`/${name}`))]);
  const cart = { target, roms: Object.fromEntries(roms), entries: [file], outputs: ['out.rom'] };
  const manifest = join(scratchFolder({ 'cart.json': JSON.stringify(cart) }), 'cart.json');
  const { cpu, stdout } = timeNode([executable, 'build', manifest, '--json', '--threads', '1'], { mayFail: true });
  return { cpu, verdict: JSON.parse(stdout).carts[0]?.entries[0]?.verdict };
}

console.log(
  '| Set | Target | Files | `ok` | `unknown` | Mean CPU time | Most |\n| --- | --- | --- | --- | --- | --- | --- |',
);
for (const { set, target, roms } of SETS.filter(({ set }) => set === (process.env.BENCH_SET ?? set))) {
  const builds = corpusFiles(set).map((file) => build(file, target, roms));
  const counts = ['ok', 'unknown'].map((wanted) => builds.filter(({ verdict }) => verdict === wanted).length);
  const times = builds.map(({ cpu }) => cpu);
  const seconds = [times.reduce((sum, time) => sum + time, 0) / times.length, Math.max(...times)].map(
    (time) => `${time.toFixed(1)} s`,
  );
  console.log(`| ${[`\`${set}\``, `\`${target}\``, builds.length, ...counts, ...seconds].join(' | ')} |`);
}
