// The 50 tapes of the corpus's set zx-tzx, each built for a Kartusho with the 128's ROMs and no other setting.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '../../dist/index.js';

const corpus = process.env.CARTBUILD_CORPUS;
if (!corpus) {
  console.log('Skipped: set CARTBUILD_CORPUS to the folder of the corpus.');
  process.exit();
}

const filesOf = (set) =>
  readdirSync(join(corpus, set))
    .sort()
    .map((folder) => join(corpus, set, folder, readdirSync(join(corpus, set, folder))[0]));
const basic = filesOf('system-roms').find((file) => file.endsWith('128en.rom'));

const results = [];
for (const file of filesOf('zx-tzx')) {
  const before = process.cpuUsage();
  const manifest = { target: 'kartusho', roms: { basic }, entries: [{ file }] };
  const { carts, diagnostics } = await build(manifest, { dryRun: true, threads: 1, cache: false });
  const { user, system } = process.cpuUsage(before);
  results.push({
    ok: carts[0]?.entries[0].verdict === 'ok',
    warned: diagnostics.length > 0,
    seconds: (user + system) / 1e6,
  });
}

const times = results.map(({ seconds }) => seconds);
const mean = times.reduce((sum, seconds) => sum + seconds) / times.length;
const ok = results.filter((result) => result.ok);
console.log(`| ${results.length} Spectrum tapes | Measured |
| --- | --- |
| \`ok\` on a Kartusho | ${ok.length}, of which ${ok.filter(({ warned }) => warned).length} with a warning |
| CPU time to load, pack and verify one | mean ${mean.toFixed(1)} s, at most ${Math.max(...times).toFixed(1)} s |`);
