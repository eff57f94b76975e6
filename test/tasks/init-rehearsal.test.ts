import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { error } from '../../src/model/problem.js';
import { init } from '../../src/tasks/init.js';
import { scratchFolder } from '../support/folders.js';
import { tinyXex } from '../support/programs.js';

// No real fault of this kind is known, so the verifier is made to fail whichever entry comes second.
vi.mock('../../src/pipeline/verify.js', async (original) => ({
  ...(await original()),
  verifyCart: ({ sources: [, second] }, _roms, _screenshots, _options, problems) => {
    if (second) problems.push(error('verify-failed', `${second.entry.title} failed`, undefined, second.entry.path));
  },
}));

test('a fault that lies with a place does not leave out one file after another', async () => {
  const folder = scratchFolder(Object.fromEntries([...'abcde'].map((name, id) => [`${name}.xex`, tinyXex(id)])));
  const result = await init([folder], { output: join(folder, 'cart.yaml'), target: 'jataricart' });
  expect(result).toMatchObject({ carts: [{ entries: 4 }], leftOut: [{ file: 'b.xex' }] });
  expect(result.diagnostics).toContainEqual(
    expect.objectContaining({ severity: 'warning', message: 'C failed', hint: expect.stringContaining('reorder') }),
  );
});
