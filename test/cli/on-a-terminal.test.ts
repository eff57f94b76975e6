// util-linux's `script` gives the executable a terminal.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { executable, hasProgram } from '../support/build.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

/** A clock that leaps a second at each reading makes any work long. */
const LEAPING_CLOCK = 'let now = 0; performance.now = () => (now += 1000);';
const numbered = (number: number) => Uint8Array.of(...tinyXex(), 0, 0x60, 0, 0x60, number);
const COLOR = '\x1b[32m';

function onTerminal(args: string, env: Record<string, string> = {}) {
  const cwd = scratchFolder({
    'a.xex': tinyXex(),
    'b.xex': numbered(1),
    'c.xex': numbered(2),
    'clock.cjs': LEAPING_CLOCK,
  });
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

  test('init shows it too, with the time left', () =>
    expect(onTerminal('init .')).toMatch(/packing \[#+-+\] 2\/3 {2}about \d+ s left/));

  test('NO_COLOR turns colour off', () => {
    const screen = onTerminal(convert, { NO_COLOR: '1' });
    expect(screen).toContain('wrote a.car');
    expect(screen).not.toContain(COLOR);
  });

  test('--quiet shows nothing, not even progress', () => expect(onTerminal(`${convert} --quiet`)).toBe(''));
});
