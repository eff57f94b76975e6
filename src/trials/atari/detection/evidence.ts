// How well a mapper explains what a program did to $D5xx. A program written for a mapper uses its plainest
// addresses and values, and reaches much of its ROM with them; under another it hits mirrors, or nothing.
import { powerOnLatches } from '../../../mappers/atari/banked-cartridge.js';
import type { AtariCartridge } from '../../../mappers/atari/cartridge.js';
import type { Scheme } from '../../../mappers/atari/schemes.js';
import { PAGE_SIZE } from '../../../mappers/atari/storage.js';
import type { AtariMapper } from '../../../mappers/atari/types.js';
import { crc32, isFilledWith } from '../../../model/bytes.js';
import type { Access } from './run.js';

const OFF = 'off';

export interface Evidence {
  /** The 4K pages of data that plain accesses bring in. Switching off counts as one. */
  pages: number;
  /** The different accesses that the mapper ignores, or that hit a mirror. */
  strays: number;
}

type Windows = AtariCartridge['windows'];

const checksums = new WeakMap<Uint8Array, number>();

function checksumOf(page: Uint8Array): number {
  const checksum = checksums.get(page) ?? crc32(page);
  checksums.set(page, checksum);
  return checksum;
}

/** Equal for maps with equal content. */
export function fingerprint(windows: Windows): string {
  return windows.map((page) => page && checksumOf(page)).join();
}

/** The windows after each access. `cartridge` is at power-on, and is not changed. */
function replay(cartridge: AtariCartridge, accesses: readonly Access[]): Windows[] {
  const copy = cartridge.clone();
  return accesses.map(({ address, value }) => {
    if (value === undefined) copy.read(address, 0);
    else copy.write(address, value, 0);
    return copy.windows;
  });
}

/** The first access after which two cartridges show different content. */
export function firstUnequalAccess(
  a: AtariCartridge,
  b: AtariCartridge,
  accesses: readonly Access[],
): Access | undefined {
  const [first, second] = [replay(a, accesses), replay(b, accesses)];
  return accesses.find(({ address, value }, index) => {
    // A store's dummy read switches one kind of mapper a cycle before another, which no program can see.
    const isDummy = value === undefined && accesses[index + 1]?.address === address;
    return !isDummy && fingerprint(first[index]) !== fingerprint(second[index]);
  });
}

/** The map that an access brings about, or undefined if the mapper ignores it in any state. */
function effectOf(mapper: AtariMapper, scheme: Scheme, low: number, value: number): string | undefined {
  const states = [powerOnLatches(mapper), { bank: 0x3fff, on: true, extra: 0xff }];
  const before = JSON.stringify(states);
  for (const latches of states) scheme.select(latches, low, value);
  if (JSON.stringify(states) === before) return undefined;
  const pages = states[0].on ? scheme.pages(states[0]) : [];
  const pageCount = mapper.wiring ? Number.POSITIVE_INFINITY : mapper.size / PAGE_SIZE;
  return pages.some((page) => page >= 0) ? String(pages.map((page) => page % pageCount)) : OFF;
}

/** Gives the judge of one mapper's accesses. Programs switch off in many ways, so none of those is stray. */
function judgeFor(mapper: AtariMapper): (access: Access) => 'plain' | 'neutral' | 'stray' {
  const { scheme } = mapper;
  if (!scheme) return () => 'plain';
  const byAddress = scheme.trigger === 'access';
  const effects = Array.from({ length: 0x100 }, (_, n) => effectOf(mapper, scheme, byAddress ? n : 0, n));
  return ({ address, value }) => {
    const low = address & 0xff;
    const key = byAddress ? low : value;
    // Indexed stores read their address first.
    if (key === undefined) return 'neutral';
    if (effects[key] === undefined || (!byAddress && low !== 0 && low !== 0xff)) return 'stray';
    if (effects.indexOf(effects[key]) === key) return 'plain';
    return effects[key] === OFF ? 'neutral' : 'stray';
  };
}

export function evidenceFor(mapper: AtariMapper, cartridge: AtariCartridge, accesses: readonly Access[]): Evidence {
  if (accesses.length === 0) return { pages: 0, strays: 0 };
  const judge = judgeFor(mapper);
  const atStart = new Set(cartridge.windows);
  const reached = new Set<Uint8Array | undefined>();
  const strays = new Set<number>();
  for (const [index, windows] of replay(cartridge, accesses).entries()) {
    const { address, value = 0 } = accesses[index];
    const verdict = judge(accesses[index]);
    if (verdict === 'stray') strays.add(mapper.scheme?.trigger === 'write' ? (address << 8) | value : address);
    if (verdict !== 'plain') continue;
    if (windows.every((page) => !page)) reached.add(undefined);
    for (const page of windows) if (page && !atStart.has(page)) reached.add(page);
  }
  const pages = [...reached].filter((page) => !page || !isFilledWith(page, page[0])).length;
  return { pages, strays: strays.size };
}
