// The disks that program an Atarimax Maxflash cartridge: the flash utility in the boot sectors, then the banks.
// Builds from 2004 on leave erased banks out, and have a map of them: $00 for each bank that follows, $FF for the others.
import { BANK_SIZE, ERASED } from '../../mappers/atari/storage.js';
import { mapperOf } from '../../mappers/atari/types.js';
import { asBuffer, readText } from '../../model/bytes.js';
import type { InputFile } from '../../model/cart.js';
import { InputError } from '../../model/problem.js';
import type { Car } from './car.js';
import { ATR_HEADER_SIZE, hasAtrHeader } from './disk.js';

const SECTOR_SIZE = 128;
/** Followed by the date of the build, as MMDDYYYY. */
const SIGNATURE = 'ATARIMAX Flash Utility Build ';
const FIRST_YEAR_WITH_MAP = 2004;
const MAP_BEFORE_SIGNATURE = 0x82;
const [SMALL, LARGE] = ['atarimax-128', 'atarimax-1m-old'];

function bootCodeOf(file: Uint8Array): Uint8Array {
  const sectors = hasAtrHeader(file) ? (file[ATR_HEADER_SIZE + 1] ?? 0) : 0;
  return file.subarray(ATR_HEADER_SIZE, ATR_HEADER_SIZE + sectors * SECTOR_SIZE);
}

export function isMaxflashDisk(file: Uint8Array): boolean {
  return asBuffer(bootCodeOf(file)).includes(SIGNATURE);
}

/** The cartridge that the disk would program. */
export function readMaxflashDisk({ name, bytes }: InputFile): Car {
  const boot = bootCodeOf(bytes);
  const signature = asBuffer(boot).indexOf(SIGNATURE);
  const build = readText(boot, signature + SIGNATURE.length, 8);
  const data = bytes.subarray(ATR_HEADER_SIZE + boot.length);
  const storedBanks = Math.floor(data.length / BANK_SIZE);
  const hasMap = !(Number(build.slice(4)) < FIRST_YEAR_WITH_MAP);
  const mapStart = signature - MAP_BEFORE_SIGNATURE;

  for (const { carType, size } of [SMALL, LARGE].map(mapperOf)) {
    const banks = size / BANK_SIZE;
    const map = hasMap ? boot.subarray(Math.max(mapStart, 0)).subarray(0, banks) : new Uint8Array(banks);
    const used = [...map.keys()].filter((bank) => map[bank] === 0);
    if (used.length !== storedBanks || storedBanks === 0 || map.some((mark) => mark !== 0 && mark !== ERASED)) continue;
    const rom = new Uint8Array(size).fill(ERASED);
    for (const [index, bank] of used.entries())
      rom.set(data.subarray(index * BANK_SIZE).subarray(0, BANK_SIZE), bank * BANK_SIZE);
    return { type: carType, rom };
  }
  const message = `${name} is a Maxflash programming disk whose list of banks does not match the ${storedBanks} that it holds`;
  throw new InputError('bad-maxflash-disk', message, 'it may be truncated; export the cartridge as a .bin instead');
}
