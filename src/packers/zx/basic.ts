// Which BASIC a cart's snapshots get.
import type { BasicKind } from '../../formats/zx/directory.js';
import { splitRoms, type ZxRoms } from '../../formats/zx/system-roms.js';
import { ROM_SIZE, type ZxBoard } from '../../mappers/zx/cartridge.js';
import type { Entry, InputFile } from '../../model/cart.js';
import { attempt, InputError, type Problem, warning } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';
import { BASIC_HINT } from '../../trials/zx/rom-use.js';

export function readRoms({ name, bytes }: InputFile): ZxRoms {
  const roms = splitRoms(bytes);
  if (roms) return roms;
  const message = `${name} has ${byteCount(bytes.length)}, but a BASIC ROM has ${byteCount(ROM_SIZE)}`;
  const hint = "give 48 BASIC, or the 128's two ROMs in one file of 32K with the editor first";
  throw new InputError('bad-basic', message, hint, ['roms', 'basic']);
}

/** A Dandanator holds none: it shows the machine's own ROMs. */
export function chooseBasic(
  board: ZxBoard,
  basic: InputFile | undefined,
  firstSnapshot: Entry | undefined,
  problems: Problem[],
): BasicKind {
  if (!firstSnapshot) return 'none';
  if (basic) attempt(problems, undefined, () => readRoms(basic));
  if (board === 'dandanator') return 'none';
  if (basic) return 'user';
  const message =
    'there is no roms.basic, so snapshots get a small stand-in for BASIC, which is enough for most machine-code games';
  problems.push(warning('basic-stand-in', message, `if one stops later on, ${BASIC_HINT}`, firstSnapshot.path));
  return 'stand-in';
}
