// npm run firmware [-- FILTER] [--check]: assembles every source that has a line like
//   ; build: NAME origin=$A000 DEFINE=1
// A plain NAME becomes a module in src/firmware/generated; one with an extension, a binary beside the source.
import { readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { type Assembled, assemble, type Recipe } from './assemble.js';
import { updateGenerated } from './generated-files.js';

const numberOf = (text: string): number => Number(text.replace('$', '0x'));

function readRecipes(source: string): Recipe[] {
  return [...readFileSync(source, 'utf8').matchAll(/^; build: +(.+)$/gm)].map(([, line]) => {
    const [name, ...words] = line.trim().split(/ +/);
    const { origin = '0', config, ...defines } = Object.fromEntries(words.map((word) => word.split('=')));
    const values = Object.entries<string>(defines).map(([key, value]): [string, number] => [key, numberOf(value)]);
    return { source, name, origin: numberOf(origin), config, defines: values };
  });
}

function moduleText({ source }: Recipe, { bytes, symbols }: Assembled): string {
  const lines = bytes.toString('base64').match(/.{1,112}/g) ?? [''];
  return `// Made by \`npm run firmware\` from ${source}. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
${lines.map((line) => `  '${line}'`).join(' +\n')},
  'base64',
));

export const symbols = {
${symbols.map(([name, value]) => `  ${name}: 0x${value.toString(16)},\n`).join('')}};
`;
}

const filter = process.argv.slice(2).find((argument) => !argument.startsWith('--')) ?? '';
const recipes = globSync('{src/firmware,fixtures,test}/**/*.{s,asm}').sort().flatMap(readRecipes);

for (const recipe of recipes.filter(({ source, name }) => source.includes(filter) || name.includes(filter))) {
  try {
    const assembled = assemble(recipe);
    if (extname(recipe.name)) updateGenerated(join(dirname(recipe.source), recipe.name), assembled.bytes);
    else updateGenerated(join('src', 'firmware', 'generated', `${recipe.name}.ts`), moduleText(recipe, assembled));
  } catch (thrown) {
    const missing = (thrown as NodeJS.ErrnoException).code === 'ENOENT';
    console.error(`${recipe.source}: cannot build ${recipe.name}${missing ? '; install cc65 and pasmo' : ''}`);
    process.exitCode = 1;
  }
}
