// ANTIC's display list instructions and modes.

export const [HORIZONTAL_SCROLL, VERTICAL_SCROLL, LOAD_ADDRESS, INTERRUPT] = [0x10, 0x20, 0x40, 0x80];
export const [BLANK, JUMP, FIRST_BITMAP_MODE] = [0, 1, 8];

/** By mode: the scan lines of a mode line, and the cycles from one of its bytes to the next. */
export const MODE_HEIGHTS: readonly number[] = [1, 1, 8, 10, 8, 16, 8, 16, 8, 4, 4, 2, 1, 2, 1, 1];
export const CYCLES_PER_BYTE: readonly number[] = [0, 0, 2, 2, 2, 2, 4, 4, 8, 8, 4, 4, 4, 2, 2, 2];

/** 0 for none, then narrow, normal and wide. A line that scrolls sideways is fetched one size up. */
export function fetchWidth(instruction: number, dmactl: number): number {
  const width = (instruction & 0x0f) > JUMP ? dmactl & 3 : 0;
  return width > 0 && width < 3 && instruction & HORIZONTAL_SCROLL ? width + 1 : width;
}

export function bytesPerLine(mode: number, width: number): number {
  return width === 0 ? 0 : (48 + 16 * width) / CYCLES_PER_BYTE[mode];
}

/** Screen addresses wrap within 4K. */
export function screenAddress(start: number, offset: number): number {
  return (start & 0xf000) | ((start + offset) & 0x0fff);
}
