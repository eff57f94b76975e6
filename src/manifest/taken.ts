import { lstatSync } from 'node:fs';

/** Whether anything has this name. A link that leads nowhere counts too: writing to it would make a file somewhere else. */
export function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
