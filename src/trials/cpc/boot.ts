// Boots the user's ROMs, gives BASIC a command, and later takes the snapshot that a cartridge resumes.
import { BASE_RAM, type CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { type CpcRoms, type FirmwareModel, modelOfOs } from '../../formats/cpc/system-roms.js';
import { Cpc, type CpcSetup } from '../../machines/cpc/cpc.js';
import { only } from '../../machines/cpc/cpu.js';
import { F } from '../../machines/z80/core.js';
import { ascii } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';

/** The firmware's line editor, which BASIC calls for each command. */
export const LINE_EDITOR: Record<FirmwareModel, number> = { 464: 0xbd3a, 664: 0xbd5b, 6128: 0xbd5e };
const BOOT_FRAMES = 500;
const LONGEST_LINE = 255;
const [CARRY, RETURN_KEY] = [0x01, 0x0d];
/** The kernel's routines in RAM, which switch the ROMs. */
const KERNEL = { start: 0xb900, end: 0xbb00 };
const FRAMES_TO_LEAVE = 50;

/** With clean RAM, so that what a program leaves alone packs to nothing. It stands where BASIC asks for a command. */
export function bootToPrompt(setup: CpcSetup & { roms: CpcRoms }): Cpc {
  const cpc = new Cpc(setup, new Uint8Array(setup.ramSize));
  const editor = LINE_EDITOR[(setup.roms.os && modelOfOs(setup.roms.os)) ?? '6128'];
  if (cpc.run(BOOT_FRAMES, () => cpc.cpu.pc === editor, only(editor))) return cpc;
  const message = "the machine does not boot from `roms` to BASIC's prompt";
  throw new InputError('bad-rom', message, 'give the OS and BASIC of a CPC 464, 664 or 6128', ['roms']);
}

/**
 * Enters a line at the prompt. It goes straight into the editor's buffer, as if Return had been pressed, so it does not
 * matter which country's keyboard the ROMs are for.
 */
export function enterCommand({ cpu, ram }: Cpc, command: string): void {
  if (command.length > LONGEST_LINE || /[^ -~]/.test(command)) {
    throw new InputError(
      'bad-command',
      `"${command}" cannot be typed on a CPC`,
      'give one line of ASCII, such as RUN"DISC',
    );
  }
  const registers = cpu.getRegisters();
  ram.set(ascii(`${command}\0`), registers.hl);
  cpu.setRegisters({ ...registers, af: (RETURN_KEY << 8) | cpu.regs[F] | CARRY });
  cpu.jump(cpu.pop());
}

/** Runs on to the next instruction at which a snapshot can stand: outside AMSDOS and the kernel. */
export function runToCut(cpc: Cpc): void {
  const { cpu } = cpc;
  const isClear = (): boolean =>
    !cpu.pendingIndex &&
    !cpu.afterEi &&
    cpc.sourceAt(cpu.pc) !== 'amsdos' &&
    (cpu.pc < KERNEL.start || cpu.pc >= KERNEL.end);
  if (!isClear()) cpc.run(FRAMES_TO_LEAVE, isClear);
}

/** Of a computer that was booted from ROMs, at its next clear instruction. The computer itself does not run on. */
export function snapshotAtCut(loaded: Cpc): CpcSnapshot {
  const cpc = loaded.clone();
  runToCut(cpc);
  const { registers, chips, ram } = cpc.snapshot();
  return {
    model: (cpc.roms.os && modelOfOs(cpc.roms.os)) ?? 'unknown',
    registers: { ...registers, iff2: registers.iff1 },
    // A computer of 64K ignores the RAM configuration, and one of 128K has no further banks.
    chips: { ...chips, ramConfig: ram.length > BASE_RAM ? chips.ramConfig & 7 : 0 },
    ram,
  };
}
