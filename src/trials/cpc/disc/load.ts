// Loads a program from its disc as its owner would: chooses the command and the least RAM by trying, and finds the cut.
import type { Disc } from '../../../formats/cpc/dsk.js';
import { BASE_RAM, type CpcSnapshot, FULL_RAM } from '../../../formats/cpc/snapshot.js';
import type { Incident } from '../../../machines/computer.js';
import { DiscController } from '../../../machines/cpc/disc/controller.js';
import { Drive } from '../../../machines/cpc/disc/drive.js';
import type { CpcKey } from '../../../machines/cpc/keyboard.js';
import { furthestBranch, play } from '../../player.js';
import { bootToPrompt, enterCommand } from '../boot.js';
import { jumpsToItself } from '../probe.js';
import type { SnapshotOptions } from '../snapshot.js';
import { type Cut, cutOf } from './cut.js';
import { leavesMore, type PlayedCut, playFromCut, probeAtHome } from './play-on.js';
import type { DiscProbe } from './probe.js';

export interface LoadOptions extends SnapshotOptions {
  /** Applies the entry's pokes to the snapshot at a cut. */
  poke(snapshot: CpcSnapshot): CpcSnapshot;
}

export interface LoadedDisc {
  command: string;
  /** Those that were pressed before the cut. */
  keys: readonly CpcKey[];
  cut: Cut;
  played: PlayedCut;
  /** The likeliest command, where it read more than this one before it came to grief. */
  passedOver?: { command: string; stop: Incident };
}

interface Attempt {
  command: string;
  /** The disc controller's. */
  delay: number;
}

/** In frames: a disc that has been idle for six seconds is at rest. */
const FIRST_LOAD = { alone: 100, rest: 300, loading: 4000 };
/** In frames. A program that runs for longer before it reads on has begun in earnest. */
const LONGEST_TITLE = 1500;
const MOST_COMMANDS = 12;
/** In cycles. A real disc is never in the same place twice, so a loader that an interrupt can upset fails only rarely. */
const SECOND_TRY_DELAY = 1100;
const MOST_MOVES = 4;

const hasEnded = ({ stop }: DiscProbe): boolean => stop !== undefined;
const mostRead = ({ ends }: PlayedCut): number => Math.max(...ends.map((end) => end.sectorsRead().size));

function runToRest(
  disc: Disc,
  { command, delay }: Attempt,
  ramSize: number,
  { plus, roms, keys = [] }: LoadOptions,
): DiscProbe {
  const cpc = bootToPrompt({ plus, ramSize, roms, discController: new DiscController(new Drive(disc), delay) });
  enterCommand(cpc, command);
  const { ends } = play<CpcKey, DiscProbe>(probeAtHome(cpc, disc), { keys, budget: FIRST_LOAD });
  return ends[ends.length - 1];
}

function cutAndPlay(
  probe: DiscProbe,
  { poke, keys: _, ...options }: LoadOptions,
  ramSize: number,
): Pick<LoadedDisc, 'cut' | 'played'> {
  const { snapshot, ...rest } = cutOf(probe);
  const cut = { ...rest, snapshot: poke({ ...snapshot, ram: snapshot.ram.slice(0, ramSize) }) };
  return { cut, played: playFromCut(cut, options) };
}

function loadedAt(probe: DiscProbe, command: string, options: LoadOptions): LoadedDisc {
  const found = cutAndPlay(probe, options, probe.cpc.ram.length);
  return { command, keys: options.keys ?? [], ...found };
}

