// What a menu has only where the cart uses it: accented letters, a picture and trainers. They follow the lines.
import { accentedGlyph } from '../../firmware/accented-letters.js';
import { GLYPH_SIZE } from '../../firmware/font.js';
import { symbols as layout } from '../../firmware/generated/cpc-launcher-plus.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { concat, readWord } from '../../model/bytes.js';
import { unpackZx0 } from '../zx0.js';
import { BASE_RAM } from './snapshot.js';

export interface MenuPicture {
  /** 0 or 1. */
  mode: number;
  /** The hardware colours of pens 1 to 15. Pen 0 is the menu's paper. */
  pens: number[];
  /** Its lines of screen bytes, in ZX0. */
  stream: Uint8Array;
}

export interface RamPoke {
  /** Into the snapshot's RAM. */
  index: number;
  value: number;
}

export interface MenuTrainer {
  name: string;
  pokes: RamPoke[];
}

export const LETTER_ROOM = 256 - layout.FIRST_LETTER;
export const PICTURE_SIZE = layout.PICTURE_HEIGHT * layout.SCREEN_WIDTH;
export const START_LINE = 'Start';
const [END_OF_TRAINER, RAM_CONFIG, POKE_SIZE] = [0, 0xc0, 4];

/** `letters` are the cart's, in the order of their codes. */
export function writeTitle(title: string, letters: string): Uint8Array {
  return Uint8Array.from(title.padEnd(layout.TITLE_LENGTH), (character) =>
    letters.includes(character) ? layout.FIRST_LETTER + letters.indexOf(character) : character.charCodeAt(0),
  );
}

export function readTitle(bytes: Uint8Array, at: number, letters: string): string {
  const codes = [...bytes.subarray(at, at + layout.TITLE_LENGTH)];
  return codes
    .map((code) => letters[code - layout.FIRST_LETTER] ?? String.fromCharCode(code))
    .join('')
    .trimEnd();
}

/** Their glyphs, and then their code points. */
export function writeLetters(letters: string): Uint8Array {
  const glyphs = Array.from(letters, (letter) => accentedGlyph(letter) ?? new Uint8Array(GLYPH_SIZE));
  return concat([...glyphs, Buffer.from(letters, 'utf16le')]);
}

export function readLetters(bytes: Uint8Array, count: number): string {
  return String.fromCharCode(...Array.from({ length: count }, (_, at) => readWord(bytes, count * GLYPH_SIZE + 2 * at)));
}

export function writePicture(picture: MenuPicture | undefined): Uint8Array {
  return picture ? concat([Uint8Array.of(picture.mode, ...picture.pens), picture.stream]) : new Uint8Array();
}

export function readPicture(bytes: Uint8Array): MenuPicture {
  const stream = bytes.subarray(layout.PICTURE_STREAM);
  const pens = Array.from(bytes.subarray(1, layout.PICTURE_STREAM), (color) => color & 0x1f);
  return { mode: bytes[0] & 1, pens, stream: stream.subarray(0, unpackZx0(stream, PICTURE_SIZE).consumed) };
}

/** Blocks 4 to 7 are paged in at $4000. */
function writePoke({ index, value }: RamPoke): number[] {
  const [configuration, address] =
    index < BASE_RAM ? [0, index] : [Math.floor(index / BANK_SIZE), BANK_SIZE + (index % BANK_SIZE)];
  return [RAM_CONFIG | configuration, address & 0xff, address >> 8, value];
}

export function writeTrainers(trainers: readonly MenuTrainer[] = [], letters: string = ''): Uint8Array {
  if (trainers.length === 0) return new Uint8Array();
  const titles = [START_LINE, ...trainers.map(({ name }) => name)].map((title) => writeTitle(title, letters));
  const pokes = trainers.flatMap((trainer) => [...trainer.pokes.flatMap(writePoke), END_OF_TRAINER]);
  return concat([...titles, Uint8Array.from([...pokes, layout.END_OF_TRAINERS])]);
}

export function readTrainers(bytes: Uint8Array, count: number, letters: string): MenuTrainer[] {
  let at = (count + 1) * layout.TITLE_LENGTH;
  return Array.from({ length: count }, (_, number) => {
    const pokes: RamPoke[] = [];
    for (; bytes[at] >= RAM_CONFIG; at += POKE_SIZE) {
      const [block, address] = [bytes[at] & 7, readWord(bytes, at + 1)];
      pokes.push({ index: block === 0 ? address : block * BANK_SIZE + (address % BANK_SIZE), value: bytes[at + 3] });
    }
    at++;
    return { name: readTitle(bytes, (number + 1) * layout.TITLE_LENGTH, letters), pokes };
  });
}
