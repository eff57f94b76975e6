// What slow work is remembered in. docs/cache.md says what goes into a key.

/** The place of one result. Neither method throws: a cache that does not work is empty, and stays so. */
export interface Slot<Value> {
  read(): Value | undefined;
  write(value: Value): void;
}

/** Keys and values are plain data. A key is compared by content, and must hold all that the value depends on. */
export interface Cache {
  slot<Value>(key: unknown): Slot<Value>;
  /** The same cache, with `common` as a part of every key. */
  within(common: unknown): Cache;
}
