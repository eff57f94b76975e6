// Which accented letters a cart's menu gets.

import { accentedGlyph } from '../../firmware/accented-letters.js';
import { tally } from '../../model/groups.js';
import { foldTitle } from '../titles.js';

export interface Letter {
  character: string;
  /** The ASCII letter that a search finds it by. */
  plain: string;
  glyph: Uint8Array;
}

/** At most `room` of those in the texts, the most used first. Give their characters to `foldTitle` as `kept`. */
export function chooseLetters(texts: readonly string[], room: number): Letter[] {
  const allText = texts.join(' ').normalize('NFC');
  const counts = tally(allText.match(/[^ -~]/gu) ?? []);
  const ranked = [...counts].sort(([a, countA], [b, countB]) => countB - countA || (a < b ? -1 : 1));
  const letters = ranked.flatMap(([character]) => {
    const glyph = accentedGlyph(character);
    return glyph ? { character, plain: foldTitle(character, { width: 1 }).text, glyph } : [];
  });
  return letters.slice(0, room);
}
