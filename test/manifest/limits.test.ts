import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { runCli } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

const head = 'target: thecart\nentries:\n';
const laughs = Array.from({ length: 12 }, (_, n) => `  - &l${n + 1} [${Array(9).fill(`*l${n}`)}]\n`).join('');

/** A zip whose one member claims to unpack to 3 GB. */
function boastingZip() {
  const zip = Buffer.from(zipSync({ 'a.xex': new Uint8Array(1000) }));
  zip.writeUInt32LE(3 * 2 ** 30, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

const cases = {
  'a long manifest': { 'cart.yaml': `# ${'x'.repeat(5 << 20)}` },
  'deep YAML': { 'cart.yaml': `${head}  - ${'['.repeat(1 << 20)}` },
  'deep JSON': { 'cart.json': '['.repeat(1 << 20) },
  'a million YAML values': { 'cart.yaml': `${head}  [${'a,'.repeat(1 << 20)}]` },
  'a million JSON values': { 'cart.json': `{"entries": [${'1,'.repeat(1 << 20)}]}` },
  'aliases that multiply': { 'cart.yaml': `${head}  - &l0 a.xex\n${laughs}` },
  'an alias inside its anchor': { 'cart.yaml': `${head}  - &loop [*loop]\n` },
  'too many entries': { 'cart.yaml': head + '  - a.xex\n'.repeat(20_001) },
  'a huge file': { 'cart.yaml': `${head}  - huge.rom\n` },
  'a huge file in an archive': { 'cart.yaml': `${head}  - a.zip\n`, 'a.zip': boastingZip() },
};

test.each(Object.keys(cases))('%s is refused within a 256 MB heap', (name) => {
  const cwd = scratchFolder({ ...cases[name], 'a.xex': tinyXex(), 'huge.rom': '' });
  truncateSync(join(cwd, 'huge.rom'), 3 * 2 ** 30);
  const { status, json } = runCli(['build', '--json'], { cwd, env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  expect(status).toBe(1);
  expect(json().diagnostics).toMatchObject([{ code: 'limit' }]);
});
