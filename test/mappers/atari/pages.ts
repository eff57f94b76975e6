/** A ROM whose 4K pages each begin with their number. */
export function numberedPages(size: number) {
  const rom = Buffer.alloc(size);
  for (let page = 0; page < size >> 12; page++) rom.writeUInt16LE(page, page << 12);
  return rom;
}

/** The numbers of the pages at $8000 to $B000. */
export function shown({ windows }) {
  return windows.map((window) => window && (window[1] === 0xff ? 'floating' : window[0] | (window[1] << 8)));
}
