// Proves that a cartridge which The!Cart has started shows each of its banks as the original does.
import { firstDifference, sameBytes } from '../../model/bytes.js';
import { hex } from '../../model/units.js';
import { createOriginal, powerOnLatches } from './banked-cartridge.js';
import { placementOf } from './modes.js';
import { CONTROL_PAGE, NOTHING } from './schemes.js';
import { PAGE_SIZE } from './storage.js';
import type { TheCart } from './thecart.js';
import { type AtariMapper, FLEXI_MODE } from './types.js';

export interface Selection {
  address: number;
  value: number;
}

const tours = new Map<AtariMapper, Selection[]>();

/** One write for each map that a single write can bring about. With a mode's schemes, that is every map. */
export function tourOf(mapper: AtariMapper): readonly Selection[] {
  const { scheme } = mapper;
  if (!scheme || scheme.trigger === 'none') return [];
  const known = tours.get(mapper);
  if (known) return known;
  const byMap = new Map<string, Selection>();
  for (let n = 0; n < 0x100; n++) {
    const [low, value] = scheme.trigger === 'access' ? [n, 0] : [0, n];
    const latches = powerOnLatches(mapper);
    scheme.select(latches, low, value);
    const map = String(latches.on ? scheme.pages(latches) : NOTHING);
    if (!byMap.has(map)) byMap.set(map, { address: CONTROL_PAGE + low, value });
  }
  tours.set(mapper, [...byMap.values()]);
  return [...byMap.values()];
}

function describeWindow(index: number, shown: Uint8Array | undefined, wanted: Uint8Array | undefined): string {
  const start = 0x8000 + index * PAGE_SIZE;
  if (!shown) return `nothing shows at ${hex(start)}, where the original has ROM`;
  if (!wanted) return `ROM shows at ${hex(start)}, where the original has none`;
  const at = firstDifference(shown, wanted);
  return `${hex(start + at)} reads ${hex(shown[at], 2)}, but ${hex(wanted[at], 2)} on the original`;
}

/**
 * Undefined if all is well; else the first difference, in the user's terms.
 * `started` is The!Cart as the menu left it, before the entry has switched a bank; it is not changed.
 * In flexi mode only the mapper's own window is compared, so each half of a pair can be checked in turn.
 */
export function findUnreachableBank(started: TheCart, mapper: AtariMapper, rom: Uint8Array): string | undefined {
  const placement = placementOf(mapper);
  if (!placement) return `The!Cart has no mode for ${mapper.id}`;
  const isFlexi = started.mode === FLEXI_MODE && (placement.right || placement.mode === 1);
  if (started.mode !== placement.mode && !isFlexi) {
    return `it is started in mode ${hex(started.mode, 2)}, but ${mapper.id} needs mode ${hex(placement.mode, 2)}`;
  }
  const firstBank = started.primary.bank - placement.startOffset;
  if (firstBank % placement.banks !== 0) {
    return `it lies at bank ${firstBank}, but ${mapper.id} must be aligned to a multiple of ${placement.banks} banks`;
  }

  const [imitation, original] = [started.clone(), createOriginal(mapper, rom)];
  /** For each page of the original, the page of the flash that was found equal to it. */
  const equal = new Map<Uint8Array, Uint8Array>();
  const differs = (wanted: Uint8Array | undefined, index: number): boolean => {
    const shown = imitation.windows[index];
    if (!wanted || !shown) return wanted ? true : shown !== undefined && !isFlexi;
    if (equal.get(wanted) === shown) return false;
    equal.set(wanted, shown);
    return !sameBytes(shown, wanted);
  };
  for (const step of [undefined, ...tourOf(mapper)]) {
    if (step) for (const cartridge of [imitation, original]) cartridge.write(step.address, step.value, 0);
    const index = original.windows.findIndex(differs);
    if (index < 0) continue;
    const when = step ? `after a write of ${hex(step.value, 2)} to ${hex(step.address)}` : 'at the start';
    const bank = Math.floor(((original.pages[index] * PAGE_SIZE) % mapper.size) / mapper.bankSize);
    const what = describeWindow(index, imitation.windows[index], original.windows[index]);
    return `${bank < 0 ? 'the map' : `bank ${bank}`} is not as on the original cartridge: ${when}, ${what}`;
  }
  return undefined;
}
