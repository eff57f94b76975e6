// A tape as plain data, whatever file it came from. Lengths of pulses count cycles of 3.5 MHz; pauses, milliseconds.

export const TAPE_CLOCK = 3_500_000;

/** Bytes, high bit first, each bit as two equal pulses. */
export interface DataBlock {
  kind: 'data';
  /** `standard` is what the Spectrum's ROM saves; `pure` has no pilot tone and no sync. */
  style: 'standard' | 'turbo' | 'pure';
  pilot: number;
  pilotPulses: number;
  sync: readonly number[];
  zero: number;
  one: number;
  /** On a Spectrum, with the flag and the parity byte. */
  bytes: Uint8Array;
  /** How many bits of the last byte are played. */
  lastBits: number;
  pause: number;
}

/** One bit for each sample of the level. */
export interface RecordingBlock {
  kind: 'recording';
  samplePeriod: number;
  bytes: Uint8Array;
  lastBits: number;
  pause: number;
}

/** A short run of pulses. `start` is what the level does at the first: 0 flips, 1 stays, 2 goes low, 3 goes high. */
export interface TapeSymbol {
  start: number;
  pulses: readonly number[];
}

/** TZX's "generalized data": a lead-in and data, each spelled in an alphabet of its own. */
export interface SymbolsBlock {
  kind: 'symbols';
  leadIn: readonly { symbol: TapeSymbol; count: number }[];
  alphabet: readonly TapeSymbol[];
  symbolCount: number;
  /** The symbols' numbers, packed in as few bits as the alphabet needs. */
  bytes: Uint8Array;
  pause: number;
}

/** Distances count blocks from the one that holds them. */
export type FlowBlock =
  | { kind: 'jump'; distance: number }
  | { kind: 'loop'; count: number }
  | { kind: 'loop-end' }
  | { kind: 'call'; distances: readonly number[] }
  | { kind: 'return' }
  | { kind: 'select'; choices: readonly { distance: number; text: string }[] };

export type NoteBlock =
  | { kind: 'group' | 'text' | 'message' | 'custom'; text: string }
  | { kind: 'archive'; fields: readonly { name: string; text: string }[] }
  | { kind: 'hardware'; machines: readonly { type: number; id: number; use: number }[] }
  | { kind: 'group-end' | 'glue' }
  | { kind: 'unknown'; id: number };

export type TapeBlock =
  | DataBlock
  | RecordingBlock
  | SymbolsBlock
  | { kind: 'tone'; pulse: number; count: number }
  | { kind: 'pulses'; pulses: readonly number[] }
  | { kind: 'pause'; pause: number }
  | { kind: 'stop'; only48K: boolean }
  | { kind: 'level'; high: boolean }
  | FlowBlock
  | NoteBlock;

export interface Tape {
  /** Of TZX, such as "1.20". A TAP file has none. */
  version?: string;
  blocks: readonly TapeBlock[];
  /** Indexes of the blocks that are heard or stop the tape, in turn, with loops, jumps and calls followed. */
  order: readonly number[];
  /** The playing time. */
  seconds: number;
}

export function carriesData(block: TapeBlock): block is DataBlock | RecordingBlock | SymbolsBlock {
  return 'bytes' in block && block.bytes.length > 0;
}

const ROM_TIMING = { pilot: 2168, sync: [667, 735], zero: 855, one: 1710 };
const HEADER_PILOT_PULSES = 8063;
const DATA_PILOT_PULSES = 3223;

/** A block as the Spectrum's ROM saves it. */
export function standardBlock(bytes: Uint8Array, pause: number): DataBlock {
  const pilotPulses = bytes[0] < 0x80 ? HEADER_PILOT_PULSES : DATA_PILOT_PULSES;
  return { kind: 'data', style: 'standard', ...ROM_TIMING, pilotPulses, bytes, lastBits: 8, pause };
}

/** Whether the Spectrum's ROM can read it. Many tapes store such blocks as turbo blocks, with the timing as measured. */
export function hasRomTiming(block: TapeBlock): block is DataBlock {
  if (block.kind !== 'data' || block.pilotPulses < 1024 || block.lastBits !== 8) return false;
  return (['pilot', 'zero', 'one'] as const).every((part) => Math.abs(block[part] / ROM_TIMING[part] - 1) < 0.1);
}
