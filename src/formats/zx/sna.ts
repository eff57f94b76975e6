// SNA: a 27-byte header and 48K of RAM. A 128K file goes on with PC, $7FFD, a TR-DOS flag and the other banks.
import { readWord } from '../../model/bytes.js';
import type { Problem } from '../../model/problem.js';
import { byteCount, grouped, hex, listed } from '../../model/units.js';
import { mapZ80Pairs } from '../z80-registers.js';
import {
  ALL_BANKS,
  BANK_SIZE,
  damagedSnapshot,
  emptyRam,
  fillBanks,
  needBytes,
  PAGING_48K,
  RAM_START,
  readInterruptMode,
  type SnapshotFile,
  TOP_BANK,
  unsupportedHardware,
} from './snapshot.js';

const HEADER_SIZE = 27;
const SIZE_48K = HEADER_SIZE + 3 * BANK_SIZE;
const MORE_BANKS = SIZE_48K + 4;
/** The last is for a file that holds bank 2 or 5 twice, because it is also paged in at the top. */
const SIZES = [SIZE_48K, MORE_BANKS + 5 * BANK_SIZE, MORE_BANKS + 6 * BANK_SIZE];
const pairsAt = { hl2: 1, de2: 3, bc2: 5, af2: 7, hl: 9, de: 11, bc: 13, iy: 15, ix: 17, af: 21, sp: 23 };

/** A 48K file keeps PC on the stack. */
function stackedPc(file: Uint8Array): number {
  const sp = readWord(file, pairsAt.sp);
  if (sp >= RAM_START && sp < 0xffff) return HEADER_SIZE + sp - RAM_START;
  throw damagedSnapshot(`the snapshot keeps its start address on the stack, but SP is ${hex(sp)}, outside RAM`);
}

export function readSna(file: Uint8Array): SnapshotFile {
  if (!SIZES.includes(file.length)) {
    const sizes = listed(SIZES.map(grouped));
    throw damagedSnapshot(`it is cut short or no SNA snapshot: it has ${byteCount(file.length)}, not ${sizes}`);
  }
  const is128 = file.length > SIZE_48K;
  const port7ffd = is128 ? file[SIZE_48K + 2] : PAGING_48K;
  const visible = [5, 2, port7ffd & TOP_BANK];
  const ram = emptyRam();
  fillBanks(ram, visible, file.subarray(HEADER_SIZE));
  if (is128) {
    if (file[SIZE_48K + 3] !== 0) throw unsupportedHardware('the TR-DOS ROM');
    const others = ALL_BANKS.filter((bank) => !visible.includes(bank));
    needBytes(file, MORE_BANKS + others.length * BANK_SIZE, 'its RAM');
    fillBanks(ram, others, file.subarray(MORE_BANKS));
  }

  const warnings: Problem[] = [];
  const pairs = mapZ80Pairs((pair) =>
    readWord(file, pair !== 'pc' ? pairsAt[pair] : is128 ? SIZE_48K : stackedPc(file)),
  );
  const iff = (file[19] & 4) !== 0;
  const registers = {
    ...pairs,
    sp: is128 ? pairs.sp : (pairs.sp + 2) & 0xffff,
    i: file[0],
    r: file[20],
    iff1: iff,
    iff2: iff,
    im: readInterruptMode(file[25], warnings),
  };
  const memory = is128 ? 128 : 48;
  const snapshot = { memory, registers, border: file[26] & 7, port7ffd, ram } as const;
  return { snapshot, format: 'SNA', machine: `${memory}K`, warnings };
}
