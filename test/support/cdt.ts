// Tapes as the CPC's firmware saves them.
import { blocks, word } from './tzx.js';

function crc(bytes) {
  let value = 0xffff;
  for (const byte of bytes) {
    value ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return [(~value >> 8) & 0xff, ~value & 0xff];
}

const padded = (bytes, length) => [...bytes, ...Array(length - bytes.length).fill(0)];

/** One record at 2000 baud, as a TZX block. */
export function cpcRecord(sync, data, pause = 2000) {
  const body = [sync];
  for (let at = 0; at < data.length; at += 256) {
    const segment = padded(data.slice(at, at + 256), 256);
    body.push(...segment, ...crc(segment));
  }
  const timing = { pilot: 1166, pilotPulses: 4096, sync: [583, 583], zero: 583, one: 1166, pause };
  return blocks.turbo([...body, 0xff, 0xff, 0xff, 0xff], timing);
}

/** A binary of up to 2K that starts where it loads: its header and its data. */
export function cpcTapeFile(name, load, data) {
  const place = [...word(data.length), ...word(load), 0xff, ...word(data.length), ...word(load)];
  return [...cpcRecord(0x2c, [...padded(Buffer.from(name), 16), 1, 0xff, 2, ...place], 15), ...cpcRecord(0x16, data)];
}
