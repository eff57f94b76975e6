// Every CAR type (atari800, DOC/cart.txt): its name, size and behaviour, and The!Cart's mode for it.
import { KB, MB } from '../../model/units.js';
import * as schemes from './schemes.js';
import { BANK_SIZE } from './storage.js';
import { astWiring, atraxSdxWiring, atraxWiring, atTopOf, repeatedTo, type Wiring } from './wiring.js';

export interface AtariMapper {
  /** As manifests spell it: "xegs-128". */
  id: string;
  carType: number;
  /** As people say it: "XEGS 128K". */
  name: string;
  size: number;
  /** The unit that `banks` counts in. */
  bankSize: number;
  /** How often it is met among ROMs of its size: 0 hardly ever, 9 mostly. */
  commonness: number;
  /** Where it does not start in an XL or XE. */
  machine?: '800' | '5200';
  /** Absent for the 5200, for reserved numbers, and for The!Cart, which has a model of its own. */
  scheme?: schemes.Scheme;
  wiring?: Wiring;
  /** At power-on, in 8K banks; 0 if absent. */
  startBank?: number;
  /** Nothing resets its latch, so it may wake in any bank. */
  wakesAnywhere?: boolean;
  /** The!Cart's mode that imitates it. */
  mode?: number;
  /** Without a mode: why none fits. */
  noMode?: string;
  /** The number is assigned, but atari800 does not emulate it. */
  reserved?: boolean;
}

export const FLEXI_MODE = 0x20;

type Traits = Partial<Omit<AtariMapper, 'carType' | 'name' | 'size'>>;

/** A row for each CAR type of `sizes`, which gives kilobytes. `traits` may depend on the number of 8K banks. */
function family(
  id: string,
  name: string,
  sizes: Record<number, number>,
  traits: Traits | ((banks: number) => Traits),
): AtariMapper[] {
  return Object.entries(sizes).map(([carType, kilobytes]) => {
    const size = kilobytes * KB;
    const megabytes = size % MB === 0 ? size / MB : 0;
    return {
      id: `${id}-${megabytes ? `${megabytes}m` : kilobytes}`,
      carType: Number(carType),
      name: `${name} ${megabytes ? `${megabytes}M` : `${kilobytes}K`}`,
      size,
      bankSize: Math.min(size, BANK_SIZE),
      commonness: 0,
      ...(typeof traits === 'function' ? traits(size / BANK_SIZE) : traits),
    };
  });
}

const lacking = (scheme: schemes.Scheme, noMode: string, commonness: number = 0): Traits => ({
  scheme,
  noMode,
  commonness,
});
const imitated = (scheme: schemes.Scheme, mode: number, commonness: number): Traits => ({ scheme, mode, commonness });

const in16K = { bankSize: 16 * KB };
const in4K = { bankSize: 4 * KB };
const small = { wiring: atTopOf(BANK_SIZE) };
const rightSlot: Traits = { ...imitated(schemes.lowBank, FLEXI_MODE, 2), machine: '800' };
const atarimax1M = schemes.byAddress(128);
const oneShot8 = lacking(schemes.oneShot(1, 'access'), 'no 8K mode switches off at any access', 3);
const steps = 'no mode steps to the next bank at each access';
const twoChips = 'its two chips switch at other addresses, and fix another piece, than the OSS mode does';
const sdx128 = lacking(schemes.sdx128, 'the SpartaDOS X mode reaches only 64K', 2);
const ramCartLimit = 'it is a RAM cartridge, and no mode has its register';
const for5200: Traits = { machine: '5200', noMode: 'it is for the Atari 5200 console' };
const reserved: Traits = { reserved: true, noMode: 'no mode switches banks as it does' };

