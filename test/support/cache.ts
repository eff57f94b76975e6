import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** One for each result that the cache in `folder` holds. */
export function cacheFiles(folder: string) {
  const found = readdirSync(folder, { recursive: true, withFileTypes: true });
  return found.filter((file) => file.isFile()).map((file) => join(file.parentPath, file.name));
}
