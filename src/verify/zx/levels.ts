// Judges a multi-load on a Dandanator: each block that it asks for must arrive as from its tape, and nothing else change.
import { tapeOf } from '../../formats/tape/playing-order.js';
import { RAM_START, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { levelLayout, type ServedLevels, withOwnLoaders } from '../../formats/zx/stored-levels.js';
import type { Incident } from '../../machines/computer.js';
import { LOADER_WAITS } from '../../machines/zx/basic-rom.js';
import { ATTRIBUTES } from '../../machines/zx/screen.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import type { Dandanator } from '../../mappers/zx/dandanator.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { firstDifference } from '../../model/bytes.js';
import { byteCount, hex } from '../../model/units.js';
import type { MediumState } from '../../trials/probe.js';
import type { SnapshotTask } from '../../trials/zx/checks.js';
import { commandFault } from '../../trials/zx/dandanator-watch.js';
import {
  type Delivery,
  LevelWatch,
  type LoaderCall,
  type Loaders,
  loadsInto,
  OWN_LOADER,
  withLevelTape,
} from '../../trials/zx/levels.js';
import { WANTS_TAPE, ZxProbe } from '../../trials/zx/probe.js';
import { judgeRun } from './run-on.js';

const { SERVER_STACK } = levelLayout;
/** In T-states. Calls that follow each other so closely belong to one search, and the tape counts as running. */
const BUSY = 4_000_000;
/** In T-states: far more than the longest block takes. */
const LONGEST_CALL = 35_000_000;
/** Where the server's stack goes if a block covers the program's: the end of the screen's pixels. */
const SPARE_STACK = RAM_START + ATTRIBUTES;
const KEPT_REGISTERS = ['iy', 'bc2', 'de2', 'hl2', 'i', 'im'] as const;

const departure = (what: string): Incident => ({
  kind: 'departure',
  message: `the cartridge serves a level wrongly: ${what}`,
});
const cannotServe = (message: string, hint?: string): Incident => ({ kind: 'want', code: 'multi-load', message, hint });
const describe = ({ length, flag = 0 }: LoaderCall): string =>
  `a block of ${byteCount(length)} with flag ${hex(flag, 2)}`;

const coversStack = (call: LoaderCall): boolean =>
  loadsInto({ ...call, stores: true }, call.sp - SERVER_STACK, SERVER_STACK);

const loadersOf = ({ blocks, copies }: ServedLevels): Loaders => ({
  blocks: blocks.map(({ bytes }) => bytes),
  copies: copies.map(({ offset }) => offset),
});

class ServerWatch extends LevelWatch<Spectrum<Dandanator>> implements MediumState {
  /** The machine as the call found it. */
  private before?: Pick<ZxSnapshot, 'ram' | 'registers'> & { time: number; page: number };
  private lastActive = Number.NEGATIVE_INFINITY;
  private callsInSearch = 0;

  constructor(
    spectrum: Spectrum<Dandanator>,
    private readonly levels: ServedLevels,
    private readonly atHome: readonly Delivery[],
  ) {
    super(spectrum, loadersOf(levels));
  }

  get medium(): MediumState {
    return this;
  }

  get loads(): number {
    return Math.max(-1, ...this.deliveries.map(({ block }) => block)) + 1;
  }

  get isBusy(): boolean {
    return this.call !== undefined || this.spectrum.cpu.time - this.lastActive < BUSY;
  }

  get hasUnread(): boolean {
    return this.loads < this.levels.blocks.length;
  }

  override restarts(): boolean {
    return !this.call;
  }

  protected override inRom(pc: number): Incident | undefined {
    const { spectrum, before, call } = this;
    if (spectrum.cartridge.fault) return commandFault(spectrum);
    if (!call || !before) return pc === LOADER_WAITS ? undefined : super.inRom(pc);
    if (spectrum.controls.held.length > 0 || spectrum.cpu.time - before.time < LONGEST_CALL) return undefined;
    return departure(`it never finishes ${describe(call)}`);
  }

  protected override begin(call: LoaderCall): Incident | undefined {
    const { cpu, ram, cartridge } = this.spectrum;
    if (call.flag === undefined)
      return cannotServe('it asks for a block that has no flag, which the cartridge cannot serve');
    if (coversStack(call) && call.address < SPARE_STACK) {
      return cannotServe(
        `it loads ${describe(call)} over both the screen and its own stack, and the cartridge needs one of them meanwhile`,
      );
    }
    this.callsInSearch = this.isBusy ? this.callsInSearch + 1 : 1;
    const isMissing = !this.hasUnread && !this.levels.lengths.includes(call.length);
    if (isMissing || this.callsInSearch > 2 * this.levels.blocks.length + 4) {
      const message = `it searches for ${describe(call)}, and does not find the one that it wants`;
      return {
        ...WANTS_TAPE,
        code: 'multi-load',
        message,
        hint: 'unless that is a saved game, list every side under "tapes"',
      };
    }
    this.before = { ram: Uint8Array.from(ram), registers: cpu.getRegisters(), time: cpu.time, page: cartridge.page };
    return super.begin(call);
  }

  protected override finish(call: LoaderCall): Incident | undefined {
    const { deliveries, lastBlock } = this;
    super.finish(call);
    this.lastActive = this.spectrum.cpu.time;
    const isLike = ({ after, flag, length }: Delivery): boolean =>
      after === lastBlock && flag === call.flag && length === call.length;
    const expected = this.atHome.find(isLike)?.block;
    const delivered = this.deliveries.at(deliveries.length)?.block;
    if (delivered === -1) return departure(`for ${describe(call)} it gives bytes that are on no tape`);
    if (expected !== undefined && (delivered === undefined || !this.hasArrived(call, expected))) {
      return departure(`for ${describe(call)} it does not give what the tape does`);
    }
    const fault = this.strayChange(call, delivered !== undefined);
    return fault ? departure(fault) : undefined;
  }

  private strayChange(call: LoaderCall, hasLoaded: boolean): string | undefined {
    const { spectrum, before, levels } = this;
    if (!before) return undefined;
    const { mode, page } = spectrum.cartridge;
    if (mode !== 'locked' || page !== before.page) return `it is left ${mode} on page ${page}`;
    const registers = spectrum.cpu.getRegisters();
    const lost = KEPT_REGISTERS.find((name) => registers[name] !== before.registers[name]);
    if (lost) return `it changes ${lost.toUpperCase().replace('2', "'")}`;
    if (
      hasLoaded &&
      (registers.de !== 0 || registers.ix !== call.address + call.length) &&
      call.address + call.length < 0x10000
    ) {
      return 'IX and DE are not left as by the loader';
    }
    const ram = Uint8Array.from(before.ram);
    const excuse = (from: number, length: number): void => {
      for (let at = Math.max(from, RAM_START); at < Math.min(from + length, 0x10000); at++)
        ram[spectrum.ramIndex(at)] = spectrum.peek(at);
    };
    if (call.stores) excuse(call.address, call.length);
    excuse(call.sp - SERVER_STACK, SERVER_STACK);
    if (coversStack(call)) excuse(SPARE_STACK - SERVER_STACK, SERVER_STACK);
    for (const place of levels.places) excuse(place, 2);
    const at = firstDifference(spectrum.ram, ram);
    return at < 0 ? undefined : `it changes byte ${hex(at & 0x3fff)} of RAM bank ${at >> 14}`;
  }
}

/** For a machine at the snapshot's first instruction. */
export function judgeLevels(
  spectrum: Spectrum<Dandanator>,
  { snapshot, trial }: SnapshotTask,
  levels: ServedLevels,
  options: VerifyOptions,
): Outcome {
  const { inFrame, memory } = spectrum;
  const atHome = (): ZxProbe => {
    const original = withOwnLoaders(snapshot, levels.copies);
    const probe = withLevelTape(
      original,
      levels.basic,
      memory === 128 ? 128 : 48,
      tapeOf(levels.blocks),
      loadersOf(levels),
    );
    probe.spectrum.cpu.time = inFrame;
    return probe;
  };
  const probe = new ZxProbe(spectrum, new ServerWatch(spectrum, levels, trial?.deliveries ?? []));
  return judgeRun(probe, atHome, trial && { ...trial, ...OWN_LOADER }, options);
}
