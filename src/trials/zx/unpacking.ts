// Many games are still packed or scrambled when their tape ends. A poke has to wait until its byte is in place.
import { RAM_START, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { ZxRoms } from '../../formats/zx/system-roms.js';
import { isUlaPort } from '../../machines/zx/keyboard.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';

/** A byte of the unpacked game, by its place in a snapshot's `ram`. */
export interface KnownByte {
  offset: number;
  value: number;
}

const LONGEST_UNPACKING = 30 * FRAMES_PER_SECOND;
const LONGEST_INSTRUCTION = 4;

/**
 * The program run on until all of these bytes are there; the snapshot itself if they are already, or never come.
 * An unpacker copies from what it has written, so it must have finished too. That shows when the program waits for an
 * interrupt, reads the keyboard, or is about to run one of the bytes.
 */
export function onceUnpacked(snapshot: ZxSnapshot, roms: ZxRoms, known: readonly KnownByte[]): ZxSnapshot {
  const areIn = (ram: Uint8Array): boolean => known.every(({ offset, value }) => ram[offset] === value);
  if (areIn(snapshot.ram)) return snapshot;
  const spectrum = Spectrum.resumed(snapshot, roms);
  const { cpu, ram } = spectrum;
  const isNear = new Uint8Array(ram.length);
  for (const { offset } of known) isNear.fill(1, Math.max(offset - LONGEST_INSTRUCTION + 1, 0), offset + 1);
  let hasReadKeys = false;
  spectrum.onInput = (port) => {
    // The ROM's interrupt handler reads them during the unpacking as well.
    hasReadKeys = isUlaPort(port) && (cpu.pc >= RAM_START || cpu.iff1);
  };
  const isDone = (): boolean => {
    const hasFinished =
      hasReadKeys ||
      cpu.halted ||
      (cpu.pc >= RAM_START && isNear[spectrum.ramIndex(cpu.pc)] === 1) ||
      spectrum.isSpinning();
    hasReadKeys = false;
    return hasFinished && !cpu.pendingIndex && areIn(ram);
  };
  // A program that does none of these is taken at the end, if the bytes are there by then.
  const isUnpacked = spectrum.run(LONGEST_UNPACKING, isDone) || areIn(ram);
  return isUnpacked ? { ...spectrum.snapshot(), memory: snapshot.memory } : snapshot;
}
