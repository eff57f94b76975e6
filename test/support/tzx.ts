// TZX files, block by block.
import { word } from './code-bytes.js';

export { word };

const long = (value) => [...word(value), ...word(value >> 16)];
export const text = (characters) => [characters.length, ...Buffer.from(characters, 'latin1')];
const dataTail = (bytes, lastBits, pause) => [lastBits, ...word(pause), ...long(bytes.length).slice(0, 3), ...bytes];

export const tzx = (...blocks) => Uint8Array.from([...Buffer.from('ZXTape!\x1a\x01\x14'), ...blocks.flat()]);

export const blocks = {
  standard: (bytes, pause = 1000) => [0x10, ...word(pause), ...word(bytes.length), ...bytes],
  turbo: (
    bytes,
    { pilot = 1500, pilotPulses = 3000, sync = [500, 500], zero = 500, one = 1000, lastBits = 8, pause = 1000 } = {},
  ) => [0x11, ...[pilot, ...sync, zero, one, pilotPulses].flatMap(word), ...dataTail(bytes, lastBits, pause)],
  tone: (pulse, count) => [0x12, ...word(pulse), ...word(count)],
  pulses: (...lengths) => [0x13, lengths.length, ...lengths.flatMap(word)],
  pure: (bytes, { zero = 500, one = 1000, lastBits = 8, pause = 0 } = {}) => [
    0x14,
    ...word(zero),
    ...word(one),
    ...dataTail(bytes, lastBits, pause),
  ],
  recording: (bytes, period, lastBits = 8) => [
    0x15,
    ...word(period),
    ...word(0),
    lastBits,
    ...long(bytes.length).slice(0, 3),
    ...bytes,
  ],
  /** Symbols are [start, ...pulses], all of one width; the lead-in is [symbol, count] pairs. */
  symbols({ leadAlphabet = [], leadIn = [], alphabet, count, bytes }) {
    const head = (total, symbols) => [...long(total), (symbols[0]?.length ?? 1) - 1, symbols.length];
    const table = (symbols) => symbols.flatMap(([start, ...pulses]) => [start, ...pulses.flatMap(word)]);
    const runs = leadIn.flatMap(([symbol, times]) => [symbol, ...word(times)]);
    const body = [
      0,
      0,
      ...head(leadIn.length, leadAlphabet),
      ...head(count, alphabet),
      ...table(leadAlphabet),
      ...runs,
      ...table(alphabet),
      ...bytes,
    ];
    return [0x19, ...long(body.length), ...body];
  },
  pause: (milliseconds) => [0x20, ...word(milliseconds)],
  stop: [0x20, 0, 0],
  stop48K: [0x2a, 0, 0, 0, 0],
  jump: (distance) => [0x23, ...word(distance)],
  loop: (count) => [0x24, ...word(count)],
  loopEnd: [0x25],
  call: (...distances) => [0x26, ...word(distances.length), ...distances.flatMap(word)],
  return: [0x27],
  level: (high) => [0x2b, 1, 0, 0, 0, high],
  archive(...fields) {
    const body = [fields.length, ...fields.flatMap(([id, value]) => [id, ...text(value)])];
    return [0x32, ...word(body.length), ...body];
  },
};
