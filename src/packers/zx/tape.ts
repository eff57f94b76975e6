// A tape as an entry.
import { readTap } from '../../formats/zx/tap.js';
import { InputError } from '../../model/problem.js';
import { counted } from '../../model/units.js';
import { playSnapshot } from '../../trials/zx/play.js';
import { BASIC_HINT } from '../../trials/zx/rom-use.js';
import { loadTape } from '../../trials/zx/tape.js';
import { onceUnpacked } from '../../trials/zx/unpacking.js';
import { readRoms } from './basic.js';
import { type Code, tapeCode } from './code.js';
import { applyPokes, originalBytes } from './pokes.js';
import type { Program, Reading } from './program.js';

export function codeOnTape({ entry, file }: Reading): Code {
  const blocks = readTap(file.bytes);
  const code = blocks.flatMap(({ header }, at) =>
    header?.type === 'code' && blocks[at + 1]
      ? { load: header.start, bytes: blocks[at + 1].bytes.subarray(1, -1) }
      : [],
  );
  return tapeCode(entry, code);
}

export function readTapeProgram({ entry: { pokes = [] }, file, basic, how, problems, notes }: Reading): Program {
  const blocks = readTap(file.bytes);
  if (!basic) throw new InputError('needs-basic', 'a tape is loaded by BASIC, and the cart has none', BASIC_HINT);
  const roms = { basic: readRoms(basic).basic };
  notes.push(`loaded ${counted(blocks.length, 'block')} with ${basic.name}, and kept as a snapshot`);
  const loaded = loadTape(blocks, { name: basic.name, bytes: roms.basic });
  const snapshot = applyPokes(onceUnpacked(loaded, roms, originalBytes(loaded, pokes)), pokes, problems);
  return { snapshot, trial: playSnapshot(snapshot, roms, how) };
}
