// CPR cartridge (CPCWiki, "CPR format"): a RIFF file of type "AMS!", with a chunk "cb00" to "cb31" for each bank.
// Emulators disagree on every form but one, so that one is written. Any form is read, with a warning for each fault.

import { BANK_FILL, BANK_SIZE, banksFor, MAX_BANKS } from '../../mappers/cpc/banks.js';
import { asBuffer, ascii, hasText, readText } from '../../model/bytes.js';
import type { Code } from '../../model/codes.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { byteCount, counted, grouped, listed } from '../../model/units.js';

export interface Cpr {
  /** The banks end to end, from 0 to the last one present. */
  rom: Uint8Array;
  /** The ways in which the file departs from the strict form. */
  warnings: Problem[];
}

interface Chunk {
  id: string;
  /** As the chunk's header gives it; `data` is shorter where the file ends early. */
  length: number;
  data: Uint8Array;
}

const FORM = 'AMS!';
const HEADER_SIZE = 12;
const CHUNK_HEADER_SIZE = 8;
const BANK_ID = /^cb\d\d$/;
/** Far above real use; bounds the work on a damaged file. */
const MAX_CHUNKS = 1000;
const REPAIR = 'cartbuild convert rewrites it in the form that every reader takes';

const bankId = (bank: number): string => `cb${String(bank).padStart(2, '0')}`;
const fault = (code: Code, message: string): Problem => warning(code, message, REPAIR);
const damaged = (message: string): InputError => new InputError('bad-cpr', message, 'get another copy of the file');
const tooLarge = (message: string): InputError =>
  new InputError('too-many-banks', `${message}; a cartridge holds ${MAX_BANKS} banks`, 'use a version of 512K or less');

function checkHeader(file: Uint8Array): Problem[] {
  if (file.length < HEADER_SIZE || !hasText(file, 0, 'RIFF')) throw damaged('the file has no RIFF header');
  const form = readText(file, 8, 4);
  if (form === 'CXME') throw tooLarge('this is an XPR file, which only PicoGX can page');
  if (form.toUpperCase() !== FORM) throw damaged(`the RIFF file is not of type "${FORM}"`);
  return form === FORM ? [] : [fault('cpr-form-type', `the form type is "${form}"; emulators take only "${FORM}"`)];
}

/** Walks to the end of the file, whatever the RIFF length says. */
function readChunks(file: Uint8Array, warnings: Problem[]): Chunk[] {
  const idAt = (at: number): string => readText(file, at, 4);
  const lengthAt = (at: number): number => asBuffer(file).readUInt32LE(at + 4);
  const startsChunk = (at: number): boolean =>
    at + CHUNK_HEADER_SIZE <= file.length &&
    (BANK_ID.test(idAt(at)) || (/^[ -~]{4}$/.test(idAt(at)) && at + CHUNK_HEADER_SIZE + lengthAt(at) <= file.length));

  const chunks: Chunk[] = [];
  let at = HEADER_SIZE;
  while (startsChunk(at)) {
    if (chunks.length === MAX_CHUNKS) throw damaged(`the file has more than ${grouped(MAX_CHUNKS)} chunks`);
    const [id, length, start] = [idAt(at), lengthAt(at), at + CHUNK_HEADER_SIZE];
    chunks.push({ id, length, data: file.subarray(start, start + length) });
    at = Math.min(start + length, file.length);
    if (length % 2 === 0 || at === file.length) continue;
    if (startsChunk(at)) warnings.push(fault('cpr-no-pad-byte', `chunk "${id}" has an odd length and no pad byte`));
    else at++;
  }
  if (at < file.length) {
    warnings.push(fault('cpr-trailing-bytes', `the file ends with ${byteCount(file.length - at)} outside any chunk`));
  }
  const stated = lengthAt(0);
  if (stated !== at - CHUNK_HEADER_SIZE) {
    const message = `the RIFF length is ${grouped(stated)}, but should be ${grouped(at - CHUNK_HEADER_SIZE)}`;
    warnings.push(fault('cpr-riff-length', message));
  }
  return chunks;
}

