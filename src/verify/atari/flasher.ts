// Verifies a flasher by running it against emulated chips that hold something else.
import { callsInit, INITAD, RUNAD, readXex } from '../../formats/atari/xex.js';
import { Atari } from '../../machines/atari/atari.js';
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
import { COLD_START_FRAMES, faultOf } from './power-on.js';

export interface FlasherTask {
  kind: 'flasher';
  carType: number;
  /** The chips that the board usually has. */
  family: '39sf' | '29f';
  flasher: Uint8Array;
}

/** A disk of one sector that stands in for DOS: it sets DOSVEC to a loop, where the loader below takes over. */
const LOADER_LOOP = 0x0710;
const BOOT_SECTOR = [
  ...[0x00, 0x01, 0x00, 0x07, 0x0f, 0x07], // one sector to $0700; init at $070F
  ...[0xa9, 0x10, 0x85, 0x0a, 0xa9, 0x07, 0x85, 0x0b, 0x18, 0x60], // DOSVEC = $0710, CLC, RTS
  ...[0x4c, 0x10, 0x07],
];
const CRITIC = 0x42;
const GINTLK = 0x3fa;
const FRAMES_PER_LOOK = 25;
/** Two minutes for one call: a whole protected chip's checksums, or the flasher's own time-out, take under one. */
const CALL_FRAMES = 6000;
const LAST_WORDS = /Finished|FAILED|differs/;

/** An Atari that has booted a loader, with the cartridge put in afterwards and the OS content with that. */
function bootLoader(cartridge: AtariCartridge, roms: SystemRoms): Atari {
  const sector = concat([Uint8Array.from(BOOT_SECTOR), new Uint8Array(128 - BOOT_SECTOR.length)]);
  const atari = new Atari({ os: roms.os?.bytes, disk: { sectorSize: 128, sectorCount: 720, read: () => sector } });
  atari.hold('OPTION');
  atari.runUntil(LOADER_LOOP, 2 * COLD_START_FRAMES);
  atari.release();
  // Off, as the rescue key leaves it.
  for (const address of [0xd510, 0xd580]) cartridge.write(address, 0, 0);
  atari.cartridge = cartridge;
  return atari;
}

/** Calls a routine of the flasher as a loader does, and answers its question. False if it does not return. */
function call(atari: Atari, address: number, answer: 'START' | 'OPTION'): boolean {
  atari.cpu.push((LOADER_LOOP - 1) >> 8);
  atari.cpu.push((LOADER_LOOP - 1) & 0xff);
  atari.cpu.pc = address;
  for (let frames = 0; frames < CALL_FRAMES && !atari.stop; frames += FRAMES_PER_LOOK) {
    if (atari.runUntil(LOADER_LOOP, FRAMES_PER_LOOK) !== undefined) return true;
    const text = atari.screenText();
    if (LAST_WORDS.test(text)) break;
    if (text.includes('START')) atari.hold(answer);
    else atari.release();
  }
  atari.run(FRAMES_PER_LOOK);
  return false;
}

/** Loads and runs a flasher. `fault` is a rule that it broke; whether it succeeded is on the screen. */
export function runFlasher(
  flasher: Uint8Array,
  cartridge: AtariCartridge,
  answer: 'START' | 'OPTION',
  roms: SystemRoms = {},
): { atari: Atari; fault?: string } {
  const atari = bootLoader(cartridge, roms);
  const { segments } = readXex(flasher);
  atari.poke(RUNAD, [segments[0].address, segments[0].address >> 8]);
  for (const segment of segments) {
    atari.poke(segment.address, segment.bytes);
    if (!callsInit(segment)) continue;
    if (!call(atari, atari.peekWord(INITAD), answer)) return { atari, fault: faultOf(atari)?.reason };
    if (atari.trig3 || atari.peek(GINTLK) || atari.peek(CRITIC)) {
      return { atari, fault: 'it returns to the loader with the cartridge on, or GINTLK or CRITIC set' };
    }
  }
  call(atari, atari.peekWord(RUNAD), answer);
  return { atari, fault: faultOf(atari)?.reason };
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
  if (!screen.includes('Finished')) {
    return failed(
      `it does not finish: ${
        screen
          .match(/FAILED.*/s)?.[0]
          .replace(/\s+/g, ' ')
          .trim() ?? 'it hangs'
      }`,
    );
  }
  const at = firstDifference(contentOf(board.storage, image.size), readImage(image));
  if (at >= 0)
    return failed(`it leaves a wrong byte in bank ${Math.floor(at / BANK_SIZE)}, at ${hex(0xa000 + (at % BANK_SIZE))}`);
  const names = listed(
    types.map(({ name }) => name),
    'and',
  );
  return { verdict: 'ok', screenshot, notes: [`programs ${names} in ${Math.ceil(atari.seconds)} s, loading aside`] };
}
