// One stretch of loading: from a program's request for the tape until the tape rests.
import { BANK_SIZE, MAIN_BANKS, RAM_START } from '../../formats/zx/snapshot.js';
import { peekWord } from '../../machines/memory.js';
import type { TapePlayer } from '../../machines/tape/tape-player.js';
import { hasProgram, isIdleAfterLoad, RETURNS_TO_BASIC } from '../../machines/zx/basic-rom.js';
import { SCREEN_SIZE } from '../../machines/zx/screen.js';
import { FRAMES_PER_SECOND, type Spectrum } from '../../machines/zx/spectrum.js';
import { ZxProbe } from './probe.js';
import { RomWatch } from './rom-use.js';
import { enterLine, TOKEN } from './typing.js';

export interface Rest {
  /** Just after the last block was read, ready to be saved. */
  spectrum: Spectrum;
  /** Stopped behind that block. */
  player: TapePlayer;
  /** Not 0 at each place in `spectrum.ram` that was loaded, but for the screen. */
  loaded: Uint8Array;
  /** Whether the program asked for another bank or screen. */
  pages: boolean;
  /** Whether it went on for long with one, or had 128 BASIC choose one. A test for 128K does neither. */
  usesBanks: boolean;
  /** Whether the ROM's loader put anything, however small, into a bank that a 48K machine lacks. */
  loadsIntoBanks: boolean;
  /** Whether it read most of the ROM, as a protection does that checks the ROM or takes it for a key. */
  readsRom: boolean;
}

/** In frames. A longer silence is looked into by the player. */
const REST = 2 * FRAMES_PER_SECOND;
/** In T-states: a loader that has not listened for so long after the end of a block has finished with it. */
const FINISHED = 3000;
/** In T-states: a test for 128K gives its bank back sooner. */
const BANK_TEST = 20_000;
const MOST_OF_ROM = RAM_START / 2;
/** The system variable in which 128 BASIC keeps its bank; a 48K machine has its printer's buffer there. */
const BANKM = 0x5b5c;
/** In frames: how long to look for a good moment to save. */
const SETTLING = 500;

/** A probe whose program may use the tape, and both of the 128's ROMs. */
export function probeWithTape(spectrum: Spectrum, player: TapePlayer): ZxProbe {
  const probe = new ZxProbe(spectrum, new RomWatch(spectrum, { standIn: false, editor: !!spectrum.roms.editor }));
  probe.insert(player.clone());
  return probe;
}

/**
 * Whether a cartridge can resume it here without harm. Some BASIC ROMs leave it only a RET to do that by, which changes
 * the two bytes below SP, and a protected game may be reading its data through SP.
 */
export function isGoodToSave(spectrum: Spectrum): boolean {
  const { pc, sp, iff1, afterEi, pendingIndex } = spectrum.cpu;
  if (afterEi || pendingIndex) return false;
  return pc < RAM_START || iff1 || (sp > RAM_START + 1 && peekWord(spectrum, sp - 2) === pc);
}

/** The same machine a little later, if it is then good to save and has not gone back to the tape. */
function settled(spectrum: Spectrum): Spectrum {
  const copy = spectrum.clone();
  const probe = new ZxProbe(copy, new RomWatch(copy, { standIn: false, editor: !!copy.roms.editor }));
  const hasMoved = (): boolean => probe.isListening || isGoodToSave(probe.spectrum);
  probe.run(SETTLING, hasMoved);
  return !probe.stop && !probe.isListening && isGoodToSave(probe.spectrum) ? probe.spectrum : spectrum;
}

/** Notes whether the program keeps another bank for longer than a test takes. */
function watchBanks(probe: ZxProbe): () => boolean {
  const { spectrum } = probe;
  let since = Infinity;
  let isKept = false;
  const check = (): boolean => {
    isKept ||=
      spectrum.cpu.time - since > BANK_TEST || (spectrum.peek(BANKM - 1) === 0 && isBank(spectrum.peek(BANKM)));
    return isKept;
  };
  const isBank = (value: number): boolean => value > 0x10 && value < 0x18;
  probe.onPaging = (asks) => {
    check();
    since = asks ? Math.min(since, spectrum.cpu.time) : Infinity;
  };
  return check;
}

/** Counts the different bytes of the ROM that the program itself reads. */
function watchRom(spectrum: Spectrum): () => number {
  const isRead = new Uint8Array(RAM_START);
  let count = 0;
  spectrum.onRomRead = (address) => {
    if (spectrum.cpu.pc < RAM_START || isRead[address]) return;
    isRead[address] = 1;
    count++;
  };
  return () => count;
}

/** Runs `spectrum` on. Undefined if it reads no block, or if `givesUp`, which is told whether it has paged so far. */
export function loadUntilRest(
  spectrum: Spectrum,
  player: TapePlayer,
  givesUp: (pages: boolean) => boolean,
): Rest | undefined {
  const before = Uint8Array.from(spectrum.ram);
  const loaded = new Uint8Array(before.length);
  const probe = probeWithTape(spectrum, player);
  const deck = probe.deck as NonNullable<ZxProbe['deck']>;
  const usesBanks = watchBanks(probe);
  const romBytesRead = watchRom(spectrum);
  const { cpu, timing } = spectrum;
  const deadline = spectrum.seconds + 2 * player.tape.seconds + 60;
  let loadsIntoBanks = false;
  deck.onLoad = (index) => {
    loaded[index] = 1;
    loadsIntoBanks ||= !MAIN_BANKS.includes(Math.floor(index / BANK_SIZE));
  };

  let cut: Pick<Rest, 'spectrum' | 'player'> | undefined;
  let [cutAfter, hadPulses] = [deck.lastActive, false];
  const silence = (): number => cpu.time - deck.lastActive;
  const hasFinished = (): boolean =>
    deck.lastActive > cutAfter &&
    (deck.wasInstant || (silence() > FINISHED && (silence() > timing.frame || !deck.player.inData)));
  const start = cpu.time;
  while (spectrum.seconds < deadline && cpu.time - Math.max(deck.lastActive, start) < REST * timing.frame) {
    probe.run(REST / 4, hasFinished);
    const isWaitingForRun =
      probe.stop?.message === RETURNS_TO_BASIC && isIdleAfterLoad(spectrum) && hasProgram(spectrum);
    if (isWaitingForRun) enterLine(spectrum, TOKEN.RUN);
    if (isWaitingForRun || hasFinished()) {
      cut = { spectrum: spectrum.clone(), player: deck.stoppedPlayer() };
      hadPulses ||= !deck.wasInstant;
      cutAfter = deck.lastActive;
      usesBanks();
    }
    if (givesUp(probe.pages)) return undefined;
    if (probe.stop) break;
  }
  if (!cut || cut.player.unplayedFrom === player.unplayedFrom) return undefined;

  // Where a loader of its own put things shows only in what has changed.
  if (hadPulses) for (const [at, byte] of cut.spectrum.ram.entries()) loaded[at] ||= byte ^ before[at];
  loaded.fill(0, 5 * BANK_SIZE, 5 * BANK_SIZE + SCREEN_SIZE);
  // A cartridge's copy of BASIC has a few bytes of ours, so such a protection must be over by the cut.
  const readsRom = romBytesRead() > MOST_OF_ROM;
  const atCut = settled(readsRom && !probe.stop ? spectrum : cut.spectrum);
  return {
    spectrum: atCut,
    player: cut.player,
    loaded,
    pages: probe.pages,
    usesBanks: usesBanks(),
    loadsIntoBanks,
    readsRom,
  };
}
