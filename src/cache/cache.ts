// Plain data in a store, under the digest of what it was made from.
import { deserialize, serialize } from 'node:v8';
import type { Cache, Slot } from '../model/cache.js';
import { once } from '../model/once.js';
import { digestOf } from './digest.js';
import type { CachePlace } from './place.js';
import { ifPossible, Store } from './store.js';

const NOWHERE: Slot<never> = { read: () => undefined, write: () => {} };

function slotAt<Value>(store: Store, key: string): Slot<Value> {
  return {
    read() {
      const bytes = store.read(key);
      return bytes && ifPossible(() => deserialize(bytes));
    },
    write(value) {
      // What comes back is then as it would come from a worker thread.
      const bytes = ifPossible(() => serialize(value));
      if (bytes) store.write(key, bytes);
    },
  };
}

function cacheIn(store: Store, common: () => string | undefined): Cache {
  const keyOf = (key: unknown): string | undefined => common() && digestOf([common(), key]);
  return {
    slot(key) {
      const digest = keyOf(key);
      return digest ? slotAt(store, digest) : NOWHERE;
    },
    within: (more) =>
      cacheIn(
        store,
        once(() => keyOf(more)),
      ),
  };
}

/** Touches no file until a slot is used. */
export function openCache({ folder, build }: CachePlace): Cache {
  return cacheIn(new Store(folder), () => build);
}