function sizeFaults(bank: number, { length, data }: Chunk): Problem[] {
  if (data.length < Math.min(length, BANK_SIZE)) {
    return [fault('cpr-cut-short', `the file ends ${byteCount(length - data.length)} before the end of bank ${bank}`)];
  }
  if (length === BANK_SIZE || length === 0) return [];
  const [code, remedy]: [Code, string] =
    length < BANK_SIZE ? ['cpr-short-bank', 'filled up with zeros'] : ['cpr-long-bank', 'cut'];
  return [fault(code, `bank ${bank} has ${byteCount(length)} instead of ${grouped(BANK_SIZE)}, and is ${remedy}`)];
}

function layoutFaults(banks: ReadonlyMap<number, Chunk>, count: number): Problem[] {
  const faults: Problem[] = [];
  const order = [...banks.keys()];
  if (order.some((bank, index) => bank < order[index - 1]))
    faults.push(fault('cpr-order', 'the banks are out of order'));
  const gaps = Array.from({ length: count }, (_, bank) => bank).filter((bank) => !banks.get(bank)?.length);
  if (gaps.length > 0) {
    const which = `${gaps.length === 1 ? 'bank' : 'banks'} ${listed(gaps.map(String), 'and')}`;
    faults.push(fault('cpr-missing-bank', `there is no data for ${which}, so zeros stand in`));
  }
  const spare = order.filter((bank) => bank >= count).length;
  if (spare > 0)
    faults.push(fault('cpr-empty-chunks', `the last bank is followed by ${counted(spare, 'empty chunk')}`));
  return faults;
}

export function readCpr(file: Uint8Array): Cpr {
  const warnings = checkHeader(file);
  const banks = new Map<number, Chunk>();
  for (const chunk of readChunks(file, warnings)) {
    if (!BANK_ID.test(chunk.id)) {
      warnings.push(
        fault('cpr-unknown-chunk', `chunk "${chunk.id}" (${byteCount(chunk.length)}) is no bank, and is skipped`),
      );
      continue;
    }
    const bank = Number(chunk.id.slice(2));
    if (bank >= MAX_BANKS) throw tooLarge(`the file has a bank ${bank}`);
    if (banks.has(bank)) throw damaged(`bank ${bank} occurs twice`);
    banks.set(bank, chunk);
    warnings.push(...sizeFaults(bank, chunk));
  }
  if (!banks.get(0)?.data.length) throw damaged('there is no bank 0 (chunk "cb00"), from which the machine starts');

  const filled = [...banks].filter(([, { length }]) => length > 0);
  const count = Math.max(...filled.map(([bank]) => bank)) + 1;
  const rom = new Uint8Array(count * BANK_SIZE).fill(BANK_FILL);
  for (const [bank, { data }] of filled) rom.set(data.subarray(0, BANK_SIZE), bank * BANK_SIZE);
  return { rom, warnings: [...warnings, ...layoutFaults(banks, count)] };
}

/** Writes the strict form: full banks, in order, and no other chunk. The last bank is filled up. */
export function writeCpr(rom: Uint8Array): Uint8Array {
  const count = banksFor(rom.length);
  if (count > MAX_BANKS) throw tooLarge(`the image has ${counted(count, 'bank')}`);
  const file = new Uint8Array(HEADER_SIZE + count * (CHUNK_HEADER_SIZE + BANK_SIZE)).fill(BANK_FILL);
  const writeHeader = (at: number, id: string, length: number): void => {
    file.set(ascii(id), at);
    asBuffer(file).writeUInt32LE(length, at + 4);
  };
  writeHeader(0, 'RIFF', file.length - CHUNK_HEADER_SIZE);
  file.set(ascii(FORM), CHUNK_HEADER_SIZE);
  for (let bank = 0; bank < count; bank++) {
    const at = HEADER_SIZE + bank * (CHUNK_HEADER_SIZE + BANK_SIZE);
    writeHeader(at, bankId(bank), BANK_SIZE);
    file.set(rom.subarray(bank * BANK_SIZE, (bank + 1) * BANK_SIZE), at + CHUNK_HEADER_SIZE);
  }
  return file;
}
