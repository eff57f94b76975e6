import { mapZ80Pairs, type Z80Registers } from '../../src/formats/z80-registers.js';
import {
  ALL_BANKS,
  bankOf,
  banksOf,
  emptyRam,
  joinBanks,
  MAIN_BANKS,
  PAGING_48K,
  ramOffset,
  type ZxSnapshot,
} from '../../src/formats/zx/snapshot.js';
import { writeSzx } from '../../src/formats/zx/szx.js';
import { Spectrum } from '../../src/machines/zx/spectrum.js';
import { Kartusho } from '../../src/mappers/kartusho.js';
import { ascii, concat, noise, readWord } from '../../src/model/bytes.js';
import { buildCart } from './build.js';
import { word } from './code-bytes.js';

export { word };
export const LOOP = [0x18, 0xfe];

export function randomRegisters(seed: number): Z80Registers {
  const dice = noise(32, seed);
  let at = 0;
  const pairs = mapZ80Pairs(() => readWord(dice, 2 * at++));
  const iff = dice[26] > 127;
  return { ...pairs, i: dice[24], r: dice[25], iff1: iff, iff2: iff, im: dice[27] % 3 };
}

interface SnapshotOptions extends Partial<Omit<ZxSnapshot, 'registers' | 'ram'>> {
  registers?: Partial<Z80Registers>;
  /** At PC. */
  code?: number[];
  /** Of each 16K, how much is noise; the rest repeats it. */
  noisy?: number;
}

/** Random throughout, but able to run: it loops at PC, and an IM 2 interrupt leads to a handler that returns. */
export function randomSnapshot(seed: number, options: SnapshotOptions = {}): ZxSnapshot {
  const { memory = 48, code = LOOP, noisy = 700, registers: given, ...rest } = options;
  const dice = noise(20, seed + 1);
  const random = randomRegisters(seed);
  const registers = {
    ...random,
    pc: 0x8000 + (random.pc % 0x1000),
    sp: 0xa000 + (random.sp % 0x6000),
    i: random.im === 2 ? 0x98 : random.i,
    ...given,
  };
  // Locked with the usual screen, it would be a 48K program.
  const paging = (dice[0] & 0x2f) | 0x10 | (dice[0] & 0x20 ? 0x08 : 0);
  const port7ffd = rest.port7ffd ?? (memory === 128 ? paging : PAGING_48K);
  const ram = emptyRam();
  for (const bank of banksOf(memory)) {
    Buffer.from(ram.buffer).fill(noise(noisy, seed * 8 + bank), bank * 0x4000, (bank + 1) * 0x4000);
  }
  ram.set([0x02, 0x99, 0x00, 0xfb, 0xc9], ramOffset(0x98ff, port7ffd));
  if (registers.pc >= 0x4000) ram.set(code, ramOffset(registers.pc, port7ffd));
  const ay = { selected: dice[1] & 15, registers: dice.slice(4) };
  return { memory, registers, border: dice[2] & 7, port7ffd, ay: memory === 128 ? ay : undefined, ram, ...rest };
}

export function writeSna({ memory, registers: r, border, port7ffd, ram }: ZxSnapshot) {
  const sp = memory === 128 ? r.sp : r.sp - 2;
  const pairs = [r.hl2, r.de2, r.bc2, r.af2, r.hl, r.de, r.bc, r.iy, r.ix].flatMap(word);
  const header = Uint8Array.of(r.i, ...pairs, r.iff2 ? 4 : 0, r.r, ...word(r.af), ...word(sp), r.im, border);
  const visible = [5, 2, port7ffd & 7];
  const main = joinBanks(ram, visible);
  if (memory !== 128) {
    main.set(word(r.pc), sp - 0x4000);
    return concat([header, main]);
  }
  const others = ALL_BANKS.filter((bank) => !visible.includes(bank));
  return concat([header, main, Uint8Array.of(...word(r.pc), port7ffd, 0), joinBanks(ram, others)]);
}

function packRuns(bytes: Uint8Array) {
  const packed: number[] = [];
  for (let at = 0; at < bytes.length; ) {
    let run = 1;
    while (run < 255 && bytes[at + run] === bytes[at]) run++;
    const isRun = run > 4 || (run > 1 && bytes[at] === 0xed);
    // The byte after a single $ED must not start a run.
    const length = isRun ? run : bytes[at] === 0xed ? 2 : 1;
    packed.push(...(isRun ? [0xed, 0xed, run, bytes[at]] : bytes.subarray(at, at + length)));
    at += length;
  }
  return Uint8Array.from(packed);
}

