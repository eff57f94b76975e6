// Watches how a program uses its disc: through AMSDOS's BIOS, which a cartridge can serve, or by code that it cannot.
// It sees the same on a real drive and on a cartridge.

import { findSector } from '../../../formats/cpc/disc-files.js';
import { type Disc, sectorKey } from '../../../formats/cpc/dsk.js';
import { BIOS, server } from '../../../formats/cpc/patched-roms.js';
import type { Incident } from '../../../machines/computer.js';
import { type Cpc, CYCLES_PER_SECOND } from '../../../machines/cpc/cpc.js';
import { allSeenBut } from '../../../machines/cpc/memory.js';
import { peekWord } from '../../../machines/memory.js';
import { hex } from '../../../model/units.js';

/** The timer that stops the motor runs here, long after the program is done with the disc. */
const MOTOR_TIMER = { start: 0xc9d6, end: 0xc9f4 };
const TIMER_ADDRESSES = Array.from({ length: MOTOR_TIMER.end - MOTOR_TIMER.start }, (_, at) => MOTOR_TIMER.start + at);
/** AMSDOS goes on for a while after its last read, to close the file. */
const LONGEST_EPILOGUE = 2 * CYCLES_PER_SECOND;
/** The server's variables and the usual stack, which a sector may land on. */
const WORK_AREA = { start: 0xbe40, end: 0xc000 };
const BIOS_ENTRIES = Object.values(BIOS);
/** A fetch ends so many cycles after the last instruction's own began, at least. */
const SHORTEST_STEP_AND_FETCH = 8;
/** Besides its first instruction, these are all of AMSDOS that need be seen. */
export const AMSDOS_MARKS: Uint8Array = allSeenBut([
  ...BIOS_ENTRIES,
  server.sector_arrived,
  server.no_disc,
  ...TIMER_ADDRESSES,
]);
const OWN_LOADER =
  'a cartridge can serve only what is read through AMSDOS; look for a single-load version, or give `keys` that lead past the loading';

export class DiscUse {
  /** What it has asked the BIOS for, by `sectorKey`. */
  requests: Set<number> = new Set();
  /** Each kind once, the oldest first. */
  incidents: readonly Incident[] = [];
  /** In cycles: when it last used the disc, or AMSDOS was last finishing that. */
  activeAt = -1;
  /** Whether it has gone to the controller past the BIOS. */
  drivesController = false;
  /** What runs. The timer shares its code with the rest of AMSDOS, so each of its steps has to be seen. */
  running: 'amsdos' | 'timer' | 'program' = 'program';
  /** Set by a cartridge's server that goes wrong. */
  stop: Incident | undefined = undefined;

  private usedAt = Number.NEGATIVE_INFINITY;
  /** The latest call of the BIOS: its stack, the return address there, and its arguments. */
  private call = { sp: -1, from: 0, track: 0, id: 0, destination: 0 };

  /** `served` is what a cartridge is to give. */
  constructor(private readonly served?: Disc) {}

  clone(): DiscUse {
    return Object.assign(new DiscUse(), this, { requests: new Set(this.requests) });
  }

  /** An opcode is fetched from AMSDOS. */
  seeAmsdos(cpc: Cpc, address: number): void {
    this.seeTime(cpc.cycles - SHORTEST_STEP_AND_FETCH);
    this.running = address >= MOTOR_TIMER.start && address < MOTOR_TIMER.end ? 'timer' : 'amsdos';
    if (BIOS_ENTRIES.includes(address)) this.enterBios(cpc, address);
    else if (address === server.sector_arrived) this.checkSector(cpc);
    else if (address === server.no_disc) this.stop ??= this.withoutDisc();
    this.seeTime(cpc.cycles);
  }

  /** The first opcode after it is fetched from elsewhere. */
  leaveAmsdos(cpc: Cpc): void {
    this.seeTime(cpc.cycles - SHORTEST_STEP_AND_FETCH);
    this.running = 'program';
  }

  /** Brings `activeAt` up to date. */
  seeTime(now: number): void {
    if (this.running === 'amsdos' && now - this.usedAt < LONGEST_EPILOGUE) this.activeAt = now;
  }

  /** The controller is read. */
  seeController(cpc: Cpc, inAmsdos: boolean): void {
    this.usedAt = this.activeAt = cpc.cycles;
    if (this.drivesController) return;
    const { sp, from } = this.call;
    if (inAmsdos && cpc.cpu.sp <= sp && peekWord(cpc, sp) === from) return;
    this.drivesController = true;
    const how = inAmsdos ? 'by a call into the middle of AMSDOS' : 'with code of its own';
    this.report({ kind: 'want', message: `it uses the disc drive ${how} (at ${hex(cpc.at)})`, hint: OWN_LOADER });
  }

  private enterBios(cpc: Cpc, address: number): void {
    const { sp, bc, de, hl } = cpc.cpu.getRegisters();
    this.call = { sp, from: peekWord(cpc, sp), track: de >> 8, id: bc & 0xff, destination: hl };
    this.usedAt = cpc.cycles;
    if (address === BIOS.read) this.requests.add(sectorKey(this.call.track, this.call.id));
    if ((address !== BIOS.write && address !== BIOS.format) || this.incidents.some(({ code }) => code === 'disc-write'))
      return;
    const message = 'it writes to its disc, which fails as on a protected one';
    this.report({ kind: 'want', code: 'disc-write', message, hint: 'saved games and scores will not be kept' });
  }

  private checkSector(cpc: Cpc): void {
    const { track, id, destination } = this.call;
    const sector = this.served && findSector(this.served, track, id);
    const hasArrived = (byte: number, at: number): boolean => {
      const address = (destination + at) & 0xffff;
      return cpc.ram[cpc.ramIndex(address)] === byte || (address >= WORK_AREA.start && address < WORK_AREA.end);
    };
    if (sector?.readings.some((data) => data.every(hasArrived))) return;
    this.stop ??= { kind: 'departure', message: `it gets wrong bytes for sector ${hex(id, 2)} of track ${track}` };
  }

  private withoutDisc(): Incident {
    if (!this.served?.sides[0].length) {
      return { kind: 'want', message: 'it asks AMSDOS for a disc', hint: 'give its disc image as the entry' };
    }
    const message = "it has overwritten the mark that tells its disc from the cart's others, and finds none";
    return { kind: 'want', message, hint: 'give it a cart of its own' };
  }

  private report(incident: Incident): void {
    this.incidents = [...this.incidents, incident];
  }
}
