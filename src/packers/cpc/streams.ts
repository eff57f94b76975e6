// Packs RAM for the loader: as small as can be, short of making the user wait.
import { bytes as launcher, symbols as layout } from '../../firmware/generated/cpc-launcher-plus.js';
import { streamedBlocks } from '../../formats/cpc/record.js';
import { BASE_RAM } from '../../formats/cpc/snapshot.js';
import { Cpc, FRAMES_PER_SECOND } from '../../machines/cpc/cpc.js';
import { only } from '../../machines/cpc/cpu.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { cpcBoards } from '../../mappers/cpc/cartridges.js';
import { packZx0 } from '../zx0.js';

/** Four blocks, and a fifth of a second for the rest, start a 64K snapshot within 2.5 s. */
const SECONDS_PER_BLOCK = 0.57;
/** In bits. Sampled sound and dithering are full of tiny matches, each of which saves little and takes long. */
const MATCH_PENALTIES = [2, 4, 8, 16, 64];

/** Times the real loader, which returns to address 0 from a stack of zeros. */
function unpacksInTime(stream: Uint8Array): boolean {
  const image = new Uint8Array(2 * BANK_SIZE);
  image.set(stream);
  const cartridge = cpcBoards.plus.create(image);
  const cpc = new Cpc({ plus: true, ramSize: BASE_RAM, cartridge }, new Uint8Array(BASE_RAM));
  const { cpu, ram } = cpc;
  ram.set(launcher.subarray(0, layout.LOADER_SIZE), layout.LOADER);
  cpu.setRegisters({
    ...cpu.getRegisters(),
    pc: layout.unpack_far,
    sp: layout.WINDOW - 2,
    hl: layout.WINDOW,
    de: BANK_SIZE,
  });
  return cpc.run(SECONDS_PER_BLOCK * FRAMES_PER_SECOND, () => cpu.pc === 0, only(0));
}

/** Depends on the block alone, so that equal blocks give equal streams. */
function packBlock(block: Uint8Array): Uint8Array {
  let stream = packZx0(block);
  for (const matchPenalty of MATCH_PENALTIES) {
    if (unpacksInTime(stream)) break;
    stream = packZx0(block, { matchPenalty });
  }
  return stream;
}

export function packStreams(ram: Uint8Array): Uint8Array[] {
  return streamedBlocks(ram).map(packBlock);
}
