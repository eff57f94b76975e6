// An entry for a ZX Dandanator that may go on reading its tape: whether it does, and what its owner is told.

import { identify } from '../../formats/identify.js';
import { carriesData, type TapeBlock } from '../../formats/tape/blocks.js';
import { readTape } from '../../formats/tape/tape.js';
import type { PackedLevels } from '../../formats/zx/stored-levels.js';
import { writeData } from '../../formats/zx/stored-snapshot.js';
import { readHeader } from '../../formats/zx/tap.js';
import type { Entry, Settings } from '../../model/cart.js';
import { fileKinds } from '../../model/file-kind.js';
import { attempt, InputError, type Problem, warning } from '../../model/problem.js';
import type { Prepared } from '../../model/target.js';
import { byteCount, counted, hex, KB } from '../../model/units.js';
import { sizeOf, unreadFrom } from '../../trials/tape-cut.js';
import { OWN_LOADER } from '../../trials/zx/levels.js';
import { BASIC_HINT } from '../../trials/zx/rom-use.js';
import { packZx0 } from '../zx0.js';
import { readRoms } from './basic.js';
import { servableBlocks, serveLevels } from './levels.js';
import { prepareEntry, type ZxItem } from './prepare.js';
import { asksForTape, type Levels } from './tape.js';

/** So much unread data is taken for levels, though the player never got as far as a request. */
const SMALLEST_LEVELS = 4 * KB;

/** A side that is no tape is reported at its own line. */
function furtherSides({ tapes = [], path }: Entry): TapeBlock[] {
  return tapes.slice(1).flatMap(({ name, bytes }, index) => {
    const problems: Problem[] = [];
    const [kind, at] = [identify(bytes, name), [...path, 'tapes', index + 1]];
    if (kind !== 'tap' && kind !== 'tzx') {
      throw new InputError('wrong-kind', `${name} is ${fileKinds[kind]}, not a tape`, 'give TAP or TZX files', at);
    }
    const tape = attempt(problems, at, () => readTape(bytes));
    if (!tape) throw new InputError(problems[0].code, `${name}: ${problems[0].message}`, problems[0].hint, at);
    return blocksFrom({ tape, from: 0 });
  });
}

const blocksFrom = ({ tape, from }: Levels): TapeBlock[] => tape.order.slice(from).map((index) => tape.blocks[index]);

/** A program may ask for its levels only after long play, so unread blocks count unless they are a program themselves. */
function isMultiLoad({ levels, trial }: ZxItem, sides: readonly TapeBlock[]): boolean {
  if (sides.length > 0) return true;
  const { others = [], repeats = [] } = levels ? unreadFrom(levels.tape, levels.from) : {};
  if (asksForTape(trial)) return others.length + repeats.length > 0;
  return others.length > 0 && readHeader(others[0].bytes)?.type !== 'program';
}

/** The entry as a plain snapshot, with what there is to say of the blocks that stay behind. */
function withoutLevels(
  prepared: Prepared<ZxItem>,
  { levels, ...item }: ZxItem,
  sides: readonly TapeBlock[],
  hasOwnLoader: boolean,
): Prepared<ZxItem> {
  const unread = [...(levels ? unreadFrom(levels.tape, levels.from).others : []), ...sides.filter(carriesData)];
  const size = sizeOf(unread);
  const rest = `${counted(unread.length, 'more block')} of ${byteCount(size)}`;
  const words = hasOwnLoader
    ? OWN_LOADER
    : { tapeHint: 'unless that is for a saved game, list its other sides under "tapes"' };
  const trial = { ...item.trial, ...words };
  const problems = [...prepared.problems];
  if (unread.length === 0 || asksForTape(trial)) return { ...prepared, item: { ...item, trial } };
  if (hasOwnLoader && size >= SMALLEST_LEVELS) {
    const message = `its tape has ${rest}, which only a loader of its own can read, and the cartridge cannot stand in for that`;
    const want = { kind: 'want', code: 'multi-load', message, hint: OWN_LOADER.tapeHint, frame: 0 } as const;
    const [alone, ...others] = trial.branches;
    trial.branches = [{ ...alone, incidents: [...alone.incidents, want] }, ...others];
  } else {
    const why = hasOwnLoader ? 'which BASIC cannot read' : 'which begin with another program';
    problems.push(
      warning(
        'unread-blocks',
        `the program starts without ${rest}, ${why}`,
        'if it asks for them later, it will wait in vain',
      ),
    );
  }
  return { ...prepared, problems, item: { ...item, trial } };
}

function levelsNote({ blocks, streams, copies, places }: PackedLevels): string {
  const size = [...new Set(streams)].reduce((sum, { length }) => sum + length, 0);
  const loaders =
    copies.length > 0
      ? `BASIC's loader and ${counted(copies.length, 'copy', 'copies')} of it in RAM`
      : "BASIC's loader";
  const position =
    places.length > 0
      ? `; the tape's position takes two bytes at ${hex(places[0])}, or elsewhere if the game uses those`
      : '';
  return `${counted(blocks.length, 'later block')}, packed to ${byteCount(size)}, come from flash through ${loaders}${position}`;
}

export function prepareWithLevels(entry: Entry, settings: Settings): Prepared<ZxItem> {
  const sides = furtherSides(entry);
  const plain = prepareEntry(entry, settings, { showsOwnRoms: true, servesLevels: true });
  if (!plain.item?.snapshot) {
    if (plain.item && sides.length > 0)
      throw new InputError('bad-key', 'a ROM has no further sides', 'give it as "file"', [...entry.path, 'tapes']);
    return plain;
  }
  const laterOf = ({ levels }: ZxItem): TapeBlock[] => [...(levels ? blocksFrom(levels) : []), ...sides];
  if (!isMultiLoad(plain.item, sides)) return withoutLevels(plain, plain.item, sides, false);
  if (servableBlocks(laterOf(plain.item), plain.item.snapshot).length === 0)
    return withoutLevels(plain, plain.item, sides, true);

  const { basic } = settings.roms;
  if (!basic)
    throw new InputError('needs-basic', 'a multi-load runs on a copy of BASIC, and the cart has none', BASIC_HINT);
  const roms = readRoms(basic);
  // That copy hides the 128's editor ROM, so the cut must come after the program has left it.
  const usesEditor = roms.editor !== undefined && plain.item.snapshot.memory === 128;
  const cut = usesEditor ? prepareEntry(entry, settings, { showsOwnRoms: false, servesLevels: true }) : plain;
  if (!cut.item?.snapshot) return cut;
  const served = serveLevels({ snapshot: cut.item.snapshot, trial: cut.item.trial }, roms.basic, laterOf(cut.item));
  if (!served) return withoutLevels(plain, plain.item, sides, true);
  const { snapshot, trial, levels } = served;
  const bytes = levels.copies.length > 0 ? writeData(snapshot, packZx0) : cut.item.bytes;
  return {
    ...cut,
    item: { bytes, snapshot, trial, trainers: cut.item.trainers, served: levels },
    notes: [...cut.notes, levelsNote(levels)],
  };
}
