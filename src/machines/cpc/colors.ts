// The gate array's colours, and the ASIC's 12-bit ones.

/** Offsets in the ASIC's page of registers. */
export const ASIC_REGISTER = { palette: 0x2400, rasterInterrupt: 0x2800, vector: 0x2805 };

/** Red, green and blue of each hardware colour: off, half or full. */
const LEVELS =
  '111 111 021 221 001 201 011 211 201 221 220 222 200 202 210 212 001 021 020 022 000 002 010 012 101 121 120 122 100 102 110 112'.split(
    ' ',
  );
const NIBBLES = [0x0, 0x6, 0xf];

/** The hardware colour with these levels: "210" is orange. */
export function hardwareColor(levels: string): number {
  return LEVELS.lastIndexOf(levels);
}

const ASIC_COLORS = LEVELS.map((levels) => {
  const [red, green, blue] = Array.from(levels, (level) => NIBBLES[Number(level)]);
  return (green << 8) | (red << 4) | blue;
});

/** A hardware colour as the ASIC holds it: four bits each of green, red and blue. */
export function asicColor(color: number): number {
  return ASIC_COLORS[color];
}

export function rgbOf(asicColor: number): number {
  return (((asicColor & 0x0f0) << 12) | (asicColor & 0xf0f)) * 0x11;
}
