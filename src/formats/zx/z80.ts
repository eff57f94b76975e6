// Z80 snapshots. Version 1 is a 30-byte header and 48K of RAM; 2 and 3 have a longer header and numbered pages.
import { hasText, readWord } from '../../model/bytes.js';
import { InputError, type Problem } from '../../model/problem.js';
import { byteCount } from '../../model/units.js';
import { mapZ80Pairs, type Z80Registers } from '../z80-registers.js';
import {
  BANK_SIZE,
  damagedSnapshot,
  emptyRam,
  fillBanks,
  MAIN_BANKS,
  needBanks,
  needBytes,
  PAGING_48K,
  RAM_START,
  readAy,
  readInterruptMode,
  refuseAllRam,
  refuseInterface1,
  type SnapshotFile,
  unsupportedHardware,
  type ZxMemory,
  type ZxSnapshot,
} from './snapshot.js';

const HEADER_SIZE = 30;
const RUN_MARK = 0xed;
const UNPACKED_PAGE = 0xffff;
const pairsAt = { af: 0, bc: 2, hl: 4, pc: 6, sp: 8, de: 13, bc2: 15, de2: 17, hl2: 19, af2: 21, iy: 23, ix: 25 };

// By the hardware byte. The versions disagree on 3 and 4.
const laterMachines = { 7: '+3', 8: '+3', 9: 'Pentagon', 12: '+2', 13: '+2A' };
const version2Machines: Record<number, string> = { 0: '48K', 1: '48K', 3: '128K', 4: '128K', ...laterMachines };
const version3Machines: Record<number, string> = { ...version2Machines, 3: '48K', 5: '128K', 6: '128K' };
const otherMachines: Record<number, string> = { 2: 'SamRam', 10: 'Scorpion', 14: 'Timex', 15: 'Timex', 128: 'Timex' };
const banksOf48kPages: Record<number, number> = { 8: 5, 4: 2, 5: 0 };

/** Old files write 255 for 1. */
const flagsOf = (file: Uint8Array): number => (file[12] === 0xff ? 1 : file[12]);

function readRegisters(file: Uint8Array, warnings: Problem[]): Z80Registers {
  const pairs = mapZ80Pairs((pair) => {
    const at = pairsAt[pair];
    return pair.startsWith('af') ? (file[at] << 8) | file[at + 1] : readWord(file, at);
  });
  return {
    ...pairs,
    pc: pairs.pc || readWord(file, 32),
    i: file[10],
    r: (file[11] & 0x7f) | ((flagsOf(file) & 1) << 7),
    iff1: file[27] !== 0,
    iff2: file[28] !== 0,
    im: readInterruptMode(file[29], warnings),
  };
}

/** `ED ED n b` stands for n copies of b. */
function unpackRuns(packed: Uint8Array, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let done = 0;
  for (let at = 0; at < packed.length && done < length; ) {
    if (packed[at] === RUN_MARK && packed[at + 1] === RUN_MARK && at + 3 < packed.length) {
      bytes.fill(packed[at + 3], done, done + packed[at + 2]);
      done += packed[at + 2];
      at += 4;
    } else bytes[done++] = packed[at++];
  }
  if (done < length) throw damagedSnapshot(`the snapshot is cut short: its RAM lacks ${byteCount(length - done)}`);
  return bytes;
}

function readVersion1Ram(file: Uint8Array): Uint8Array {
  const size = MAIN_BANKS.length * BANK_SIZE;
  const packed = (flagsOf(file) & 0x20) !== 0;
  if (!packed) needBytes(file, HEADER_SIZE + size, 'its RAM');
  const endMark = hasText(file, file.length - 4, '\0\xed\xed\0') ? 4 : 0;
  // Version 1 has no signature, so a file of another kind would pass for one but for its end.
  if (packed ? !endMark : file.length > HEADER_SIZE + size) {
    throw damagedSnapshot('it is cut short or no Z80 snapshot: it does not end where its RAM does');
  }
  const ram = emptyRam();
  const body = file.subarray(HEADER_SIZE);
  fillBanks(ram, MAIN_BANKS, packed ? unpackRuns(body.subarray(0, -endMark), size) : body);
  return ram;
}

