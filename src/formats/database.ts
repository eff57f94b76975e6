// Lists of known dumps: MAME software lists, and No-Intro DATs in XML or in clrmamepro's text.
import { InputError } from '../model/problem.js';
import { cleanTitle } from '../model/title.js';
import { KB } from '../model/units.js';
import { childrenNamed, readXml, type XmlElement } from './xml.js';

export interface KnownDump {
  title: string;
  carType?: number;
}

/** By the CRC-32 of the whole ROM. */
export type Database = Map<number, KnownDump>;

type Row = [crc: number, dump: KnownDump];

/** MAME's slot names, old and new, each with the CAR type for every size in K that it comes in. */
const CAR_TYPES_BY_SLOT = new Map(
  Object.entries<Record<number, number>>({
    a800_8k: { 2: 57, 4: 58, 8: 1 },
    a800_16k: { 16: 2 },
    a800_8k_right: { 4: 59, 8: 21 },
    a800_phoenix: { 4: 46, 8: 39, 16: 40 },
    a800_blizzard: { 4: 46, 8: 39, 16: 40, 32: 60 },
    a800_oss8k: { 8: 44 },
    a800_oss034m: { 16: 3 },
    a800_oss043m: { 16: 45 },
    a800_ossm091: { 16: 15 },
    a800_williams: { 16: 76, 32: 22, 64: 8 },
    a800_express: { 64: 9 },
    a800_diamond: { 64: 10 },
    a800_sparta: { 64: 11, 128: 43 },
    a800_turbo64: { 64: 50 },
    a800_turbo128: { 128: 51 },
    a800_turbo: { 64: 50, 128: 51 },
    a800_sparta_128kb: { 128: 43 },
    a800_blizzard_32kb: { 32: 60 },
    a800_ultracart: { 32: 52 },
    a800_adawliah: { 32: 69, 64: 70 },
    sic_128kb: { 128: 54 },
    sic_256kb: { 256: 55 },
    sic_512kb: { 512: 56 },
    maxflash_128kb: { 128: 41 },
    a800_bbsb: { 40: 18 },
    xegs: { 32: 12, 64: 13, 128: 14, 256: 23, 512: 24, 1024: 25 },
    a5200: { 4: 20, 8: 19, 16: 16, 32: 4 },
    a5200_rom: { 4: 20, 8: 19, 16: 16, 32: 4 },
    a5200_2chips: { 16: 6 },
    a5200_bbsb: { 40: 7 },
  }),
);

const CRC_POLYNOMIAL = 0xedb88320;
/** Larger than any cartridge's chip; it bounds the work of joining CRCs. */
const LARGEST_CHIP = 1024 * KB;

function parseCrc(text: string | undefined): number | undefined {
  return text && /^[\da-f]{1,8}$/i.test(text) ? Number.parseInt(text, 16) : undefined;
}

const timesX = (value: number): number => (value >>> 1) ^ (value & 1 ? CRC_POLYNOMIAL : 0);

/** The product of two polynomials, modulo that of the CRC. Bit 31 stands for 1. */
function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 31, term = b; bit >= 0; bit--, term = timesX(term)) if ((a >>> bit) & 1) product ^= term;
  return product;
}

/** The CRC of two pieces end to end: the first is moved up by the second's length in bits. */
function joinCrcs(first: number, second: number, secondSize: number): number {
  let moved = first;
  for (let size = secondSize, factor = 1 << (31 - 8); size > 0; size >>= 1, factor = multiply(factor, factor)) {
    if (size & 1) moved = multiply(moved, factor);
  }
  return (moved ^ second) >>> 0;
}

/** MAME lists each chip of a cartridge, while people's files hold them end to end. */
function wholeRom(area: XmlElement): { crc: number; size: number } | undefined {
  const chips = childrenNamed(area, 'rom').flatMap(({ attributes }) => {
    const crc = parseCrc(attributes.crc);
    return crc === undefined ? [] : [{ crc, size: Number(attributes.size), offset: Number(attributes.offset ?? 0) }];
  });
  if (chips.length === 0 || chips.slice(1).some(({ size }) => !(size <= LARGEST_CHIP))) return undefined;
  const [first, ...others] = chips.sort((a, b) => a.offset - b.offset);
  return others.reduce<{ crc: number; size: number }>(
    (whole, chip) => ({ crc: joinCrcs(whole.crc, chip.crc, chip.size), size: whole.size + chip.size }),
    first,
  );
}

function softwareRows(software: XmlElement): Row[] {
  const title = cleanTitle(childrenNamed(software, 'description')[0]?.text ?? software.attributes.name ?? '');
  return childrenNamed(software, 'part').flatMap((part) => {
    const slot = childrenNamed(part, 'feature').find(({ attributes }) => attributes.name === 'slot')?.attributes.value;
    return childrenNamed(part, 'dataarea').flatMap((area): Row[] => {
      const rom = wholeRom(area);
      const carType = rom && CAR_TYPES_BY_SLOT.get(slot ?? '')?.[rom.size / KB];
      return rom ? [[rom.crc, carType ? { title, carType } : { title }]] : [];
    });
  });
}

function gameRows(name: string, crcs: readonly (string | undefined)[]): Row[] {
  const title = cleanTitle(name);
  return crcs.map(parseCrc).flatMap((crc): Row[] => (crc === undefined ? [] : [[crc, { title }]]));
}

function xmlRows(text: string): Row[] {
  const root = readXml(text, 'bad-database', 'database');
  const lists = [root, ...childrenNamed(root, 'softwarelist')];
  const games = childrenNamed(root, 'game', 'machine').flatMap((game) => {
    const crcs = childrenNamed(game, 'rom').map(({ attributes }) => attributes.crc);
    return gameRows(childrenNamed(game, 'description')[0]?.text ?? game.attributes.name ?? '', crcs);
  });
  return [...lists.flatMap((list) => childrenNamed(list, 'software')).flatMap(softwareRows), ...games];
}

/** `game ( name "Title" rom ( name file.bin size 8192 crc 1bd00850 ) )`, over any number of lines. */
function clrMameRows(text: string): Row[] {
  const rows: Row[] = [];
  const blocks: string[] = [];
  let [key, name] = ['', ''];
  for (const [token] of text.matchAll(/"[^"\n]*"|\S+/g)) {
    const value = token.replace(/^"|"$/g, '');
    if (token === '(') blocks.push(key);
    else if (token === ')') blocks.pop();
    else if (key === 'name' && blocks.length === 1) name = value;
    else if (key === 'crc' && blocks.at(-1) === 'rom') rows.push(...gameRows(name, [value]));
    key = key === '' && token !== '(' && token !== ')' ? token : '';
  }
  return rows;
}

export function readDatabase(text: string): Database {
  const rows = (/^\s*</.test(text) ? xmlRows(text.trimStart()) : clrMameRows(text)).filter(
    ([, { title }]) => title !== '',
  );
  if (rows.length === 0) {
    const hint = "name a MAME software list, such as MAME's hash/a800.xml, or a No-Intro DAT";
    throw new InputError('bad-database', 'the database lists no ROM with a CRC', hint);
  }
  // Where a dump is listed twice, the first name counts.
  return new Map(rows.reverse());
}
