// Turns a binary into a snapshot: on a bare machine if it can do without the firmware, else on one that has booted.
import { BASE_RAM, BORDER, blankChips, type CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { type CpcRoms, modelOfOs } from '../../formats/cpc/system-roms.js';
import { mapZ80Pairs } from '../../formats/z80-registers.js';
import { hardwareColor } from '../../machines/cpc/colors.js';
import { Cpc } from '../../machines/cpc/cpc.js';
import { STANDARD_CRTC } from '../../machines/cpc/crtc.js';
import { RMR } from '../../mappers/cpc/mappers.js';
import { InputError } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import { IDLE_LOOP } from '../../trials/cpc/endings.js';
import { firmwareUse } from '../../trials/cpc/firmware-use.js';

export interface Binary {
  load: number;
  run: number;
  data: Uint8Array;
}

const ROMS_OFF = RMR.lowerOff | RMR.upperOff;
const STACK_TOP = 0xc000;
const STACK_ROOM = 64;
const INTERRUPT_HANDLER = 0x38;
/** EI; RET. */
const IDLE_HANDLER = [0xfb, 0xc9];
/** The pens as the firmware leaves them: yellow, cyan and red on blue, and so on. */
const START_COLORS = '001 220 022 200 222 000 002 202 011 110 112 211 020 121 001 112'.split(' ');
const PSG_MIXER = 7;
const BOOT_FRAMES = 200;
const SCREEN = 0xc000;
/** An entry of the jump block, and the RST that each entry begins with. */
const [SCR_SET_MODE, LOW_JUMP] = [0xbc0e, 0xcf];

const covers = ({ load, data }: Binary, start: number, end: number): boolean =>
  load < end && load + data.length > start;

/** The usual place, unless the binary is there. */
function stackTopFor(binary: Binary): number {
  const tops = [STACK_TOP, binary.load, BASE_RAM].filter((top) => top > INTERRUPT_HANDLER + 2 * STACK_ROOM);
  return tops.find((top) => !covers(binary, top - STACK_ROOM, top)) ?? STACK_TOP;
}

/** Loads the binary, and calls it with both ROMs off. */
function called(machine: CpcSnapshot, binary: Binary): CpcSnapshot {
  const { ram, registers, chips } = machine;
  const loop = stackTopFor(binary) - IDLE_LOOP.length;
  ram.set([loop, loop >> 8, ...IDLE_LOOP], loop - 2);
  ram.set(binary.data, binary.load);
  return {
    ...machine,
    registers: { ...registers, pc: binary.run, sp: loop - 2 },
    chips: { ...chips, rmr: chips.rmr | ROMS_OFF },
  };
}

/** Set up as the firmware would have it, with interrupts that do nothing, so that HALT still waits for one. */
function bareMachine(binary: Binary): CpcSnapshot {
  const chips = { ...blankChips(), rmr: 1, crtc: Uint8Array.from(STANDARD_CRTC) };
  chips.palette.set(START_COLORS.map(hardwareColor));
  chips.palette[BORDER] = chips.palette[0];
  chips.psg[PSG_MIXER] = 0x3f;
  const ram = new Uint8Array(BASE_RAM);
  const hasRoom = !covers(binary, INTERRUPT_HANDLER, INTERRUPT_HANDLER + IDLE_HANDLER.length);
  if (hasRoom) ram.set(IDLE_HANDLER, INTERRUPT_HANDLER);
  const registers = { ...mapZ80Pairs(() => 0), i: 0, r: 0, im: 1, iff1: hasRoom, iff2: hasRoom };
  return { model: 'unknown', registers, chips, ram };
}

/** Wipes the start-up message, and puts the cursor at the top, by the firmware's own change of mode. */
function clearScreen(cpc: Cpc): void {
  const { cpu } = cpc;
  if (cpc.peek(SCR_SET_MODE) === LOW_JUMP) {
    const registers = cpu.getRegisters();
    cpu.push(registers.pc);
    cpu.setRegisters({ ...registers, af: 0x0100, sp: cpu.sp, pc: SCR_SET_MODE });
    cpc.run(BOOT_FRAMES, () => cpu.pc === registers.pc && cpu.sp === registers.sp);
  }
  cpc.ram.fill(0, SCREEN);
}

/** Stops where the OS would enter BASIC: that is the state in which it starts any program. */
function bootedMachine(os: Uint8Array): CpcSnapshot {
  const cpc = new Cpc({ plus: false, ramSize: BASE_RAM, roms: { os } }, new Uint8Array(BASE_RAM));
  const entersBasic = cpc.run(BOOT_FRAMES, () => cpc.cpu.pc >= STACK_TOP);
  if (!entersBasic) cpc.run(1, () => cpc.cpu.iff1);
  if (cpc.chips.crtc[0] === 0 && cpc.ram.every((byte) => byte === 0)) {
    throw new InputError('bad-rom', 'the machine does not boot from `roms.os`', 'give the OS ROM of a CPC', [
      'roms',
      'os',
    ]);
  }
  clearScreen(cpc);
  const booted = cpc.snapshot();
  // The firmware keeps the gate array's port and its copy of RMR in BC'.
  if (booted.registers.bc2 >> 8 === 0x7f) booted.registers.bc2 |= ROMS_OFF;
  return { ...booted, model: modelOfOs(os) ?? 'unknown' };
}

/** `poke` comes before the trial, since it may add or remove a call of the firmware. */
export function snapshotOfBinary(
  binary: Binary,
  poke: (loaded: CpcSnapshot) => CpcSnapshot,
  { os }: CpcRoms,
  notes: string[],
): CpcSnapshot {
  const bare = poke(called(bareMachine(binary), binary));
  const use = firmwareUse(bare, (address) => covers(binary, address, address + 1));
  if (use === undefined) return bare;
  if (!os) {
    const message = `the program calls the firmware (at ${hex(use)}), so it must be loaded on a machine booted from \`roms\``;
    throw new InputError(
      'needs-roms',
      message,
      "give a CPC's OS ROM as `roms.os`, or use a snapshot of the running program",
    );
  }
  notes.push('calls the firmware, so it is stored as a snapshot of a machine booted from `roms`');
  return poke(called(bootedMachine(os), binary));
}
