// Discs, programs for them, and stand-ins for the ROMs that load them.

import { readFileSync } from 'node:fs';
import { type Disc, type Sector, writeDsk } from '../../src/formats/cpc/dsk.js';
import { ascii, concat, noise } from '../../src/model/bytes.js';
import { writeAmsdos } from './amsdos.js';
import { hexByte } from './code-bytes.js';
import { type Board, buildCpc, bytesOf, waitingFor } from './cpc.js';

const assembled = (name: string) => readFileSync(new URL(`cpc-disc/${name}.bin`, import.meta.url));
const rom = (bytes: Uint8Array) => concat([bytes, new Uint8Array(0x4000 - bytes.length).fill(0xff)]);

/** Its prompt is LD SP,$C000; it has the OS edit a line, and run it. */
const basic = concat([
  Uint8Array.of(0x80, 1, 2),
  new Uint8Array(0x55),
  Uint8Array.from(bytesOf('3100c0 218aac cd5ebd cd00b9 18f2')),
]);
export const discRoms = { os: rom(assembled('os')), basic: rom(basic), amsdos: rom(assembled('amsdos')) };
export const discCart = {
  roms: { os: 'os.rom', basic: 'basic.rom', amsdos: 'amsdos.rom' },
  files: { 'os.rom': discRoms.os, 'basic.rom': discRoms.basic, 'amsdos.rom': discRoms.amsdos },
};
/** Where the stand-in keeps the number of its last complaint. */
export const LAST_MESSAGE = 0xbe78;

const word = (value: number) => hexByte(value) + hexByte(value >> 8);
const naming = (track: number, id: number, address: number) =>
  `1100${hexByte(track)} 0e${hexByte(id)} 21${word(address)}`;
const inAmsdos = (code: string) => `f3 3e07 cddab9 ${code} f3 f5 af cd0bba f1 fb`;

/** Pieces of a program. The BIOS leaves carry set if it went well. */
export const does = {
  read: (track: number, id: number, to: number) => inAmsdos(`${naming(track, id, to)} cd66c6`),
  write: (track: number, id: number, from: number) => inAmsdos(`${naming(track, id, from)} cd4ec6`),
  readItself: (track: number, id: number, to: number) => `${naming(track, id, to)} cd0042`,
  /** Stores $FF there if carry is set, and else 0. */
  noteCarry: (at: number) => `9f 32${word(at)}`,
  restartFirmware: 'f3 01817fed49 cd4400 01857fed49 fb',
  /** Eight seconds. */
  pause: '016009 76 0b 78 b1 20fa',
};

export interface TestFile {
  name: string;
  /** It runs at $4000, with the loader of `readItself` at $4200, and then loops. */
  code?: string;
  type?: 'basic' | 'binary' | 'other';
  run?: number;
  hidden?: boolean;
}

function contentOf({ name, code = '', type = 'binary', run = 0x4000 }: TestFile) {
  const data = concat([new Uint8Array(0x200), assembled('own-loader')]);
  data.set(bytesOf(`${code} 18fe`));
  return writeAmsdos({ name, type, load: 0x4000, run, data });
}

export const sectorData = (seed: number) => noise(512, seed);
export const soundSector = (track: number, id: number, data: Uint8Array): Sector => ({
  ...{ track, side: 0, id, sizeCode: 2, status1: 0, status2: 0, readings: [data] },
});

/** A DATA disc of 12 tracks, with one block for each file. `filled` gives the data of sectors by "track id". */
export function makeDisc(files: TestFile[], filled: Record<string, Uint8Array> = {}): Disc {
  const logical = new Uint8Array(12 * 9 * 512).fill(0xe5);
  for (const [index, file] of files.entries()) {
    const [[stem, extension = ''], content] = [file.name.split('.'), contentOf(file)];
    const entry = logical.subarray(32 * index, 32 * index + 32).fill(0);
    entry.set(ascii(stem.padEnd(8) + extension.padEnd(3)), 1);
    entry.set([Math.ceil(content.length / 128), 2 + index], 15);
    if (file.hidden) entry[10] |= 0x80;
    logical.set(content, (2 + index) * 1024);
  }
  const tracks = Array.from({ length: 12 }, (_, track) => ({
    gap: 0x52,
    sectors: [0, 5, 1, 6, 2, 7, 3, 8, 4].map((at) => {
      const data =
        filled[`${track} ${hexByte(0xc1 + at)}`] ?? logical.subarray((track * 9 + at) * 512).subarray(0, 512);
      return soundSector(track, 0xc1 + at, data);
    }),
  }));
  return { sides: [tracks] };
}

export const dskWith = (code: string, filled = {}) => writeDsk(makeDisc([{ name: 'GAME.BIN', code }], filled));

/** After fire it reads a weak sector to each of `places`. The sector's readings have the seeds 1 to 3. */
export function dskWithWeakSector(places: number[]) {
  const reads = places.map((place) => does.read(5, 0xc3, place));
  const disc = makeDisc([{ name: 'GAME.BIN', code: `${waitingFor('Fire1')} ${reads.join(' ')}` }]);
  const weak = disc.sides[0][5].sectors.find(({ id }) => id === 0xc3);
  Object.assign(weak, { status1: 0x20, status2: 0x20, readings: [1, 2, 3].map(sectorData) });
  return writeDsk(disc);
}

/** An entry is a DSK file, or `{ bytes, ...its keys }`. */
export function buildDiscs(board: Board, entries: (Uint8Array | Record<string, unknown>)[], cart = {}, options = {}) {
  const named = entries.map((entry, index) => ({
    name: `disc${index}.dsk`,
    ...(entry instanceof Uint8Array ? { bytes: entry } : entry),
  }));
  return buildCpc(board, named, { ...discCart, ...cart }, options);
}
