// Loads a tape on one machine, up to the cut: the moment at which all but its levels is in RAM.
import type { Tape } from '../../formats/tape/blocks.js';
import { ROM_48_BASIC, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import type { TapePlayer } from '../../machines/tape/tape-player.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import type { Played } from '../player.js';
import { firstLevel, type Load, stopsAt, unreadFrom } from '../tape-cut.js';
import { loadUntilRest, type Rest } from './loading.js';
import { playFrom, trialOf, type ZxModel, type ZxTrial } from './play.js';
import { WANTS_TAPE, type ZxProbe } from './probe.js';
import { usesExtraBanks } from './smallest-machine.js';
import { playerAt } from './tape-deck.js';
import { bootBasic, enterLine } from './typing.js';

export interface FirstLoad {
  /** The machine at the cut, and the same as plain data. */
  spectrum: Spectrum;
  snapshot: ZxSnapshot;
  /** How it goes on from there with no tape. */
  trial: ZxTrial;
  /** The first place in `tape.order` behind the cut. */
  position: number;
  /** What was pressed before the cut. */
  pressed: string[];
  /** As in `Rest`, over all of the load. */
  pages: boolean;
  usesBanks: boolean;
  readsRom: boolean;
  /** Whether banks that a 48K machine lacks hold part of the program. */
  fillsBanks: boolean;
}

interface Stage extends Load, Rest {
  played: Played<string, ZxProbe>;
  pressed: string[];
}

/** A tape with more rests than this is loading levels. */
const MOST_STAGES = 16;

/** Without an editor ROM, 48 BASIC was showing whichever ROM was selected. */
export function snapshotOf(spectrum: Spectrum): ZxSnapshot {
  const snapshot = spectrum.snapshot();
  return spectrum.roms.editor ? snapshot : { ...snapshot, port7ffd: snapshot.port7ffd | ROM_48_BASIC };
}

/** The branch that asks for the tape after the fewest keys. */
function requestIn({ branches, ends }: Played<string, ZxProbe>): { keys: string[]; probe: ZxProbe } | undefined {
  const requests = branches.flatMap(({ presses }, at) =>
    ends[at].stop?.code === WANTS_TAPE.code ? { keys: presses.map(({ key }) => key), probe: ends[at] } : [],
  );
  return requests.sort((a, b) => a.keys.length - b.keys.length).at(0);
}

/**
 * Types `command`, or on a 128K machine with its editor ROM chooses Tape Loader. At each rest the player looks for keys
 * that make the program ask for more, or presses `keys`. Undefined if no block is read, or with `untilPaging` as soon as
 * the loader asks for another bank.
 */
export function firstLoad(
  tape: Tape,
  model: ZxModel,
  roms: ZxRoms,
  command: string,
  keys?: readonly string[],
  untilPaging: boolean = false,
): FirstLoad | undefined {
  let hasGivenUp = false;
  const givesUp = (pages: boolean): boolean => {
    hasGivenUp = untilPaging && pages;
    return hasGivenUp;
  };
  const stages: Stage[] = [];
  const loadStage = (spectrum: Spectrum, player: TapePlayer, justPressed: string[]): Stage | undefined => {
    const rest = loadUntilRest(spectrum, player, givesUp);
    if (!rest) return undefined;
    const pressed = [...(stages.at(-1)?.pressed ?? []), ...justPressed];
    const hasUnread = unreadFrom(tape, rest.player.unplayedFrom).others.length > 0;
    const played = playFrom(snapshotOf(rest.spectrum), roms, model, keys?.slice(pressed.length), hasUnread);
    return { ...rest, played, pressed, afterKey: justPressed.length > 0 };
  };

  const booted = bootBasic(model, roms);
  if (roms.editor) booted.tap(['ENTER'], 3, () => false);
  else enterLine(booted, command);
  for (let stage = loadStage(booted, playerAt(tape), []); stage; ) {
    stages.push(stage);
    const request = requestIn(stage.played);
    const { player } = stage;
    if (!request || stages.length === MOST_STAGES || firstLevel(stages) >= 0) break;
    if (request.keys.length > 0 && stopsAt(tape, player.unplayedFrom, model === 48)) break;
    stage = loadStage(request.probe.spectrum.clone(), player, request.keys);
  }
  if (stages.length === 0 || hasGivenUp) return undefined;

  // A key that loads a saved game makes nothing of the blocks that happen to follow.
  const lastKey = stages.findLastIndex(({ afterKey }) => afterKey);
  const cameToNothing = stages[stages.length - 1].played.branches[0].stopped;
  const level = firstLevel(stages);
  const kept = stages.slice(0, level >= 0 ? level : cameToNothing && lastKey >= 0 ? lastKey : undefined);
  const { spectrum, player, played, pressed } = kept[kept.length - 1];
  return {
    spectrum,
    snapshot: snapshotOf(spectrum),
    trial: trialOf(played, model === 128, model, keys?.slice(pressed.length)),
    position: player.unplayedFrom,
    pressed,
    pages: kept.some(({ pages }) => pages),
    usesBanks: kept.some(({ usesBanks }) => usesBanks),
    readsRom: kept.some(({ readsRom }) => readsRom),
    fillsBanks: kept.some(({ loadsIntoBanks }) => loadsIntoBanks) || usesExtraBanks(spectrum.ram),
  };
}
