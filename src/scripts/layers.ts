import { posix } from 'node:path';

/** From the top down. docs/architecture.md says what each is for. */
const LAYERS =
  'scripts cli index tasks build pipeline cache manifest targets packers verify trials writers machines formats mappers firmware model'.split(
    ' ',
  );
const TOUCH_FILES = [
  'scripts',
  'cli',
  'cache/store',
  'manifest',
  'writers',
  'pipeline/parallel',
  'pipeline/stack-trace',
];
const PRINT = ['scripts', 'cli'];

const layerOf = (file: string): string => file.split(/[/.]/)[0];

/** `file` is relative to src. */
export function importFaults(file: string, text: string): string[] {
  const rank = LAYERS.indexOf(layerOf(file));
  if (rank < 0) return [`src/${file} is in no layer`];
  const isIn = (places: string[]): boolean => places.some((place) => file.startsWith(place));
  const faults = [...text.matchAll(/(?:from |import ?\(?)'([^']+)'/g)].flatMap(([, name]) => {
    if (/^node:(fs|child_process)/.test(name)) return isIn(TOUCH_FILES) ? [] : `src/${file} may not touch files`;
    if (!name.startsWith('.') || name.endsWith('/package.json')) return [];
    const imported = posix.join(posix.dirname(file), name);
    // Packing may ask what a program does, but never whether an image is good.
    if (layerOf(file) === 'packers' && layerOf(imported) === 'verify') return `src/${file} may not import the verifier`;
    return LAYERS.indexOf(layerOf(imported)) >= rank ? [] : `src/${file} imports ${imported}, which is above it`;
  });
  const prints = /\bconsole\.\w+\(|\bprocess\.(exit\b|exitCode|stdout|stderr)/.test(text);
  return prints && !isIn(PRINT) ? [...faults, `src/${file} may not print or exit`] : faults;
}
