// Patches an executable whose accesses to $D5xx would switch a J(atari)Cart or MaxFlash on over it.
import { type Patch, patched } from '../../../formats/atari/stored-xex.js';
import type { Segment } from '../../../formats/atari/xex.js';
import { CCTL } from '../../../machines/atari/addresses.js';
import { asBuffer } from '../../../model/bytes.js';
import { type Problem, warning } from '../../../model/problem.js';
import { counted, hex } from '../../../model/units.js';
import type { Switch } from '../../../trials/atari/xex/board-switches.js';
import type { HomeRun } from '../../../trials/atari/xex/home.js';

/** One patched access may have hidden the next. */
const MAX_ROUNDS = 4;
/** STA, STX and STY, with an absolute address. */
const STORES = [0x8d, 0x8e, 0x8c, 0x9d, 0x99];
const NOPS = [0xea, 0xea, 0xea];
/** Nothing answers there, as nothing does at $D5xx without a cartridge. */
export const EMPTY_PAGE = 0xd7;

export interface BoardCure {
  patches: Patch[];
  problems: Problem[];
  notes: string[];
}

const switchesOf = ({ rehearsed }: HomeRun): Switch[] => [...rehearsed.start.attachment.switches.values()];
const stopsOf = ({ played }: HomeRun): number => played.branches.filter(({ stopped }) => stopped).length;

/** The places where the file holds the instruction: at its address, or else anywhere, for code that is moved or unpacked. */
function placesOf({ at, code }: Switch, segments: readonly Segment[]): { segment: number; offset: number }[] {
  const all = segments.flatMap(({ bytes }, segment) => {
    const [buffer, found] = [asBuffer(bytes), [] as number[]];
    for (let offset = buffer.indexOf(code); offset >= 0; offset = buffer.indexOf(code, offset + 1)) found.push(offset);
    return found.map((offset) => ({ segment, offset }));
  });
  const inPlace = all.filter(({ segment, offset }) => segments[segment].address + offset === at);
  return inPlace.length > 0 ? inPlace : all;
}

function patchesFor(found: Switch, segments: readonly Segment[]): Patch[] {
  const [opcode, low, high] = found.code;
  if (high !== CCTL >> 8) return [];
  const harmless = STORES.includes(opcode) ? NOPS : [opcode, low, EMPTY_PAGE];
  return placesOf(found, segments).flatMap(({ segment, offset }) =>
    harmless.flatMap((value, index) => (value === found.code[index] ? [] : { segment, offset: offset + index, value })),
  );
}

/** `home` is the program's run with no cartridge. `playBesideBoard` plays any segments in the same way, but with the board. */
export function keepBoardOff(
  segments: readonly Segment[],
  home: HomeRun,
  playBesideBoard: (segments: Segment[]) => HomeRun,
): BoardCure {
  const [first] = switchesOf(home);
  const patches: Patch[] = [];
  if (!first) return { patches, problems: [], notes: [] };
  for (let round = 0; round <= MAX_ROUNDS; round++) {
    const current = patched(segments, patches);
    const run = playBesideBoard(current);
    const getsAsFar = stopsOf(run) <= stopsOf(home) && run.rehearsed.startStage >= home.rehearsed.startStage;
    if (getsAsFar && !run.played.ends.some(({ atari }) => atari.trig3)) {
      const note = `${counted(patches.length, 'byte')} patched, since its access to ${hex(first.touched)} would switch the cartridge on`;
      return { patches, problems: [], notes: patches.length > 0 ? [note] : [] };
    }
    const more = switchesOf(run).flatMap((found) => patchesFor(found, current));
    if (more.length === 0) break;
    patches.push(...more);
  }
  const message = `the code at ${hex(first.at)} touches ${hex(first.touched)}, which switches this board on over the program, and it cannot be patched`;
  return { patches: [], problems: [warning('switches-board-on', message, 'thecart can run it')], notes: [] };
}
