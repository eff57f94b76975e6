// What the names of files say: which of two is the better, and whether an archive's should stand for its content.
import { posix } from 'node:path';
import { hasArchiveName, unpackedName } from '../../formats/archive.js';
import { groupBy } from '../../model/groups.js';
import { titleFromFileName } from '../../model/title.js';

/** As TOSEC and other catalogues mark a program that needs it. */
const BASIC_TAG = /[([](?:(?:req(?:uires?|\.)?|needs?|with) )?(?:Atari )?BASIC(?: req(?:uired|\.)?)?[)\]]/i;
const COPY = /\b(copy|kopie|kopia|copie|backup)\b|\(\d\d?\)\.\w+$/i;

export const hasBasicTag = (name: string): boolean => BASIC_TAG.test(posix.basename(name));

/** Higher for a name that a catalogue or a person gave than for one that DOS or a file manager did. */
export function nameQuality(path: string): number {
  const name = posix.basename(path);
  const stem = name.replace(/\.[^.]*$/, '');
  const title = titleFromFileName(name);
  const signs = [
    !COPY.test(name),
    /\(\d\d[\dx]{2}/.test(stem),
    title.includes(' '),
    /\p{Ll}/u.test(title),
    /\p{Lu}/u.test(stem),
  ];
  // Each sign outweighs all later ones, and the length only breaks a tie.
  return signs.reduce((score, sign) => 2 * score + Number(sign), 0) + Math.min(title.length, 99) / 100;
}

/** The archives that a file lies in, the outermost first. */
function archivesAround(name: string): string[] {
  const parts = name.split('/').slice(0, -1);
  return parts.flatMap((part, index) => (hasArchiveName(part) ? parts.slice(0, index + 1).join('/') : []));
}

/** The name that a program takes from the archive that holds only it. "pack.zip" has nothing to give to "River Run". */
function lentName(archive: string, name: string): string {
  const lent = unpackedName(archive);
  const isBareWord = /^[\p{Ll}\d]+$/u.test(posix.basename(lent));
  if (isBareWord && posix.basename(name).includes(' ')) return posix.join(posix.dirname(archive), posix.basename(name));
  const extension = posix.extname(name);
  return lent.toLowerCase().endsWith(extension.toLowerCase()) ? lent : lent + extension;
}

/** Gives each of `names` that is alone in an archive the name of that archive, and any other its own. */
export function nameLender(names: readonly string[]): (name: string) => string {
  const holders = groupBy(names.flatMap(archivesAround), (archive) => archive);
  return (name) => {
    const archive = archivesAround(name).find((around) => holders.get(around)?.length === 1);
    return archive ? lentName(archive, name) : name;
  };
}
