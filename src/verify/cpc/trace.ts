// Watches a running program, and keeps the first time that it does each thing worth knowing.
import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import type { Cpc, Watcher } from '../../machines/cpc/cpc.js';
import { CRTC } from '../../machines/cpc/crtc.js';
import { GATE_ARRAY, isRmr2, ppiPort, reaches } from '../../machines/cpc/ports.js';
import { PPI_PORT, PPI_RESET } from '../../machines/cpc/ppi.js';
import { lowerRomBank, lowerRomQuarter, powerOnAsic, seeCrtcSelect } from '../../mappers/cpc/asic.js';
import { MAX_BANKS } from '../../mappers/cpc/banks.js';
import { COMMAND, SETTING } from '../../mappers/cpc/dandanator.js';
import { CARTRIDGE_ROM, type Source, type SystemRom } from '../../mappers/cpc/mappers.js';

export type Deed =
  | 'selects-cartridge-rom'
  | 'sends-command'
  | 'sends-zone-command'
  | 'writes-flash'
  | 'unlocks-asic'
  | 'pages-lower-rom'
  | 'writes-locked-rmr2'
  | 'pages-extra-ram'
  | 'uses-disc'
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

export interface Sighting {
  /** The address of the instruction. */
  at: number;
  /** The address or the byte concerned. */
  value: number;
}

/** Bits of `ramUse`. */
const [WRITTEN, READ_BEFORE_WRITTEN] = [1, 2];
/** Without these there is no steady sync, and so no picture, interrupt or RAM refresh. */
const TIMING_REGISTERS = [CRTC.horizontalTotal, CRTC.syncWidths, CRTC.verticalTotal, CRTC.lastRaster];
const OPCODE = { ei: 0xfb, extended: 0xed, loadSp: 0x31, loadSpFromHl: 0xf9, loadSpFromMemory: 0x7b };
/** RRA and RRCA: the usual way to test the frame sync, which is bit 0 of PPI port B. */
const TESTS_OF_BIT_0 = [0x1f, 0x0f];
/** Where the first push after a reset ends. */
const UNSET_STACK = 0xfffd;

export class Trace implements Watcher {
  readonly deeds: Map<Deed, Sighting> = new Map();
  /** The ROMs and cartridge banks that were read, run, and chosen by a paging write. */
  readonly romsRead: Map<Source, Sighting> = new Map();
  readonly romsRun: Map<Source, Sighting> = new Map();
  readonly banksSelected: Map<number, Sighting> = new Map();
  /** The first system ROM to be read that the machine lacks. */
  missingRom?: SystemRom;

  private readonly ramUse: Uint8Array;
  private readonly unsetTiming = new Set(TIMING_REGISTERS);
  /** Follows the unlocking also on a machine that has no ASIC to obey it. */
  private readonly asic = powerOnAsic();
  /** Whether the last instruction read PPI port B before the CRTC was set. */
  private readPortBEarly = false;

  constructor(private readonly cpc: Cpc) {
    this.ramUse = new Uint8Array(cpc.ram.length);
    cpc.watcher = this;
  }

  get crtcIsSet(): boolean {
    return this.unsetTiming.size === 0;
  }

  isWritten(ramIndex: number): boolean {
    return (this.ramUse[ramIndex] & WRITTEN) !== 0;
  }

  /** Whether the program read what the byte held at the start. */
  reliesOn(ramIndex: number): boolean {
    return (this.ramUse[ramIndex] & READ_BEFORE_WRITTEN) !== 0;
  }

  read(address: number, source: Source): void {
    if (source === 'ram') this.readRam(address);
    else if (source !== 'asic' && !this.romsRead.has(source)) {
      this.first(this.romsRead, source, address);
      if (typeof source === 'string' && !this.cpc.setup.roms?.[source]) this.missingRom ??= source;
      if (source === 1 && !this.deeds.has('sets-rmr') && !this.banksSelected.has(source)) {
        this.note('reads-unset-upper-rom', address);
      }
    }
  }

  fetch(address: number, source: Source, opcode: number): void {
    if (source !== 'ram') this.first(this.romsRun, source, address);
    else if (!this.isWritten(this.cpc.ramIndex(address)) && !this.cpc.cpu.halted) this.note('runs-unset-ram', address);
    if (this.readPortBEarly && TESTS_OF_BIT_0.includes(opcode)) this.note('waits-for-sync-early', opcode);
    this.readPortBEarly = false;
    const fromMemory = opcode === OPCODE.loadSpFromMemory && this.cpc.dandanator.opcode === OPCODE.extended;
    if (opcode === OPCODE.loadSp || opcode === OPCODE.loadSpFromHl || fromMemory) this.note('sets-stack', opcode);
    else if (opcode === OPCODE.ei && address === this.cpc.at && !this.crtcIsSet)
      this.note('enables-interrupts-early', 0);
  }

