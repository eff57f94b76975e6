// What there is to say of an Amstrad disc.
import { hasAmsdosHeader, readAmsdosHeader } from '../../formats/cpc/amsdos.js';
import { type DiscFile, fileName, formatOf, isPlain, listFiles } from '../../formats/cpc/disc-files.js';
import { readDsk } from '../../formats/cpc/dsk.js';
import { warning } from '../../model/problem.js';
import { startCommands } from '../../trials/cpc/disc/commands.js';
import { type Describe, type Row, tell } from './facts.js';

function describeFile(file: DiscFile): Row {
  const { user, hidden, bytes } = file;
  const header = hasAmsdosHeader(bytes) ? readAmsdosHeader(bytes) : undefined;
  // Catalogues are often decorated with control codes.
  const name = fileName(file).replace(/[^ -~]/g, '?');
  return {
    name,
    user,
    hidden,
    size: bytes.length,
    type: header?.type ?? 'no header',
    load: header?.load,
    run: header?.run,
  };
}

export const describeDsk: Describe = ({ bytes }, facts, problems) => {
  const disc = readDsk(bytes);
  tell(facts, {
    form: disc.extended ? 'extended' : 'standard',
    format: formatOf(disc).name,
    tracks: disc.sides[0].length,
    sides: disc.sides.length,
    plain: isPlain(disc),
    command: startCommands(disc).at(0),
    files: listFiles(disc).map(describeFile),
  });
  problems.push(...disc.oddities.map((oddity) => warning('odd-disk', oddity)));
};
