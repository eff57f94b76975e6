// The smallest files of each kind that start and run on, for tests of the commands.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ascii, concat, noise, writeWord } from '../../src/model/bytes.js';
import { runCli } from './build.js';
import { type Files, scratchFolder } from './folders.js';

const WAIT = [0x18, 0xfe];

export function zxSna(id = 1) {
  const file = new Uint8Array(49179);
  const at = (address: number) => 27 + address - 0x4000;
  writeWord(file, 23, 0x8000);
  writeWord(file, at(0x8000), 0x9000);
  file.set([...WAIT, ...noise(200, id)], at(0x9000));
  return file;
}

export const zxRom = () => concat([Uint8Array.of(0xf3, ...WAIT), new Uint8Array(0x4000 - 3).fill(0xff)]);

const CRTC = [0x3f, 0x28, 0x2e, 0x8e, 0x26, 0, 0x19, 0x1e, 0, 7, 0, 0, 0x30, 0, 0, 0];

export function cpcSna(id = 1) {
  const file = new Uint8Array(0x10100);
  file.set(ascii('MV - SNA'));
  file[0x10] = 1;
  writeWord(file, 0x21, 0xbff0);
  writeWord(file, 0x23, 0x4000);
  file[0x40] = 0x8d;
  file.set(CRTC, 0x43);
  file[0x6b] = 64;
  file.set([...WAIT, ...noise(200, id)], 0x4100);
  return file;
}

/** CPC banks, of which the first sets the hardware up and waits. */
export function cpcBanks(count: number) {
  const out = (port: number, value: number) => [0x01, value, port, 0xed, 0x49];
  const crtc = CRTC.flatMap((value, register) => [...out(0xbc, register), ...out(0xbd, value)]);
  const rom = noise(count * 0x4000);
  rom.set([0xf3, ...out(0x7f, 0x89), ...out(0xf7, 0x82), ...crtc, ...out(0x7f, 0xc0), ...WAIT]);
  return rom;
}

/** A folder of files, with the built executable to run in it. */
export function workshop(files: Files) {
  const folder = scratchFolder(files);
  const run = (...args: string[]) => runCli(args, { cwd: folder, env: { SOURCE_DATE_EPOCH: '1000000000' } });
  /** The JSON result of a command that has to succeed. */
  const succeed = (...args: string[]) => {
    const { status, stderr, json } = run(...args, '--json');
    if (status !== 0) throw new Error(`${args.join(' ')} gave ${status}:\n${stderr}`);
    return json();
  };
  const read = (name: string) => readFileSync(join(folder, name));
  return { folder, run, succeed, read, text: (name: string) => read(name).toString() };
}

/** What Atarimax's software writes for a 128K cartridge: the utility with its map of banks, then the banks in use. */
export function maxflashDisk(rom: Uint8Array, usedBanks: number[]) {
  const head = new Uint8Array(16 + 19 * 128).fill(0xff);
  head.set([0x96, 0x02, 0, 0, 128, 0]);
  head[17] = 19;
  head.set(ascii('ATARIMAX Flash Utility Build 04072012'), 0x62b);
  for (const bank of usedBanks) head[0x5a9 + bank] = 0;
  return concat([head, ...usedBanks.map((bank) => rom.subarray(bank * 0x2000, (bank + 1) * 0x2000))]);
}
