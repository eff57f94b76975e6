// Our Atari OS as a 16K ROM image.
import { readWord } from '../../../model/bytes.js';
import { bytes, symbols } from '../../generated/atari-os.js';
import { atariCharacters } from './characters.js';

export const OS_START = 0xc000;
export const osSymbols = symbols;

const HANDLER_TABLE_SIZE = 16;
const HANDLER_VECTORS = 6;
const JUMP_SIZE = 3;
const CPU_VECTORS = 0xfffa;

let rom: Uint8Array | undefined;
let entryPoints: Set<number> | undefined;

/** Shared: copy it before changing it. The international font has no accented letters; it is the usual one again. */
export function osRom(): Uint8Array {
  if (rom) return rom;
  const characters = atariCharacters();
  rom = bytes.slice();
  rom.set(characters, symbols.DCSORG - OS_START);
  rom.set(characters, symbols.ICSORG - OS_START);
  return rom;
}

function steps(first: number, end: number, step: number): number[] {
  return Array.from({ length: (end - first) / step }, (_, index) => first + index * step);
}

function findEntryPoints(): number[] {
  const wordAt = (address: number): number => readWord(bytes, address - OS_START);
  const tables = steps(symbols.EDITRV, symbols.DISKIV, HANDLER_TABLE_SIZE);
  const handlers = tables.flatMap((table) => steps(table, table + 2 * HANDLER_VECTORS, 2));
  const jumps = [
    ...tables.map((table) => table + 2 * HANDLER_VECTORS),
    ...steps(symbols.DISKIV, symbols.jump_table_end, JUMP_SIZE),
  ];
  const vectors = [
    ...steps(symbols.default_vectors, symbols.default_vectors_end, 2),
    ...steps(CPU_VECTORS, 0x10000, 2),
  ];
  const named = Object.entries(symbols).filter(([name]) => name.startsWith('entry_'));
  return [
    ...handlers.map((vector) => wordAt(vector) + 1),
    ...jumps.flatMap((jump) => [jump, wordAt(jump + 1)]),
    ...vectors.map(wordAt),
    ...named.map(([, address]) => address),
  ];
}

/** The published addresses, the well-known inner ones, and those that a program can learn from the OS's vectors and tables. */
export function osEntryPoints(): ReadonlySet<number> {
  entryPoints ??= new Set(findEntryPoints());
  return entryPoints;
}
