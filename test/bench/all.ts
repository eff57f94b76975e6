// npm run bench [-- NAME...]: each benchmark in a process of its own.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const named = process.argv.slice(2);
for (const name of named.length > 0
  ? named
  : ['thecart', 'collection', 'xex', 'disks', 'zx', 'zx-tapes', 'cpc', 'cpc-media', 'detection']) {
  const script = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  if (spawnSync(process.execPath, ['--import', 'tsx', script], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  console.log();
}
