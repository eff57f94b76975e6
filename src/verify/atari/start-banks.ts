// Some boards wake in another bank than emulators choose. A program must select its bank before it counts on one.
import type { Atari } from '../../machines/atari/atari.js';
import { sameBytes } from '../../model/bytes.js';
import { type Problem, warning } from '../../model/problem.js';
import { cartridgeProbe, startCartridge } from '../../trials/atari/power-on.js';
import type { AtariProbe } from '../../trials/atari/probe.js';
import { RUN_ON } from '../outcome.js';

/** A run from power-on. It pauses once the program has switched banks, for runs that agree there stay alike. */
class Waking {
  readonly probe: AtariProbe;
  readonly fault: string | undefined;
  /** The RAM and the time at its first switch. */
  atSwitch: { ram: Uint8Array; cycles: number } | undefined;
  /** The part of the cartridge that the OS enters. */
  readonly firstCode: Uint8Array;
  private framesLeft: number = RUN_ON.program;

  constructor(atari: Atari) {
    const control = (_: number, value: number | undefined): void => {
      if (value !== undefined) this.atSwitch ??= { ram: atari.ram.slice(), cycles: atari.cycles };
    };
    this.firstCode = atari.cartridge?.windows[3] ?? new Uint8Array();
    atari.hooks = { control };
    this.probe = cartridgeProbe(atari);
    this.fault = startCartridge(this.probe, 1)?.reason;
    for (; this.framesLeft > 0 && !this.fault && !this.atSwitch; this.framesLeft--) this.probe.run(1);
  }

  /** Runs to the end. Gives what has gone wrong by then, if anything. */
  finish(): string | undefined {
    if (!this.fault) this.probe.run(this.framesLeft);
    this.framesLeft = 0;
    return this.fault ?? this.probe.stop?.message;
  }
}

function differenceOf(other: Waking, usual: Waking): string | undefined {
  const [a, b] = [other.atSwitch, usual.atSwitch];
  if (a && b && a.cycles === b.cycles && sameBytes(a.ram, b.ram)) return undefined;
  const [trouble, usualTrouble] = [other.finish(), usual.finish()];
  if (trouble !== undefined || usualTrouble !== undefined)
    return trouble === usualTrouble ? undefined : (trouble ?? 'it runs on');
  // A start from another bank's own code takes another time, which shifts whatever moves or is random.
  if (a && !sameBytes(other.firstCode, usual.firstCode)) return undefined;
  const [shown, usuallyShown] = [other, usual].map(({ probe }) => probe.atari.picture().pixels);
  return sameBytes(shown, usuallyShown) ? undefined : 'it shows another picture';
}

/** `switchOn` gives a computer whose cartridge wakes in that bank, or in the usual one. */
export function startBankWarnings(switchOn: (bank?: number) => Atari, otherStarts: readonly number[]): Problem[] {
  if (otherStarts.length === 0) return [];
  const usual = new Waking(switchOn());
  for (const bank of otherStarts) {
    const difference = differenceOf(new Waking(switchOn(bank)), usual);
    if (!difference) continue;
    const message = `this board may wake in bank ${bank} at power-on, and then ${difference}`;
    const hint = 'whichever bank shows at power-on must end with an init routine that first selects a bank';
    return [warning('start-bank-matters', message, hint)];
  }
  return [];
}
