// From a packed cart to all that its outputs are made from.
import type { LoadedCart } from '../manifest/cart.js';
import { isListing } from '../manifest/outputs.js';
import type { SystemRoms } from '../model/cart.js';
import type { Problem } from '../model/problem.js';
import type { TrialOptions } from './options.js';
import type { PackedCart } from './pack.js';
import { listingOf, verifyCart } from './verify.js';
import type { Finished } from './write.js';

/** Boots it, unless the options say not to, and takes pictures if anything will show them. */
export async function finishCart(
  packed: PackedCart,
  { roms, outputs, notes }: Pick<LoadedCart, 'outputs' | 'notes'> & { roms: SystemRoms },
  options: TrialOptions,
  problems: Problem[],
): Promise<Finished> {
  const pictures =
    options.screenshots !== undefined || outputs.some(({ format }) => isListing(format) && format.needsScreenshots);
  const outcomes = options.verify === false ? [] : await verifyCart(packed, roms, pictures, options, problems);
  return { build: packed.build, listing: listingOf(packed, outcomes, notes), outputs };
}
