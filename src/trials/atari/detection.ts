// A raw ROM does not say how it switches banks, so it is run under each mapper of its size.
import {
  ambiguousType,
  type CartridgeFile,
  type CartridgeSource,
  readCartridge,
} from '../../formats/atari/cartridge-file.js';
import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { createCartridge } from '../../mappers/atari/create.js';
import { type AtariMapper, describeMapper, mappersOfSize } from '../../mappers/atari/types.js';
import type { InputFile, SystemRoms } from '../../model/cart.js';
import { warning } from '../../model/problem.js';
import { hex, listed } from '../../model/units.js';
import { type Evidence, evidenceFor, fingerprint, firstUnequalAccess } from './detection/evidence.js';
import { type MapperRun, tryCartridge } from './detection/run.js';
import { atariWith, cartridgeProbe, startCartridge } from './power-on.js';

export interface Detection {
  /** The clear winner, if there is one. */
  mapper?: AtariMapper;
  /** The commonest first. With a winner: it, and those under which the program behaves alike. Without: those that run it best. */
  candidates: AtariMapper[];
  /** Whether the program was seen to touch $D5xx. */
  switches: boolean;
}

interface Contender extends MapperRun, Evidence {
  mapper: AtariMapper;
  cartridge: AtariCartridge;
  score: number;
}

/** A score of this share of the best is as good: runs that start in different banks get about, not exactly, as far. */
const CLOSE_SHARE = 0.8;
/** A stray access weighs as much as an 8K bank that is reached. */
const STRAY_PENALTY = 2;
/** Rounds of key presses: three seconds mostly tell, and half a minute gets past an intro. */
const SHORT_RUN = 1;
const LONG_RUN = 18;
const DIAGNOSIS_FRAMES = 150;

const isUnbanked = ({ scheme }: AtariMapper): boolean => scheme?.trigger === 'none';

/** The mappers that the program survives under. */
function contendersFor(rom: Uint8Array, roms: SystemRoms, rounds: number): Contender[] {
  /** A run that never touches $D5xx is the same under every mapper with that map. */
  const quietRuns = new Map<string, MapperRun>();
  const survivors = mappersOfSize(rom.length).flatMap((mapper) => {
    const cartridge = createCartridge(mapper, rom);
    const map = fingerprint(cartridge.windows);
    const trial = quietRuns.get(map) ?? tryCartridge(cartridge, roms, rounds);
    if (trial.accesses.length === 0) quietRuns.set(map, trial);
    if (trial.fate === 'fails') return [];
    const evidence = evidenceFor(mapper, cartridge, trial.accesses);
    const score = evidence.pages - STRAY_PENALTY * evidence.strays - (trial.fate === 'lost' ? 1 : 0);
    return [{ ...trial, ...evidence, mapper, cartridge, score }];
  });
  const staysOn = survivors.some(
    ({ fate, accesses, strays }) => fate === 'runs' && accesses.length > 0 && strays === 0,
  );
  return staysOn ? survivors.filter(({ fate }) => fate !== 'leaves') : survivors;
}

/** Whether each mapper answers the other's run just as that one did. */
function behaveAlike(a: Contender, b: Contender): boolean {
  return [a, b].every(({ accesses }) =>
    accesses.length === 0
      ? fingerprint(a.cartridge.windows) === fingerprint(b.cartridge.windows)
      : !firstUnequalAccess(a.cartridge, b.cartridge, accesses),
  );
}

/** Runs a ROM for some seconds, and tells how another cartridge would first answer it differently, if at all. */
export function firstDisagreement(
  original: AtariMapper,
  rom: Uint8Array,
  board: AtariMapper,
  boardRom: Uint8Array,
  roms: SystemRoms = {},
): string | undefined {
  const [cartridge, other] = [createCartridge(original, rom), createCartridge(board, boardRom)];
  if (fingerprint(cartridge.windows) !== fingerprint(other.windows)) return `${board.id} starts with other content`;
  const access = firstUnequalAccess(cartridge, other, tryCartridge(cartridge, roms, LONG_RUN).accesses);
  return access && `the program touches ${hex(access.address)}, which has another effect on ${board.id}`;
}

