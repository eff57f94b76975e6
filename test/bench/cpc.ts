// Packs the corpus's 19 CPC snapshots for both cartridges, and times their starts in CPC time.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { FRAMES_PER_SECOND } from '../../src/machines/cpc/cpc.js';
import { cpcBoards } from '../../src/mappers/cpc/cartridges.js';
import { readImage } from '../../src/model/image.js';
import { grouped } from '../../src/model/units.js';
import { packCompilation } from '../../src/packers/cpc/compilation.js';
import { prepareEntry } from '../../src/packers/cpc/prepare.js';
import { startEntry } from '../../src/verify/cpc/entry.js';
import { cpcMenuWalk } from '../../src/verify/cpc/menu.js';
import { median } from './measure.js';

const folder = join(process.env.CARTBUILD_CORPUS ?? '', 'cpc-64k-19');
if (!process.env.CARTBUILD_CORPUS || !existsSync(folder)) {
  console.log('cpc: skipped, since CARTBUILD_CORPUS does not name a folder with cpc-64k-19 in it');
  process.exit(0);
}

const settings = { target: '', title: 'Benchmark', menu: {}, roms: {}, formats: [] };
// They all use the firmware. Unverified, a CPR takes them without `roms`, which is enough for the hand-over.
const entries = globSync('**/*.sna', { cwd: folder, absolute: true })
  .sort()
  .map((name) => ({ path: [], title: basename(name), verify: false, file: { name, bytes: readFileSync(name) } }));

function measure(board: 'plus' | 'dandanator') {
  const before = process.cpuUsage();
  const prepared = entries.flatMap((entry) => {
    const { item } = prepareEntry(board, entry, settings);
    return item ? [{ entry, item }] : [];
  });
  const { build } = packCompilation(board, { ...settings, entries, banks: [] }, prepared);
  const { user, system } = process.cpuUsage(before);
  if (build?.entries.length !== entries.length) throw new Error('not every snapshot was packed');

  const cartridge = cpcBoards[board].create(readImage(build.image));
  const walk = cpcMenuWalk({ plus: board === 'plus', ramSize: 0x10000, cartridge }, build.plan);
  const starts = build.checks.flatMap(({ task }) => {
    if (task.kind !== 'entry') return [];
    const cpc = walk.choose(task.index);
    if ('verdict' in cpc) throw new Error(cpc.reason);
    const chosenAt = cpc.frames;
    if (!startEntry(cpc, task)) throw new Error(`entry ${task.index} does not start`);
    return [(cpc.frames - chosenAt) / FRAMES_PER_SECOND];
  });
  const times = [(user + system) / 1e6, median(starts), Math.max(...starts)].map((time) => `${time.toFixed(2)} s`);
  return [`cpc-${board}`, grouped(build.used), ...times];
}

const rows = [
  [`${entries.length} snapshots of 64K`, 'Bytes, menu included', 'CPU to pack', 'Median start', 'Slowest start'],
  Array(5).fill('---'),
  measure('dandanator'),
  measure('plus'),
];
for (const row of rows) console.log(`| ${row.join(' | ')} |`);
