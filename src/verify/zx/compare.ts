import { ayDifferences, ayMasks } from '../../formats/ay-state.js';
import { registerDifferences } from '../../formats/z80-registers.js';
import { bankOf, banksOf, ramOffset, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { StoredSnapshot } from '../../formats/zx/stored-snapshot.js';
import type { Spectrum } from '../../machines/zx/spectrum.js';
import type { Outcome } from '../../model/build.js';
import { byteDifference, memoryDifference } from '../differences.js';
import { failed } from '../outcome.js';

/** The snapshot as it should come back: itself, but for what the build has reported. */
export function asRestored({ snapshot, pcAt, r }: StoredSnapshot): ZxSnapshot {
  const { registers, port7ffd } = snapshot;
  const ram = Uint8Array.from(snapshot.ram);
  if (pcAt !== undefined) {
    ram[ramOffset(pcAt, port7ffd)] = registers.pc;
    ram[ramOffset(pcAt + 1, port7ffd)] = registers.pc >> 8;
  }
  return { ...snapshot, ram, registers: { ...registers, r } };
}

/** One phrase for each register and port that differs, and for the first such byte of each bank. */
export function snapshotDifferences(actual: ZxSnapshot, expected: ZxSnapshot): string[] {
  const banks = banksOf(expected.memory).flatMap((bank) =>
    memoryDifference(`RAM bank ${bank}`, bankOf(actual.ram, bank), bankOf(expected.ram, bank)),
  );
  return [
    ...registerDifferences(actual.registers, expected.registers),
    ...byteDifference('the border', actual.border, expected.border),
    ...byteDifference('port $7FFD', actual.port7ffd, expected.port7ffd),
    ...(actual.ay && expected.ay ? ayDifferences(actual.ay, expected.ay, ayMasks.length) : []),
    ...banks,
  ];
}

/** For a machine at the snapshot's first instruction. */
export function restoringFault(spectrum: Spectrum, stored: StoredSnapshot): Outcome | undefined {
  const differences = snapshotDifferences(spectrum.snapshot(), asRestored(stored));
  return differences.length > 0 ? failed(`it does not resume as it was saved: ${differences.join('; ')}`) : undefined;
}
