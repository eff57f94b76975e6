// The user's OS and AMSDOS as a cartridge that serves discs carries them, and back again.
// They are recognised by the code at each place that is patched or relied on, so every country's version will do.
import * as dandanatorServer from '../../firmware/generated/cpc-disc-server-dandanator.js';
import * as plusServer from '../../firmware/generated/cpc-disc-server-plus.js';
import * as dandanatorSelect from '../../firmware/generated/cpc-rom-select-dandanator.js';
import * as plusSelect from '../../firmware/generated/cpc-rom-select-plus.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { CARTRIDGE_ROM, type CpcBoard, DISC_ROM, SYSTEM_BANKS } from '../../mappers/cpc/mappers.js';
import { isFilledWith, readWord, sameBytes, wordBytes } from '../../model/bytes.js';
import type { CpcSnapshot } from './snapshot.js';
import { type CpcRoms, modelOfOs } from './system-roms.js';

export const server = plusServer.symbols;

/** AMSDOS's routines that drive the controller. */
export const BIOS = {
  logIn: 0xc56c,
  timings: 0xc615,
  status: 0xc630,
  write: 0xc64e,
  format: 0xc652,
  read: 0xc666,
  seek: 0xc763,
};
/** As a ROM number. */
export const AMSDOS_BY_BANK = CARTRIDGE_ROM | SYSTEM_BANKS.amsdos;

type PatchedRole = 'os' | 'amsdos';
interface Patch {
  role: PatchedRole;
  offset: number;
  bytes: readonly number[];
}

const ROLES: readonly PatchedRole[] = ['os', 'amsdos'];
const [CALL, JP, DI, LOAD_BC, LOAD_B, LOAD_B_FROM_A, LOAD_B_FROM_C] = [0xcd, 0xc3, 0xf3, 0x01, 0x06, 0x47, 0x41];
const offsetOf = (address: number): number => address % BANK_SIZE;

/** What the OS copies to RAM, and the operand that gives its length. The code for a cold start follows it. */
const KERNEL = { offset: 0x03a6, address: 0xb900, length: 0x01e4, lengthAt: 0x0058 };
const RESET_TARGET_AT = 0x0006;
const { select_rom: SELECT_ROM, ROOM } = plusSelect.symbols;
/** LD B,$DF and an OUT, of A twice and of C once; and the call that replaces them. */
const SELECTIONS = [0x0480, 0x04b1, 0x0535].map((offset, index) => ({
  offset,
  address: offset - KERNEL.offset + KERNEL.address,
  original: [LOAD_B, 0xdf, 0xed, index < 2 ? 0x79 : 0x49],
  patched: [index < 2 ? LOAD_B_FROM_A : LOAD_B_FROM_C, CALL, ...wordBytes(SELECT_ROM)],
}));
/** The cold start goes on from here. What comes before sets up the PPI, as the launcher has done. */
const AFTER_PPI_SET_UP = KERNEL.offset + KERNEL.length + ROOM;
/** From $C033, AMSDOS has a jump to each routine of its BIOS. */
const BIOS_JUMPS = [0xca72, 0xc60d, 0xc581, BIOS.read, BIOS.write, BIOS.format, BIOS.seek, BIOS.status, 0xc603];
const START_MOTOR = 0xc976;

const holds = (bytes: Uint8Array, at: number, code: ArrayLike<number>): boolean =>
  sameBytes(bytes.subarray(at, at + code.length), Uint8Array.from(code));
const selectCode = (board: CpcBoard): Uint8Array => ({ plus: plusSelect, dandanator: dandanatorSelect })[board].bytes;

function isKnownOs(os: Uint8Array): boolean {
  return (
    modelOfOs(os) === '6128' &&
    holds(os, KERNEL.lengthAt - 1, [LOAD_BC, ...wordBytes(KERNEL.length)]) &&
    holds(os, AFTER_PPI_SET_UP, [LOAD_B, 0xf5]) &&
    SELECTIONS.every(({ offset, original }) => holds(os, offset, original))
  );
}

function isKnownAmsdos(rom: Uint8Array): boolean {
  return (
    holds(
      rom,
      0x33,
      BIOS_JUMPS.flatMap((address) => [JP, ...wordBytes(address)]),
    ) &&
    [BIOS.logIn, BIOS.read, BIOS.seek].every((address) =>
      holds(rom, offsetOf(address), [CALL, ...wordBytes(START_MOTOR)]),
    ) &&
    holds(rom, offsetOf(BIOS.timings), [LOAD_BC, ...wordBytes(0xfb7e)]) &&
    isFilledWith(rom.subarray(offsetOf(server.SERVER), offsetOf(server.SERVER_END)), 0xff)
  );
}

/** The first of the two that cannot be patched, if any. */
export function unrecognisedRom({ os, amsdos }: CpcRoms): PatchedRole | undefined {
  if (!os || !isKnownOs(os)) return 'os';
  return amsdos && isKnownAmsdos(amsdos) ? undefined : 'amsdos';
}

