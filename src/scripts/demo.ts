// npm run demo: builds and verifies every demo cart, each into the `out` folder beside its manifest.
import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';

for (const manifest of globSync('fixtures/demo/*/cart.yaml').sort()) {
  console.log(`\n$ cartbuild build ${manifest}`);
  const args = [
    join('bin', 'cartbuild.js'),
    'build',
    manifest,
    '--screenshots',
    join(dirname(manifest), 'out', 'screenshots'),
  ];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
