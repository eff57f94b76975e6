// The key matrix, with the joystick as its last row.

/** Bits 0 to 7 of each row. */
const MATRIX = [
  ['Up', 'Right', 'Down', 'f9', 'f6', 'f3', 'Enter', 'f.'],
  ['Left', 'Copy', 'f7', 'f8', 'f5', 'f1', 'f2', 'f0'],
  ['Clr', '[', 'Return', ']', 'f4', 'Shift', '\\', 'Ctrl'],
  ['^', '-', '@', 'P', ';', ':', '/', '.'],
  ['0', '9', 'O', 'I', 'L', 'K', 'M', ','],
  ['8', '7', 'U', 'Y', 'H', 'J', 'N', 'Space'],
  ['6', '5', 'R', 'T', 'G', 'F', 'B', 'V'],
  ['4', '3', 'E', 'W', 'S', 'D', 'C', 'X'],
  ['1', '2', 'Esc', 'Q', 'Tab', 'A', 'Caps', 'Z'],
  ['JoyUp', 'JoyDown', 'JoyLeft', 'JoyRight', 'Fire1', 'Fire2', 'Fire3', 'Del'],
] as const;

export type CpcKey = (typeof MATRIX)[number][number];

/** By place in the matrix: eight times the row, plus the bit. */
export const cpcKeys: readonly CpcKey[] = MATRIX.flat();

/** What each of the 16 row numbers reads while `held` are down: a 0 bit for each. */
export function keyRows(held: readonly CpcKey[]): Uint8Array {
  const rows = new Uint8Array(16).fill(0xff);
  for (const key of held) {
    const place = cpcKeys.indexOf(key);
    rows[place >> 3] &= ~(1 << (place & 7));
  }
  return rows;
}
