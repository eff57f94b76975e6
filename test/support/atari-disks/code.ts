// Tiny boot disks, put together from a few stock pieces of 6502 code.

import { emptyDisk, writeAtr } from '../atr.js';
import { word } from '../code-bytes.js';
import { writeSectors } from './disks.js';

type Code = number | Code[];

export const JAM = 0x02;
export const [KEY_1, KEY_A] = [0x1f, 0x3f];
export const STAY = [0xb8, 0x50, 0xfe];

export const poke = (address: number, value: number) => [0xa9, value, 0x8d, word(address)];
/** Up to 255 frames, by the OS's clock. */
export const wait = (frames: number) => [poke(0x14, 0), 0xa5, 0x14, 0xc9, frames, 0x90, 0xfa];
export const waitForKey = (code: number) => [0xad, word(0x2fc), 0xc9, code, 0xd0, 0xf9];

/** Fills in the device control block for DSKINV. */
export const request = (command: string, number: number, buffer: number) =>
  [1, command.charCodeAt(0), 0, ...word(buffer), 0, 0, 0, 0, ...word(number)].flatMap((value, at) =>
    [0, 1, 3, 4, 9, 10].includes(at) ? poke(0x301 + at, value) : [],
  );
export const sector = (command: string, number: number, buffer: number) => [
  request(command, number, buffer),
  0x20,
  word(0xe453),
];

/** A single-density disk whose `code` starts at $3006, with some more sectors. */
export function diskWith(code: Code, sectors: Record<number, Code> = {}) {
  const bytesOf = (nested: Code) => Uint8Array.from([nested].flat(9) as number[]);
  const disk = writeSectors(emptyDisk(128, 720), 1, bytesOf([0, 5, word(0x3000), word(0xe4c0), code]));
  for (const [number, content] of Object.entries(sectors)) writeSectors(disk, Number(number), bytesOf(content));
  return { 'a.atr': writeAtr(disk) };
}

export const program = (...code: Code[]) => diskWith(code);

/** After its key, it loads over the bottom of the stack page, and then loads a program at $4000 and starts it. */
export function menuDisk(key = KEY_1) {
  const loads = [sector('R', 10, 0x100), sector('R', 11, 0x4000)];
  return diskWith([sector('R', 9, 0x5000), waitForKey(key), loads, 0x4c, word(0x4000)], {
    9: [1, 2],
    10: Array(127).fill(JAM),
    11: STAY,
  });
}
