import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** As many as Linux follows. */
const MOST_LINKS = 40;

function linkTarget(path: string): string | undefined {
  try {
    return lstatSync(path).isSymbolicLink() ? readlinkSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The one name of a file, whatever links lead to it, even if it does not exist yet. */
export function realPath(path: string): string {
  let links = 0;
  const follow = (name: string): string => {
    try {
      return realpathSync.native(name);
    } catch {
      if (dirname(name) === name) return name;
      const folder = follow(dirname(name));
      const target = ++links <= MOST_LINKS ? linkTarget(name) : undefined;
      return target === undefined ? join(folder, basename(name)) : follow(resolve(folder, target));
    }
  };
  return follow(resolve(path));
}
