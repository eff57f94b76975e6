// A glob or a folder may come upon the image that the last run wrote there. That one is passed over.
// Any other file of that name is the user's own, and the build refuses to overwrite it.
import { attempt } from '../model/problem.js';
import { isOwnImage } from '../targets/find-image.js';
import { isListing, type Output } from './outputs.js';
import type { Place } from './places.js';

export function isEarlierOutput(place: Place, { format }: Output): boolean {
  if (isListing(format)) return true;
  const bytes = attempt([], undefined, () => place.read?.());
  // The second chip of a board has no directory of its own.
  return bytes !== undefined && (format.id === 'chips' || isOwnImage({ name: place.name, bytes }));
}
