// What a Spectrum entry's verdict rests on, as read from the finished image.
import { symbols as layout } from '../../firmware/generated/zx-menu.js';
import { writeExtras } from '../../formats/extras.js';
import { type Directory, type DirectoryEntry, pageOf, recordSize, writeLetters } from '../../formats/zx/directory.js';
import { RAM_START } from '../../formats/zx/snapshot.js';
import { levelBytes } from '../../formats/zx/stored-levels.js';
import { DANDANATOR_GATE_SIZE, gateOf } from '../../formats/zx/stored-snapshot.js';
import { writeTrainers } from '../../formats/zx/stored-trainers.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import { ONE_SHIFT_PAGE, PAGE_SIZE } from '../../mappers/kartusho.js';
import { concat, readWord, sameBytes, writeWord } from '../../model/bytes.js';
import type { Image } from '../../model/image.js';

/** Where the menu enters the loader, having copied it to RAM. */
export const LOADER_ENTRY: number = RAM_START + layout.TAIL_SIZE;
const ERASED = 0xff;

/** Page 0 with its directory erased, and the BASIC page. */
export function firmwareOf(image: Image, { board, entries, extras, basic, letters, picture }: Directory): unknown {
  const page = Uint8Array.from(pageOf(image, 0));
  const erase = (at: number, length: number): unknown => page.fill(ERASED, at, at + length);
  const [table, loader] = [layout.H_TABLE, layout.H_LOADER].map((field) => readWord(page, field));
  for (const [index, entry] of entries.entries()) {
    const record = readWord(page, table + 2 * index);
    erase(readWord(page, record + layout.R_STATE), entry.state.length);
    if (entry.trainers?.length) {
      erase(readWord(page, record + layout.R_TRAINERS), writeTrainers(entry.trainers).length);
      erase(readWord(page, record + layout.R_STATE) - 2, 2);
    }
    erase(record, recordSize(entry));
    if (board === 'dandanator' && entry.memory) erase(gateOf(entry.state), DANDANATOR_GATE_SIZE);
  }
  erase(table, 2 * entries.length);
  erase(readWord(page, layout.H_EXTRAS), writeExtras(extras).length);
  erase(readWord(page, layout.H_LETTERS), writeLetters(letters).length);
  if (picture) erase(readWord(page, layout.H_PICTURE), picture.length);
  erase(layout.HEADER, layout.FINISH - layout.HEADER);
  return [page, loader, entries.length > 1, basic !== 'none' && pageOf(image, ONE_SHIFT_PAGE)];
}

/** A state holds an address within itself, which moves with the titles before it. Here it counts from the state. */
function stateOf(image: Image, { board, entries }: Directory, index: number): Uint8Array {
  const { state } = entries[index];
  const page = pageOf(image, 0);
  const at = readWord(page, readWord(page, readWord(page, layout.H_TABLE) + 2 * index) + layout.R_STATE);
  const moved = Uint8Array.from(state);
  writeWord(moved, layout.S_EXIT_AT, readWord(state, layout.S_EXIT_AT) - at);
  if (board === 'kartusho') return moved;
  // A Dandanator's gate runs anywhere, so its code counts in place of its address.
  const gate = page.subarray(gateOf(state)).subarray(0, DANDANATOR_GATE_SIZE);
  return concat([moved.subarray(0, layout.S_AY_SELECTED - 2), gate, moved.subarray(layout.S_AY_SELECTED)]);
}

export function storedOf(image: Image, directory: Directory, index: number): unknown {
  const { title, state, ...record } = directory.entries[index];
  const levels = record.basicPage && levelBytes(image, record.basicPage);
  return [record, levels, record.memory ? stateOf(image, directory, index) : pageOf(image, record.offset / PAGE_SIZE)];
}

/** At `LOADER_ENTRY`: whether the registers name this entry's data and state. */
export function loadsEntry(spectrum: Spectrum, { offset, memory, state }: DirectoryEntry): boolean {
  const { af, bc, hl, iy } = spectrum.snapshot().registers;
  const shown = state.map((_, at) => spectrum.peek(iy + at));
  return (af >> 8) * PAGE_SIZE + hl === offset && (bc & 0xff) === memory && sameBytes(shown, state);
}
