// What a block sounds like: a run of pulses, each a length and what the level does as it begins.
import {
  type DataBlock,
  type RecordingBlock,
  type SymbolsBlock,
  TAPE_CLOCK,
  type TapeBlock,
  type TapeSymbol,
} from './blocks.js';

// The numbering of TZX's symbols.
export const FLIP = 0;
export const STAY = 1;
export const LOW = 2;
export const HIGH = 3;

const MILLISECOND = TAPE_CLOCK / 1000;

/** Takes `count` equal pulses. One of no length is never heard: it sets the level from which the next one flips. */
export type PulseSink = (start: number, length: number, count: number) => void;

const bitAt = (bytes: Uint8Array, index: number): number => (bytes[index >> 3] >> (~index & 7)) & 1;

const bitCount = ({ bytes, lastBits }: DataBlock | RecordingBlock): number =>
  Math.max(0, 8 * (bytes.length - 1) + lastBits);

export const bitsPerSymbol = (alphabetSize: number): number => Math.ceil(Math.log2(alphabetSize));

function soundData(block: DataBlock, sink: PulseSink): void {
  if (block.bytes.length === 0 && block.style === 'standard') return;
  sink(FLIP, block.pilot, block.pilotPulses);
  for (const pulse of block.sync) sink(FLIP, pulse, 1);
  const bits = bitCount(block);
  for (let bit = 0; bit < bits; bit++) sink(FLIP, bitAt(block.bytes, bit) ? block.one : block.zero, 2);
}

function soundRecording(block: RecordingBlock, sink: PulseSink): void {
  const LONGEST_RUN = 4096;
  const samples = bitCount(block);
  for (let from = 0, to = 0; from < samples; from = to) {
    const level = bitAt(block.bytes, from);
    while (to < samples && to - from < LONGEST_RUN && bitAt(block.bytes, to) === level) to++;
    sink(level ? HIGH : LOW, (to - from) * block.samplePeriod, 1);
  }
  // The pulse after a recording goes on at its last level.
  sink(FLIP, 0, 1);
}

function soundSymbols({ leadIn, alphabet, symbolCount, bytes }: SymbolsBlock, sink: PulseSink): void {
  const sound = ({ start, pulses }: TapeSymbol): void => {
    sink(pulses.length > 0 ? start : STAY, pulses[0] ?? 0, 1);
    for (let index = 1; index < pulses.length; index++) sink(FLIP, pulses[index], 1);
  };
  for (const { symbol, count } of leadIn) for (let round = 0; round < count; round++) sound(symbol);
  const width = bitsPerSymbol(alphabet.length);
  for (let index = 0; index < symbolCount; index++) {
    let number = 0;
    for (let bit = 0; bit < width; bit++) number = (number << 1) | bitAt(bytes, index * width + bit);
    sound(alphabet[number % alphabet.length]);
  }
}

/** A block's pulses, up to its pause. */
export function soundBody(block: TapeBlock, sink: PulseSink): void {
  if (block.kind === 'data') soundData(block, sink);
  else if (block.kind === 'recording') soundRecording(block, sink);
  else if (block.kind === 'symbols') soundSymbols(block, sink);
  else if (block.kind === 'tone') sink(FLIP, block.pulse, block.count);
  else if (block.kind === 'pulses') for (const pulse of block.pulses) sink(FLIP, pulse, 1);
  else if (block.kind === 'level') sink(block.high ? LOW : HIGH, 0, 1);
}

/** An edge ends the last pulse, and a millisecond later the level falls. It is still low in the next block's first pulse. */
export function soundPause(milliseconds: number, sink: PulseSink): void {
  if (milliseconds === 0) return;
  sink(FLIP, MILLISECOND, 1);
  sink(LOW, (milliseconds - 1) * MILLISECOND, 1);
  sink(HIGH, 0, 1);
}

export const pauseAfter = (block: TapeBlock): number => ('pause' in block ? block.pause : 0);
