import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { executable, hasProgram, root } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';

describe.each([
  ['cc65', 'cl65', ['1-atari-cart/banks.png', '2-jataricart/001-hello.png']],
  ['pasmo', 'pasmo', ['1-kartusho/001-stripes.png', '2-cpc-plus/001-stripes.png']],
])('the recipe for %s', (name, tool, screenshots) => {
  const recipe = join(root, 'fixtures/recipes', name);

  test('stands in the manual as it is', () => {
    const page = readFileSync(join(root, 'docs/recipes.md'), 'utf8');
    for (const file of readdirSync(recipe)) expect(page).toContain(readFileSync(join(recipe, file), 'utf8'));
  });

  test.runIf(hasProgram('make') && !spawnSync(tool).error)('gives cartridges that start and draw', () => {
    const cwd = scratchFolder();
    cpSync(recipe, cwd, { recursive: true });
    const { status, stdout, stderr } = spawnSync('make', [`CARTBUILD=node ${executable}`], { cwd, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    expect(stdout).not.toContain('unknown');
    // More than a border around an empty screen.
    for (const file of screenshots)
      expect(new Set(decode(readFileSync(join(cwd, 'out', file))).data).size).toBeGreaterThan(2);
  });
});
