import type { Command } from 'commander';
import { printable, tableLines } from '../model/text.js';
import { grouped, hex } from '../model/units.js';
import type { Row, Value } from '../tasks/inspect/facts.js';
import { type Inspection, type InspectOptions, inspect } from '../tasks/inspect.js';
import { mapLines } from '../writers/listings/text.js';
import { addCommand, finish, type OutputFlags, optionsOf } from './command.js';
import { withTypeFlags } from './image-flags.js';
import type { Palette } from './terminal.js';

/** The keys whose numbers read best in hex, by their digits. */
const HEX_KEYS: readonly (readonly [digits: number, keys: RegExp])[] = [
  [8, /^(checksum|crc32|romCrc32)$/],
  [4, /^(start|end|init|run|load|stub|(af|bc|de|hl)2?|ix|iy|sp|pc)$/],
  [2, /^(i|r|port7ffd)$/],
];
const REGISTERS_IN_LINE = 6;

/** "bootSectors" is "Boot sectors". */
function labelOf(key: string): string {
  const words = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return (words[0].toUpperCase() + words.slice(1))
    .replace(/\b(car|rom|ram|ay)(?=s?\b)/gi, (word) => word.toUpperCase())
    .replace(/crc32/i, 'CRC-32');
}

function shown(key: string, value: Value): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'number') return value ?? '';
  const digits = HEX_KEYS.find(([, keys]) => keys.test(key))?.[0];
  if (digits) return hex(value, digits);
  return key === 'bank' ? String(value) : grouped(value);
}

function rowLines(rows: readonly Row[]): string[] {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const numeric = keys.filter((key) => rows.some((row) => typeof row[key] === 'number'));
  return tableLines(
    [keys.map(labelOf), ...rows.map((row) => keys.map((key) => shown(key, row[key])))],
    numeric.map(labelOf),
  );
}

function registerLines(registers: Row): string[] {
  const words = Object.entries(registers).map(([key, value]) =>
    `${key.toUpperCase().replace(/(?<=^..)2$/, "'")} ${shown(key, value)}`.padEnd(10),
  );
  return words.flatMap((_, at) =>
    at % REGISTERS_IN_LINE
      ? []
      : words
          .slice(at, at + REGISTERS_IN_LINE)
          .join(' ')
          .trimEnd(),
  );
}

function inspectionLines(inspection: Inspection, palette: Palette): string[] {
  const { ok, diagnostics, file, kind, description, regions, ...facts } = inspection;
  if (facts.size === undefined) return [];
  const plain: [string, string][] = [];
  const sections: [string, string[]][] = [];
  for (const [key, value] of Object.entries(facts)) {
    if (!Array.isArray(value) && typeof value === 'object') sections.push([labelOf(key), registerLines(value as Row)]);
    else if (Array.isArray(value) && typeof value[0] === 'object') sections.push([labelOf(key), rowLines(value)]);
    else plain.push([labelOf(key), Array.isArray(value) ? value.join('; ') : shown(key, value as Value)]);
  }
  if (regions) sections.push(['Map', mapLines(regions, inspection.imageSize ?? 0, inspection.bankSize ?? 1)]);
  const stated = plain.filter(([, text]) => text !== '');
  const width = Math.max(...stated.map(([label]) => label.length));
  return [
    palette.bold(printable(`${file}: ${description}`)),
    ...stated.map(([label, text]) => `  ${palette.dim(label.padEnd(width))}  ${printable(text)}`),
    ...sections.flatMap(([label, lines]) => ['', palette.bold(label), ...lines.map((line) => `  ${printable(line)}`)]),
  ];
}

export function addInspect(program: Command): void {
  const description = 'say what a file is, what it holds and what is wrong with it';
  withTypeFlags(
    addCommand(program, 'inspect <file>', description, ['inspect games.car', 'inspect demo.xex --json']),
  ).action(async (file: string, flags: InspectOptions & OutputFlags) => {
    const inspection = await inspect(file, optionsOf(flags));
    finish(inspection, flags, (palette) => inspectionLines(inspection, palette));
  });
}
