// The 50 tapes of the corpus's set zx-tzx, each built for a Kartusho with the 128's ROMs and no other setting.
import { build } from '../../dist/index.js';
import { corpusFiles } from '../support/corpus.js';

const basic = corpusFiles('system-roms').find((file) => file.endsWith('128en.rom'));
if (!basic) {
  console.log('zx-tapes: skipped, since CARTBUILD_CORPUS does not name a folder with system-roms in it');
  process.exit();
}

const results = [];
for (const file of corpusFiles('zx-tzx')) {
  const before = process.cpuUsage();
  const manifest = { target: 'kartusho', roms: { basic }, entries: [{ file }] };
  const { carts, diagnostics } = await build(manifest, { dryRun: true, threads: 1, cache: false });
  const { user, system } = process.cpuUsage(before);
  results.push({
    ok: carts[0]?.entries[0].verdict === 'ok',
    hasMore: diagnostics.some(({ code }) => code === 'multi-load' || code === 'unread-blocks'),
    seconds: (user + system) / 1e6,
  });
}

const times = results.map(({ seconds }) => seconds);
const mean = times.reduce((sum, seconds) => sum + seconds) / times.length;
const ok = results.filter((result) => result.ok);
console.log(`| ${results.length} Spectrum tapes | Measured |
| --- | --- |
| \`ok\` on a Kartusho | ${ok.length}, of which ${ok.filter(({ hasMore }) => hasMore).length} with a warning of blocks that are left out |
| CPU time to load, pack and verify one | mean ${mean.toFixed(1)} s, at most ${Math.max(...times).toFixed(1)} s |`);
