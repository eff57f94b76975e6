// A glob or a folder may come upon the image that the last run wrote there. That one is passed over.
// Any other file of that name is the user's own, and the build refuses to overwrite it.
import { attempt } from '../model/problem.js';
import { isOwnImage } from '../targets/find-image.js';
import { earlierFiles } from './in-the-way.js';
import { hasParts, isListing, type Output, suffixOf } from './outputs.js';
import type { Place } from './places.js';

export function isEarlierOutput(place: Place, output: Output): boolean {
  const { format } = output;
  if (isListing(format)) return true;
  if (hasParts(format) && format.guard?.isOwnPart(suffixOf(output, place.path), earlierFiles(output))) return true;
  const bytes = attempt([], undefined, () => place.read?.());
  return bytes !== undefined && isOwnImage({ name: place.name, bytes });
}
