// A trial run of a snapshot, loaded directly, to learn what it needs before it is packed.
import { type CpcSnapshot, FULL_RAM } from '../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../formats/cpc/system-roms.js';
import { Cpc } from '../../machines/cpc/cpc.js';
import { Trace } from './trace.js';

export interface Trial {
  trace: Trace;
  /** Whether it ended early only once keys were pressed. */
  stoppedAfterKeys: boolean;
}

const [QUIET_FRAMES, KEY_FRAMES, FRAMES_AFTER_KEYS] = [100, 10, 40];

const [JR, JP] = [0x18, 0xc3];

/** Nothing more is to be learnt from a halt, or a jump to itself, with interrupts off. */
function isStuck(cpc: Cpc): boolean {
  const { cpu, at } = cpc;
  return !cpu.iff1 && (cpu.halted || (cpu.pc === at && (cpc.peek(at) === JR || cpc.peek(at) === JP)));
}

/** Ends at a ROM that `roms` lacks, or when `stop` holds. Space and fire get many programs past their titles. */
export function tryOut(snapshot: CpcSnapshot, roms: CpcRoms, stop?: (cpc: Cpc, trace: Trace) => boolean): Trial {
  const cpc = Cpc.from(snapshot, { plus: false, ramSize: FULL_RAM, roms });
  const trace = new Trace(cpc);
  const over = (): boolean => trace.missingRom !== undefined || isStuck(cpc) || stop?.(cpc, trace) === true;
  if (cpc.run(QUIET_FRAMES, over)) return { trace, stoppedAfterKeys: false };
  cpc.hold('Space', 'Fire1');
  if (cpc.run(KEY_FRAMES, over)) return { trace, stoppedAfterKeys: true };
  cpc.hold();
  return { trace, stoppedAfterKeys: cpc.run(FRAMES_AFTER_KEYS, over) };
}
