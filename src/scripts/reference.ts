// npm run generate [-- --check]: the JSON Schema, the Manifest type, and the docs' tables, each
// between <!-- table: NAME --> and <!-- end -->.
import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import * as z from 'zod';
import { targetsTaking } from '../manifest/cart.js';
import * as schema from '../manifest/schema.js';
import { codeTable } from '../model/codes.js';
import { hex, sizeName, sizeRange } from '../model/units.js';
import { targets } from '../tasks/targets.js';
import { updateGenerated } from './generated-files.js';
import { manifestModule } from './manifest-type.js';

const catalogue = targets();
const code = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(', ');

function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

function keyTable({ shape }: z.ZodObject, level?: 'cartKeys' | 'entryKeys'): string {
  const rows = Object.entries(shape).map(([key, value]) => {
    const choices = z.toJSONSchema(value, { io: 'input' }).enum?.map(String);
    const takers = level ? targetsTaking(key, level).map(({ id }) => id) : [];
    const meaning = [value.description, choices && `One of ${code(choices)}.`].filter(Boolean).join(' ');
    return [
      code([key]),
      meaning,
      ...(level ? [takers.length === catalogue.targets.length ? 'all' : code(takers)] : []),
    ];
  });
  return table(['Key', 'Meaning', ...(level ? ['Targets'] : [])], rows);
}

const formats = new Map(
  [...catalogue.targets.flatMap((target) => target.formats), ...catalogue.listings].map((format) => [
    format.id,
    format,
  ]),
);

function codeSection([heading, meanings]: [string, Record<string, string>]): string {
  const rows = Object.keys(meanings)
    .sort()
    .map((name) => [code([name]), meanings[name]]);
  return `\n## ${heading}\n\n${table(['Code', 'Meaning'], rows)}`;
}

const tables: Record<string, string> = {
  codes: Object.entries(codeTable).map(codeSection).join(''),
  cart: keyTable(schema.cartSchema, 'cartKeys'),
  entry: keyTable(schema.entrySchema, 'entryKeys'),
  bank: keyTable(schema.bankSchema),
  poke: keyTable(schema.pokeSchema),
  menu: keyTable(schema.menuSchema),
  roms: keyTable(schema.romsSchema),
  targets: table(
    ['Target', 'Hardware', 'Sizes', 'Formats, the usual one first'],
    catalogue.targets.map(({ id, hardware, sizes, formats }) => [
      code([id]),
      hardware,
      sizeRange(sizes),
      code(formats.map((format) => format.id)),
    ]),
  ),
  formats: table(
    ['Format', 'Extension', 'Content'],
    [...formats.values()].map(({ id, extensions, description }) => [code([id]), code(extensions), description]),
  ),
  mappers: table(
    ['`type`', 'CAR number', 'Size', 'Name', "The!Cart's mode"],
    catalogue.mappers.map(({ id, carType, size, name, theCartMode }) => [
      code([id]),
      String(carType),
      sizeName(size),
      name,
      theCartMode === undefined ? 'none' : hex(theCartMode, 2),
    ]),
  ),
};

function withTables(text: string): string {
  return text.replace(
    /(<!-- table: (\w+) -->\n)[\s\S]*?(<!-- end -->)/g,
    (_, start: string, name: string, end: string) => {
      if (!tables[name]) throw new Error(`there is no table ${name}`);
      return start + tables[name] + end;
    },
  );
}

const jsonSchema = {
  title: 'cartbuild manifest',
  ...z.toJSONSchema(schema.manifestSchema, { io: 'input', target: 'draft-7' }),
};
updateGenerated('cartbuild.schema.json', `${JSON.stringify(jsonSchema, undefined, 2)}\n`);
updateGenerated(
  'src/manifest/generated/manifest.ts',
  manifestModule(z.toJSONSchema(schema.cartSchema, { io: 'input' })),
);
for (const page of globSync(['README.md', 'docs/**/*.md']))
  updateGenerated(page, withTables(readFileSync(page, 'utf8')));
