// Text files as editors save them.
import { isUtf8 } from 'node:buffer';
import { asBuffer, readText } from '../model/bytes.js';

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

function decodeLine(latin1: string): string {
  const bytes = Buffer.from(latin1, 'latin1');
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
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
