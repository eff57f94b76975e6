// Watches a program that runs with a Dandanator in the slot: the commands that it sends, and the ROMs that it calls.

import { standInRom } from '../../firmware/zx/stand-in.js';
import { RAM_START } from '../../formats/zx/snapshot.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import type { Incident } from '../../machines/computer.js';
import { INTERRUPT_HANDLER } from '../../machines/zx/basic-rom.js';
import { Spectrum } from '../../machines/zx/spectrum.js';
import { Dandanator, OWN_ROM, type Timing } from '../../mappers/zx/dandanator.js';
import { hex } from '../../model/units.js';
import { crashInErasedFlash, runsErasedFlash } from './erased-flash.js';
import type { ZxModel } from './play.js';
import type { Watch } from './probe.js';
import { type RomsShown, RomWatch } from './rom-use.js';

const NMI_HANDLER = 0x66;
const TIMING_HINT =
  'send commands from RAM with interrupts off, a write every 28 to 108 T-states and 600 of silence after each number';
const OPEN_HINT = 'BASIC writes to its ROM, and each such write is a command: disable them first, as command 34 does';

/** Without `roms`, the machine has our stand-in for BASIC. */
export function withDandanator(
  image: Uint8Array,
  model: ZxModel,
  roms: ZxRoms | undefined,
  timing?: Timing,
): Spectrum<Dandanator> {
  return Spectrum.poweredOn(model, new Dandanator(image, timing), roms ?? { basic: standInRom() });
}

export function commandFault({ cartridge: { fault }, cpu }: Spectrum<Dandanator>): Incident | undefined {
  return fault ? { kind: 'departure', message: `near ${hex(cpu.pc)}, ${fault}`, hint: TIMING_HINT } : undefined;
}

/** For a program that pages for itself: an author's `banks`, or an MLD entry, for which page 0 is the menu. */
export class DandanatorWatch implements Watch {
  private readonly rom: RomWatch;

  constructor(
    private readonly spectrum: Spectrum<Dandanator>,
    private readonly kind: 'banks' | 'mld',
    rom: RomsShown | RomWatch,
  ) {
    const { cartridge } = spectrum;
    this.rom = rom instanceof RomWatch ? rom : new RomWatch(spectrum, rom);
    const { onRomRead } = spectrum;
    spectrum.onRomRead = onRomRead && ((address) => cartridge.page === OWN_ROM && onRomRead(address));
  }

  get ownsRom(): boolean {
    return this.spectrum.cartridge.page !== OWN_ROM;
  }

  cloneFor(spectrum: Spectrum<Dandanator>): DandanatorWatch {
    return new DandanatorWatch(spectrum, this.kind, this.rom.cloneFor(spectrum));
  }

  /** Other pages may have anything at 0. */
  restarts(): boolean {
    const { page, isChanging } = this.spectrum.cartridge;
    return page === 0 && !isChanging;
  }

  beforeInstruction(pc: number): Incident | undefined {
    const { spectrum } = this;
    const { cartridge, cpu } = spectrum;
    cartridge.advance(cpu.time);
    if (cartridge.fault) return commandFault(spectrum);
    if (cpu.iff1 && cartridge.isHearing) {
      const message = `near ${hex(pc)}, it sends a command with interrupts on, and one of them would split it in two`;
      return { kind: 'departure', message, hint: TIMING_HINT };
    }
    if (this.carryOutSignal()) return undefined;
    if (pc >= RAM_START) return this.rom.beforeInstruction(pc);
    if (cartridge.page !== OWN_ROM) return this.inFlash(pc);
    if (this.kind === 'mld' || cartridge.mode !== 'open') return this.rom.beforeInstruction(pc);
    const message = `it runs the machine's own ROM at ${hex(pc)}, and leaves the cartridge's commands open`;
    return { kind: 'departure', message, hint: OPEN_HINT };
  }

  private inFlash(pc: number): Incident | undefined {
    const { spectrum } = this;
    const { page } = spectrum.cartridge;
    if (pc > INTERRUPT_HANDLER || spectrum.cpu.halted) return undefined;
    if (this.kind === 'mld' && page === 0) return { kind: 'end', message: 'it returns to the menu' };
    return runsErasedFlash(spectrum, pc) ? crashInErasedFlash(page) : undefined;
  }

  /** The controller can pull the Z80's reset and NMI lines. */
  private carryOutSignal(): boolean {
    const { spectrum } = this;
    const { cpu } = spectrum;
    const signal = spectrum.cartridge.takeSignal(cpu.time);
    if (signal === 'nmi') {
      cpu.push(cpu.pc);
      Object.assign(cpu, { pc: NMI_HANDLER, iff1: false, halted: false });
    } else if (signal === 'reset') {
      cpu.setRegisters({ ...cpu.getRegisters(), pc: 0, i: 0, r: 0, im: 0, iff1: false, iff2: false });
      if (spectrum.memory === 128) spectrum.port7ffd = 0;
    }
    return signal !== undefined;
  }
}
