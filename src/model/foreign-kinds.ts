// Files that collections hold, and that no cartridge can start. We know them only to say so.

const UNPACK = 'unpack it with another program';
const FIND_ATARI = 'look for an XEX or ATR of the program';
const FIND_SPECTRUM = 'look for a TZX, a TAP or a snapshot of the program';
const FIND_DISK = 'look for an ATR or DSK of the program';

interface ForeignKind {
  words: string;
  advice?: string;
  /** Matches the first bytes, read as Latin-1. */
  start?: RegExp;
  /** Counts only for content that is of no other kind. */
  extensions?: readonly string[];
}

export const foreignKinds = {
  cas: { words: 'an Atari cassette (CAS)', advice: FIND_ATARI, start: /^FUJI/, extensions: ['cas'] },
  pro: { words: 'a copy-protected Atari disk (PRO)', advice: FIND_ATARI, extensions: ['pro'] },
  sap: { words: 'Atari music (SAP)', start: /^SAP\r?\n/ },
  rar: { words: 'a RAR archive', advice: UNPACK, start: /^Rar![^ -~]{2}/, extensions: ['rar'] },
  tar: { words: 'a tar archive', advice: UNPACK, start: /^.{257}ustar/s, extensions: ['tar'] },
  lha: { words: 'an LHA archive', advice: UNPACK, start: /^..-l[hz].-/s, extensions: ['lha', 'lzh'] },
  arc: { words: 'an ARC or ARJ archive', advice: UNPACK, extensions: ['arc', 'arj'] },
  bzip2: { words: 'a bzip2 file', advice: UNPACK, start: /^BZh[1-9]1AY&SY/ },
  xz: { words: 'an xz file', advice: UNPACK, start: /^\xfd7zXZ/ },
  sound: {
    words: 'a sound recording',
    advice: 'if it is of a tape, turn it into a TZX or CDT',
    start: /^(RIFF.{4}WAVE|Creative Voice File|Compressed Square Wave|fLaC|OggS|ID3[^ -~])/s,
    extensions: ['mp3'],
  },
  pzx: { words: 'a PZX tape', advice: FIND_SPECTRUM, start: /^PZXT/ },
  'tr-dos': { words: 'a TR-DOS disk', advice: FIND_SPECTRUM, start: /^SINCLAIR/, extensions: ['trd', 'scl'] },
  microdrive: { words: 'a Microdrive cartridge', advice: FIND_SPECTRUM, extensions: ['mdr'] },
  rzx: { words: 'a recording of a game (RZX)', advice: FIND_SPECTRUM, start: /^RZX!/ },
  flux: {
    words: "an image of a disk's magnetic tracks (IPF, HFE or SCP)",
    advice: FIND_DISK,
    start: /^(CAPS[^ -~]{3}|HXCPICFE|HXCHFEV3)/,
    extensions: ['ipf', 'hfe', 'scp'],
  },
} as const satisfies Record<string, ForeignKind>;

export type ForeignKindName = keyof typeof foreignKinds;

const rows = Object.entries(foreignKinds) as [ForeignKindName, ForeignKind][];

export const foreignKindWords = Object.fromEntries(rows.map(([kind, { words }]) => [kind, words])) as Record<
  ForeignKindName,
  string
>;

export function foreignKindOf(start: string, extension: string): ForeignKindName | undefined {
  return (rows.find(([, row]) => row.start?.test(start)) ??
    rows.find(([, row]) => row.extensions?.includes(extension)))?.[0];
}

/** What to do with a file of this kind instead. */
export function adviceFor(kind: string): string | undefined {
  return rows.find(([name]) => name === kind)?.[1].advice;
}