function readPages(file: Uint8Array, start: number, memory: ZxMemory): Uint8Array {
  const ram = emptyRam();
  const found = new Set<number>();
  for (let at = start; at < file.length; ) {
    if (hasText(file, at, '\0\0\0SLT')) {
      const message = 'the snapshot carries levels to be loaded later (SLT), which a cartridge cannot serve';
      throw new InputError('multi-load', message, 'use a 128K version of the game, which holds all its levels');
    }
    needBytes(file, at + 3, 'a page header');
    const [length, page] = [readWord(file, at), file[at + 2]];
    const end = at + 3 + (length === UNPACKED_PAGE ? BANK_SIZE : length);
    needBytes(file, end, `page ${page}`);
    const data = file.subarray(at + 3, end);
    const bank = memory === 128 ? page - 3 : banksOf48kPages[page];
    // The other pages are ROMs.
    if (bank >= 0 && bank < 8) {
      if (found.has(bank)) throw damagedSnapshot(`the snapshot holds page ${page} twice`);
      ram.set(length === UNPACKED_PAGE ? data : unpackRuns(data, BANK_SIZE), bank * BANK_SIZE);
      found.add(bank);
    }
    at = end;
  }
  needBanks(found, memory);
  return ram;
}

function readMachine(file: Uint8Array, extraSize: number): string {
  const hardware = file[34];
  const machine = (extraSize === 23 ? version2Machines : version3Machines)[hardware];
  if (!machine) throw unsupportedHardware(`a ${otherMachines[hardware] ?? `type ${hardware}`} machine`);
  if (extraSize === 55 && (machine === '+3' || machine === '+2A')) refuseAllRam(file[86]);
  return machine === '48K' && file[37] & 0x80 ? '16K' : machine;
}

/** Some emulators fill the "ROM paged in" bytes with $FF when there is no such interface. */
function refusePagedInterfaces(file: Uint8Array, extraSize: number, snapshot: ZxSnapshot): void {
  const [hardware, isVersion3] = [file[34], extraSize > 23];
  const [interface1, disks, multiface] = [36, 59, 60].map((at) => file[at] === 0xff);
  if (interface1 && (hardware === 1 || hardware === (isVersion3 ? 5 : 4))) refuseInterface1(snapshot);
  if (isVersion3 && disks && (hardware === 3 || hardware === 6)) throw unsupportedHardware("a disk interface's ROM");
  const isFiller = disks && snapshot.registers.pc >= RAM_START;
  if (isVersion3 && multiface && !isFiller) throw unsupportedHardware("a Multiface's ROM");
}

export function readZ80(file: Uint8Array): SnapshotFile {
  needBytes(file, HEADER_SIZE + 4, 'its header');
  const warnings: Problem[] = [];
  const common = { registers: readRegisters(file, warnings), border: (flagsOf(file) >> 1) & 7 };
  if (readWord(file, pairsAt.pc) !== 0) {
    const snapshot = { ...common, memory: 48, port7ffd: PAGING_48K, ram: readVersion1Ram(file) } as const;
    return { snapshot, format: 'Z80 version 1', machine: '48K', warnings };
  }

  const extraSize = readWord(file, HEADER_SIZE);
  if (![23, 54, 55].includes(extraSize)) {
    throw damagedSnapshot(`it is no Z80 snapshot: no version has a second header of ${byteCount(extraSize)}`);
  }
  const pagesAt = HEADER_SIZE + 2 + extraSize;
  needBytes(file, pagesAt, 'its header');
  const machine = readMachine(file, extraSize);
  const memory: ZxMemory = machine === '16K' ? 16 : machine === '48K' ? 48 : 128;
  const snapshot = {
    ...common,
    memory,
    port7ffd: memory === 128 ? file[35] : PAGING_48K,
    ay: memory === 128 || file[37] & 4 ? readAy(file, 38) : undefined,
    ram: readPages(file, pagesAt, memory),
  };
  refusePagedInterfaces(file, extraSize, snapshot);
  return { snapshot, format: `Z80 version ${extraSize === 23 ? 2 : 3}`, machine, warnings };
}
