import { ayDifferences } from '../../formats/ay-state.js';
import { registerDifferences } from '../../formats/z80-registers.js';
import { bankOf, banksOf, ramOffset, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { StoredSnapshot } from '../../formats/zx/stored-snapshot.js';
import { firstDifference } from '../../model/bytes.js';
import { hex } from '../../model/units.js';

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

function byteDifference(name: string, actual: number, expected: number): string[] {
  return actual === expected ? [] : [`${name} is ${hex(actual, 2)} instead of ${hex(expected, 2)}`];
}

/** One phrase for each register and port that differs, and for the first such byte of each bank. */
export function snapshotDifferences(actual: ZxSnapshot, expected: ZxSnapshot): string[] {
  const banks = banksOf(expected.memory).flatMap((bank) => {
    const [is, should] = [bankOf(actual.ram, bank), bankOf(expected.ram, bank)];
    const at = firstDifference(is, should);
    return at < 0 ? [] : byteDifference(`byte ${hex(at)} of RAM bank ${bank}`, is[at], should[at]);
  });
  return [
    ...registerDifferences(actual.registers, expected.registers),
    ...byteDifference('the border', actual.border, expected.border),
    ...byteDifference('port $7FFD', actual.port7ffd, expected.port7ffd),
    ...(actual.ay && expected.ay ? ayDifferences(actual.ay, expected.ay) : []),
    ...banks,
  ];
}
