// GTIA's 256 colours: a hue in the high four bits, a luminance in the low four.

/** In the YIQ plane, in degrees: hue 1 is gold, and each next one turns on through red, blue and green. */
const FIRST_HUE = -32;
const HUE_STEP = 25.7;
const SATURATION = 0.2;
const GAMMA = 1.1;

function colour(value: number): number {
  const hue = value >> 4;
  const angle = ((FIRST_HUE + (hue - 1) * HUE_STEP) * Math.PI) / 180;
  const chroma = hue === 0 ? 0 : SATURATION;
  const [y, i, q] = [(value & 0x0f) / 15, chroma * Math.cos(angle), chroma * Math.sin(angle)];
  const channels = [y + 0.956 * i + 0.621 * q, y - 0.272 * i - 0.647 * q, y - 1.106 * i + 1.703 * q];
  return channels.reduce((rgb, level) => (rgb << 8) | Math.round(255 * Math.min(1, Math.max(0, level)) ** GAMMA), 0);
}

export function atariPalette(): number[] {
  return Array.from({ length: 256 }, (_, value) => colour(value));
}
