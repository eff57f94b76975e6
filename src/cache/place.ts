// Where the cache lies, and which build of cartbuild is asking.
import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { once } from '../model/once.js';

/** The bundler puts in the SHA-256 of all the code that it has bundled. */
declare const BUNDLE_DIGEST: string | undefined;

export interface CachePlace {
  folder: string;
  /** A part of every key. */
  build: string;
}

const bundled = typeof BUNDLE_DIGEST === 'string' ? BUNDLE_DIGEST : undefined;
/** Source can change between any two runs, so what it remembers is good for one process. */
const thisBuild = once(() => `${bundled ?? randomUUID()} ${process.version}`);

async function usualFolder(): Promise<string | undefined> {
  if (process.env.CARTBUILD_CACHE) return process.env.CARTBUILD_CACHE;
  try {
    // Merely loading it throws for a user who has no home.
    const { default: pathsFor } = await import('env-paths');
    return pathsFor('cartbuild', { suffix: '' }).cache;
  } catch {
    return undefined;
  }
}

/** By the option `cache`. Run from source, there is none unless the option names a folder. */
export async function findCache(option: boolean | string = true): Promise<CachePlace | undefined> {
  const folder = option === true ? bundled && (await usualFolder()) : option;
  return folder ? { folder: resolve(folder), build: thisBuild() } : undefined;
}
