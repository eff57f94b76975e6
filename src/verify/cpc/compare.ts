import { ayDifferences } from '../../formats/ay-state.js';
import { BORDER, type CpcChips, type CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { registerDifferences } from '../../formats/z80-registers.js';
import { BANK_SIZE, banksFor } from '../../mappers/cpc/banks.js';
import { ramIndex } from '../../mappers/cpc/mappers.js';
import { byteDifference, memoryDifference } from '../differences.js';

function namedValues(chips: CpcChips): [name: string, value: number][] {
  return [
    ...Array.from(chips.palette, (color, pen): [string, number] => [
      pen === BORDER ? 'the border' : `pen ${pen}`,
      color,
    ]),
    ...Array.from(chips.crtc, (value, register): [string, number] => [`CRTC register ${register}`, value]),
    ['the selected pen', chips.pen],
    ['the mode and ROM setting', chips.rmr],
    ['the RAM configuration', chips.ramConfig],
    ['the upper ROM number', chips.upperRom],
    ['the selected CRTC register', chips.crtcSelected],
    ['PPI port A', chips.ppiA],
    ['PPI port C', chips.ppiC],
    ['the PPI mode', chips.ppiControl],
  ];
}

function chipDifferences(actual: CpcChips, expected: CpcChips): string[] {
  const wanted = namedValues(expected);
  const [actualPsg, expectedPsg] = [actual, expected].map(({ psg, psgSelected }) => ({
    registers: psg,
    selected: psgSelected,
  }));
  return [
    ...namedValues(actual).flatMap(([name, value], index) => byteDifference(name, value, wanted[index][1])),
    ...ayDifferences(actualPsg, expectedPsg),
  ];
}

function ramDifferences(actual: Uint8Array, expected: CpcSnapshot, excused: readonly number[]): string[] {
  const ram = actual.slice(0, expected.ram.length);
  for (const index of excused.map((address) => ramIndex(expected.chips.ramConfig, address)))
    ram[index] = expected.ram[index];
  const blockOf = (bytes: Uint8Array, block: number): Uint8Array =>
    bytes.subarray(block * BANK_SIZE, (block + 1) * BANK_SIZE);
  return Array.from({ length: banksFor(ram.length) }, (_, block) =>
    memoryDifference(`RAM block ${block}`, blockOf(ram, block), blockOf(expected.ram, block)),
  ).flat();
}

/** One phrase for each difference, and for the first in each block of RAM. `excused` are addresses as the program sees them. */
export function snapshotDifferences(actual: CpcSnapshot, expected: CpcSnapshot, excused: readonly number[]): string[] {
  return [
    ...registerDifferences(actual.registers, expected.registers),
    ...chipDifferences(actual.chips, expected.chips),
    ...ramDifferences(actual.ram, expected, excused),
  ];
}
