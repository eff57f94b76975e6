// The way from page 0 into a snapshot. `LD ($3FFF),A` selects the BASIC page, locks it and changes no register.
// The next opcode comes from BASIC, so that instruction, the gate, is put just before a useful address there.
import { symbols as firmware } from '../../firmware/generated/zx-menu.js';
import { refreshAfter, type Z80Registers } from '../../formats/z80-registers.js';
import { STUBS_END } from '../../formats/zx/directory.js';
import { RAM_START, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { changedBytes, type Exit } from '../../formats/zx/stored-snapshot.js';
import { isPagingAddress, PAGING_ADDRESS } from '../../mappers/kartusho.js';
import { asBuffer } from '../../model/bytes.js';
import type { PageSpace } from './page-space.js';

const [EI, RET, JP, LD_A] = [0xfb, 0xc9, 0xc3, 0x3e];
const LD_R_A = [0xed, 0x4f];
const LOCK_ADDRESS = PAGING_ADDRESS + 3;
const LOCK = [0x32, LOCK_ADDRESS & 0xff, LOCK_ADDRESS >> 8];
/** A shorter run of $FF may be data. */
const SMALLEST_STUB_ROOM = 64;

interface Route {
  gate: number;
  pcAt?: number;
  /** Opcode fetches from the gate to the lock, and from there to the snapshot's first instruction. */
  fetchesBefore: number;
  fetchesAfter: number;
}

/** EI comes just before the last instruction, so that no interrupt can come between. */
const enabling = ({ iff1 }: Z80Registers): number[] => (iff1 ? [EI] : []);

/** Whether a refresh cycle would page on the way to the lock. One more is counted, in case R is stepped first. */
function refreshPages(i: number, earlyR: number, fetchesBefore: number): boolean {
  const steps = Array.from({ length: firmware.FINISH_FETCHES + fetchesBefore + 1 }, (_, step) => step);
  return steps.some((step) => isPagingAddress((i << 8) | refreshAfter(earlyR, step)));
}

/** With the R nearest to the snapshot's that can be reached safely. */
function exitBy({ gate, pcAt, fetchesBefore, fetchesAfter }: Route, { i, r }: Z80Registers): Exit {
  for (let move = 0; ; move = move > 0 ? -move : 1 - move) {
    const earlyR = refreshAfter(r, move - firmware.FINISH_FETCHES - fetchesBefore - fetchesAfter);
    if (!refreshPages(i, earlyR, fetchesBefore)) return { gate, pcAt, earlyR, r: refreshAfter(r, move) };
  }
}

/** Hands out gates in page 0, and stubs in a copy of BASIC. */
export class Gates {
  readonly basic: Uint8Array;
  /** Stubs are added downwards from `STUBS_END`; this is where the lowest starts. */
  stubs: number = STUBS_END;
  private readonly stubRoom: number;

  constructor(
    private readonly page: PageSpace,
    basic: Uint8Array,
  ) {
    this.basic = Uint8Array.from(basic);
    const erasedFrom = basic.subarray(0, STUBS_END).findLastIndex((byte) => byte !== 0xff) + 1;
    this.stubRoom = STUBS_END - erasedFrom >= SMALLEST_STUB_ROOM ? erasedFrom : STUBS_END;
  }

  /** The ways that change nothing come first, then those that change BASIC, and last the one that changes RAM. */
  open(snapshot: ZxSnapshot): Exit | undefined {
    const { registers } = snapshot;
    const pcAt = (registers.sp - 2) & 0xffff;
    const stackInRam = pcAt >= RAM_START && pcAt < 0xffff;
    const pcIsStacked = stackInRam && changedBytes(snapshot, pcAt).length === 0;
    const route =
      (pcIsStacked ? this.byReturn(registers, pcAt) : undefined) ??
      this.direct(registers) ??
      this.byStub(registers) ??
      (stackInRam ? this.byReturn(registers, pcAt) : undefined);
    const exit = route && exitBy(route, registers);
    return exit?.r === registers.r ? exit : (this.settingRLate(registers) ?? exit);
  }

  /** For a PC in ROM: the gate lies just before it. */
  private direct(registers: Z80Registers): Route | undefined {
    const code = [...enabling(registers), ...LOCK];
    const gate = registers.pc - code.length;
    if (!this.page.claim(gate, code)) return undefined;
    return { gate, fetchesBefore: enabling(registers).length + 1, fetchesAfter: 0 };
  }

  /** Through a RET that BASIC has anyway, with PC put on the stack. */
  private byReturn(registers: Z80Registers, pcAt: number): Route | undefined {
    const code = Uint8Array.of(...enabling(registers), RET);
    const basic = asBuffer(this.basic);
    for (let at = basic.indexOf(code); at >= 0; at = basic.indexOf(code, at + 1)) {
      const passesPc = registers.pc >= at && registers.pc < at + code.length;
      if (!passesPc && this.page.claim(at - LOCK.length, LOCK)) {
        return { gate: at - LOCK.length, pcAt, fetchesBefore: 1, fetchesAfter: code.length };
      }
    }
    return undefined;
  }

  /** Through a jump that is added to BASIC, after `prelude`. */
  private byStub(registers: Z80Registers, prelude: number[] = []): Route | undefined {
    const code = Uint8Array.of(...prelude, ...enabling(registers), JP, registers.pc, registers.pc >> 8);
    const route = (at: number): Route | undefined =>
      this.page.claim(at - LOCK.length, LOCK)
        ? { gate: at - LOCK.length, fetchesBefore: 1, fetchesAfter: enabling(registers).length + 1 }
        : undefined;
    const earlier = asBuffer(this.basic.subarray(0, STUBS_END)).indexOf(code, this.stubs);
    const shared = earlier < 0 ? undefined : route(earlier);
    if (shared) return shared;
    for (let at = this.stubs - code.length; at >= this.stubRoom; at--) {
      const fresh = route(at);
      if (!fresh) continue;
      this.basic.set(code, at);
      this.stubs = at;
      return fresh;
    }
    return undefined;
  }

  /** Where R would page on the way, a longer stub loads it after the lock, and then reloads A. */
  private settingRLate(registers: Z80Registers): Exit | undefined {
    const fetchesToCome = enabling(registers).length + 2;
    const prelude = [LD_A, refreshAfter(registers.r, -fetchesToCome), ...LD_R_A, LD_A, registers.af >> 8];
    const route = this.byStub(registers, prelude);
    return route && { gate: route.gate, earlyR: 0, r: registers.r };
  }
}
