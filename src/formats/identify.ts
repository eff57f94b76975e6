// Tells what a file is from its content. The name counts only where the content leaves doubt.
// Nothing is validated here: a damaged file keeps its kind, so that its own reader can say what is wrong.

import { asBuffer, hasText, isFilledWith, readText, readWord } from '../model/bytes.js';
import type { FileKind } from '../model/file-kind.js';
import { foreignKindOf } from '../model/foreign-kinds.js';
import { KB } from '../model/units.js';
import { END_OF_LINE } from './atari/atascii.js';
import { romBehindLoadHeader } from './atari/load-header.js';
import { hasAmsdosHeader } from './cpc/amsdos.js';
import { hasAtariTrailer } from './rom-family.js';
import { withoutByteOrderMark } from './text.js';
import { isSelfExtracting } from './zip.js';
import { isMld } from './zx/mld.js';

const SIGNATURES: readonly (readonly [kind: FileKind, start: string])[] = [
  ['atx', 'AT8X'],
  ['szx', 'ZXST'],
  ['tzx', 'ZXTape!'],
  ['cpc-sna', 'MV - SNA'],
  ['dsk', 'MV - CPC'],
  ['dsk', 'EXTENDED CPC'],
  ['zip', 'PK\x03\x04'],
  ['zip', 'PK\x05\x06'],
  ['zip', 'PK00PK'],
  ['7z', '7z\xbc\xaf\x27\x1c'],
  ['gzip', '\x1f\x8b\x08'],
  ['picture', '\x89PNG'],
  ['picture', 'GIF87a'],
  ['picture', 'GIF89a'],
  ['unknown', '%PDF-'],
  ['unknown', '\0\0\0\x01Bud1'], // .DS_Store
  ['unknown', '\0\x05\x16\x07\0\x02'], // the ._ files of macOS
];

/** For binary content that fits no kind: what its name says it was meant to be. */
const KINDS_BY_EXTENSION = new Map<string, FileKind>([
  ['car', 'car'],
  ['xex', 'xex'],
  ['atr', 'atr'],
  ['xfd', 'xfd'],
  ['dcm', 'dcm'],
  ['bas', 'atari-basic'],
  ['sna', 'zx-sna'],
  ['z80', 'zx-z80'],
  ['szx', 'szx'],
  ['tap', 'tap'],
  ['mld', 'mld'],
  ['cpr', 'cpr'],
  ['rom', 'rom'],
  ['bin', 'rom'],
  ['zip', 'zip'],
  ['7z', '7z'],
  ['gz', 'gzip'],
  ['scr', 'picture'],
  ['jpg', 'picture'],
  ['ico', 'picture'],
]);

const EXECUTABLE_EXTENSIONS = ['xex', 'com', 'exe', 'obx'];
const ZX_SNA_SIZES = [49_179, 131_103, 147_487];
/** Single, enhanced and double density; the last with short and with padded boot sectors. */
const XFD_SIZES = [92_160, 133_120, 183_936, 184_320];
const SMALLEST_ROM = 2 * KB;
const SIGNATURE_REACH = 512;
const TEXT_SAMPLE = 2 * KB;

export function identify(bytes: Uint8Array, name: string = ''): FileKind {
  const extension = /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? '';
  if (bytes.length === 0) return 'unknown';
  return (
    bySignature(bytes) ?? byStructure(bytes, extension) ?? byText(bytes, extension) ?? byLikelihood(bytes, extension)
  );
}

function bySignature(bytes: Uint8Array): FileKind | undefined {
  const start = readText(bytes, 0, 16);
  // A CAR type is a small number, which sets it apart from a text or a ROM that begins "CARTRIDGE".
  if (start === 'CART' || start.startsWith('CART\0')) return 'car';
  if (/^RIFF.{4}(AMS!|CXME)/is.test(start)) return 'cpr';
  if (/^RIFF.{4}WEBP/s.test(start)) return 'picture';
  if (start.startsWith('\xff\xd8\xff') && (bytes[3] >= 0xe0 || bytes[3] === 0xdb) && bytes[3] !== 0xff)
    return 'picture';
  if (start.startsWith('BM') && bytes.length > 6 && asBuffer(bytes).readUInt32LE(2) === bytes.length) return 'picture';
  if (start.startsWith('\x96\x02') && [128, 256, 512, 8 * KB].includes(readWord(bytes, 4))) {
    // The flasher's header is the first sector of a single disk, and follows the boot sectors of a split one.
    return [16, 16 + 384].some((at) => hasText(bytes, at, 'The!CartPROG')) ? 'programming-atr' : 'atr';
  }
  return SIGNATURES.find(([, signature]) => start.startsWith(signature))?.[0];
}

