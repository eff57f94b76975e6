import type { Command } from 'commander';
import { tableLines } from '../model/text.js';
import { hex, sizeName, sizeRange } from '../model/units.js';
import { type Catalogue, type FormatInfo, targets } from '../tasks/targets.js';
import { addCommand, finish, type OutputFlags } from './command.js';
import type { Palette } from './terminal.js';

function catalogueLines({ targets, listings, mappers }: Catalogue, palette: Palette): string[] {
  const table = (headings: string[], rows: string[][]): string[] => {
    const [heading, ...lines] = tableLines([headings, ...rows], ['CAR', 'Size']);
    return [palette.bold(heading), ...lines];
  };
  const formats = new Map<string, FormatInfo>(
    [...targets.flatMap((target) => target.formats), ...listings].map((format) => [format.id, format]),
  );
  return [
    ...table(
      ['Target', 'Hardware', 'Sizes', 'Formats'],
      targets.map(({ id, hardware, sizes, formats }) => [
        id,
        hardware,
        sizeRange(sizes),
        formats.map((format) => format.id).join(' '),
      ]),
    ),
    '',
    ...table(
      ['Format', 'Extension', 'Content'],
      [...formats.values()].map(({ id, extensions, description }) => [id, extensions.join(' '), description]),
    ),
    '',
    ...table(
      ['Atari mapper', 'CAR', 'Size', 'Name', 'The!Cart mode'],
      mappers.map(({ id, carType, size, name, theCartMode }) => [
        id,
        String(carType),
        sizeName(size),
        name,
        theCartMode === undefined ? '' : hex(theCartMode, 2),
      ]),
    ),
  ];
}

export function addTargets(program: Command): void {
  addCommand(program, 'targets', 'list the targets, formats and mappers', ['targets --json']).action(
    (flags: OutputFlags) => {
      const catalogue = targets();
      finish({ ok: true, ...catalogue, diagnostics: [] }, flags, (palette) => catalogueLines(catalogue, palette));
    },
  );
}
