// Finds on the disk the calls that a run was seen to make, and points them at the stub.

import type { Disk } from '../../../formats/atari/disk.js';
import type { Patch, Stub } from '../../../formats/atari/stored-disk.js';
import { concat, readWord } from '../../../model/bytes.js';
import { type Call, CONTEXT } from '../../../trials/atari/disk/call-log.js';
import { diskOf, type SectorId, sectorId, sectorOf } from '../../../trials/atari/disk/disk-box.js';
import { DSKINV, JUMP_SIZE, SIOV } from '../../../trials/atari/disk/requests.js';
import { EMPTY_PAGE } from '../xex/keep-board-off.js';

type Position = Omit<Patch, 'value'>;

/** The two bytes of an address on the disk: that of an entry of the OS, or one less for RTS. */
export interface Operand {
  low: Position;
  high: Position;
  address: number;
}

/** An address that is to lead to the stub, or a byte that changes wherever the stub is. */
export type Change = Operand | Patch;

/** Sectors end to end, as a loader would put them in memory. */
export interface Stream {
  bytes: Uint8Array;
  positionOf(at: number): Position;
}

const [JSR, JMP, JMP_INDIRECT, RTS] = [0x20, 0x4c, 0x6c, 0x60];
const STORES_ABSOLUTE = [0x8d, 0x8e, 0x8c];
/** Those, their indexed forms, and INC. */
const CHANGES_MEMORY = [...STORES_ABSOLUTE, 0x9d, 0x99, 0xee];
/** BMI, BPL, TYA, CPY and RTS: they look at a call's status, or hand it on. */
const AFTER_CALL = [0x30, 0x10, 0x98, 0xc0, 0x60];
const [DCB, DCB_END] = [0x300, 0x30c];
/** How far from a disk call the code lies that prepares it. */
const SET_UP_WITHIN = 96;
/** A store to this register does nothing. */
const VCOUNT = 0xd40b;
const LOADS_IMMEDIATE = [0xa9, 0xa2, 0xa0];
/** How far apart the two halves of an address may be loaded. */
const HALVES_APART = 8;
/** A file's sectors end with a link of three bytes, and boot sectors with none. */
const LINK_SIZES = [0, 3];

function streamOf(disks: readonly Disk[], reads: readonly SectorId[], linkSize: number): Stream {
  const present = reads
    .map((id) => ({ disk: diskOf(id), sector: sectorOf(id) }))
    .filter(({ disk, sector }) => disks[disk].sectors[sector - 1]);
  const parts = present.map(({ disk, sector }) => {
    const bytes = disks[disk].sectors[sector - 1];
    return bytes.subarray(0, bytes.length - linkSize);
  });
  const positionOf = (at: number): Position => {
    let [index, offset] = [0, at];
    while (offset >= parts[index].length) offset -= parts[index++].length;
    return { ...present[index], offset };
  };
  return { bytes: concat(parts), positionOf };
}

function* occurrences(bytes: Uint8Array, word: number): Generator<number> {
  for (let at = bytes.indexOf(word & 0xff); at >= 0; at = bytes.indexOf(word & 0xff, at + 1)) {
    if (bytes[at + 1] === word >> 8) yield at;
  }
}

export function operandAt({ positionOf }: Stream, low: number, high: number, address: number): Operand {
  return { low: positionOf(low), high: positionOf(high), address };
}

function isDirect({ context, entry }: Call): boolean {
  return [JSR, JMP].includes(context[CONTEXT]) && readWord(context, CONTEXT + 1) === entry;
}

/** Of the places that `search` gives for the call's instruction, those whose surroundings are most like the call's. */
function bestPlaces(
  { context }: Call,
  streams: readonly Stream[],
  search: (bytes: Uint8Array) => number[],
): { stream: Stream; at: number; likeness: number }[] {
  const candidates = streams.flatMap((stream) =>
    search(stream.bytes)
      .filter((at) => stream.bytes[at] === context[CONTEXT] && at + JUMP_SIZE <= stream.bytes.length)
      .map((at) => {
        const likeness = context.filter((byte, index) => byte === stream.bytes[at - CONTEXT + index]).length;
        return { stream, at, likeness };
      }),
  );
  const best = candidates.reduce((most, { likeness }) => Math.max(most, likeness), 0);
  return candidates.filter(({ likeness }) => likeness === best);
}

function locate(call: Call, streams: readonly Stream[]): Operand[] {
  return isDirect(call) ? findOperand(call, streams) : [];
}

function findOperand(call: Call, streams: readonly Stream[]): Operand[] {
  const places = bestPlaces(call, streams, (bytes) => [...occurrences(bytes, call.entry)].map((at) => at - 1));
  return places.map(({ stream, at }) => operandAt(stream, at + 1, at + 2, call.entry));
}

/** Sends the stores to an address elsewhere. */
function divertStores({ bytes, positionOf }: Stream, address: number): Patch[] {
  return [...occurrences(bytes, address)]
    .filter((at) => STORES_ABSOLUTE.includes(bytes[at - 1]))
    .flatMap((at) => [
      { ...positionOf(at), value: VCOUNT & 0xff },
      { ...positionOf(at + 1), value: VCOUNT >> 8 },
    ]);
}

