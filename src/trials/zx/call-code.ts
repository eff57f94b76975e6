// Turns an author's machine code into a snapshot: the machine as RANDOMIZE USR would leave it.
import { standInRom } from '../../firmware/zx/stand-in.js';
import { mapZ80Pairs } from '../../formats/z80-registers.js';
import { RAM_START, ROM_48_BASIC, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { SYSTEM, USR_RETURNS } from '../../machines/zx/basic-rom.js';
import { ATTRIBUTES, SCREEN_SIZE } from '../../machines/zx/screen.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';
import { InputError } from '../../model/problem.js';
import type { ZxModel } from './play.js';
import { bootBasic, enterLine, TOKEN } from './typing.js';

export interface CodeBlock {
  load: number;
  bytes: Uint8Array;
}

/** BASIC needs the RAM up to here, and keeps its user-defined graphics from there. */
const [LOWEST_STACK, HIGHEST_STACK] = [0x5dc0, 0xff58];
const STACK_ROOM = 0x80;
const BLACK_ON_WHITE = 0x38;
/** What the stand-in's routines and most programs look at, as BASIC sets it. */
const VARIABLES: readonly (readonly [address: number, ...bytes: number[]])[] = [
  [0x5c04, 0xff], // KSTATE: no key
  [0x5c09, 35, 5], // REPDEL, REPPER
  [0x5c36, 0x00, 0x3c], // CHARS
  [SYSTEM.ERR_NR, 0xff],
  [0x5c48, BLACK_ON_WHITE], // BORDCR
  [0x5c8d, BLACK_ON_WHITE, 0, BLACK_ON_WHITE], // ATTR_P, MASK_P, ATTR_T
];

/** Just below the code, as a loader's CLEAR would put it; or else above it. */
function stackTopFor(blocks: readonly CodeBlock[]): number | undefined {
  const isFree = (top: number): boolean =>
    top >= LOWEST_STACK && blocks.every(({ load, bytes }) => load >= top || load + bytes.length <= top - STACK_ROOM);
  const starts = blocks.map(({ load }) => Math.min(load, HIGHEST_STACK)).sort((a, b) => a - b);
  return [...starts, HIGHEST_STACK, 0x10000].find(isFree);
}

function withoutBasic(model: ZxModel, run: number, stackTop: number): Spectrum {
  const spectrum = new Spectrum(model, undefined, { basic: standInRom() });
  if (model === 128) spectrum.port7ffd = ROM_48_BASIC;
  spectrum.border = 7;
  spectrum.screen().fill(BLACK_ON_WHITE, ATTRIBUTES, SCREEN_SIZE);
  for (const [address, ...bytes] of VARIABLES) spectrum.ram.set(bytes, spectrum.ramIndex(address));
  const pairs = { ...mapZ80Pairs(() => 0), bc: run, iy: SYSTEM.ERR_NR, sp: stackTop & 0xffff, pc: run };
  spectrum.cpu.setRegisters({ ...pairs, i: 0x3f, r: 0, im: 1, iff1: true, iff2: true });
  spectrum.cpu.push(USR_RETURNS);
  return spectrum;
}

function fromBasic(model: ZxModel, run: number, stackTop: number, basic: Uint8Array): Spectrum {
  const spectrum = bootBasic(model, { basic });
  enterLine(spectrum, `${TOKEN.CLEAR}${stackTop - 1}:${TOKEN.RANDOMIZE}${TOKEN.USR}${run}`);
  if (spectrum.run(FRAMES_PER_SECOND, () => spectrum.cpu.pc === run)) return spectrum;
  throw new InputError('bad-basic', 'roms.basic does not answer RANDOMIZE USR', 'give a BASIC ROM, or none');
}

/** Without `basic`, the system variables are those that our stand-in needs. `run` lies in RAM. */
export function callCode(blocks: readonly CodeBlock[], run: number, model: ZxModel, basic?: Uint8Array): ZxSnapshot {
  const stackTop = stackTopFor(blocks);
  // Code that fills the RAM leaves BASIC no room, and has to set SP itself. Until then the printer's buffer serves.
  const spectrum =
    basic && stackTop
      ? fromBasic(model, run, stackTop, basic)
      : withoutBasic(model, run, stackTop ?? RAM_START + 0x1c00);
  for (const { load, bytes } of blocks) {
    for (const [at, byte] of bytes.entries()) spectrum.poke(load + at, byte);
  }
  return spectrum.snapshot();
}
