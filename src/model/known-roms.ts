// The system ROMs that `init` knows by their CRC-32. The figures are those of MAME's lists and of Debian's opense-basic.
import type { SystemRoms } from './cart.js';
import type { FileKind } from './file-kind.js';
import type { Target } from './target.js';
import { KB } from './units.js';

type Family = Target['family'];

/** ROMs that work together, each by its CRC-32. A CPC's `os` may be 32K, with BASIC in it. */
export interface RomSet {
  family: Family;
  crcs: Partial<Record<keyof SystemRoms, number>>;
}

/** The CRC-32 of Sinclair's 48 BASIC, as in the 48K and as in the 128. They agree on where their routines are. */
export const SINCLAIR_BASIC = { 48: 0xddee531f, 128: 0xb96a36be } as const;
const AMSDOS = 0x1fe22ecd;

/** The best of each family first. The Atari's OS is never needed, since we have our own. */
export const romSets: readonly RomSet[] = [
  { family: 'atari', crcs: { basic: 0x7d684184 } }, // revision C
  { family: 'atari', crcs: { basic: 0xf0202fb3 } }, // revision B
  { family: 'zx', crcs: { basic: 0x2cbe8995 } }, // the 128's two in one file
  { family: 'zx', crcs: { basic: SINCLAIR_BASIC[48] } }, // the 48K's
  { family: 'zx', crcs: { basic: SINCLAIR_BASIC[128] } }, // the 128's second ROM
  { family: 'zx', crcs: { basic: 0xecae4c34 } }, // OpenSE BASIC 3.2.1
  { family: 'cpc', crcs: { os: 0x9e827fe1, amsdos: AMSDOS } }, // 6128
  { family: 'cpc', crcs: { os: 0x0219bb74, basic: 0xca6af63d, amsdos: AMSDOS } },
  { family: 'cpc', crcs: { os: 0x9ab5a036, amsdos: AMSDOS } }, // 664
  { family: 'cpc', crcs: { os: 0x40852f25, amsdos: AMSDOS } }, // 464
  { family: 'cpc', crcs: { os: 0x815752df, basic: 0x7d9a3bac, amsdos: AMSDOS } },
];

/** The editor ROM of a Spectrum 128 alone: no program, though of no use to us. */
const OTHER_CRCS = [0xe76799d2];

export const systemRomSizes = [8 * KB, 16 * KB, 32 * KB];

/** Atari BASIC is left aside, since it is a cartridge too. */
export function isSystemRom(crc: number): boolean {
  return (
    OTHER_CRCS.includes(crc) ||
    romSets.some(({ family, crcs }) => family !== 'atari' && Object.values(crcs).includes(crc))
  );
}

/** Whether a file of this kind is known to want system ROMs, without trying it. */
export function wantsRoms(family: Family, kind: FileKind): boolean {
  return { atari: kind === 'atari-basic', zx: kind !== 'rom', cpc: kind !== 'cpc-sna' }[family];
}
