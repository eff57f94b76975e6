// Loads a tape as its owner would, from BASIC's prompt, and chooses the moment at which the first load is complete.
import { BASE_RAM, FULL_RAM } from '../../../formats/cpc/snapshot.js';
import type { CpcRoms } from '../../../formats/cpc/system-roms.js';
import type { Tape } from '../../../formats/tape/blocks.js';
import { CYCLES_PER_SECOND } from '../../../machines/cpc/cpc.js';
import type { CpcKey } from '../../../machines/cpc/keyboard.js';
import { TapePlayer } from '../../../machines/tape/tape-player.js';
import { firstLevel, type Load, stopsAt, unreadFrom } from '../../tape-cut.js';
import { bootToPrompt, enterCommand } from '../boot.js';
import { findRequest, type Request } from './asking.js';
import { type Loaded, loadUntilRest, pressPlay } from './loading.js';

export interface TapeSetup {
  plus: boolean;
  roms: CpcRoms;
  /** The entry's. */
  command?: string;
  memory?: number;
  keys?: readonly CpcKey[];
}

export interface FirstLoad extends Pick<Loaded, 'cut' | 'wantsMore' | 'hasStopped' | 'pagesExtraRam'> {
  /** False where the tape never moved, or the firmware searched it to its end for a file. */
  hasLoaded: boolean;
  /** The first place in `tape.order` that lies after the cut. */
  position: number;
  /** The keys that were pressed before the cut. */
  pressed: CpcKey[];
  /** How the program asks for more after the cut, if it does. */
  request?: Request;
}

interface Stage extends Loaded, Load {
  /** Since the start. */
  pressed: CpcKey[];
  request?: Request;
}

/** Time for BASIC to take the command, and for the firmware to ask for PLAY. */
const COMMAND_FRAMES = 25;
/** A program that rests more often than this is loading level after level. */
const MOST_STAGES = 12;
/** The buffers and variables of the firmware and BASIC lie above this. */
const FIRMWARE_RAM = 0xa000;
/** There is no AMSDOS to take this, and no need of it. */
const SELECTS_TAPE = /^\s*\|TAPE\s*(:|$)/i;

function firstStage(tape: Tape, { plus, roms, command = '' }: TapeSetup, ramSize: number): Stage {
  const player = new TapePlayer(tape, { clock: CYCLES_PER_SECOND, stops: 'none' });
  // With AMSDOS, RUN" would turn to the disc, and some loaders stall while a drive is present.
  const cpc = bootToPrompt({ plus, ramSize, roms: { os: roms.os, basic: roms.basic } });
  enterCommand(cpc, command.replace(SELECTS_TAPE, '') || 'RUN"');
  cpc.run(COMMAND_FRAMES);
  pressPlay(cpc);
  cpc.changeTape(player);
  return { ...loadUntilRest(cpc), afterKey: false, pressed: [] };
}

function nextStage({ tape, pressed }: Stage, { branch, end }: Request): Stage {
  const cpc = end.cpc.clone();
  cpc.changeTape(tape);
  const keys = branch.presses.map(({ key }) => key);
  return { ...loadUntilRest(cpc), afterKey: keys.length > 0, pressed: [...pressed, ...keys] };
}

function loadWith(tape: Tape, setup: TapeSetup, ramSize: number): FirstLoad {
  const stages = [firstStage(tape, setup, ramSize)];
  let pagesExtraRam = stages[0].pagesExtraRam;
  let level = -1;
  for (let stage = stages[0]; level < 0 && !stage.wantsMore && !stage.hasStopped; ) {
    const { position } = stage.tape;
    const { repeats, others } = unreadFrom(tape, position);
    if (repeats.length + others.length === 0) break;
    const asking = findRequest(stage.cut, setup.keys?.slice(stage.pressed.length));
    pagesExtraRam ||= asking.pagesExtraRam;
    stage.request = asking.request;
    if (!stage.request || stages.length === MOST_STAGES) break;
    // What the user's own keys load is wanted.
    const isChosen = setup.keys !== undefined;
    if (!isChosen && stage.request.branch.presses.length > 0 && stopsAt(tape, position, false)) break;

    const next = nextStage(stage, stage.request);
    pagesExtraRam ||= next.pagesExtraRam;
    if (next.wantsMore || next.tape.position === position || (next.hasStopped && next.afterKey)) break;
    stage = next;
    stages.push(next);
    if (!isChosen) level = firstLevel(stages);
  }
  const {
    cut,
    wantsMore,
    hasStopped,
    pressed,
    request,
    tape: player,
  } = stages[(level < 0 ? stages.length : level) - 1];
  const { position } = player;
  const hasLoaded = position > 0 && (!wantsMore || stages[0].loaded.subarray(0, FIRMWARE_RAM).includes(1));
  return { cut, wantsMore, hasStopped, pagesExtraRam, pressed, request, position, hasLoaded };
}

/** 0 for a program that needs no more of its tape; higher for one that may, that does, or that has not loaded at all. */
function shortfall(tape: Tape, { hasStopped, wantsMore, request, position }: FirstLoad): number {
  if (hasStopped || wantsMore) return 3;
  return request ? 2 : Number(unreadFrom(tape, position).others.length > 0);
}

/** With 64K where that is enough. Many a multi-load takes in all its levels at once where it finds 128K. */
export function loadTape(tape: Tape, setup: TapeSetup): FirstLoad {
  const least = loadWith(tape, setup, setup.memory ?? BASE_RAM);
  if (setup.memory !== undefined || !least.pagesExtraRam || shortfall(tape, least) === 0) return least;
  const greater = loadWith(tape, setup, FULL_RAM);
  return shortfall(tape, greater) < shortfall(tape, least) ? greater : least;
}
