// Compares two runs of a program on different computers. One that is turned down seldom crashes: it says what it
// lacks, and waits. So it is told by how little of its code it reaches, where it stays, and what the screen says.
import type { Attempt } from './least-machine.js';
import type { AtariProbe } from './probe.js';

/** A run that misses this share of the other's code, and at least so many instructions, has been turned down. */
const [MISSED_SHARE, MISSED_INSTRUCTIONS] = [0.5, 60];
/** A loop of up to so many instructions does nothing but wait. */
const WAITING_LOOP = 4;
/** A test for RAM marks a byte or two in each bank. Data takes more room. */
const HARMLESS_CLASHES = 64;
const COMPLAINT = /need|requir|only|enough|too little|insufficient|sorry|\bno\b/i;
const SUBJECT = /\d ?KB?\b|\bRAM\b|memory|\bbanks?\b|\bPAL\b|\bNTSC\b/i;

/** Whether it crashes or ends with no key pressed. Without the ROM, a start of BASIC counts too. */
export function isBroken({ played }: Attempt): boolean {
  const [{ stop }] = played.ends;
  return stop !== undefined && stop.kind !== 'beyond-model';
}

/** How many instructions `a` has reached in all, and how many of them `b` has not. */
function codeOf(a: readonly AtariProbe[], b: readonly AtariProbe[]): { all: number; own: number } {
  const [mine, theirs] = [a, b].map((probes) => probes.map((probe) => probe.executed()));
  let [all, own] = [0, 0];
  for (const [index, map] of mine.entries()) {
    for (let at = map.indexOf(1); at >= 0; at = map.indexOf(1, at + 1)) {
      if (mine.findIndex((other) => other[at]) < index) continue;
      all++;
      if (!theirs.some((other) => other[at])) own++;
    }
  }
  return { all, own };
}

/** How many different instructions of its own it has run. */
export function reachedBy(probe: AtariProbe): number {
  return codeOf([probe], []).all;
}

export function isMuchLess(reached: number, usual: number): boolean {
  return usual - reached >= MISSED_INSTRUCTIONS && usual - reached > usual * MISSED_SHARE;
}

function missesMuch(run: readonly AtariProbe[], other: readonly AtariProbe[]): boolean {
  const { all, own } = codeOf(other, run);
  return isMuchLess(all - own, all) && own > 2 * codeOf(run, other).own;
}

/** The address of the loop that it stays in for good, whatever is pressed; undefined if it is at work. */
function deadEnd({ played: { ends, branches } }: Attempt): number | undefined {
  if (ends[0].stop || branches[0].polled.length > 0) return undefined;
  const later = ends[0].clone();
  const visited = later.executed().fill(0);
  later.run(2);
  const count = visited.reduce((sum, flag) => sum + flag, 0);
  return count > 0 && count <= WAITING_LOOP ? visited.indexOf(1) : undefined;
}

function complains({ played }: Attempt): boolean {
  const text = played.ends[0].atari.screenText();
  return COMPLAINT.test(text) && SUBJECT.test(text);
}

/** Whether `run` does clearly worse than `other`, with no key pressed. */
export function fallsShort(run: Attempt, other: Attempt): boolean {
  if (isBroken(other)) return isBroken(run) && (run.loaded ?? 0) < (other.loaded ?? 0);
  if (isBroken(run) || (run.loaded ?? 0) < (other.loaded ?? 0)) return true;
  if (complains(run) !== complains(other)) return complains(run);
  const [mine, theirs] = [[run.played.ends[0]], [other.played.ends[0]]];
  if (missesMuch(mine, theirs)) return true;
  const stuckAt = deadEnd(run);
  return stuckAt !== undefined && stuckAt !== deadEnd(other) && codeOf(mine, theirs).own < codeOf(theirs, mine).own;
}

/** The same for two sizes of RAM, where `larger` is above suspicion. Keys count too. */
export function runsShortOfMemory(run: Attempt, larger: Attempt): boolean {
  const { ends } = run.played;
  const losesData = ends.some(({ habits, atari }) => habits.clashesOn(atari.ramSize) > HARMLESS_CLASHES);
  if (losesData || fallsShort(run, larger) || missesMuch(ends, larger.played.ends)) return true;
  const stuckAt = deadEnd(run);
  return stuckAt !== undefined && stuckAt !== deadEnd(larger);
}
