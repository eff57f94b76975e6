// Switches an Atari on with somebody's own cartridge in it, and follows how the OS starts it.

import { Atari } from '../../machines/atari/atari.js';
import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { ERASED } from '../../mappers/atari/storage.js';
import type { Outcome } from '../../model/build.js';
import { concat, isFilledWith, sameBytes } from '../../model/bytes.js';
import type { SystemRoms } from '../../model/cart.js';
import { hex } from '../../model/units.js';
import { type Model, usualModel } from './model.js';
import { AtariProbe } from './probe.js';

/** Why no Atari would start the cartridge. */
export type Fault = Pick<Outcome, 'verdict' | 'reason' | 'hint'>;

/** The trailer at the end of a cartridge's window. */
export const trailer = { start: 0xbffa, present: 0xbffc, flags: 0xbffd, init: 0xbffe } as const;
const BOOTS_DISK = 0x01;
const JUMPS_TO_START = 0x04;
const DIAGNOSTIC = 0x80;
/** Through these the OS comes back to a cartridge that has no start vector. */
const OS_VECTORS = [
  [0x00a, 0x00d], // DOSVEC, DOSINI
  [0x200, 0x217], // interrupts
  [0x222, 0x229], // vertical blank, timers
  [0x31a, 0x33c], // HATABS
];
/** Atari's own OS tests the RAM first, which takes seconds. */
export const COLD_START_FRAMES = 400;

/** From a restart until the cartridge is entered again, on any OS. */
const RESTART_FRAMES = 200;

const TRAILER_HINT =
  'the bank that shows at power-on must end with: start address, $00, flags ($04 to be started), init address';

const badHeader = (reason: string): Fault => ({
  verdict: 'failed',
  reason: `its cartridge header is bad: ${reason}`,
  hint: TRAILER_HINT,
});

export function atariWith(
  cartridge: AtariCartridge,
  roms: SystemRoms,
  { ramSize, tv }: Omit<Model, 'basic'> = usualModel,
): Atari {
  return new Atari({ cartridge, os: roms.os?.bytes, basic: roms.basic?.bytes, ramSize, tv });
}

export function cartridgeProbe(atari: Atari): AtariProbe {
  return new AtariProbe(atari, { survivesRestart: true });
}

/** `mayBeRam` once the cartridge has had the chance to put code there. */
function checkVector(atari: Atari, name: 'init' | 'start', mayBeRam: boolean): Fault | undefined {
  const target = atari.peekWord(trailer[name]);
  const points = `the ${name} vector at ${hex(trailer[name])} points to ${hex(target)}`;
  const code = atari.peekBytes(target, 3);
  const isRam = atari.ramOffset(target) >= 0;
  if (isRam && (!mayBeRam || code[0] === 0))
    return badHeader(`${points}, which is outside the cartridge, in empty RAM`);
  if (target >= 0xfffa || isFilledWith(code, ERASED) || isFilledWith(code, 0))
    return badHeader(`${points}, where there is no code`);
  return undefined;
}

function awaitEntry(probe: AtariProbe, name: 'init' | 'start'): Fault | undefined {
  const isEntered = probe.runUntil([probe.atari.peekWord(trailer[name])], COLD_START_FRAMES) !== undefined;
  return isEntered || probe.stop
    ? undefined
    : { verdict: 'failed', reason: `the OS never reaches its ${name} routine` };
}

const osVectorsOf = (atari: Atari): Uint8Array =>
  concat(OS_VECTORS.map(([first, last]) => atari.peekBytes(first, last + 1 - first)));

/** What the OS does after the init routine has returned. It reads the trailer anew, from whichever bank shows then. */
function checkStart(probe: AtariProbe, vectorsBefore: Uint8Array): Fault | undefined {
  const { atari } = probe;
  if (!atari.trig3) return undefined;
  const flags = atari.peek(trailer.flags);
  if (flags & JUMPS_TO_START) return checkVector(atari, 'start', true) ?? awaitEntry(probe, 'start');
  if (!sameBytes(osVectorsOf(atari), vectorsBefore)) return undefined;
  if (flags & BOOTS_DISK) {
    probe.halt({ kind: 'want', message: 'it only prepares for a disk to boot, and there is none' });
    return undefined;
  }
  return badHeader(
    `the init routine returns, and the flags at $BFFD (${hex(flags, 2)}) do not ask for the start vector`,
  );
}

/** An init routine may show a title for seconds, and then return to a start vector that leads nowhere. */
function checkLateStart(atari: Atari, returnAddress: number): Fault | undefined {
  const startFault = (machine: Atari): Fault | undefined =>
    machine.trig3 && machine.peek(trailer.flags) & JUMPS_TO_START ? checkVector(machine, 'start', true) : undefined;
  if (!startFault(atari)) return undefined;
  const later = atari.clone();
  return later.runUntil(returnAddress, COLD_START_FRAMES) === undefined ? undefined : startFault(later);
}

/**
 * Runs until the OS has entered the init routine and, if that returns within `frames`, the start routine.
 * A stop on the way is the probe's.
 * Many cartridges take over there, so the start vector is judged only when the OS is going to use it.
 */
export function startCartridge(probe: AtariProbe, frames: number): Fault | undefined {
  const { atari } = probe;
  const present = atari.peek(trailer.present);
  if (present !== 0) return badHeader(`$BFFC holds ${hex(present, 2)} instead of $00, so the OS sees no cartridge`);
  const isDiagnostic = atari.peek(trailer.flags) & DIAGNOSTIC;
  const fault = checkVector(atari, 'init', false) ?? awaitEntry(probe, 'init');
  probe.restarts = 0; // that of power-on
  if (fault || isDiagnostic || probe.stop) return fault;
  const vectorsBefore = osVectorsOf(atari);
  const returnAddress = atari.peekWord(0x101 + atari.cpu.s) + 1;
  if (probe.runUntil([returnAddress], frames) !== undefined) return checkStart(probe, vectorsBefore);
  return probe.stop ? undefined : checkLateStart(atari, returnAddress);
}

/** Lets a cartridge that has started run for `frames`, and for as long again each time that it restarts the computer. */
export function runThroughRestarts(probe: AtariProbe, frames: number): void {
  probe.run(frames);
  for (let seen = 0; probe.restarts > seen && !probe.stop; ) {
    seen = probe.restarts;
    probe.run(RESTART_FRAMES + frames);
  }
}
