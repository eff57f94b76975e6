// Which BASIC a cart's snapshots get.
import type { BasicKind } from '../../formats/zx/directory.js';
import { PAGE_SIZE } from '../../mappers/kartusho.js';
import type { Entry, InputFile } from '../../model/cart.js';
import { attempt, InputError, type Problem, warning } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';
import { BASIC_HINT } from '../../trials/zx/rom-use.js';

export function refuseBadBasic({ name, bytes }: InputFile): void {
  if (bytes.length === PAGE_SIZE) return;
  const message = `${name} has ${byteCount(bytes.length)}, but a BASIC ROM has ${byteCount(PAGE_SIZE)}`;
  throw new InputError('bad-basic', message, "of a 128's ROMs, give only the last 16K", ['roms', 'basic']);
}

export function chooseBasic(
  basic: InputFile | undefined,
  firstSnapshot: Entry | undefined,
  problems: Problem[],
): BasicKind {
  if (!firstSnapshot) return 'none';
  if (basic) {
    attempt(problems, undefined, () => refuseBadBasic(basic));
    return 'user';
  }
  const message =
    'there is no roms.basic, so snapshots get a small stand-in for BASIC, which is enough for most machine-code games';
  problems.push(warning('basic-stand-in', message, `if one stops later on, ${BASIC_HINT}`, firstSnapshot.path));
  return 'stand-in';
}
