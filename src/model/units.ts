export const KB = 1024;
export const MB = 1024 * KB;

/** 21480 is "21,480". Not toLocaleString, which loads locale data and slows the start. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 bank", "2 banks". */
export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

/** An exact amount: "21,480 bytes". */
export function byteCount(count: number): string {
  return counted(count, 'byte');
}

/** A size as a manifest spells it: "256K", "1M". */
export function sizeName(size: number): string {
  if (size > 0 && size % MB === 0) return `${size / MB}M`;
  return size > 0 && size % KB === 0 ? `${size / KB}K` : String(size);
}

/** "$D5A0". */
export function hex(value: number, digits: number = 4): string {
  return `$${value.toString(16).toUpperCase().padStart(digits, '0')}`;
}

/** "a, b or c". */
export function listed(items: readonly string[], conjunction: 'and' | 'or' = 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** An amount at a glance: "612 B", "21.0 KB", "96.4 MB". */
export function roundedSize(size: number): string {
  if (size < KB) return `${size} B`;
  return size < MB ? `${(size / KB).toFixed(1)} KB` : `${(size / MB).toFixed(1)} MB`;
}

/** Ascending sizes at a glance: "32M, 64M, 128M", or "8K to 1M" for many. */
export function sizeRange(sizes: readonly number[]): string {
  const names = sizes.map(sizeName);
  return names.length > 3 ? `${names[0]} to ${names.at(-1)}` : names.join(', ');
}
