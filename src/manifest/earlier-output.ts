// A glob or a folder may come upon the image that the last run wrote there. That one is passed over.
// Any other file of that name is the user's own, and the build refuses to overwrite it.

import { SOCKET_SIZE } from '../mappers/atari/flash-board.js';
import { attempt } from '../model/problem.js';
import { isOwnImage } from '../targets/find-image.js';
import { isListing, type Output } from './outputs.js';
import type { Place } from './places.js';

export function isEarlierOutput(place: Place, { format }: Output): boolean {
  if (isListing(format)) return true;
  const bytes = attempt([], undefined, () => place.read?.());
  if (!bytes) return false;
  // The second chip of a board has no directory of its own.
  const isSecondChip = format.id === 'chips' && /_2\.[^.]*$/.test(place.name) && bytes.length === SOCKET_SIZE;
  return isSecondChip || isOwnImage({ name: place.name, bytes });
}