  write(address: number, isCommand: boolean): void {
    const { cpu, dandanator } = this.cpc;
    const index = this.cpc.ramIndex(address);
    this.ramUse[index] |= WRITTEN;
    if (index >= BASE_RAM) this.note('pages-extra-ram', this.cpc.chips.ramConfig);
    if (!isCommand && !this.crtcIsSet) this.note('writes-unrefreshed-ram', address);
    if (address === UNSET_STACK && cpu.sp === address && !this.deeds.has('sets-stack')) {
      this.note('uses-unset-stack', address);
    }
    if (isCommand) this.command();
    else if (dandanator.settings & SETTING.flashWrites && this.isUnderZone(address)) this.note('writes-flash', address);
  }

  input(port: number): void {
    if (reaches.discController(port)) this.note('uses-disc', port);
    if (reaches.ppi(port) && ppiPort(port) === PPI_PORT.a) this.usePpi(port);
    this.readPortBEarly = reaches.ppi(port) && ppiPort(port) === PPI_PORT.b && !this.crtcIsSet;
  }

  output(port: number, value: number): void {
    const { chips } = this.cpc;
    if (reaches.gateArray(port) && value >> 6 === GATE_ARRAY.color) this.note('sets-color', value);
    if (reaches.gateArray(port) && value >> 6 === GATE_ARRAY.rmr) this.note('sets-rmr', value);
    if (reaches.gateArray(port) && isRmr2(value)) this.writeRmr2(value);
    // Higher values are for larger expansions, or strays; they count once the RAM is written.
    if (reaches.ramConfig(port, value) && value > 0xc0 && value <= 0xc7) this.note('pages-extra-ram', value & 7);
    if (reaches.crtcWrite(port)) this.unsetTiming.delete(chips.crtcSelected);
    if (reaches.crtcSelect(port)) seeCrtcSelect(this.asic, value);
    if (this.asic.unlocked) this.note('unlocks-asic', value);
    if (reaches.ppi(port) && ppiPort(port) === PPI_PORT.c && value !== 0) this.usePpi(port);
    if (reaches.upperRom(port) && value >= CARTRIDGE_ROM && value < CARTRIDGE_ROM + MAX_BANKS) {
      this.note('selects-cartridge-rom', value);
      if (!this.cpc.setup.mapper.hasDandanator) this.first(this.banksSelected, value - CARTRIDGE_ROM, value);
    }
  }

  private readRam(address: number): void {
    const index = this.cpc.ramIndex(address);
    if (this.ramUse[index] !== 0) return;
    this.ramUse[index] = READ_BEFORE_WRITTEN;
    this.note('reads-unset-ram', address);
  }

  private writeRmr2(value: number): void {
    const asic = { ...this.asic, rmr2: value & 0x1f };
    // Released games write 0 before unlocking, which asks for nothing but the power-on mapping.
    if (!asic.unlocked && asic.rmr2 !== 0) this.note('writes-locked-rmr2', value);
    if (asic.unlocked && (lowerRomBank(asic) !== 0 || lowerRomQuarter(asic) !== 0)) this.note('pages-lower-rom', value);
    if (this.cpc.asic.unlocked) this.first(this.banksSelected, lowerRomBank(asic), value);
  }

  private command(): void {
    const { opcode, zones } = this.cpc.dandanator;
    this.note('sends-command', opcode);
    if (opcode === COMMAND.control) return;
    const { on, slot } = zones[opcode & 1];
    this.note('sends-zone-command', slot);
    if (on && this.cpc.setup.mapper.hasDandanator) this.first(this.banksSelected, slot, slot);
  }

  private isUnderZone(address: number): boolean {
    return typeof this.cpc.setup.mapper.source(address >> 14, this.cpc) === 'number';
  }

  private usePpi(port: number): void {
    if (this.cpc.chips.ppiControl === PPI_RESET) this.note('uses-unset-ppi', port);
  }

  private note(deed: Deed, value: number): void {
    this.first(this.deeds, deed, value);
  }

  private first<Key>(sightings: Map<Key, Sighting>, key: Key, value: number): void {
    if (!sightings.has(key)) sightings.set(key, { at: this.cpc.at, value });
  }
}
