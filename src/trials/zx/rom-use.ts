// Watches a program that runs on BASIC: what it wants of a ROM that the cartridge lacks, and where BASIC ends it.
import { isInStandIn } from '../../firmware/zx/stand-in.js';
import { RAM_START, ROM_48_BASIC } from '../../formats/zx/snapshot.js';
import type { Incident } from '../../machines/computer.js';
import {
  hasProgram,
  INTERRUPT_HANDLER,
  isInLoader,
  isNonsense,
  LOADER_WAITS,
  RETURNS_TO_BASIC,
  readReport,
  reportAddress,
  USR_RETURNS,
} from '../../machines/zx/basic-rom.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import { type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import { WANTS_TAPE, type Watch } from './probe.js';

export const BASIC_HINT: string =
  'set roms.basic to a BASIC ROM: 48.rom comes with emulators such as Fuse, ' +
  'and the free opense.rom with the package opense-basic';

const NONSENSE_HINT =
  "it may be written for 128 BASIC: give the 128's two ROMs, as one file of 32K, as roms.basic; " +
  'one that stays in that BASIC needs zx-dandanator';

export function needsBasic(what: string): Required<Incident> {
  const message = `it needs more of BASIC than our stand-in has: ${what}`;
  return { kind: 'want', code: 'needs-basic', message, hint: BASIC_HINT };
}

export function needsEditorRom(what: string): Required<Incident> {
  const message = `it needs the 128's editor ROM, and the cartridge can show only 48 BASIC: ${what}`;
  const hint = 'build for zx-dandanator; or start the program from 48 BASIC or USR 0, and save a snapshot there';
  return { kind: 'want', code: 'needs-editor-rom', message, hint };
}

/** The ROMs that a program finds. */
export interface RomsShown {
  /** Whether our stand-in takes the place of 48 BASIC. */
  standIn: boolean;
  /** Whether the 128's editor ROM shows when it is selected. */
  editor?: boolean;
  /** Whether the real machine shows its own, whatever the build was given. */
  areOwn?: boolean;
}

export class RomWatch implements Watch {
  readonly restartCode = 'restarts-basic';
  /** For its first read of the stand-in where that is not like BASIC. */
  warning?: Problem;
  private badVector?: Incident;
  /** Whether the last instruction was in RAM. */
  private inProgram = true;
  private readonly reportAt: number | undefined;

  constructor(
    private readonly spectrum: Spectrum,
    private readonly shown: RomsShown,
  ) {
    if (shown.standIn) spectrum.onRomRead = (address) => this.checkStandInRead(address);
    this.reportAt = shown.standIn ? undefined : reportAddress(spectrum);
  }

  cloneFor(spectrum: Spectrum): RomWatch {
    const { warning, badVector, inProgram, reportAt } = this;
    return Object.assign(new RomWatch(spectrum, this.shown), { warning, badVector, inProgram, reportAt });
  }

  restarts(): boolean {
    return true;
  }

  beforeInstruction(pc: number): Incident | undefined {
    const incident = this.badVector ?? (pc < RAM_START && !this.spectrum.cpu.halted ? this.inRom(pc) : undefined);
    this.inProgram = pc >= RAM_START;
    return incident;
  }

  private inRom(pc: number): Incident | undefined {
    const { spectrum, shown } = this;
    if (!(spectrum.port7ffd & ROM_48_BASIC)) {
      if (shown.editor) return undefined;
      // Both ROMs handle an interrupt alike, so a program may leave either selected for that.
      if (this.inProgram && pc !== INTERRUPT_HANDLER) return needsEditorRom(`it calls that ROM at ${hex(pc)}`);
    }
    if (shown.standIn && shown.areOwn && isInLoader(pc)) return WANTS_TAPE;
    if (shown.standIn && pc === USR_RETURNS && !hasProgram(spectrum)) return { kind: 'end', message: RETURNS_TO_BASIC };
    if (shown.standIn) return isInStandIn(pc) ? undefined : needsBasic(`it runs the ROM at ${hex(pc)}`);
    if (pc === LOADER_WAITS) return WANTS_TAPE;
    if (pc !== this.reportAt) return undefined;
    return { kind: 'end', message: readReport(spectrum), hint: isNonsense(spectrum) ? NONSENSE_HINT : undefined };
  }

  private checkStandInRead(address: number): void {
    if (isInStandIn(address) || this.badVector) return;
    const { im, iff1, i } = this.spectrum.cpu;
    if (im === 2 && !iff1 && address === ((i << 8) | 0xff)) {
      this.badVector = needsBasic(`it takes its interrupt vector from the ROM at ${hex(address)}`);
    } else if (this.inProgram && !this.warning) {
      const message = `it reads the ROM at ${hex(address)}, where our stand-in differs from BASIC`;
      this.warning = warning(
        'reads-basic',
        message,
        `that is harmless for noise and random numbers; else ${BASIC_HINT}`,
      );
    }
  }
}
