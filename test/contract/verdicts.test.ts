// Every target that takes entries gives the same verdict for the same behaviour.
import { describe, expect, test } from 'vitest';
import { freshHistory } from '../../src/manifest/lock-file.js';
import { readImage } from '../../src/model/image.js';
import { packCart } from '../../src/pipeline/pack.js';
import { targets } from '../../src/targets/index.js';
import { buildCart } from '../support/build.js';
import { families } from './programs.js';

describe.each(targets.filter(({ kinds }) => kinds.length > 0))('$id', (target) => {
  const family = families[target.family];
  const size = target.id === 'thecart' ? target.sizes[0] : undefined;

  async function build(code, keys = {}, options = {}) {
    const [extension, bytes] = family.file(code);
    const file = `game.${extension}`;
    const manifest = { target: target.id, size, entries: [{ file, ...keys }] };
    const result = await buildCart(manifest, { [file]: bytes }, { dryRun: true, ...options });
    // A Kartusho without a BASIC says so whatever its entries do.
    return { ...result, diagnostics: result.diagnostics.filter(({ code }) => code !== 'basic-stand-in') };
  }

  const entryOf = async (...code) => (await build(code.flat())).cart.entries[0];

  test('a program that runs is ok, and needs nothing', async () => {
    const { cart, diagnostics } = await build(family.idle);
    expect([cart.entries[0].verdict, cart.entries[0].needs, diagnostics]).toEqual(['ok', [], []]);
  });

  test.each([
    ['want', 'unknown', false],
    ['crash', 'ok', true],
    ['end', 'ok', false],
    ...(family.beyond ? [['beyond', 'ok', true]] : []),
  ])('%s: unknown with no key pressed, %s after one', async (behaviour, afterKey, hasNote) => {
    expect(await entryOf(family.delay, family[behaviour])).toMatchObject({ verdict: 'unknown' });
    const { verdict, reason, notes = [] } = await entryOf(family.key, family[behaviour]);
    expect(verdict).toBe(afterKey);
    expect([reason, ...notes].some((said) => said?.includes('after the key 1'))).toBe(hasNote || afterKey !== 'ok');
  });

  test('unknown builds with a warning, which --strict stops', async () => {
    const code = [...family.delay, ...family.end];
    const { ok, diagnostics } = await build(code);
    expect([ok, diagnostics.map(({ severity }) => severity)]).toEqual([true, ['warning']]);
    expect((await build(code, {}, { strict: true })).ok).toBe(false);
  });

  test('--frames says how long it runs with no key, and leaves the image as it is', async () => {
    const code = [...family.delay, ...family.end];
    const [short, usual] = [
      await build(code, {}, { frames: 50, dryRun: false }),
      await build(code, {}, { dryRun: false }),
    ];
    expect([short, usual].map(({ cart }) => cart.entries[0].verdict)).toEqual(['ok', 'unknown']);
    const [first, second] = [short, usual].map(({ read, cart }) => Buffer.from(read(cart.outputs[0].file)));
    expect(first.equals(second)).toBe(true);
  });

  test('--no-verify and verify: false leave out the judging', async () => {
    for (const { ok, cart } of [
      await build(family.crash, { verify: false }),
      await build(family.crash, {}, { verify: false }),
    ]) {
      expect([ok, cart.entries[0].verdict]).toEqual([true, 'skipped']);
    }
  });

  async function packed(titles: string[]) {
    const entries = titles.map((title, index) => {
      const [extension, bytes] = family.file([...family.idle, index]);
      return { title, path: ['entries', index], file: { name: `${index}.${extension}`, bytes } };
    });
    const cart = { target: target.id, size, title: 'Contract', menu: {}, roms: {}, formats: [], entries, banks: [] };
    return (await packCart(target, cart, freshHistory(), {}, [])).build;
  }

  /** The verdict of each entry and labelled check of `build`, with another image in its place. */
  function verdicts({ plan, checks }, image) {
    const verify = target.verifier({ image, plan }, { roms: {}, frames: 0, screenshots: false });
    const wanted = checks.filter(({ entry, label }) => entry !== undefined || label === 'menu');
    return Object.fromEntries(wanted.map(({ entry, label, task }) => [entry ?? label, verify(task).verdict]));
  }

  /** The image, with each region of one kind overwritten. */
  function spoiled({ image, regions }, kind: string, fill: number) {
    const bytes = readImage(image, 0, Math.max(...regions.map(({ offset, length }) => offset + length))).slice();
    for (const { offset, length } of regions.filter((region) => region.kind === kind))
      bytes.fill(fill, offset, offset + length);
    return { ...image, ranges: [{ offset: 0, bytes }] };
  }

  test('a dead menu fails, and so does every entry behind it', async () => {
    const good = await packed(['Alpha', 'Beta']);
    expect(verdicts(good, good.image)).toEqual({ menu: 'ok', 0: 'ok', 1: 'ok' });
    expect(verdicts(good, spoiled(good, 'firmware', 0))).toEqual({ menu: 'failed', 0: 'failed', 1: 'failed' });
  });

  test('an entry under a wrong title fails', async () => {
    const [good, other] = [await packed(['Alpha', 'Beta']), await packed(['Alpha', 'Zeta'])];
    expect(verdicts(good, other.image)[1]).toBe('failed');
  });

  test('an entry that the cartridge does not deliver fails', async () => {
    const good = await packed(['Alpha', 'Beta']);
    expect(verdicts(good, spoiled(good, 'entry', 0xff))).toMatchObject({ 0: 'failed', 1: 'failed' });
  });
});