/** Makes a plain call of an indirect one, or of one whose operand the program fills in. */
function straighten(call: Call, streams: readonly Stream[]): Change[] {
  const { context, entry, from } = call;
  const opcode = context[CONTEXT];
  if (![JSR, JMP, JMP_INDIRECT].includes(opcode)) return [];
  return bestPlaces(call, streams, (bytes) => [...bytes.keys()])
    .filter(({ likeness }) => likeness > context.length / 2)
    .flatMap(({ stream, at }) => [
      operandAt(stream, at + 1, at + 2, entry),
      ...(opcode === JMP_INDIRECT ? [{ ...stream.positionOf(at), value: JMP }] : []),
      ...[from + 1, from + 2].flatMap((address) => divertStores(stream, address)),
    ]);
}

/** An entry's address as a word, or loaded as two halves. */
function constantsIn(stream: Stream, address: number): Operand[] {
  const { bytes } = stream;
  const words = [...occurrences(bytes, address)].filter((at) => ![JSR, JMP].includes(bytes[at - 1]));
  const loadsOf = (value: number): number[] =>
    LOADS_IMMEDIATE.flatMap((opcode) => [...occurrences(bytes, opcode | (value << 8))].map((at) => at + 1));
  const highs = loadsOf(address >> 8);
  const halves = loadsOf(address & 0xff).flatMap((low) => {
    const high = highs.find((at) => Math.abs(at - low) <= HALVES_APART);
    return high === undefined ? [] : [operandAt(stream, low, high, address)];
  });
  return [...words.map((at) => operandAt(stream, at, at + 1, address)), ...halves];
}

export function streamsBefore(disks: readonly Disk[], { reads }: Pick<Call, 'reads'>): Stream[] {
  return LINK_SIZES.map((linkSize) => streamOf(disks, reads, linkSize));
}

/** Some programs touch $D5xx to switch another maker's cartridge off. This sends them to a page with nothing in it. */
export function divertControls(disks: readonly Disk[], controls: readonly Call[]): Patch[] {
  return controls
    .flatMap((control) => findOperand(control, streamsBefore(disks, control)))
    .map(({ high }) => ({ ...high, value: EMPTY_PAGE }));
}

/** The operands of the calls, and where those calls are that are computed, or packed on the disk. */
export function locateCalls(disks: readonly Disk[], calls: readonly Call[]): { operands: Operand[]; lost: number[] } {
  const found = calls.map((call) => ({ from: call.from, operands: locate(call, streamsBefore(disks, call)) }));
  return {
    operands: found.flatMap(({ operands }) => operands),
    lost: found.filter(({ operands }) => operands.length === 0).map(({ from }) => from),
  };
}

/** Where the addresses of computed calls may come from. Only a guess: data can look the same. */
export function guessConstants(disks: readonly Disk[], calls: readonly Call[]): Operand[] {
  const addresses = new Set(calls.map(({ entry, context }) => (context[CONTEXT] === RTS ? entry - 1 : entry)));
  const stream = streamOf(disks, [...new Set(calls.flatMap(({ reads }) => reads))], 0);
  return [...addresses].flatMap((address) => constantsIn(stream, address));
}

/** The calls, with the computed ones made plain. Only a guess: later on, they may lead somewhere else. */
export function guessPlainCalls(disks: readonly Disk[], calls: readonly Call[]): Change[] {
  return calls.flatMap((call) => {
    const streams = streamsBefore(disks, call);
    const operands = locate(call, streams);
    return operands.length > 0 ? operands : straighten(call, streams);
  });
}

/** Whether the bytes around a place fill in the device control block, as those around a disk call do. */
function setsUpRequest(bytes: Uint8Array, at: number): boolean {
  const near = bytes.subarray(Math.max(0, at - SET_UP_WITHIN), at + SET_UP_WITHIN);
  return near.some((opcode, index) => {
    const address = near[index + 1] | (near[index + 2] << 8);
    return CHANGES_MEMORY.includes(opcode) && address >= DCB && address < DCB_END;
  });
}

function lookalikesIn(bytes: Uint8Array): { at: number; entry: number }[] {
  const places = [DSKINV, SIOV].flatMap((entry) => [...occurrences(bytes, entry)].map((at) => ({ at, entry })));
  return places.filter(({ at }) => [JSR, JMP].includes(bytes[at - 1]));
}

const likelyIn = (bytes: Uint8Array): { at: number; entry: number }[] =>
  lookalikesIn(bytes).filter(({ at }) => AFTER_CALL.includes(bytes[at + 2]) || setsUpRequest(bytes, at));

export const holdsLikelyCall = (bytes: Uint8Array): boolean => likelyIn(bytes).length > 0;

/** The operands of all that looks like a disk call and stands in such code, whether or not a run came to it. */
export function likelyCalls(disks: readonly Disk[]): Operand[] {
  const reads = disks.flatMap(({ sectors }, disk) => sectors.map((_, at) => sectorId(disk, at + 1)));
  return streamsBefore(disks, { reads }).flatMap((stream) =>
    likelyIn(stream.bytes).map(({ at, entry }) => operandAt(stream, at, at + 1, entry)),
  );
}

export function patchesFor(changes: readonly Change[], stub: Stub): Patch[] {
  const patches = changes.flatMap((change) => {
    if ('value' in change) return [change];
    const { low, high, address } = change;
    const target = address > DSKINV ? address - SIOV + stub.siov : address - DSKINV + stub.dskinv;
    return [
      { ...low, value: target & 0xff },
      { ...high, value: target >> 8 },
    ];
  });
  return [...new Map(patches.map((patch) => [`${patch.disk} ${patch.sector} ${patch.offset}`, patch])).values()];
}

/** How many times the bytes of a call occur. */
export function countLookalikes(disks: readonly Disk[]): number {
  return lookalikesIn(concat(disks.flatMap(({ sectors }) => sectors))).length;
}