export const atariMappers: readonly AtariMapper[] = [
  family('standard', 'Standard', { 57: 2, 58: 4 }, { ...imitated(schemes.plain8, 0x01, 9), ...small }),
  family('standard', 'Standard', { 1: 8 }, imitated(schemes.plain8, 0x01, 9)),
  family('standard', 'Standard', { 2: 16 }, imitated(schemes.plain16, 0x21, 9)),
  family('right', 'Right slot', { 59: 4 }, { ...rightSlot, ...small }),
  family('right', 'Right slot', { 21: 8 }, rightSlot),
  family('low-bank', 'Low bank', { 53: 8 }, { ...rightSlot, commonness: 0 }),
  family('phoenix', 'Phoenix', { 39: 8 }, oneShot8),
  family('blizzard', 'Blizzard', { 46: 4 }, { ...oneShot8, wiring: repeatedTo(BANK_SIZE) }),
  family('blizzard', 'Blizzard', { 40: 16 }, imitated(schemes.oneShot(2, 'access'), 0x23, 5)),
  family('blizzard', 'Blizzard', { 60: 32 }, lacking(schemes.stepping(4, 'stay off'), steps, 1)),
  family('ultracart', 'Ultracart', { 52: 32 }, lacking(schemes.stepping(4, 'off once'), steps, 1)),
  family('adawliah', 'aDawliah', { 69: 32, 70: 64 }, (banks) => lacking(schemes.stepping(banks, 'wrap'), steps)),
  family('oss-034m', 'OSS 034M', { 3: 16 }, { ...lacking(schemes.oss034M, twoChips, 2), ...in4K }),
  family('oss-043m', 'OSS 043M', { 45: 16 }, { ...lacking(schemes.oss043M, twoChips, 3), ...in4K }),
  family('oss-m091', 'OSS M091', { 15: 16 }, { ...imitated(schemes.ossOneChip, 0x04, 4), ...in4K }),
  family('oss', 'OSS', { 44: 8 }, { ...imitated(schemes.ossOneChip, 0x04, 1), ...in4K }),
  family('db', 'DB', { 5: 32 }, lacking(schemes.db, 'no mode with a fixed last bank switches by address', 1)),
  family('williams', 'Williams', { 22: 32, 8: 64 }, imitated(schemes.williams, 0x0d, 7)),
  family('williams', 'Williams', { 76: 16 }, imitated(schemes.williams, 0x0d, 1)),
  family('express', 'Express', { 9: 64 }, imitated(schemes.countingDown(0x70), 0x0a, 2)),
  family('diamond', 'Diamond', { 10: 64 }, imitated(schemes.countingDown(0xd0), 0x09, 3)),
  family('sdx', 'SpartaDOS X', { 11: 64 }, imitated(schemes.countingDown(0xe0), 0x08, 5)),
  family('sdx', 'SpartaDOS X', { 43: 128 }, sdx128),
  family('atrax-sdx', 'Atrax SDX', { 48: 64 }, () => ({
    ...lacking(schemes.countingDown(0xe0), 'its lines are scrambled; a decoded dump of it is sdx-64, which fits'),
    wiring: atraxSdxWiring,
  })),
  family('atrax-sdx', 'Atrax SDX', { 49: 128 }, { ...sdx128, commonness: 0, wiring: atraxSdxWiring }),
  family('xegs', 'XEGS', { 12: 32, 13: 64, 14: 128, 23: 256, 24: 512, 25: 1024 }, (banks) => ({
    ...imitated(schemes.xegs(banks), 0x30 + Math.log2(banks / 4), banks <= 16 ? 8 : 6),
    wakesAnywhere: true,
  })),
  family('xegs-high', 'XEGS (banks 8-15)', { 67: 64 }, () => ({
    ...imitated(schemes.xegs(16), 0x32, 1),
    wiring: atTopOf(128 * KB),
  })),
  family('switchable-xegs', 'Switchable XEGS', { 33: 32, 34: 64, 35: 128, 36: 256, 37: 512, 38: 1024 }, (banks) => ({
    ...imitated(schemes.switchableXegs(banks), 0x38 + Math.log2(banks / 4), 4),
    wakesAnywhere: true,
  })),
  family(
    'megacart',
    'MegaCart',
    { 26: 16, 27: 32, 28: 64, 29: 128, 30: 256, 31: 512, 32: 1024, 64: 2048 },
    (banks) => ({ ...imitated(schemes.megaCart(banks), 0x28 + Math.log2(banks / 2), 3), ...in16K }),
  ),
  family('megacart', 'Flash MegaCart', { 63: 4096 }, () => ({
    ...imitated(schemes.flashMegaCart, 0x25, 3),
    ...in16K,
    startBank: 508,
  })),
  family('megamax', 'MegaMax', { 61: 2048 }, { ...imitated(schemes.megaMax, 0x22, 2), ...in16K }),
  family('atrax', 'Atrax', { 17: 128 }, imitated(schemes.atrax, 0x0c, 3)),
  family('atrax-raw', 'Atrax (raw dump)', { 68: 128 }, { ...imitated(schemes.atrax, 0x0c, 1), wiring: atraxWiring }),
  family('turbosoft', 'Turbosoft', { 50: 64, 51: 128 }, imitated(schemes.byAddress(16), 0x02, 4)),
  family('atarimax', 'Atarimax', { 41: 128 }, imitated(schemes.byAddress(16, 0x20), 0x02, 9)),
  family('atarimax', 'Atarimax (old)', { 42: 1024 }, () => ({
    ...imitated(atarimax1M, 0x03, 9),
    id: 'atarimax-1m-old',
    startBank: 127,
  })),
  family('atarimax', 'Atarimax', { 75: 1024 }, imitated(atarimax1M, 0x03, 8)),
  family(
    'jataricart',
    'J(atari)Cart',
    { 104: 8, 105: 16, 106: 32, 107: 64, 108: 128, 109: 256, 110: 512, 111: 1024 },
    (banks) => imitated(atarimax1M, 0x03, banks < 16 ? 0 : 2),
  ),
  family('dcart', 'DCart', { 112: 512 }, lacking(schemes.dcart, 'no mode shows ROM at $D500', 1)),
  family('sic', 'SIC!', { 54: 128, 55: 256, 56: 512 }, { ...imitated(schemes.sic, 0x24, 3), ...in16K }),
  family('thecart', 'The!Cart', { 65: 32768, 66: 65536, 62: 131072 }, { noMode: "it is a whole The!Cart's flash" }),
  family('bounty-bob', 'Bounty Bob', { 18: 40 }, () => ({
    ...lacking(schemes.bountyBob, 'it switches when its own ROM is read, which no mode does', 9),
    ...in4K,
  })),
  family('ast', 'AST', { 47: 32 }, { ...lacking(schemes.ast, 'no mode shows ROM at $D500'), wiring: astWiring }),
  family(
    'ram-cart',
    'Ram-Cart',
    { 94: 64, 95: 128, 96: 256, 97: 1024, 98: 2048, 99: 4096, 100: 8192, 101: 16384, 102: 32768 },
    (banks) => {
      const bankBits = [3, 4, 5, 2, 6, 7].slice(0, banks <= 32 ? Math.log2(banks / 2) : banks <= 512 ? 3 : 6);
      return { ...lacking(schemes.ramCart(banks, bankBits), ramCartLimit), ...in16K };
    },
  ),
  family('sidicar', 'SiDiCar', { 103: 32 }, lacking(schemes.sidiCar, ramCartLimit)),

  family('5200', '5200', { 20: 4, 19: 8, 16: 16, 4: 32 }, for5200),
  family('5200-two-chip', '5200 two-chip', { 6: 16 }, for5200),
  family('5200-bounty-bob', '5200 Bounty Bob', { 7: 40 }, { ...for5200, ...in4K }),
  family('5200-bounty-bob-alt', '5200 Bounty Bob (fixed part first)', { 159: 40 }, { ...for5200, ...in4K }),
  family('5200-super', '5200 Super Cart', { 71: 64, 72: 128, 73: 256, 74: 512 }, { ...for5200, bankSize: 32 * KB }),

  family('mio-diagnostics', 'MIO diagnostics', { 77: 8 }, reserved),
  family('telelink', 'Telelink II', { 78: 8 }, reserved),
  family('pronto', 'Pronto', { 79: 16 }, reserved),
  family('jrc', 'JRC64', { 80: 64 }, reserved),
  family('jrc-interleaved', 'JRC64 (interleaved)', { 160: 64 }, reserved),
  family('mddos', 'MDDOS', { 81: 64 }, reserved),
  family('cos', 'COS32', { 82: 32 }, reserved),
  family('sic-plus', 'SIC+', { 83: 1024 }, reserved),
  family('corina', 'Corina', { 84: 1032, 85: 520 }, reserved),
  family(
    'xe-multicart',
    'XE Multicart',
    { 86: 8, 87: 16, 88: 32, 89: 64, 90: 128, 91: 256, 92: 512, 93: 1024 },
    reserved,
  ),
]
  .flat()
  .sort((a, b) => a.carType - b.carType);

