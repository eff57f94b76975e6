// Watches a cartridge from power-on: how it sets the computer up, and how it switches banks.
import type { Cpc } from '../../machines/cpc/cpc.js';
import { CRTC } from '../../machines/cpc/crtc.js';
import type { Page } from '../../machines/cpc/memory.js';
import { GATE_ARRAY, isRmr2, ppiPort, reaches } from '../../machines/cpc/ports.js';
import { PPI_PORT, PPI_RESET } from '../../machines/cpc/ppi.js';
import { lowerRomBank, lowerRomQuarter } from '../../mappers/cpc/asic.js';
import { MAX_BANKS } from '../../mappers/cpc/banks.js';
import { COMMAND, powerOnDandanator, SETTING, seeFetch, seeWrite } from '../../mappers/cpc/dandanator.js';
import { CARTRIDGE_ROM, type CpcBoard, SYSTEM_BANKS } from '../../mappers/cpc/mappers.js';
import { type Sighting, Trace, testsFrameSync } from './trace.js';

export type BootAction =
  | 'selects-cartridge-rom'
  | 'sends-command'
  | 'sends-zone-command'
  | 'writes-flash'
  | 'pages-lower-rom'
  | 'writes-locked-rmr2'
  | 'sets-color'
  | 'sets-rmr'
  | 'sets-stack'
  | 'runs-unset-ram'
  | 'reads-unset-ram'
  | 'writes-unrefreshed-ram'
  | 'reads-unset-upper-rom'
  | 'uses-unset-stack'
  | 'uses-unset-ppi'
  | 'waits-for-sync-early'
  | 'enables-interrupts-early';

/** Without these there is no steady sync, and so no picture, interrupt or RAM refresh. */
const TIMING_REGISTERS = [CRTC.horizontalTotal, CRTC.syncWidths, CRTC.verticalTotal, CRTC.lastRaster];
const OPCODE = { ei: 0xfb, extended: 0xed, loadSp: 0x31, loadSpFromHl: 0xf9, loadSpFromMemory: 0x7b };
/** Where the first push after a reset ends. */
const UNSET_STACK = 0xfffd;

export class BootTrace extends Trace {
  readonly bootActions: Map<BootAction, Sighting> = new Map();
  /** By a paging write that this board obeys. */
  readonly banksSelected: Map<number, Sighting> = new Map();

  private readonly unsetTiming = new Set(TIMING_REGISTERS);
  /** Follows the commands also where no Dandanator obeys them. */
  private readonly commands = powerOnDandanator();

  constructor(
    cpc: Cpc,
    private readonly board: CpcBoard,
  ) {
    super(cpc);
  }

  override get seesEachFetch(): boolean {
    return true;
  }

  override get readMask(): number {
    return 0;
  }

  get crtcIsSet(): boolean {
    return this.unsetTiming.size === 0;
  }

  override fetch(address: number, page: Page, opcode: number): void {
    const { cpc } = this;
    super.fetch(address, page, opcode);
    if (this.readsUnset(address) && !cpc.cpu.halted) this.noteBoot('runs-unset-ram', address);
    const fromMemory = opcode === OPCODE.loadSpFromMemory && this.commands.opcode === OPCODE.extended;
    if (opcode === OPCODE.loadSp || opcode === OPCODE.loadSpFromHl || fromMemory) this.noteBoot('sets-stack', opcode);
    if (opcode === OPCODE.ei && address === cpc.at && !this.crtcIsSet) this.noteBoot('enables-interrupts-early', 0);
    seeFetch(this.commands, opcode);
  }

  override read(address: number, page: Page): void {
    super.read(address, page);
    this.readsUnset(address);
  }

  override write(address: number, ramIndex: number, value: number): void {
    const { cpu } = this.cpc;
    super.write(address, ramIndex, value);
    if (address === UNSET_STACK && cpu.sp === address && !this.bootActions.has('sets-stack')) {
      this.noteBoot('uses-unset-stack', address);
    }
    if (seeWrite(this.commands, value)) this.command();
    else {
      if (!this.crtcIsSet) this.noteBoot('writes-unrefreshed-ram', address);
      const reachesFlash =
        this.commands.settings & SETTING.flashWrites && typeof this.cpc.sourceAt(address) === 'number';
      if (reachesFlash) this.noteBoot('writes-flash', address);
    }
  }

  override input(port: number): void {
    super.input(port);
    if (!reaches.ppi(port)) return;
    if (ppiPort(port) === PPI_PORT.a) this.usePpi(port);
    if (ppiPort(port) === PPI_PORT.b && !this.crtcIsSet && testsFrameSync(this.cpc)) {
      this.noteBoot('waits-for-sync-early', port);
    }
  }

  override output(port: number, value: number): void {
    super.output(port, value);
    if (reaches.gateArray(port) && value >> 6 === GATE_ARRAY.color) this.noteBoot('sets-color', value);
    if (reaches.gateArray(port) && value >> 6 === GATE_ARRAY.rmr) this.noteBoot('sets-rmr', value);
    if (reaches.gateArray(port) && isRmr2(value)) this.writeRmr2(value);
    if (reaches.crtcWrite(port)) this.unsetTiming.delete(this.cpc.chips.crtcSelected);
    if (reaches.ppi(port) && ppiPort(port) === PPI_PORT.c && value !== 0) this.usePpi(port);
    if (reaches.upperRom(port) && value >= CARTRIDGE_ROM && value < CARTRIDGE_ROM + MAX_BANKS) {
      this.noteBoot('selects-cartridge-rom', value);
      if (this.board === 'plus') this.first(this.banksSelected, value - CARTRIDGE_ROM, value);
    }
  }

  /** Notes a read of what power-on leaves open, and gives whether that is RAM. */
  private readsUnset(address: number): boolean {
    const source = this.cpc.sourceAt(address);
    if (source === SYSTEM_BANKS.basic && !this.bootActions.has('sets-rmr') && !this.banksSelected.has(source)) {
      this.noteBoot('reads-unset-upper-rom', address);
    }
    if (source !== 'ram' || this.isWritten(this.cpc.ramIndex(address))) return false;
    this.noteBoot('reads-unset-ram', address);
    return true;
  }

  private writeRmr2(value: number): void {
    const asic = { ...this.asic, rmr2: value & 0x1f };
    const moves = lowerRomBank(asic) !== 0 || lowerRomQuarter(asic) !== 0;
    // Released games write 0 before unlocking, which asks for nothing but the power-on mapping.
    if (!asic.unlocked && asic.rmr2 !== 0) this.noteBoot('writes-locked-rmr2', value);
    if (asic.unlocked && moves) this.noteBoot('pages-lower-rom', value);
    if (this.cpc.asic.unlocked) this.first(this.banksSelected, lowerRomBank(asic), value);
  }

  private command(): void {
    const { opcode, zones } = this.commands;
    this.noteBoot('sends-command', opcode);
    if (opcode === COMMAND.control) return;
    const { on, slot } = zones[opcode & 1];
    this.noteBoot('sends-zone-command', slot);
    if (on && this.board === 'dandanator') this.first(this.banksSelected, slot, slot);
  }

  private usePpi(port: number): void {
    if (this.cpc.chips.ppiControl === PPI_RESET) this.noteBoot('uses-unset-ppi', port);
  }

  private noteBoot(action: BootAction, value: number): void {
    this.first(this.bootActions, action, value);
  }
}