/** With 64K, unless the loader looks for more and does not get on without it. Undefined if the program ends. */
function loadOnLeast(disc: Disc, attempt: Attempt, options: LoadOptions): LoadedDisc | undefined {
  const small = runToRest(disc, attempt, options.memory ?? BASE_RAM, options);
  const load = (probe: DiscProbe): LoadedDisc | undefined =>
    hasEnded(probe) ? undefined : loadedAt(probe, attempt.command, options);
  if (options.memory !== undefined || !small.trace.actions.has('pages-extra-ram')) return load(small);
  const large = runToRest(disc, attempt, FULL_RAM, options);
  const hangs = jumpsToItself(small.cpc) && !jumpsToItself(large.cpc);
  // With more RAM a loader may read at once what it would later ask the controller for.
  const leavesLevels = small.use.drivesController && leavesMore(small) && !leavesMore(large);
  const loaded = hangs || leavesLevels || small.trace.actions.has('uses-extra-ram') ? undefined : load(small);
  const getsOn = loaded && !hasEnded(loaded.played.ends[0]) && 2 * mostRead(loaded.played) >= large.sectorsRead().size;
  return getsOn ? loaded : (load(large) ?? loaded);
}

/** The branch to cut after next: where the program drives the controller with no key, or else the one that reads most. */
function nextMove({ branches, ends }: PlayedCut): number | undefined {
  const driving = [...ends.keys()].filter((at) => ends[at].use.drivesController && !hasEnded(ends[at]));
  if (driving.length === 0) return undefined;
  return driving[0] === 0 ? 0 : driving[furthestBranch(driving.map((at) => branches[at]))];
}

function mayMovePast({ branches, ends }: PlayedCut, index: number, { keys }: LoadOptions): boolean {
  const [branch, end] = [branches[index], ends[index]];
  const first = Math.min(
    ...branches.flatMap(({ incidents }) => incidents.flatMap(({ kind, frame }) => (kind === 'want' ? frame : []))),
  );
  const isLate = first > LONGEST_TITLE;
  // What is left after a key has chosen one load, or after a long show, may be the levels or the parts that follow.
  if (branch.presses.length === 0) return !(isLate && leavesMore(end));
  // Many keys and a long scene lead into the game itself, or to a request for the next disc.
  return !keys && !isLate && !leavesMore(end);
}

/** No cartridge can answer the controller, so the cut goes past such reads, if they come to an end. */
function movedPastOwnReads(first: LoadedDisc, options: LoadOptions): LoadedDisc {
  let [loaded, best] = [first, first];
  for (let moves = 0; moves < MOST_MOVES; moves++) {
    const { branches, ends, needs } = loaded.played;
    const index = nextMove(loaded.played);
    if (index === undefined) return loaded;
    const pressed = branches[index].presses.map(({ key }) => key);
    if (!mayMovePast(loaded.played, index, options)) return best;
    const ramSize = needs.includes('128K') ? FULL_RAM : BASE_RAM;
    loaded = {
      ...loaded,
      keys: [...loaded.keys, ...pressed],
      ...cutAndPlay(ends[index], options, ramSize),
    };
    if (loaded.keys.length === first.keys.length) best = loaded;
  }
  return nextMove(loaded.played) === undefined ? loaded : best;
}

/** What is left to run after the program proper has failed may be no more than a text to read. */
function withPassedOver(disc: Disc, likeliest: Attempt, loaded: LoadedDisc, options: LoadOptions): LoadedDisc {
  if (loaded.command === likeliest.command) return loaded;
  const probe = runToRest(disc, likeliest, options.memory ?? FULL_RAM, options);
  const isGreater = probe.sectorsRead().size > mostRead(loaded.played);
  return probe.stop && isGreater ? { ...loaded, passedOver: { command: likeliest.command, stop: probe.stop } } : loaded;
}

/** Takes the first of `commands` that neither ends nor crashes; if all do, the very first. That one gets two tries. */
export function loadDisc(disc: Disc, commands: readonly string[], options: LoadOptions): LoadedDisc {
  const [likeliest, ...others] = commands.slice(0, MOST_COMMANDS).map((command) => ({ command, delay: 0 }));
  for (const attempt of [likeliest, { ...likeliest, delay: SECOND_TRY_DELAY }, ...others]) {
    const loaded = loadOnLeast(disc, attempt, options);
    if (!loaded || hasEnded(loaded.played.ends[0])) continue;
    return withPassedOver(disc, likeliest, movedPastOwnReads(loaded, options), options);
  }
  return loadedAt(runToRest(disc, likeliest, options.memory ?? BASE_RAM, options), likeliest.command, options);
}
