// Verifies a flasher by running it against emulated chips that hold something else.

import { callsInit, INITAD, RUNAD, readXex } from '../../formats/atari/xex.js';
import { CRITIC, WINDOW, WINDOW_END } from '../../machines/atari/addresses.js';
import type { Atari } from '../../machines/atari/atari.js';
import type { AtariCartridge } from '../../mappers/atari/cartridge.js';
import { createFlashBoard, socketContents } from '../../mappers/atari/flash-board.js';
import { type ChipType, FlashChip, socketChips } from '../../mappers/atari/flash-chip.js';
import { BANK_SIZE, PAGE_SIZE, type Storage } from '../../mappers/atari/storage.js';
import { mapperOf } from '../../mappers/atari/types.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { concat, firstDifference, noise } from '../../model/bytes.js';
import type { SystemRoms } from '../../model/cart.js';
import { type Image, imageOf, readImage } from '../../model/image.js';
import { hex, listed } from '../../model/units.js';
import type { FlasherTask } from '../../trials/atari/tasks.js';
import { enterVector, returnAddress, startReference } from '../../trials/atari/xex/direct-load.js';

const GINTLK = 0x3fa;
/** As DOS would leave the machine. */
const LOADER = { basic: false, ramTop: WINDOW_END >> 8, memLo: 0x2000, stack: 0xff };
/** As the rescue key leaves it. */
const BOARD_OFF = [0xd510, 0xd580];
const FRAMES_PER_LOOK = 25;
/** Two minutes for one call: the checksums of all banks, or the flasher's own time-out, take under one. */
const CALL_FRAMES = 6000;
const LAST_WORDS = /Finished|FAILED|differs/;

/** Calls a routine of the flasher as a loader does, and answers its question. False if it does not return. */
function call(atari: Atari, vector: typeof INITAD | typeof RUNAD, answer: 'START' | 'OPTION'): boolean {
  enterVector(atari, vector);
  const loader = returnAddress(atari);
  for (let frames = 0; frames < CALL_FRAMES && !atari.stop; frames += FRAMES_PER_LOOK) {
    if (atari.runUntil(loader, FRAMES_PER_LOOK) !== undefined) return true;
    const text = atari.screenText();
    if (LAST_WORDS.test(text)) break;
    if (text.includes('START')) atari.hold(answer);
    else atari.release();
  }
  atari.run(FRAMES_PER_LOOK); // for the rest of its message
  return false;
}

/** Loads and runs a flasher. `fault` is a rule that it broke; whether it succeeded is on the screen. */
export function runFlasher(
  flasher: Uint8Array,
  cartridge: AtariCartridge,
  answer: 'START' | 'OPTION',
  roms: SystemRoms = {},
): { atari: Atari; fault?: string } {
  const { segments } = readXex(flasher);
  const atari = startReference(LOADER, segments, roms);
  for (const address of BOARD_OFF) cartridge.write(address, 0, 0);
  atari.cartridge = cartridge;
  for (const segment of segments) {
    atari.poke(segment.address, segment.bytes);
    if (!callsInit(segment)) continue;
    if (!call(atari, INITAD, answer)) return { atari, fault: atari.stop?.message };
    if (atari.trig3 || atari.peek(GINTLK) || atari.peek(CRITIC)) {
      return { atari, fault: 'it returns to the loader with the cartridge on, or GINTLK or CRITIC set' };
    }
  }
  call(atari, RUNAD, answer);
  return { atari, fault: atari.stop?.message };
}

export function contentOf(storage: Storage, size: number): Uint8Array {
  return concat(Array.from({ length: size / PAGE_SIZE }, (_, page) => storage.page(page)));
}

function smallestChip(family: FlasherTask['family'], size: number): ChipType {
  const chips = Object.entries(socketChips).filter(([id, chip]) => id.startsWith(family) && chip.size >= size);
  return chips[0][1];
}

export function checkFlasher(image: Image, task: FlasherTask, options: VerifyOptions): Outcome {
  const types = socketContents(image).map(({ length }) => smallestChip(task.family, length));
  const chips = types.map((type, socket) => new FlashChip(type, imageOf(noise(type.size, socket + 1))));
  const board = createFlashBoard(mapperOf(task.carType), chips);
  const { atari, fault } = runFlasher(task.flasher, board, 'START', options.roms);
  const screenshot = options.screenshots ? atari.picture() : undefined;
  const failed = (reason: string): Outcome => ({ verdict: 'failed', reason, screenshot });
  if (fault) return failed(fault);
  const screen = atari.screenText();
  const complaint = screen.match(/FAILED.*/s)?.[0].replace(/\s+/g, ' ') ?? 'it hangs';
  if (!screen.includes('Finished')) return failed(`it does not finish: ${complaint.trim()}`);
  const at = firstDifference(contentOf(board.storage, image.size), readImage(image));
  const place = `bank ${Math.floor(at / BANK_SIZE)}, at ${hex(WINDOW + (at % BANK_SIZE))}`;
  if (at >= 0) return failed(`it leaves a wrong byte in ${place}`);
  const names = listed(
    types.map(({ name }) => name),
    'and',
  );
  return { verdict: 'ok', screenshot, notes: [`programs ${names} in ${Math.ceil(atari.seconds)} s, loading aside`] };
}
