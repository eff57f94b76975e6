// The SHA-256 of plain data, by content alone.
import { createHash } from 'node:crypto';

class NotPlainData extends Error {}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/**
 * The order of an object's keys makes no difference, nor do keys that are undefined. Undefined for anything with a
 * function or an instance of a class in it, since those can hold more than they show.
 */
export function digestOf(data: unknown): string | undefined {
  const hash = createHash('sha256');
  // Every part opens with its type and its length, so no two values give the same text.
  let text = '';
  const addAll = (type: string, parts: readonly unknown[]): void => {
    text += `${type}${parts.length}:`;
    for (const part of parts) add(part);
  };
  function add(value: unknown): void {
    if (typeof value === 'string') text += JSON.stringify(value);
    else if (typeof value === 'function' || typeof value === 'symbol') throw new NotPlainData();
    else if (typeof value !== 'object' || value === null) text += `${typeof value} ${value};`;
    else if (Array.isArray(value)) addAll('list', value);
    else if (isPlainObject(value)) {
      const keys = Object.keys(value).filter((key) => value[key] !== undefined);
      addAll(
        'object',
        keys.sort().flatMap((key) => [key, value[key]]),
      );
    } else if (ArrayBuffer.isView(value)) {
      const type = value instanceof Uint8Array ? 'bytes' : value.constructor.name;
      hash.update(`${text}${type} ${value.byteLength}:`).update(value as NodeJS.ArrayBufferView);
      text = '';
    } else if (value instanceof Map || value instanceof Set) addAll(value.constructor.name, [...value]);
    else throw new NotPlainData();
  }
  try {
    add(data);
  } catch (thrown) {
    if (thrown instanceof NotPlainData) return undefined;
    throw thrown;
  }
  return hash.update(text).digest('hex');
}
