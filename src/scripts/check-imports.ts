// npm run check:imports: imports point down the layers, and only a few layers reach the outside world.
import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { importFaults } from './layers.js';

const faults = globSync('**/*.ts', { cwd: 'src' }).flatMap((file) =>
  importFaults(file, readFileSync(`src/${file}`, 'utf8')),
);
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
