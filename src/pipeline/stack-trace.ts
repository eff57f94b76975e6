// Makes a bug's stack trace name the source files instead of the bundle. Node could do that itself, but would read
// the source map at every start.
import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { fileURLToPath } from 'node:url';

/** The end of a line of a stack trace, where it points into one of our bundles. */
const PLACE_IN_BUNDLE =
  /(?<=^ +at (?:[^(\n]* \(|async )?)(?:file:|\/|\w:\\|\\\\).*[\\/]dist[\\/](cli\.cjs|worker\.cjs|index\.js):(\d+):(\d+)(?=\)?$)/gm;

function readMap(bundle: string): SourceMap | undefined {
  try {
    return new SourceMap(JSON.parse(readFileSync(new URL(`./${bundle}.map`, import.meta.url), 'utf8')));
  } catch {
    return undefined;
  }
}

export function withSourcePlaces(thrown: unknown): unknown {
  if (!(thrown instanceof Error) || !thrown.stack) return thrown;
  const maps = new Map<string, SourceMap | undefined>();
  const ourFolder = new URL('.', import.meta.url);
  thrown.stack = thrown.stack.replace(PLACE_IN_BUNDLE, (place, bundle: string, line: string, column: string) => {
    const file = new URL(bundle, ourFolder);
    if (!place.startsWith(file.href) && !place.startsWith(fileURLToPath(file))) return place;
    if (!maps.has(bundle)) maps.set(bundle, readMap(bundle));
    const found = maps.get(bundle)?.findEntry(Number(line) - 1, Number(column) - 1);
    if (!found || !('originalSource' in found)) return place;
    return `${found.originalSource.replace(/^(\.\.\/)+/, 'cartbuild/')}:${found.originalLine + 1}:${found.originalColumn + 1}`;
  });
  return thrown;
}
