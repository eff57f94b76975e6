import { noise } from '../../src/model/bytes.js';

/** An Atari executable that stores `id` at $0600 and waits, followed by `padding` bytes that do not pack. */
export function tinyXex(id = 1, padding = 0) {
  const code = [0xa9, id, 0x8d, 0x00, 0x06, 0x4c, 0x05, 0x30, ...noise(padding, id)];
  const end = 0x3000 + code.length - 1;
  return Uint8Array.from([0xff, 0xff, 0x00, 0x30, end & 0xff, end >> 8, ...code, 0xe0, 0x02, 0xe1, 0x02, 0x00, 0x30]);
}
