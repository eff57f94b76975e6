// Warns of what an author's program leaves to chance at power-on.
import { CRTC } from '../../machines/cpc/crtc.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { Code } from '../../model/codes.js';
import { type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import type { BootAction, BootTrace } from '../../trials/cpc/boot-trace.js';
import type { Sighting } from '../../trials/cpc/trace.js';

type Rule = [action: BootAction, code: Code, message: (sighting: Sighting) => string, hint: string];

const SET_UP_CRTC = 'set the CRTC registers first of all';

/** Things that work in an emulator, which starts tidy, and may not on a machine. */
const START_UP_RULES: readonly Rule[] = [
  [
    'writes-unrefreshed-ram',
    'ram-before-crtc',
    ({ value }) => `it writes RAM at ${hex(value)} before setting up the CRTC, which refreshes RAM`,
    SET_UP_CRTC,
  ],
  [
    'reads-unset-ram',
    'unset-ram',
    ({ value }) => `it reads RAM at ${hex(value)} before writing it, and RAM holds anything at power-on`,
    'clear the RAM that the program relies on',
  ],
  ['uses-unset-stack', 'unset-stack', () => 'it uses the stack before setting SP', 'load SP before any CALL or PUSH'],
  ['uses-unset-ppi', 'unset-ppi', () => 'it uses the PPI before setting its mode', 'write $82 to port $F7xx first'],
  [
    'enables-interrupts-early',
    'interrupts-before-crtc',
    () => 'it enables interrupts before setting up the CRTC, which times them',
    SET_UP_CRTC,
  ],
  [
    'waits-for-sync-early',
    'sync-before-crtc',
    () => 'it waits for the frame sync before setting up the CRTC, which makes it',
    SET_UP_CRTC,
  ],
  [
    'writes-locked-rmr2',
    'locked-asic',
    ({ value }) =>
      `it writes ${hex(value, 2)} to the gate array with the ASIC locked, so that sets RMR instead of RMR2`,
    'send the unlock sequence to port $BCxx first; for RMR, clear bit 5',
  ],
  [
    'reads-unset-upper-rom',
    'unset-upper-rom',
    ({ value }) => `it reads ${hex(value)} before turning the upper ROM on or off`,
    'write RMR (port $7Fxx) first',
  ],
];

export function startUpWarnings(trace: BootTrace): Problem[] {
  return START_UP_RULES.flatMap(([action, code, message, hint]) => {
    const sighting = trace.bootActions.get(action);
    return sighting ? [warning(code, `at ${hex(sighting.at)} ${message(sighting)}`, hint)] : [];
  });
}

function hasDrawn(trace: BootTrace): boolean {
  const screen = ((trace.cpc.chips.crtc[CRTC.startHigh] >> 4) & 3) * BANK_SIZE;
  return trace.cpc.ram.subarray(screen, screen + BANK_SIZE).some((_, at) => trace.isWritten(screen + at));
}

/** For a program that has had the time to show something. */
export function pictureWarnings(trace: BootTrace): Problem[] {
  if (!trace.crtcIsSet) {
    return [warning('unset-crtc', 'it does not set up the CRTC, so there is no picture', SET_UP_CRTC)];
  }
  if (trace.bootActions.has('sets-color') || trace.actions.has('unlocks-asic') || !hasDrawn(trace)) return [];
  const message = 'it draws, but sets no colours, so they are arbitrary';
  return [warning('unset-palette', message, 'set the pens and the border')];
}