function judge(contenders: readonly Contender[]): Detection {
  const best = Math.max(...contenders.map(({ score }) => score));
  const close = contenders.filter(({ score }) => score >= best * CLOSE_SHARE);
  const isOutdone = (one: Contender): boolean =>
    close.some(({ score, strays }) => score > one.score && strays < one.strays);
  // Without a single bank well reached, no survivor is ahead of another.
  const leaders = best > 0 ? close.filter((one) => !isOutdone(one)) : contenders;
  // With no sign of switching, a mapper that shows the whole ROM explains it best.
  const plain =
    best <= 0 ? contenders.find(({ mapper, accesses }) => isUnbanked(mapper) && accesses.length === 0) : undefined;
  const leader = plain ?? leaders[0];
  if (!leader) return { candidates: [], switches: false };
  const switches = leader.accesses.length > 0;
  if (!plain && !leaders.every((other) => behaveAlike(leader, other))) {
    return { candidates: leaders.map(({ mapper }) => mapper), switches };
  }
  const ranAsFar = (other: Contender): boolean =>
    leaders.includes(other) || other.accesses.length === leader.accesses.length;
  const alike = contenders.filter((other) => ranAsFar(other) && behaveAlike(leader, other)).map(({ mapper }) => mapper);
  return { mapper: alike[0], candidates: alike, switches };
}

export function detectMapper(rom: Uint8Array, roms: SystemRoms = {}): Detection {
  const quick = judge(contendersFor(rom, roms, SHORT_RUN));
  const isSettled = quick.mapper ? quick.switches || isUnbanked(quick.mapper) : quick.candidates.length === 0;
  return isSettled ? quick : judge(contendersFor(rom, roms, LONG_RUN));
}

/** With the cause under the commonest type, since the ROM may simply be a bad one of those. */
function whyNoneRuns(rom: Uint8Array, commonest: AtariMapper, roms: SystemRoms): string {
  const probe = cartridgeProbe(atariWith(createCartridge(commonest, rom), roms));
  const fault = startCartridge(probe, DIAGNOSIS_FRAMES);
  if (!fault) probe.run(DIAGNOSIS_FRAMES);
  const reason = fault?.reason ?? probe.stop?.message;
  return `, and it runs under no type${reason ? ` (as ${commonest.id}, ${reason})` : ''}`;
}

function chooseByRunning(file: InputFile, all: AtariMapper[], roms: SystemRoms): Omit<CartridgeFile, 'rom'> {
  const { mapper, candidates, switches } = detectMapper(file.bytes, roms);
  if (candidates.length === 0) throw ambiguousType(file, all, whyNoneRuns(file.bytes, all[0], roms));
  if (!mapper) throw ambiguousType(file, candidates, ', and it runs differently but equally well under several');
  const others = candidates.slice(1).map(({ id }) => id);
  const alike = others.length > 0 ? `; it behaves alike as ${listed(others)}` : '';
  const note = `${file.name} has no header: detected as ${describeMapper(mapper)} by running it${alike}`;
  if (switches || isUnbanked(mapper) || others.length === 0) return { mapper, problems: [], notes: [note] };
  const message = `${note}, but that is a guess: it switched no bank in its first half minute`;
  return { mapper, problems: [warning('type-guessed', message, 'give its type if you know it')], notes: [] };
}

/** The mapper and ROM of a CAR file or a raw ROM. A type that had to be detected is named in the notes. */
export function detectCartridge(source: CartridgeSource, roms: SystemRoms = {}): CartridgeFile {
  return readCartridge(source, (file, candidates) => chooseByRunning(file, candidates, roms));
}
