// The way from page 0 of a Dandanator into a snapshot. The restorer has sent the command that changes the page, and a
// gate confirms it. The old page then answers for 28 T-states and the new one from 39 on; nothing may be read between.
import { symbols as firmware } from '../../firmware/generated/zx-menu-dandanator.js';
import { refreshAfter } from '../../formats/z80-registers.js';
import { RAM_START, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { DANDANATOR_GATE_SIZE, type Exit } from '../../formats/zx/stored-snapshot.js';
import { Spectrum } from '../../machines/zx/spectrum.js';
import { ROM_SIZE } from '../../mappers/zx/cartridge.js';
import type { PageSpace } from './page-space.js';

const [NOP, EI, JP, RET_NZ, RET_Z, LD_A] = [0x00, 0xfb, 0xc3, 0xc0, 0xc8, 0x3e];
const CONFIRM = [0x32, 0, 0];
const ZERO_FLAG = 0x40;
/** A jump from the gate arrives so many T-states before the new page is sure. */
const UNSURE_TIME = 10;

/** Whether the program's first instructions read nothing below $4000 for that long. */
function startsInRam(snapshot: ZxSnapshot): boolean {
  const spectrum = Spectrum.resumed(snapshot, { basic: new Uint8Array(ROM_SIZE) });
  const { cpu } = spectrum;
  let readsRom = false;
  spectrum.onRomRead = () => {
    readsRom = true;
  };
  for (const end = cpu.time + UNSURE_TIME; cpu.time < end && !readsRom; cpu.step()) readsRom ||= cpu.pc < RAM_START;
  return !readsRom;
}

/**
 * A jump changes no RAM. Where that would be too soon, a RET with a condition that holds takes just the 11 T-states,
 * and finds PC below the stack. Undefined if the stack is not in RAM; a gate of 0 if page 0 is full.
 */
export function openGate(page: PageSpace, snapshot: ZxSnapshot): Exit | undefined {
  const { pc, sp, af, r, iff1 } = snapshot.registers;
  const pcAt = startsInRam(snapshot) ? undefined : (sp - 2) & 0xffff;
  if (pcAt !== undefined && (pcAt < RAM_START || pcAt === 0xffff)) return undefined;
  // Loading A with its own value passes 7 T-states. EI comes just before the last instruction, so that no interrupt
  // can come between.
  const [reload, enable] = [[LD_A, af >> 8], [iff1 ? EI : NOP]];
  const instructions =
    pcAt === undefined
      ? [CONFIRM, [NOP], [NOP], [NOP], enable, [JP, pc, pc >> 8]]
      : [CONFIRM, reload, reload, reload, enable, [af & ZERO_FLAG ? RET_Z : RET_NZ]];
  const gate = page.reserve(DANDANATOR_GATE_SIZE) ?? 0;
  if (gate > 0) page.bytes.set(instructions.flat(), gate);
  return { gate, pcAt, r, earlyR: refreshAfter(r, -firmware.FINISH_FETCHES - instructions.length) };
}
