// What the user is told when a snapshot's gate is less than perfect.
import { RAM_START, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { changedBytes, type Exit } from '../../formats/zx/stored-snapshot.js';
import type { ZxBoard } from '../../mappers/zx/cartridge.js';
import type { Entry } from '../../model/cart.js';
import { error, type Problem, warning } from '../../model/problem.js';
import { hex, listed } from '../../model/units.js';

const ROOMY_BASIC = "with Sinclair's ROM as roms.basic, or with none, there is a way that needs no such change";
const WORDS = {
  kartusho: {
    noJump: 'BASIC has no room for a jump',
    otherWay: ", or give Sinclair's ROM as roms.basic",
    cure: `; ${ROOMY_BASIC}`,
  },
  dandanator: {
    noJump: 'it reads the ROM at once',
    otherWay: '',
    cure: '; a snapshot saved a moment later needs none',
  },
};

export function exitProblems(board: ZxBoard, { title, path }: Entry, snapshot: ZxSnapshot, exit?: Exit): Problem[] {
  const { pc, sp, r, iff1 } = snapshot.registers;
  const at = [...path, 'file'];
  const noWayIn = (why: string): Problem[] => {
    const message = `${title} cannot be resumed: ${WORDS[board].noJump}, and its stack at ${hex(sp)} ${why}`;
    return [error('no-way-in', message, `save a snapshot a moment later${WORDS[board].otherWay}`, at)];
  };
  if (!exit) return noWayIn('is not in RAM');
  const changed = changedBytes(snapshot, exit.pcAt);
  if (changed.includes(pc) || changed.includes(pc + 1)) return noWayIn('would overwrite its next instruction');

  const problems: Problem[] = [];
  // With interrupts on, the next one overwrites those bytes anyway. So does the ROM's own code, which a Dandanator can
  // enter in no other way.
  if (changed.length > 0 && !iff1 && (board === 'kartusho' || pc >= RAM_START)) {
    const addresses = listed(
      changed.map((address) => hex(address)),
      'and',
    );
    const message = `${title} resumes with ${addresses} changed, just below its stack, with interrupts off`;
    problems.push(warning('ram-changed', message, `that matters only if SP points into data${WORDS[board].cure}`, at));
  }
  if (exit.r !== r) {
    const message = `${title} resumes with R at ${hex(exit.r, 2)}, not ${hex(r, 2)}: with I at $3F, that R would page`;
    problems.push(warning('r-moved', message, `few programs notice; ${ROOMY_BASIC}`, at));
  }
  return problems;
}
