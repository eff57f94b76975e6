// util-linux's `script` gives the executable a terminal.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { executable, hasProgram } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

/** A clock that leaps a second at each reading makes any work long. */
const LEAPING_CLOCK = 'let now = 0; performance.now = () => (now += 1000);';
const COLOR = '\x1b[32m';

function onTerminal(args: string, env: Record<string, string> = {}) {
  const cwd = scratchFolder({ 'a.xex': tinyXex(), 'clock.cjs': LEAPING_CLOCK });
  const command = `"${process.execPath}" -r ./clock.cjs "${executable}" ${args}`;
  const options = { cwd, env: { PATH: process.env.PATH, TERM: 'xterm', ...env }, encoding: 'utf8' } as const;
  return spawnSync('script', ['--quiet', '--command', command, '/dev/null'], options).stdout;
}

describe.runIf(hasProgram('script'))('on a terminal', () => {
  const convert = 'convert a.xex a.car --threads 1';

  test('long work shows progress, and verdicts have colour', () => {
    const screen = onTerminal(convert);
    expect(screen).toMatch(/verifying \[#+-*\] \d+\/\d+/);
    expect(screen).toContain(COLOR);
  });

  test('NO_COLOR turns colour off', () => {
    const screen = onTerminal(convert, { NO_COLOR: '1' });
    expect(screen).toContain('wrote a.car');
    expect(screen).not.toContain(COLOR);
  });

  test('--quiet shows nothing, not even progress', () => expect(onTerminal(`${convert} --quiet`)).toBe(''));
});
