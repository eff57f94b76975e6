// SZX: "ZXST", a version, the machine and flags; then chunks of a 4-byte id, a 32-bit length and a body.
import { inflateSync } from 'node:zlib';
import { asBuffer, ascii, concat, hasText, readText, readWord, writeWord } from '../../model/bytes.js';
import type { Problem } from '../../model/problem.js';
import { mapZ80Pairs, type Z80Registers, z80Pairs } from '../z80-registers.js';
import {
  BANK_SIZE,
  bankOf,
  banksOf,
  damagedSnapshot,
  emptyRam,
  needBanks,
  needBytes,
  PAGING_48K,
  ROM_48_BASIC,
  readAy,
  readInterruptMode,
  refuseAllRam,
  refuseInterface1,
  type SnapshotFile,
  unsupportedHardware,
  type ZxMemory,
  type ZxSnapshot,
} from './snapshot.js';

const HEADER_SIZE = 8;
const CHUNK_HEADER_SIZE = 8;
const REGISTERS_SIZE = 37;
const AY_ON_48K = 2;
const INTERFACE_1_PAGED = 4;
/** Our own empty chunk: a 48K program that may page on a 128K machine, as one from a tape may. */
const OPEN_PAGING = 'CBOP';

const machines: Record<number, string> = {
  ...['16K', '48K', '128K', '+2', '+2A', '+3', '+3e', 'Pentagon'],
  15: '48K',
  16: '128K',
};
const otherMachines: Record<number, string> = { 8: 'Timex', 9: 'Timex', 10: 'Scorpion', 12: 'Timex' };
/** Chunks that bring a ROM of their own: always, or when a bit of their flags says that it is paged in. */
const foreignRoms: readonly (readonly [id: string, what: string, pagedFlag?: number, flagsAt?: number])[] = [
  ['ROM\0', 'a system ROM of its own'],
  ['IF2R', 'an Interface 2 cartridge'],
  ['B128', 'the TR-DOS ROM', 4],
  ['PLSD', "the +D's ROM", 1],
  ['OPUS', "the Opus Discovery's ROM", 1],
  ['MFCE', "a Multiface's ROM", 1, 1],
  ['DIDE', "a DivIDE's memory", 2],
  ['DMMC', "a DivMMC's memory", 2],
];

interface Chunk {
  id: string;
  body: Uint8Array;
}

function* readChunks(file: Uint8Array): Generator<Chunk> {
  for (let at = HEADER_SIZE; at < file.length; ) {
    const start = at + CHUNK_HEADER_SIZE;
    needBytes(file, start, 'a chunk header');
    const end = start + asBuffer(file).readUInt32LE(at + 4);
    needBytes(file, end, 'a chunk');
    yield { id: readText(file, at, 4), body: file.subarray(start, end) };
    at = end;
  }
}

function readBank(body: Uint8Array): Uint8Array {
  let bytes = body.subarray(3);
  try {
    if (body[0] & 1) bytes = inflateSync(bytes, { maxOutputLength: BANK_SIZE });
  } catch {
    throw damagedSnapshot(`RAM bank ${body[2]} of the snapshot cannot be unpacked`);
  }
  if (bytes.length !== BANK_SIZE) throw damagedSnapshot(`RAM bank ${body[2]} of the snapshot is not 16K long`);
  return bytes;
}

/** The last chunk of each id, and the RAM. */
function readBody(file: Uint8Array, memory: ZxMemory): { chunks: Map<string, Uint8Array>; ram: Uint8Array } {
  const chunks = new Map<string, Uint8Array>();
  const ram = emptyRam();
  const found = new Set<number>();
  for (const { id, body } of readChunks(file)) {
    if (id !== 'RAMP') chunks.set(id, body);
    else if (banksOf(memory).includes(body[2])) {
      if (found.has(body[2])) throw damagedSnapshot(`the snapshot holds RAM bank ${body[2]} twice`);
      ram.set(readBank(body), body[2] * BANK_SIZE);
      found.add(body[2]);
    }
  }
  needBanks(found, memory);
  return { chunks, ram };
}

/** Up to version 0.5.0, libspectrum wrote A and F the wrong way round. */
function swapsAf(creator: Uint8Array = new Uint8Array()): boolean {
  return /libspectrum: 0\.([0-4]\.|5\.0(?![.\d]*[1-9]))/.test(readText(creator, 36, 1000));
}

