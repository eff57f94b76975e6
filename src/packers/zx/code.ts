// An author's entry: an assembler's raw output with `load` and `run`, or the code on a tape with `run`.
import { RAM_START } from '../../formats/zx/snapshot.js';
import type { Entry } from '../../model/cart.js';
import { InputError } from '../../model/problem.js';
import { byteCount, hex } from '../../model/units.js';
import type { CodeBlock } from '../../trials/zx/call-code.js';

export interface Code {
  blocks: CodeBlock[];
  run: number;
}

function checked(blocks: CodeBlock[], { run, path }: Entry): Code {
  if (run === undefined) throw new InputError('needs-address', '`load` needs `run` beside it', 'add `run`');
  for (const { load, bytes } of blocks) {
    const at = [...path, 'load'];
    if (load < RAM_START) {
      throw new InputError(
        'bad-address',
        `it loads at ${hex(load)}, in the ROM`,
        `RAM starts at ${hex(RAM_START)}`,
        at,
      );
    }
    const excess = load + bytes.length - 0x10000;
    if (excess > 0) {
      const message = `${byteCount(bytes.length)} loaded at ${hex(load)} end ${byteCount(excess)} past $FFFF`;
      throw new InputError('bad-address', message, 'give a lower `load`', at);
    }
  }
  if (blocks.some(({ load, bytes }) => run >= load && run < load + bytes.length)) return { blocks, run };
  const loaded = blocks.map(({ load, bytes }) => `${hex(load)}-${hex(load + bytes.length - 1)}`).join(', ');
  const message = `it starts at ${hex(run)}, outside what is loaded: ${loaded}`;
  throw new InputError('bad-address', message, 'give a `run` inside the program', [...path, 'run']);
}

export function rawCode(entry: Entry, bytes: Uint8Array): Code {
  if (entry.load === undefined) {
    throw new InputError('needs-address', 'a raw binary needs both `load` and `run`', 'add `load`');
  }
  return checked([{ load: entry.load, bytes }], entry);
}

/** Each block of code goes where its header says; `load` moves it, if there is only one. */
export function tapeCode(entry: Entry, blocks: CodeBlock[]): Code {
  const { load, path } = entry;
  if (blocks.length === 0) {
    throw new InputError('bad-tape', 'the tape holds no CODE file for `run` to start', 'remove `load` and `run`');
  }
  if (load !== undefined && blocks.length > 1) {
    const message = `the tape holds ${blocks.length} CODE files, and \`load\` can move only one`;
    throw new InputError('bad-key', message, 'remove it: each goes where its header says', [...path, 'load']);
  }
  return checked(load === undefined ? blocks : [{ ...blocks[0], load }], entry);
}
