// Text files as editors save them.
import { isUtf8 } from 'node:buffer';
import { asBuffer, hasText, readText } from '../model/bytes.js';

/** Bytes $80-$9F, where Windows-1252 parts from Latin-1. Node 20's own decoder gets them wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** With or without a byte order mark: the first character of our files is ASCII, so one of its bytes is zero. */
function wideEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

/** For text read as Latin-1, where UTF-8's byte order mark is three characters. */
export function withoutByteOrderMark(latin1: string): string {
  return latin1.replace(/^\xef\xbb\xbf/, '');
}

/** One character of UTF-8 beyond ASCII, read as Latin-1. */
const UTF_8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;

const fromUtf8 = (latin1: string): string => Buffer.from(latin1, 'latin1').toString('utf8');
const fromWindows1252 = (latin1: string): string =>
  latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);

/** A line that is mostly UTF-8 stays so, whatever stray bytes it has. */
function decodeLine(latin1: string): string {
  const pieces = latin1.split(new RegExp(`(${UTF_8_CHARACTER.source})`));
  const strays = pieces
    .filter((_, index) => index % 2 === 0)
    .join('')
    .replace(/[\0-\x7f]/g, '').length;
  if (strays > pieces.length >> 1) return fromWindows1252(latin1);
  return pieces.map((piece, index) => (index % 2 === 0 ? fromWindows1252(piece) : fromUtf8(piece))).join('');
}

function decodeCharacters(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  if (isUtf8(bytes)) return asBuffer(bytes).toString('utf8');
  // Line by line, since a second editor may have added its own to a UTF-8 file.
  return withoutByteOrderMark(readText(bytes, 0, bytes.length)).replace(/[^\r\n]+/g, decodeLine);
}

/** UTF-8, UTF-16 or Windows-1252 with any line ends, to composed characters with LF. */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeCharacters(bytes)
    .replace(/^\ufeff+/, '')
    .replace(/\r\n?/g, '\n');
  // DOS editors end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).normalize('NFC');
}

const OTHER_CODE_PAGE = {
  what: 'its encoding is probably neither UTF-8 nor Windows-1252',
  hint: 'save the file as UTF-8',
};
const SPOILT = {
  what: 'an editor has probably opened it in the wrong encoding, and saved it so',
  hint: 'type those letters again, and save the file as UTF-8',
};

/** What other code pages look like in Windows-1252, and Western words do not. */
const FOREIGN_SIGNS = [
  // Codes that it leaves unused.
  /[\x80-\x9f]/,
  // Cyrillic, Greek, Hebrew or an Asian script, where every letter is a high byte.
  /[^\0-\x7f]{4}|(?<![a-z\xc0-\xff])[\xc0-\xff]{3}(?![a-z])/i,
  // The letters of Central Europe, DOS and the Mac, which come out as signs within a word.
  /[a-z][‚„†‡ˆ‰˜‹›ƒ¢£¤¥¦§¨¬¯±µ¶¸¹³¼¾¿¡”“]+[a-z]|(?<!\p{L})[£¥¯¹³¼¾‡ˆ][a-z]{2}|[a-z]{2}[‚„ˆ¢¤¥¹](?!\S)/iu,
  // Or as capitals among small letters.
  /[a-z][ŠŒŽŸ]/,
];
/** UTF-8 that was read as Windows-1252, and the sign that an editor puts for what it could not read. */
const SPOILT_SIGNS = [/[ÃÅÐÑ][\x80-\x9f¡-¿€‚ƒ„†‡ˆ‰Š‹ŒŽ˜š›œžŸ]|â€|\ufffd/];

export interface Misreading {
  /** From 1. */
  line: number;
  word: string;
  cause: { what: string; hint: string };
}

/** The first place where `decodeText` has probably not given what was written. */
export function misreading(bytes: Uint8Array): Misreading | undefined {
  const lines = decodeText(bytes).split('\n');
  const rawLines = wideEncoding(bytes) || isUtf8(bytes) ? [] : readText(bytes, 0, bytes.length).split(/\r\n?|\n/);
  for (const [index, text] of lines.entries()) {
    const isCodePage = index < rawLines.length && !isUtf8(Buffer.from(rawLines[index], 'latin1'));
    const at = [...(isCodePage ? FOREIGN_SIGNS : []), ...SPOILT_SIGNS]
      .map((sign) => text.search(sign))
      .find((found) => found >= 0);
    if (at === undefined) continue;
    const before = /\S*$/.exec(text.slice(Math.max(0, at - 20), at))?.[0] ?? '';
    const word = before + text.slice(at, at + 20).split(' ')[0];
    return { line: index + 1, word, cause: isCodePage ? OTHER_CODE_PAGE : SPOILT };
  }
  return undefined;
}

/** As UTF-8, with the line ends of `original`, and with a byte order mark if that had one or was UTF-16. */
export function encodeLike(text: string, original: Uint8Array): Uint8Array {
  const typed = decodeCharacters(original);
  const mark = wideEncoding(original) || hasText(original, 0, '\xef\xbb\xbf') ? '\ufeff' : '';
  return Buffer.from(mark + (typed.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text));
}