function readRegisters(body: Uint8Array, swapped: boolean, warnings: Problem[]): Z80Registers {
  const pairs = mapZ80Pairs((pair) => {
    const at = 2 * z80Pairs.indexOf(pair);
    return swapped && pair.startsWith('af') ? (body[at] << 8) | body[at + 1] : readWord(body, at);
  });
  const [i, r, iff1, iff2, im] = body.subarray(2 * z80Pairs.length);
  return { ...pairs, i, r, iff1: iff1 !== 0, iff2: iff2 !== 0, im: readInterruptMode(im, warnings) };
}

export function readSzx(file: Uint8Array): SnapshotFile {
  needBytes(file, HEADER_SIZE, 'its header');
  if (!hasText(file, 0, 'ZXST')) throw damagedSnapshot('it is no SZX snapshot: it does not start with "ZXST"');
  const machine = machines[file[6]];
  if (!machine) throw unsupportedHardware(`a ${otherMachines[file[6]] ?? `type ${file[6]}`} machine`);
  const memory: ZxMemory = machine === '16K' ? 16 : machine === '48K' ? 48 : 128;
  const { chunks, ram } = readBody(file, memory);
  const needed = (id: string, length: number): Uint8Array => {
    const body = chunks.get(id);
    if (!body || body.length < length) throw damagedSnapshot(`the snapshot's ${id} chunk is missing or cut short`);
    return body;
  };

  for (const [id, what, pagedFlag, flagsAt = 0] of foreignRoms) {
    const body = chunks.get(id);
    if (body && (pagedFlag === undefined || body[flagsAt] & pagedFlag)) throw unsupportedHardware(what);
  }
  const [border, port7ffd, port1ffd] = needed('SPCR', 3);
  if (machine === '+2A' || machine.startsWith('+3')) refuseAllRam(port1ffd);
  const ay = chunks.has('AY\0\0') ? needed('AY\0\0', 18) : undefined;
  const warnings: Problem[] = [];
  const snapshot = {
    memory,
    registers: readRegisters(needed('Z80R', 29), swapsAf(chunks.get('CRTR')), warnings),
    border: border & 7,
    port7ffd: memory === 128 ? port7ffd : chunks.has(OPEN_PAGING) ? ROM_48_BASIC : PAGING_48K,
    ay: ay && (memory === 128 || ay[0] & AY_ON_48K) ? readAy(ay, 1) : undefined,
    ram,
  };
  if ((chunks.get('IF1\0')?.[0] ?? 0) & INTERFACE_1_PAGED) refuseInterface1(snapshot);
  return { snapshot, format: `SZX version ${file[4]}.${file[5]}`, machine, warnings };
}

function chunk(id: string, ...parts: ArrayLike<number>[]): Uint8Array {
  const body = concat(parts.map((part) => Uint8Array.from(part)));
  const header = concat([ascii(id), new Uint8Array(4)]);
  asBuffer(header).writeUInt32LE(body.length, 4);
  return concat([header, body]);
}

/** RAM is stored unpacked, so that the bytes do not depend on the version of zlib. */
export function writeSzx({ memory, registers, border, port7ffd, ay, ram }: ZxSnapshot): Uint8Array {
  const cpu = new Uint8Array(REGISTERS_SIZE);
  for (const [index, pair] of z80Pairs.entries()) writeWord(cpu, 2 * index, registers[pair]);
  const { i, r, iff1, iff2, im } = registers;
  cpu.set([i, r, Number(iff1), Number(iff2), im], 2 * z80Pairs.length);
  const is128 = memory === 128;
  return concat([
    ascii('ZXST'),
    Uint8Array.of(1, 4, [16, 48, 128].indexOf(memory), 0),
    chunk('Z80R', cpu),
    chunk('SPCR', [border, is128 ? port7ffd : 0, 0, border, 0, 0, 0, 0]),
    ...(!is128 && port7ffd !== PAGING_48K ? [chunk(OPEN_PAGING)] : []),
    ...(ay ? [chunk('AY\0\0', [is128 ? 0 : AY_ON_48K, ay.selected], ay.registers)] : []),
    ...banksOf(memory).map((bank) => chunk('RAMP', [0, 0, bank], bankOf(ram, bank))),
  ]);
}
