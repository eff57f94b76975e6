// On every target, the cache changes nothing but the time, and each result is found by its content alone.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openCache } from '../../src/cache/cache.js';
import { digestOf } from '../../src/cache/digest.js';
import { Store } from '../../src/cache/store.js';
import { freshHistory } from '../../src/manifest/lock-file.js';
import { createImage, readImage } from '../../src/model/image.js';
import { packCart } from '../../src/pipeline/pack.js';
import { targets } from '../../src/targets/index.js';
import { MenuWalk } from '../../src/verify/menu-walk.js';
import { buildCart } from '../support/build.js';
import { cacheFiles } from '../support/cache.js';
import { scratchFolder } from '../support/folders.js';
import { families } from './programs.js';

/** Puts on the screen what depends on the moment of its start. */
const showsTime = {
  // RANDOM and RTCLOK, to the start of the screen.
  atari: [0xa0, 9, 0xad, 0x0a, 0xd2, 0x91, 0x58, 0xc8, 0xa5, 0x14, 0x91, 0x58],
  // Counts in HL until the floating bus shows something, then stores HL in the attributes.
  zx: [0x23, 0xdb, 0xff, 0x3c, 0x28, 0xfa, 0x22, 0x00, 0x58],
  // Counts in HL until the frame sync, then stores HL on the screen, and gives pens 1 to 3 colours.
  cpc: [
    [0x06, 0xf5, 0x23, 0xed, 0x78, 0x1f, 0x30, 0xfa, 0x22, 0x00, 0xc0],
    ...[1, 2, 3].map((pen) => [0x01, pen, 0x7f, 0xed, 0x49, 0x0e, 0x4a + pen, 0xed, 0x49]),
  ].flat(),
};

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe.each(targets.filter(({ kinds }) => kinds.length > 0))('$id', (target) => {
  const family = families[target.family];
  const size = target.id === 'thecart' ? target.sizes[0] : undefined;
  const [extension, idle] = family.file(family.idle);
  const [, ending] = family.file(family.end);

  /** Builds with one cache, and tells how many entries were prepared and how many verdicts were found afresh. */
  function builder() {
    const folder = scratchFolder();
    const prepare = vi.spyOn(target, 'prepare');
    vi.stubEnv('SOURCE_DATE_EPOCH', '1700000000');
    return async (files, cart = {}, options = {}) => {
      prepare.mockClear();
      const before = cacheFiles(folder).length;
      const named = Object.entries(files).map(([name, bytes]) => [`${name}.${extension}`, bytes]);
      const manifest = { target: target.id, size, entries: named.map(([name]) => name), ...cart };
      const built = await buildCart(manifest, Object.fromEntries(named), { cache: folder, ...options });
      const prepared = prepare.mock.calls.length;
      const { ok, carts, diagnostics } = built;
      const report = JSON.stringify({ ok, carts, diagnostics }).replaceAll(built.folder, '');
      const image = () => Buffer.from(built.read(carts[0].outputs[0].file));
      return { prepared, judged: cacheFiles(folder).length - before - prepared, report, image };
    };
  }

  test('a second build finds everything, under any names, and gives what a build without a cache gives', async () => {
    const build = builder();
    const first = await build({ 'First game': idle, Others: ending }, { title: 'The old heading' });
    expect([first.prepared, first.judged >= 2]).toEqual([2, true]);
    // As long as before, since on some cartridges the entries lie after the titles.
    const renamed = [{ 'new/A new name': idle, 'new/Second': ending }, { title: 'Another heading' }] as const;
    const [warm, without] = [await build(...renamed), await build(...renamed, { cache: false })];
    expect([warm.prepared, warm.judged, without.prepared]).toEqual([0, 0, 2]);
    expect(warm.report).toContain('Second');
    expect([warm.report, warm.image().equals(without.image())]).toEqual([without.report, true]);
  });

  test('the input, its keys and --frames each count', async () => {
    const build = builder();
    await build({ a: idle });
    const [, changed] = family.file([...family.idle, 1]);
    const counts = [
      await build({ a: changed }),
      await build({ a: idle }, { entries: [{ file: `a.${extension}`, memory: '128K' }] }),
      await build({ a: idle }, {}, { frames: 7 }),
    ].map(({ prepared, judged }) => [prepared, judged > 0]);
    expect(counts).toEqual([
      [1, true],
      [1, expect.anything()],
      [0, true],
    ]);
  });

  async function packed(...programs: Uint8Array[]) {
    const entries = programs.map((bytes, index) => ({
      title: `Game ${index}`,
      path: ['entries', index],
      file: { name: `${index}.${extension}`, bytes },
    }));
    const cart = { target: target.id, size, title: 'Contract', menu: {}, roms: {}, formats: [], entries, banks: [] };
    return (await packCart(target, cart, freshHistory(), {}, [])).build;
  }

  /** Checks one entry of `build` in some image, and tells whether the verdict came from the cache. */
  function checker() {
    const folder = scratchFolder();
    const cache = openCache({ folder, build: 'test' });
    const read = vi.spyOn(Store.prototype, 'read');
    return ({ plan, checks }, image, entry: number) => {
      read.mockClear();
      const verify = target.verifier({ image, plan }, { roms: {}, frames: 0, screenshots: false }, cache);
      const { verdict } = verify(checks.find((check) => check.entry === entry).task);
      return verdict === 'ok' && read.mock.results.some(({ value }) => value) ? 'remembered' : verdict;
    };
  }

  function changed({ image, regions }, change: (bytes: Uint8Array) => void) {
    const bytes = readImage(image, 0, Math.max(...regions.map(({ offset, length }) => offset + length))).slice();
    change(bytes);
    return createImage(image.size, [{ offset: 0, bytes }]);
  }

  test('a verdict rests on the bytes in the image: its own and the firmware', async () => {
    const [check, build] = [checker(), await packed(idle, ending)];
    expect([0, 0].map((entry) => check(build, build.image, entry))).toEqual(['ok', 'remembered']);
    const own = build.regions.filter(({ kind, label }) => kind === 'entry' && label === 'Game 0');
    const firmware = build.regions.filter(({ kind }) => kind === 'firmware' || kind === 'system-rom');
    for (const { offset, length } of [...own, ...firmware]) {
      for (const at of [offset, offset + (length >> 1), offset + length - 1]) {
        const image = changed(build, (bytes) => (bytes[at] ^= 0x10));
        expect(check(build, image, 0), `a change at ${at}`).not.toBe('remembered');
      }
    }
  });

  test('its place in the menu does not reach the program, so a picture is the same wherever it was taken', async () => {
    const [, timed] = family.file([...showsTime[target.family], ...family.idle]);
    const { image, plan, checks } = await packed(timed, timed, timed, timed);
    const verify = target.verifier({ image, plan }, { roms: {}, frames: 3, screenshots: true });
    const pictures = checks.flatMap(({ entry, task }) => (entry === undefined ? [] : verify(task).screenshot));
    const shown = pictures.map(({ pixels, palette }) => digestOf([pixels, palette]));
    expect(shown).toEqual(Array(4).fill(shown[0]));
  });

  test('its place in the flash counts', async () => {
    const check = checker();
    const [, longer] = family.file([...family.idle, ...Array.from({ length: 200 }, (_, at) => (at * at) % 251)]);
    const builds = [await packed(ending, idle), await packed(longer, idle), await packed(idle, ending)];
    const moved = builds.map((build, number) => {
      const entry = number < 2 ? 1 : 0;
      const place = build.regions.find(({ kind, label }) => kind === 'entry' && label === `Game ${entry}`).offset;
      return { place, found: check(build, build.image, entry) };
    });
    expect(new Set(moved.map(({ place }) => place)).size).toBeGreaterThan(1);
    for (const [number, { place, found }] of moved.entries()) {
      if (!moved.slice(0, number).some((earlier) => earlier.place === place)) expect(found).toBe('ok');
    }
  });

  test('a remembered entry still fails under a wrong title, or where the menu starts its neighbour', async () => {
    const [check, build] = [checker(), await packed(ending, idle)];
    expect([1, 1].map((entry) => check(build, build.image, entry))).toEqual(['ok', 'remembered']);
    const plan = JSON.parse(JSON.stringify(build.plan).replace('Game 1', 'Other!'));
    expect(check({ ...build, plan }, build.image, 1)).toBe('failed');
    const { choose } = MenuWalk.prototype;
    vi.spyOn(MenuWalk.prototype, 'choose').mockImplementation(function () {
      return choose.call(this, 0);
    });
    expect(check(build, build.image, 1)).toBe('failed');
  });
});