export function writeZ80({ memory, registers: r, border, port7ffd, ay, ram }: ZxSnapshot, version = 3, packed = true) {
  const flags = (r.r >> 7) | (border << 1) | (packed && version === 1 ? 0x20 : 0);
  const header = Uint8Array.from([
    ...[r.af >> 8, r.af, ...[r.bc, r.hl, version === 1 ? r.pc : 0, r.sp].flatMap(word), r.i, r.r & 0x7f, flags],
    ...[...[r.de, r.bc2, r.de2, r.hl2].flatMap(word), r.af2 >> 8, r.af2, ...word(r.iy), ...word(r.ix)],
    ...[Number(r.iff1), Number(r.iff2), r.im],
  ]);
  if (version === 1) {
    const main = joinBanks(ram, MAIN_BANKS);
    return concat(packed ? [header, packRuns(main), Uint8Array.of(0, 0xed, 0xed, 0)] : [header, main]);
  }
  const extra = new Uint8Array(version === 2 ? 25 : 56);
  const hardware = memory === 128 ? [version + 1, port7ffd] : [0, 0];
  extra.set([extra.length - 2, 0, ...word(r.pc), ...hardware, 0, (ay ? 4 : 0) | (memory === 16 ? 0x80 : 0)]);
  if (ay) extra.set([ay.selected, ...ay.registers], 8);
  const pages = banksOf(memory).flatMap((bank) => {
    const data = packed ? packRuns(bankOf(ram, bank)) : bankOf(ram, bank);
    const page = memory === 128 ? bank + 3 : [8, 4, 5][MAIN_BANKS.indexOf(bank)];
    return [Uint8Array.of(...word(packed ? data.length : 0xffff), page), data];
  });
  return concat([header, extra, ...pages]);
}

export function tapeBlock(flag: number, data: ArrayLike<number>) {
  const bytes = [flag, ...Array.from(data)];
  return Uint8Array.from([...word(bytes.length + 1), ...bytes, bytes.reduce((parity, byte) => parity ^ byte)]);
}

/** A header and its data. Type 0 is a program, whose `start` is its first line; 3 is code. */
export function tapeFile(type: number, start: number, data: ArrayLike<number>) {
  const header = [type, ...ascii('test      '), ...word(data.length), ...word(start), ...word(data.length)];
  return concat([tapeBlock(0, header), tapeBlock(0xff, data)]);
}

/** An Interface 2 ROM of noise, also in its last four bytes, that writes its number to $8000 and loops. */
export function numberedRom(number: number) {
  const rom = noise(0x4000, number + 1);
  rom.set([0x3e, number, 0x32, 0x00, 0x80, ...LOOP]);
  return rom;
}

export const numberedRoms = (count: number) => Array.from({ length: count }, (_, number) => numberedRom(number));

/** Stands for a user's BASIC: an interrupt handler, RETs, and with `roomy` the erased stretch that Sinclair's has. */
export function fakeBasic({ roomy = false } = {}) {
  const rom = new Uint8Array(0x4000);
  rom.set([0xfb, 0xc9], 0x38);
  rom.set([0xfb, 0xc9], 0x51);
  for (let at = 0x100; at < 0x200; at += 2) rom.set(LOOP, at);
  return roomy ? rom.fill(0xff, 0x386e, 0x3d00) : rom;
}

interface CartOptions {
  target?: string;
  basic?: Uint8Array;
  verify?: boolean;
  /** Null for the usual length. */
  frames?: number | null;
  memory?: string;
  /** Keys for every entry. */
  entry?: object;
  title?: string;
  menu?: object;
}

/** Builds a cart of ROMs and snapshots, in their order. Programs run on only briefly, unless `frames` says more. */
export async function buildKartusho(
  contents: (Uint8Array | ZxSnapshot)[],
  { basic, verify, frames = 3, entry, ...keys }: CartOptions = {},
) {
  const files = Object.fromEntries(
    contents.map((content, index) =>
      'ram' in content ? [`entry${index}.szx`, writeSzx(content)] : [`entry${index}.rom`, content],
    ),
  );
  const manifest = {
    target: 'kartusho',
    entries: Object.keys(files).map((file) => ({ file, ...entry })),
    roms: basic && { basic: 'basic.rom' },
    ...keys,
  };
  const result = await buildCart(
    manifest,
    { ...files, ...(basic && { 'basic.rom': basic }) },
    { verify, frames: frames ?? undefined },
  );
  return { ...result, image: result.ok ? result.read('cart.rom') : new Uint8Array() };
}

export function switchOn(image: Uint8Array, memory: 16 | 48 | 128 = 48, cartridge = new Kartusho(image)) {
  const spectrum = Spectrum.poweredOn(memory, cartridge);
  spectrum.run(15);
  return spectrum;
}

/** Presses keys in turn, and runs until the cartridge is locked and the CPU is at `pc`. */
export function startWith(spectrum: Spectrum, keys: string[], pc: number) {
  const arrived = () => spectrum.cartridge.locked && spectrum.cpu.pc === pc;
  return keys.some((key) => spectrum.tap(key.split('+'), 4, arrived)) || spectrum.run(400, arrived);
}
