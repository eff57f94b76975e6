// Gives each xBIOS that a disk loads an I/O module that calls the stub, in the place of the one with serial code.
// A program may point xIOV back at the built-in module at any time, so the code is replaced rather than the vector.
import { bytes as ourModule, symbols } from '../../../firmware/generated/atari-xbios.js';
import type { Disk } from '../../../formats/atari/disk.js';
import { readXbiosModule, XBIOS_SIGNATURE, type XbiosModule } from '../../../formats/atari/xbios.js';
import { readWord, writeWord } from '../../../model/bytes.js';
import type { DiskBranch } from '../../../trials/atari/disk/home.js';
import { SIOV } from '../../../trials/atari/disk/requests.js';
import { type Change, operandAt, type Stream, streamsBefore } from './calls.js';

const [JMP, LDA_ABSOLUTE, LDA_IMMEDIATE, NOP] = [0x4c, 0xad, 0xa9, 0xea];

function linked({ origin, scratch, values }: XbiosModule): Uint8Array {
  const code = Uint8Array.from(ourModule);
  for (const [name, value] of Object.entries(values)) {
    const load =
      typeof value === 'number'
        ? [LDA_ABSOLUTE, origin + value, (origin + value) >> 8]
        : [LDA_IMMEDIATE, value.constant, NOP];
    code.set(load, symbols[name as keyof typeof values] - symbols.start);
  }
  for (const [name, operand] of Object.entries(symbols)) {
    const at = operand - symbols.start;
    if (name.startsWith('scratch_')) writeWord(code, at, readWord(code, at) + origin + scratch);
  }
  return code;
}

function replace(stream: Stream, start: number, module: XbiosModule): Change[] {
  const { origin, entry, room } = module;
  const put = (offset: number, code: Uint8Array): Change[] =>
    [...code].map((value, at) => ({ ...stream.positionOf(start + offset + at), value }));
  const call = start + room + symbols.call - symbols.start;
  return [
    ...put(entry, Uint8Array.of(JMP, origin + room, (origin + room) >> 8)),
    ...put(room, linked(module)),
    operandAt(stream, call + 1, call + 2, SIOV),
  ];
}

function replaceIn(stream: Stream, disks: readonly Disk[]): Change[] {
  const { bytes } = stream;
  const [first, second] = [...XBIOS_SIGNATURE].map((letter) => letter.charCodeAt(0));
  const changes: Change[] = [];
  for (let at = bytes.indexOf(first); at >= 0; at = bytes.indexOf(first, at + 1)) {
    const module =
      bytes[at + 1] === second && readXbiosModule(bytes.subarray(at), disks[stream.positionOf(at).disk].sectorSize);
    if (module) changes.push(...replace(stream, at, module));
  }
  return changes;
}

/** Where a later change falls on an earlier one's byte, the later counts. */
export function replaceXbiosModules(disks: readonly Disk[], branches: readonly DiskBranch[]): Change[] {
  const reads = [...new Set(branches.flatMap((branch) => branch.reads))];
  return streamsBefore(disks, { reads }).flatMap((stream) => replaceIn(stream, disks));
}