function byStructure(bytes: Uint8Array, extension: string): FileKind | undefined {
  if (romBehindLoadHeader(bytes)) return 'rom';
  // A cartridge that begins with erased bytes can read as segments by chance.
  if (isSelfExtracting(bytes)) return 'zip';
  if (isWholeExecutable(bytes)) return isNamedRom(bytes, extension) && hasAtariTrailer(bytes) ? 'rom' : 'xex';
  if (isMld(bytes)) return 'mld';
  if (isAmsdosFile(bytes)) return 'amsdos';
  if (startsWithTapeHeader(bytes)) return 'tap';
  if (isZ80Snapshot(bytes)) return 'zx-z80';
  if (ZX_SNA_SIZES.includes(bytes.length)) return 'zx-sna';
  if (isSavedBasic(bytes)) return 'atari-basic';
  if (isPackedDisk(bytes)) return 'dcm';
  return undefined;
}

function byText(bytes: Uint8Array, extension: string): FileKind | undefined {
  if (isNamedRom(bytes, extension)) return undefined;
  const start = withoutByteOrderMark(readText(bytes, 0, TEXT_SAMPLE));
  // An ATASCII listing may hold graphics characters, which are control codes to ASCII.
  if (/^\d{1,5} ?[A-Z?.][^\n\x9b]{0,255}\x9b(\d|$)/.test(start) && bytes.at(-1) === END_OF_LINE) {
    return 'atari-basic';
  }
  if (!isText(bytes)) return undefined;
  if (/^N.*[\r\n]+\s*[MZ]\s+\d+\s+\d+\s+\d+/m.test(start) || extension === 'pok') return 'pok';
  return ['bas', 'lst'].includes(extension) && /^\s*\d{1,5} ?[A-Za-z?]/.test(start) ? 'atari-basic' : 'text';
}

function byLikelihood(bytes: Uint8Array, extension: string): FileKind {
  const named = KINDS_BY_EXTENSION.get(extension);
  const foreign = isNamedRom(bytes, extension)
    ? undefined
    : foreignKindOf(readText(bytes, 0, SIGNATURE_REACH), extension);
  if (foreign) return foreign;
  if (named === 'xfd' || XFD_SIZES.includes(bytes.length)) return 'xfd';
  const marked = readWord(bytes, 0) === 0xffff;
  if (isRomSize(bytes)) {
    const cutShort = marked && EXECUTABLE_EXTENSIONS.includes(extension) && !hasAtariTrailer(bytes);
    if (cutShort) return 'xex';
    return named === 'zx-sna' || named === 'zx-z80' || named === 'tap' || named === 'mld' ? named : 'rom';
  }
  if (marked && (named !== 'rom' || readWord(bytes, 2) !== 0xffff)) return 'xex';
  // SpartaDOS X marks its relocatable programs $FFFA to $FFFE.
  if (bytes[1] === 0xff && bytes[0] >= 0xfa && EXECUTABLE_EXTENSIONS.includes(extension)) return 'xex';
  if (readWord(bytes, 0) === 0x0296 && named === undefined) return 'atr';
  return named ?? 'unknown';
}

function isRomSize({ length }: Uint8Array): boolean {
  return length % SMALLEST_ROM === 0;
}

function isNamedRom(bytes: Uint8Array, extension: string): boolean {
  return isRomSize(bytes) && KINDS_BY_EXTENSION.get(extension) === 'rom';
}

