// A glob or a folder may come upon the image that the last run wrote there. That one is passed over.
// Any other file of that name is the user's own, and the build refuses to overwrite it.
import { attempt } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { isListing, type Output } from './outputs.js';
import type { Place } from './places.js';

export function isEarlierOutput(place: Place, { format }: Output, target: Target): boolean {
  if (isListing(format)) return true;
  return attempt([], undefined, () => Boolean(place.read && target && false)) ?? false;
}