/** Other people's names for the same families. */
const SYNONYMS: Record<string, string> = {
  std: 'standard',
  maxflash: 'atarimax',
  atmax: 'atarimax',
  swxegs: 'switchablexegs',
  mega: 'megacart',
  will: 'williams',
};

/** Drops case, punctuation and the ways to spell a size: "XEGS_1024KB" and "xegs-1m" are equal. */
function spelling(name: string): string {
  return name
    .toLowerCase()
    .replace(/(\d+)[ _-]*m(i?b)?(?=$|[ _-]*old)/, (_, megabytes) => String(megabytes * KB))
    .replace(/(?<=\d)[ _-]*k(i?b)?(?=$|[ _-]*old)/, '')
    .replace(/[^a-z0-9]/g, '')
    .replace(/^[a-z]+/, (word) => (Object.hasOwn(SYNONYMS, word) ? SYNONYMS[word] : word));
}

/** By id or CAR number. */
export function findMapper(type: string | number): AtariMapper | undefined {
  if (typeof type === 'number' || /^\s*\d+\s*$/.test(type)) {
    return atariMappers.find(({ carType }) => carType === Number(type));
  }
  const wanted = spelling(type);
  return atariMappers.find(({ id }) => id === type) ?? atariMappers.find(({ id }) => spelling(id) === wanted);
}

/** For a type that our own code names. */
export function mapperOf(type: string | number): AtariMapper {
  const mapper = findMapper(type);
  if (!mapper) throw new Error(`no Atari mapper ${type}`);
  return mapper;
}

/** What a raw ROM of this size could be in an Atari computer, the commonest first. */
export function mappersOfSize(size: number): AtariMapper[] {
  return atariMappers
    .filter((mapper) => mapper.size === size && mapper.machine !== '5200' && !mapper.reserved)
    .sort((a, b) => b.commonness - a.commonness);
}

export function isTheCart({ id }: AtariMapper): boolean {
  return id.startsWith('thecart-');
}

/** "xegs-128 (CAR type 14)". */
export function describeMapper({ id, carType }: AtariMapper): string {
  return `${id} (CAR type ${carType})`;
}