/** Whether segments lead exactly to the end of the file, or to the padding that a modem transfer adds. */
function isWholeExecutable(bytes: Uint8Array): boolean {
  if (readWord(bytes, 0) !== 0xffff) return false;
  let at = 0;
  while (at + 4 <= bytes.length) {
    // More marks in a row than any linker writes are erased flash.
    for (let marks = 0; marks < 4 && readWord(bytes, at) === 0xffff; marks++) at += 2;
    const [first, last] = [readWord(bytes, at), readWord(bytes, at + 2)];
    if (last < first || first === 0xffff) return false;
    at += 4 + last - first + 1;
    if (at > bytes.length) return false;
    const rest = bytes.subarray(at);
    if (rest.length < KB && (isFilledWith(rest, 0) || isFilledWith(rest, 0x1a))) return true;
    if (first === 0 && last === 0 && isFilledWith(rest.subarray(0, 16), 0)) return false;
  }
  return false;
}

function isAmsdosFile(bytes: Uint8Array): boolean {
  if (!hasAmsdosHeader(bytes)) return false;
  // A ROM can pass the sum by chance, but will hardly state its own length too.
  const padding = bytes.length - 128 - readWord(bytes, 64);
  return !isRomSize(bytes) || (padding >= 0 && padding < KB);
}

function startsWithTapeHeader(bytes: Uint8Array): boolean {
  if (!hasText(bytes, 0, '\x13\0\0') || bytes.length < 21) return false;
  return bytes.subarray(2, 21).reduce((parity, byte) => parity ^ byte, 0) === 0;
}

function isZ80Snapshot(bytes: Uint8Array): boolean {
  const version1 = readWord(bytes, 6) !== 0;
  if (version1) {
    const packed = (bytes[12] & 0x20) !== 0 && bytes[12] !== 0xff;
    return packed ? hasText(bytes, bytes.length - 4, '\0\xed\xed\0') : bytes.length === 30 + 48 * KB;
  }
  const extra = readWord(bytes, 30);
  if (![23, 54, 55].includes(extra)) return false;
  let at = 32 + extra;
  for (let pages = 0; pages < 20 && at + 3 <= bytes.length; pages++) {
    const length = readWord(bytes, at);
    at += 3 + (length === 0xffff ? 16 * KB : length);
  }
  return at === bytes.length;
}

/** A saved program opens with zero and six ascending pointers, the last of which gives its length. */
function isSavedBasic(bytes: Uint8Array): boolean {
  if (bytes.length < 14 || readWord(bytes, 0) !== 0) return false;
  const pointers = [2, 4, 6, 8, 10, 12].map((at) => readWord(bytes, at));
  if (pointers[0] < 0x100 || pointers.some((pointer, index) => pointer < pointers[index - 1])) return false;
  const padding = bytes.length - 14 - (pointers[5] - pointers[0]);
  return pointers[5] > pointers[0] && (isRomSize(bytes) ? padding >= 0 && padding < 256 : pointers[0] < 0x200);
}

/** DCM opens with its mark, pass 1 and sector 1. */
function isPackedDisk(bytes: Uint8Array): boolean {
  const marked = bytes[0] === 0xf9 || bytes[0] === 0xfa;
  return marked && (bytes[1] & 0x1f) === 1 && readWord(bytes, 2) === 1 && !isRomSize(bytes);
}

/** Judges by both ends of the file, so that a large one costs no more than a small one. */
function isText(bytes: Uint8Array): boolean {
  const wide = hasText(bytes, 0, '\xff\xfe') || hasText(bytes, 0, '\xfe\xff');
  return [bytes.subarray(0, TEXT_SAMPLE), bytes.subarray(-TEXT_SAMPLE)].every((sample) => {
    const text = new TextDecoder(wide ? `utf-16${bytes[0] === 0xff ? 'le' : 'be'}` : 'utf-8').decode(sample);
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what text does not contain
    if (/[\0-\x08\x0e-\x19\x1c-\x1f]/.test(text)) return false;
    // Accents in an old code page are no valid UTF-8, but they are few.
    const foreign = text.match(wide ? /[^\0-\u052f\ufeff]/g : /\ufffd/g) ?? [];
    return foreign.length <= text.length / 4;
  });
}
