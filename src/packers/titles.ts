// Titles as an 8-bit menu can show them.
import { type ManifestPath, type Problem, warning } from '../model/problem.js';
import { counted } from '../model/units.js';

export interface TitleRules {
  width: number;
  /** Printable ASCII characters that the machine lacks. */
  missing?: string;
  /** Accented letters that this menu has. */
  kept?: string;
  /** Where a warning points. */
  path?: ManifestPath;
}

/** Letters and signs that Unicode does not decompose, with their usual ASCII spelling. */
const SPELLINGS: Record<string, string> = Object.fromEntries(
  `Ł:L ł:l Ø:O ø:o Đ:D đ:d Ð:D ð:d Ħ:H ħ:h ı:i Æ:AE æ:ae Œ:OE œ:oe ß:ss Þ:Th þ:th ‘:' ’:' ‚:' ´:' “:" ”:" „:" «:" »:"
   ‐:- ‑:- –:- —:- −:- ·:. ×:x ⁄:/ ¡:! ¿:? ©:(c) ®:(R)`
    .split(/\s+/)
    .map((pair) => pair.split(':')),
);

/** Near likenesses of the ASCII signs that some machines lack. */
const LIKENESSES: Record<string, string> = { '`': "'", '{': '(', '}': ')', '~': '-' };

function foldCharacter(character: string, missing: string): string | undefined {
  if (missing.includes(character)) return LIKENESSES[character];
  if (/\s/.test(character)) return ' ';
  const folded = SPELLINGS[character] ?? character.normalize('NFKD').replace(/\p{M}/gu, '');
  const spelled = Array.from(folded, (part) => SPELLINGS[part] ?? part).join('');
  return /^[ -~]*$/.test(spelled) ? spelled : undefined;
}

/** Folds other accents silently; a character with no likeness becomes "?", and that or a cut gets a warning. */
export function foldTitle(
  title: string,
  { width, missing = '', kept = '', path }: TitleRules,
): { text: string; problems: Problem[] } {
  const lost = new Set<string>();
  const folded = title
    .normalize('NFC')
    .replace(/[^A-Za-z0-9 ]/gu, (character) => {
      const spelling = kept.includes(character) ? character : foldCharacter(character, missing);
      if (spelling === undefined) lost.add(character);
      return spelling ?? '?';
    })
    .trim();
  const text = folded.slice(0, width).trimEnd();
  const problems: Problem[] = [];
  if (lost.size > 0) {
    const message = `the menu cannot show ${[...lost].join(' ')} in "${title}", and shows "${text}"`;
    problems.push(warning('title-characters', message, 'give a title in Latin letters', path));
  }
  if (folded.length > width) {
    const message = `"${title}" is ${counted(folded.length - width, 'character')} too long, and is cut to "${text}"`;
    problems.push(warning('title-cut', message, `give a title of at most ${width} characters`, path));
  }
  return { text, problems };
}
