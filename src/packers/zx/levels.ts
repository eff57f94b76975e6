// What a Dandanator does with the blocks behind a tape's cut: which it can serve, and to which loaders.
import { carriesData, type DataBlock, hasRomTiming, type TapeBlock } from '../../formats/tape/blocks.js';
import { tapeOf } from '../../formats/tape/playing-order.js';
import { BANK_SIZE, bankOf, banksOf, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import {
  type LoaderCopy,
  leadingToBridge,
  levelLayout,
  MAX_BLOCKS,
  NEVER_RIGHT,
  type PackedLevels,
} from '../../formats/zx/stored-levels.js';
import { findTapeLoaders } from '../../formats/zx/tape-loader.js';
import { sameBytes } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import { play } from '../../trials/player.js';
import { type Delivery, withLevelTape } from '../../trials/zx/levels.js';
import { trialOf, type ZxTrial } from '../../trials/zx/play.js';
import { packZx0 } from '../zx0.js';
import { positionPlaces } from './position-places.js';
import type { Program } from './program.js';

export interface Served extends Pick<Program, 'snapshot' | 'trial'> {
  levels: PackedLevels;
}

/** Flag and parity, and the most that a loader can count. */
const [SHORTEST, LONGEST] = [2, 0x10001];

function copiesIn({ memory, ram }: ZxSnapshot): LoaderCopy[] {
  return banksOf(memory).flatMap((bank) =>
    findTapeLoaders(bankOf(ram, bank)).map(({ start }) => {
      const offset = bank * BANK_SIZE + start;
      return { offset, displaced: Uint8Array.from(ram.subarray(offset, offset + levelLayout.PATCH_SIZE)) };
    }),
  );
}

/** A copy of the loader may read any speed, but always a pilot tone, a flag, whole bytes and their parity. */
export function servableBlocks(blocks: readonly TapeBlock[], snapshot: ZxSnapshot): DataBlock[] {
  const hasCopy = copiesIn(snapshot).length > 0;
  const suitsCopy = (block: TapeBlock): block is DataBlock =>
    hasCopy && block.kind === 'data' && block.style !== 'pure' && block.lastBits === 8;
  return blocks
    .filter((block) => hasRomTiming(block) || suitsCopy(block))
    .filter(({ bytes }) => bytes.length >= SHORTEST && bytes.length <= LONGEST);
}

function refuseOtherLoader(basic: Uint8Array): void {
  const { BRIDGE, BRIDGE_ROOM } = levelLayout;
  if (findTapeLoaders(basic).some(({ start, end }) => start === BRIDGE && end === BRIDGE + BRIDGE_ROOM)) return;
  const message =
    "a multi-load runs on a copy of roms.basic with its tape loader replaced, and this ROM's is not the usual one";
  throw new InputError('bad-basic', message, "give Sinclair's ROM or OpenSE", ['roms', 'basic']);
}

/** Some tapes have stray bytes after the parity, which only a program's own request shows. */
function rightLength({ bytes }: DataBlock, index: number, deliveries: readonly Delivery[]): number {
  const seen = deliveries.find(({ block }) => block === index)?.length;
  return seen ?? (bytes.reduce((parity, byte) => parity ^ byte) === 0 ? bytes.length - 2 : NEVER_RIGHT);
}

function packEach(blocks: readonly DataBlock[]): Uint8Array[] {
  const streams: Uint8Array[] = [];
  for (const { bytes } of blocks) {
    const twin = blocks.findIndex((other) => sameBytes(other.bytes.subarray(1), bytes.subarray(1)));
    streams.push(streams.at(twin) ?? packZx0(bytes.subarray(1)));
  }
  return streams;
}

/**
 * Plays the program with `later` in the tape recorder. Undefined if it reads them, but only with a loader that the
 * cartridge cannot stand in for.
 */
export function serveLevels(
  { snapshot, trial }: Program,
  basic: Uint8Array,
  later: readonly TapeBlock[],
): Served | undefined {
  refuseOtherLoader(basic);
  const blocks = servableBlocks(later, snapshot);
  if (blocks.length > MAX_BLOCKS) {
    const message = `it has ${blocks.length} blocks of levels, and a Dandanator entry can have ${MAX_BLOCKS}`;
    throw new InputError('limit', message, 'leave a side out of "tapes"');
  }
  const found = copiesIn(snapshot);
  const loaders = { blocks: blocks.map(({ bytes }) => bytes), copies: found.map(({ offset }) => offset) };
  const probe = withLevelTape(snapshot, basic, trial.model, tapeOf(later), loaders);
  const played = play<string, typeof probe>(probe, { keys: trial.keys });
  const watches = played.ends.map(({ watch }) => watch);
  const deliveries = watches.flatMap((watch) => watch.deliveries);

  // A copy that changes the bytes on their way in is a loader of its own.
  const copies = found.filter(({ offset }) => !deliveries.some(({ copy, block }) => copy === offset && block < 0));
  const calls = watches
    .flatMap((watch) => watch.calls)
    .filter(({ copy }) => copy === undefined || copies.some(({ offset }) => offset === copy));
  const readsTape = played.branches.some(({ end }) => end.loads > 0);
  if (readsTape && calls.length === 0 && later.some(carriesData)) return undefined;

  // At home the tape runs out where the cartridge's rewinds.
  const branches = played.branches.map((branch, at) => (watches[at].call ? { ...branch, incidents: [] } : branch));
  const withTape: ZxTrial = {
    ...trialOf({ ...played, branches }, trial.needs.includes('128K'), trial.model, trial.keys),
    deliveries: deliveries.filter(({ block }) => block >= 0),
  };
  const places = positionPlaces(snapshot, copies, { calls, rams: played.ends.map(({ spectrum }) => spectrum.ram) });
  const lengths = blocks.map((block, index) => rightLength(block, index, deliveries));
  const levels = { basic, blocks, lengths, copies, places, streams: packEach(blocks) };
  return { snapshot: leadingToBridge(snapshot, copies), trial: withTape, levels };
}
