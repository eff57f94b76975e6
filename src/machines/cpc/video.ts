// How the video circuit finds its bytes, and makes pixels of them.

export const HIGH_RESOLUTION = 2;

/** In RAM, the first of the two bytes of a CRTC character. */
export function videoAddress(character: number, raster: number): number {
  return ((character & 0x3000) << 2) | ((raster & 7) << 11) | ((character & 0x3ff) << 1);
}

/** The pen at place `x`, 0 to 7, of a byte. Mode 3 is mode 0 with four pens. */
export function penAt(byte: number, x: number, mode: number): number {
  if (mode === HIGH_RESOLUTION) return (byte >> (7 - x)) & 1;
  const bits = byte << (x >> (mode === 1 ? 1 : 2));
  const low = ((bits >> 7) & 1) | ((bits >> 2) & 2);
  return mode === 0 ? low | ((bits >> 3) & 4) | ((bits << 2) & 8) : low;
}
