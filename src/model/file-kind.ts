import { foreignKindWords } from './foreign-kinds.js';

/** What a file can turn out to be, with the words that messages use for it. */
export const fileKinds = {
  car: 'an Atari CAR file',
  xex: 'an Atari executable',
  atr: 'an Atari disk image',
  xfd: 'an Atari disk image without a header',
  atx: 'a copy-protected Atari disk (ATX)',
  dcm: 'a packed Atari disk (DCM)',
  'atari-basic': 'an Atari BASIC program',
  'programming-atr': 'a programming disk for The!Cart',
  'zx-sna': 'a ZX Spectrum SNA snapshot',
  'zx-z80': 'a ZX Spectrum Z80 snapshot',
  szx: 'a ZX Spectrum SZX snapshot',
  tap: 'a ZX Spectrum TAP tape',
  tzx: 'a TZX tape',
  mld: 'a ZX Dandanator MLD program',
  pok: 'a POK file',
  cpr: 'an Amstrad CPR cartridge',
  'cpc-sna': 'an Amstrad CPC snapshot',
  amsdos: 'an Amstrad file with an AMSDOS header',
  dsk: 'an Amstrad disc image',
  rom: 'a raw ROM image',
  zip: 'a zip archive',
  '7z': 'a 7z archive',
  gzip: 'a gzip file',
  picture: 'a picture',
  text: 'a text file',
  ...foreignKindWords,
  unknown: 'a file of no known kind',
} as const;

export type FileKind = keyof typeof fileKinds;
