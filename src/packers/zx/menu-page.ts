// Page 0: the menu, its font and colours, the loader and the directory.
import { FIRST_CHARACTER, GLYPH_SIZE } from '../../firmware/font.js';
import * as kartushoLoader from '../../firmware/generated/zx-loader.js';
import * as dandanatorLoader from '../../firmware/generated/zx-loader-dandanator.js';
import * as kartushoMenu from '../../firmware/generated/zx-menu.js';
import * as dandanatorMenu from '../../firmware/generated/zx-menu-dandanator.js';
import { spectrumFont, spectrumLetter } from '../../firmware/zx/font.js';
import { type Extras, writeExtras } from '../../formats/extras.js';
import { type EntryRecord, encodeLetters, recordSize, writeLetters, writeRecord } from '../../formats/zx/directory.js';
import type { ZxSnapshot } from '../../formats/zx/snapshot.js';
import { type Exit, stateSize, writeState } from '../../formats/zx/stored-snapshot.js';
import { writeTrainers } from '../../formats/zx/stored-trainers.js';
import type { ZxBoard } from '../../mappers/zx/cartridge.js';
import { concat, readWord, writeWord } from '../../model/bytes.js';
import { type Color, colors, type Settings } from '../../model/cart.js';
import { type Problem, warning } from '../../model/problem.js';
import type { Labels } from './labels.js';
import { PageSpace } from './page-space.js';

/** The directory's layout is the same on both cartridges. */
const layout = kartushoMenu.symbols;
const FIRMWARE = {
  kartusho: { menu: kartushoMenu, loader: kartushoLoader.bytes, entries: [0] },
  // The Multiply's launcher comes back by RST 8.
  dandanator: { menu: dandanatorMenu, loader: dandanatorLoader.bytes, entries: [0, 8] },
};
const [DI, JP] = [0xf3, 0xc3];
const NMI_HANDLER = 0x66;
const RETN = [0xed, 0x45];
/** BASIC evaluates expressions here, so few snapshots want a gate among these parts. */
const FIXED_PARTS = 0x2600;
/** The menu takes an address whose high byte is 0 for none. */
const LOWEST_TABLE = 0x100;
const BRIGHT = 0x40;
const stripes: readonly Color[] = ['red', 'yellow', 'green', 'cyan'];

export interface MenuColors {
  color: Color;
  background: Color;
}

const isLight = (color: Color): boolean => colors.indexOf(color) >= colors.indexOf('green');
const readableOn = (paper: Color): Color => (isLight(paper) ? 'black' : 'white');

export function menuColors({ color, background = 'black' }: Settings['menu'], problems: Problem[]): MenuColors {
  const usual = isLight(background) ? 'blue' : 'cyan';
  if (color !== background) return { color: color ?? usual, background };
  const message = `a ${color} selection would not show on ${background}, so it is ${usual}`;
  problems.push(warning('menu-colors', message, 'give two different colours', ['menu', 'color']));
  return { color: usual, background };
}

function writeColors(page: Uint8Array, { color, background }: MenuColors): void {
  // The border cannot be bright, so any paper but black would stand out from it.
  const attribute = (ink: Color, paper: Color): number =>
    colors.indexOf(ink) | (colors.indexOf(paper) << 3) | (background === 'black' ? BRIGHT : 0);
  page[layout.H_PLAIN] = attribute(readableOn(background), background);
  page[layout.H_ACCENT] = attribute(color, background);
  page[layout.H_SELECTED] = attribute(readableOn(color), color);
  const papers = [background, ...stripes];
  page.set(
    [...stripes, background].map((ink, index) => attribute(ink, papers[index])),
    layout.H_STRIPES,
  );
}

/** With all but the gates, the entries and the header. */
export function startMenuPage(
  board: ZxBoard,
  { letters, trainers }: Labels,
  menuColors: MenuColors,
  extras?: Extras,
): PageSpace {
  const { menu, loader, entries } = FIRMWARE[board];
  const { power_on, MENU_END, TRAINERS_CODE, TRAINERS_CODE_SIZE } = menu.symbols;
  const count = trainers.length;
  const page = new PageSpace(MENU_END);
  for (const at of entries) page.claim(at, [DI, JP, power_on & 0xff, power_on >> 8]);
  page.claim(NMI_HANDLER, RETN);
  page.claim(layout.HEADER, menu.bytes.subarray(layout.HEADER - TRAINERS_CODE));
  if (trainers.some((list) => list.length > 0)) page.claim(TRAINERS_CODE, menu.bytes.subarray(0, TRAINERS_CODE_SIZE));
  const font = concat([spectrumFont(), ...Array.from(letters).flatMap((letter) => spectrumLetter(letter) ?? [])]);
  const [loaderAt, tableAt] = [FIXED_PARTS + font.length, FIXED_PARTS + font.length + loader.length];
  page.claim(FIXED_PARTS, font);
  page.claim(loaderAt, loader);
  page.claim(tableAt, new Uint8Array(2 * count));
  const [lettersAt, extrasAt] = [tableAt + 2 * count, tableAt + 2 * count + writeLetters(letters).length];
  page.claim(lettersAt, writeLetters(letters));
  page.claim(extrasAt, writeExtras(extras));
  writeWord(page.bytes, layout.H_LETTERS, lettersAt);
  writeWord(page.bytes, layout.H_EXTRAS, extrasAt);
  writeWord(page.bytes, layout.H_FONT, FIXED_PARTS - FIRST_CHARACTER * GLYPH_SIZE);
  writeWord(page.bytes, layout.H_LOADER, loaderAt);
  writeWord(page.bytes, layout.H_TABLE, tableAt);
  page.bytes[layout.H_COUNT] = count;
  writeColors(page.bytes, menuColors);
  return page;
}

/** Gives whether there was room, once the gates have their places. */
export function addPicture(page: PageSpace, picture: Uint8Array): boolean {
  const at = page.reserve(picture.length, LOWEST_TABLE);
  if (at === undefined) return false;
  page.bytes.set(picture, at);
  writeWord(page.bytes, layout.H_PICTURE, at);
  return true;
}

/** Adds an entry to the directory, and gives whether there was room. */
export function addRecord(
  page: PageSpace,
  index: number,
  { title, trainers = [], ...record }: EntryRecord,
  letters: string,
  resumed?: { snapshot: ZxSnapshot; exit: Exit },
): boolean {
  const list = writeTrainers(trainers.map(({ name, pokes }) => ({ name: encodeLetters(name, letters), pokes })));
  const hasTrainers = trainers.length > 0;
  const trainersAt = hasTrainers ? page.reserve(list.length, LOWEST_TABLE) : 0;
  // The restorer knows only the state, so the list's address comes just before that.
  const before = hasTrainers ? 2 : 0;
  const stateFrom = resumed ? page.reserve(before + stateSize(resumed.snapshot.ay !== undefined)) : 0;
  const recordAt = page.reserve(recordSize({ title, ...record }));
  if (trainersAt === undefined || stateFrom === undefined || recordAt === undefined) return false;
  const stateAt = stateFrom + before;
  if (hasTrainers) {
    page.bytes.set(list, trainersAt);
    writeWord(page.bytes, stateFrom, trainersAt);
  }
  if (resumed) page.bytes.set(writeState(resumed.snapshot, resumed.exit, stateAt), stateAt);
  page.bytes.set(writeRecord({ title: encodeLetters(title, letters), ...record }, stateAt, trainersAt), recordAt);
  writeWord(page.bytes, readWord(page.bytes, layout.H_TABLE) + 2 * index, recordAt);
  return true;
}
