// The user's firmware ROMs, and which model a ROM or a snapshot belongs to. Programs call ROM routines by address,
// and the addresses differ between models.
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import type { SystemRom } from '../../mappers/cpc/mappers.js';
import { asBuffer, hasText, readWord } from '../../model/bytes.js';
import type { InputFile, SystemRoms } from '../../model/cart.js';
import { InputError } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';
import { hasAmsdosHeader, readAmsdos } from './amsdos.js';
import type { CpcModel, CpcSnapshot } from './snapshot.js';

export type CpcRoms = Partial<Record<SystemRom, Uint8Array>>;
/** Which banks of a cartridge hold them. */
export type RomBanks = Partial<Record<SystemRom, number>>;
const firmwareModels = ['464', '664', '6128'] as const;
export type FirmwareModel = (typeof firmwareModels)[number];

/** The OS of the Plus's system cartridge starts as the 6128's does, but has some routines elsewhere. */
export type Firmware = FirmwareModel | 'Plus';

export const systemRoms: readonly SystemRom[] = ['os', 'basic', 'amsdos'];
export const romNames: Record<SystemRom, string> = { os: 'OS', basic: 'BASIC', amsdos: 'AMSDOS' };

/** Every OS opens by setting the gate array and jumping to its start, and copies those bytes to the RAM below. */
export const RESET_CODE = '\x01\x89\x7f\xed\x49\xc3';
const START_ADDRESSES: Record<FirmwareModel, number> = { 464: 0x0580, 664: 0x057b, 6128: 0x0591 };
/** The byte after a BASIC ROM's type and mark. */
const MODELS_BY_BASIC_VERSION: Record<number, FirmwareModel> = { 0: '464', 1: '664', 2: '6128', 4: '6128' };
const BASIC_TYPE_AND_MARK = '\x80\x01';
/** From here on the two jump blocks differ. An entry is an RST, and an address with flags in its top two bits. */
const MACHINE_PACK = 0xbd13;
/** The first three addresses there. The OS fills the jump block from a table of such words. */
const MACHINE_PACKS: readonly (readonly [Firmware, number[]])[] = [
  ['6128', [0x05ed, 0x061c, 0x07b4]],
  ['Plus', [0x05ef, 0x061e, 0x079c]],
];
/** A Plus may run either its own firmware or the 6128's. */
const MODELS_BY_MACHINE: Partial<Record<CpcModel, FirmwareModel>> = {
  464: '464',
  664: '664',
  6128: '6128',
  '464 Plus': '6128',
  '6128 Plus': '6128',
};

/** From the first bytes of an OS ROM, or of the RAM that it has set up. */
export function modelOfOs(bytes: Uint8Array): FirmwareModel | undefined {
  if (!hasText(bytes, 0, RESET_CODE)) return undefined;
  return firmwareModels.find((model) => START_ADDRESSES[model] === readWord(bytes, RESET_CODE.length));
}

function modelOfBasic(rom: Uint8Array): FirmwareModel | undefined {
  return hasText(rom, 0, BASIC_TYPE_AND_MARK) ? MODELS_BY_BASIC_VERSION[rom[2]] : undefined;
}

export function firmwareOfOs(os: Uint8Array): Firmware | undefined {
  const model = modelOfOs(os);
  const hasTable = (addresses: number[]): boolean =>
    asBuffer(os).includes(Buffer.from(addresses.flatMap((address) => [address, address >> 8])));
  return (model === '6128' ? MACHINE_PACKS.find(([, addresses]) => hasTable(addresses))?.[0] : undefined) ?? model;
}

/** One entry will do, since a program may have patched the others. Undefined where it has overwritten all. */
function firmwareOfJumpBlock(ram: Uint8Array): Firmware | undefined {
  const isThere = (address: number, entry: number): boolean =>
    ram[MACHINE_PACK + 3 * entry] === 0xcf && (readWord(ram, MACHINE_PACK + 3 * entry + 1) & 0x3fff) === address;
  return MACHINE_PACKS.find(([, addresses]) => addresses.some(isThere))?.[0];
}

/** RAM is the better witness: an emulator writes the model that was set, whatever ROMs it ran. */
export function modelOfSnapshot({ ram, model }: CpcSnapshot): Firmware | undefined {
  const byStart = modelOfOs(ram);
  if (byStart && byStart !== '6128') return byStart;
  return firmwareOfJumpBlock(ram) ?? byStart ?? MODELS_BY_MACHINE[model];
}

/** False only where both models are known, and differ. */
export function romsSuit(roms: CpcRoms, snapshot: CpcSnapshot): boolean {
  const [given, wanted] = [roms.os && firmwareOfOs(roms.os), modelOfSnapshot(snapshot)];
  // Without its jump block, a snapshot may as well come from a Plus.
  if (given === 'Plus' && wanted === '6128') return firmwareOfJumpBlock(snapshot.ram) === undefined;
  return !given || !wanted || given === wanted;
}

function romBytes(role: SystemRom, { name, bytes }: InputFile): Uint8Array {
  const rom = bytes.length % BANK_SIZE !== 0 && hasAmsdosHeader(bytes) ? readAmsdos(bytes).data : bytes;
  if (rom.length === BANK_SIZE || (rom.length === 2 * BANK_SIZE && role !== 'amsdos')) return rom;
  const message = `${name} has ${byteCount(rom.length)}, but a CPC's ${romNames[role]} ROM has 16,384`;
  throw new InputError('bad-rom', message, 'give a 16K ROM, or as `os` a 32K file of OS and BASIC', ['roms', role]);
}

function checkRoles({ os, basic }: CpcRoms, files: SystemRoms): void {
  const refuse = (role: SystemRom, message: string, hint: string): never => {
    throw new InputError('wrong-roms', `${(files[role] ?? files.os)?.name} ${message}`, hint, ['roms', role]);
  };
  if (os && modelOfBasic(os)) refuse('os', 'is a BASIC ROM', 'give it as `basic`');
  if (basic && modelOfOs(basic)) refuse('basic', 'is an OS ROM', 'give it as `os`');
  const [osModel, basicModel] = [os && modelOfOs(os), basic && modelOfBasic(basic)];
  if (osModel && basicModel && osModel !== basicModel) {
    refuse('basic', `is the ${basicModel}'s BASIC, but the OS is the ${osModel}'s`, 'give both ROMs of one model');
  }
}

/** A file of 32K is the OS, then BASIC. */
export function readSystemRoms(files: SystemRoms): CpcRoms {
  const [os, basic, amsdos] = systemRoms.map((role) => files[role] && romBytes(role, files[role]));
  const withBasic = basic ?? (os?.length === 2 * BANK_SIZE ? os : undefined);
  const roms = { os: os?.subarray(0, BANK_SIZE), basic: withBasic?.subarray(-BANK_SIZE), amsdos };
  checkRoles(roms, files);
  return roms;
}