function patchesFor(board: CpcBoard): Patch[] {
  const { symbols } = { plus: plusServer, dandanator: dandanatorServer }[board];
  const inOs = (offset: number, bytes: number[]): Patch => ({ role: 'os', offset, bytes });
  const jump = (from: number, to: number): Patch => ({
    role: 'amsdos',
    offset: offsetOf(from),
    bytes: [JP, ...wordBytes(to)],
  });
  const select = selectCode(board);
  return [
    ...SELECTIONS.map(({ offset, patched }) => inOs(offset, patched)),
    inOs(KERNEL.lengthAt, wordBytes(KERNEL.length + ROOM)),
    inOs(KERNEL.offset + KERNEL.length, [...select, ...Array(ROOM - select.length - 1).fill(0), DI]),
    inOs(RESET_TARGET_AT, wordBytes(AFTER_PPI_SET_UP - 1)),
    jump(BIOS.read, symbols.read_sector),
    jump(BIOS.write, symbols.write_sector),
    jump(BIOS.format, symbols.write_sector),
    jump(BIOS.logIn, symbols.log_in),
    jump(BIOS.status, symbols.drive_status),
    jump(BIOS.seek, symbols.succeed),
    jump(BIOS.timings, symbols.succeed),
  ];
}

/** Copies of recognised ROMs, with an empty list of discs. AMSDOS keeps what each patch replaces. */
export function patchRoms(board: CpcBoard, roms: CpcRoms): CpcRoms & Record<PatchedRole, Uint8Array> {
  const patched = { ...roms, os: Uint8Array.from(roms.os ?? []), amsdos: Uint8Array.from(roms.amsdos ?? []) };
  const displaced = patchesFor(board).flatMap(({ role, offset, bytes }) => {
    const before = [...patched[role].subarray(offset, offset + bytes.length)];
    patched[role].set(bytes, offset);
    return [bytes.length, ROLES.indexOf(role), ...wordBytes(offset), ...before];
  });
  patched.amsdos.set({ plus: plusServer, dandanator: dandanatorServer }[board].bytes, offsetOf(server.SERVER));
  patched.amsdos.set(displaced, offsetOf(server.DISPLACED));
  return patched;
}

export function hasServer(amsdos: Uint8Array | undefined): amsdos is Uint8Array {
  return (
    amsdos !== undefined &&
    holds(amsdos, offsetOf(server.SERVER), plusServer.bytes.subarray(0, server.sector_arrived - server.SERVER))
  );
}

/** As the user gave them. */
export function unpatchRoms(roms: CpcRoms): CpcRoms {
  if (!roms.os || !hasServer(roms.amsdos)) return roms;
  const plain = { ...roms, os: Uint8Array.from(roms.os), amsdos: Uint8Array.from(roms.amsdos) };
  const displaced = roms.amsdos.subarray(offsetOf(server.DISPLACED)).subarray(0, server.DISPLACED_SIZE);
  for (let at = 0; displaced[at] > 0; at += 4 + displaced[at]) {
    const before = displaced.subarray(at + 4).subarray(0, displaced[at]);
    plain[ROLES[displaced[at + 1] & 1]].set(before, Math.min(readWord(displaced, at + 2), BANK_SIZE - before.length));
  }
  plain.amsdos.fill(0xff, offsetOf(server.SERVER), offsetOf(server.SERVER_END));
  return plain;
}

/** The RAM that the patched kernel needs besides its own, and a byte of its own that is patched. */
export const KERNEL_PATCH = { room: SELECT_ROM, roomSize: ROOM, inKernel: SELECTIONS[0].address };

/** With the same patches in its copy of the kernel, if it has one, and the room after that is free. */
export function patchKernel(board: CpcBoard, snapshot: CpcSnapshot, hasRoom: boolean): CpcSnapshot {
  const { chips } = snapshot;
  const ram = Uint8Array.from(snapshot.ram);
  const hasKernel = SELECTIONS.every(({ address, original }) => holds(ram, address, original));
  if (hasKernel && hasRoom) {
    for (const { address, patched } of SELECTIONS) ram.set(patched, address);
    ram.set(selectCode(board), SELECT_ROM);
  }
  const upperRom = chips.upperRom === DISC_ROM ? AMSDOS_BY_BANK : 0;
  return { ...snapshot, ram, chips: { ...chips, upperRom } };
}

export function unpatchKernel(snapshot: CpcSnapshot): CpcSnapshot {
  const { chips } = snapshot;
  const ram = Uint8Array.from(snapshot.ram);
  if (SELECTIONS.every(({ address, patched }) => holds(ram, address, patched))) {
    for (const { address, original } of SELECTIONS) ram.set(original, address);
    ram.fill(0, SELECT_ROM, SELECT_ROM + ROOM);
  }
  return {
    ...snapshot,
    ram,
    chips: { ...chips, upperRom: chips.upperRom === AMSDOS_BY_BANK ? DISC_ROM : chips.upperRom },
  };
}
