// How GTIA turns the playfield, players and missiles into a colour.
import { BACKGROUND, HIGH_RESOLUTION, PLAYFIELD_0 } from './playfield.js';

const [HPOSP0, HPOSM0, SIZEP0, SIZEM, COLPM0, COLPF0, COLBK, PRIOR] = [0x00, 0x04, 0x08, 0x0c, 0x12, 0x16, 0x1a, 0x1b];
export const [GRAFP0, GRAFM, VDELAY, GRACTL] = [0x0d, 0x11, 0x1c, 0x1d];
const [FIFTH_PLAYER, MULTICOLOUR] = [0x10, 0x20];
const [SHADES, NINE_COLOURS, HUES] = [1, 2, 3];
/** By size code: log2 of the colour clocks that a bit covers. */
const STRETCH = [0, 1, 0, 2];

type Registers = readonly number[];

function covers(offset: number, size: number, bits: number, width: number): number {
  const bit = offset >> STRETCH[size & 3];
  return bit >= 0 && bit < width ? (bits >> (width - 1 - bit)) & 1 : 0;
}

/** The players at a colour clock in bits 0-3, the missiles in bits 4-7. */
function objectsAt(gtia: Registers, clock: number): number {
  let objects = 0;
  for (let n = 0; n < 4; n++) {
    objects |= covers(clock - gtia[HPOSP0 + n], gtia[SIZEP0 + n], gtia[GRAFP0 + n], 8) << n;
    objects |= covers(clock - gtia[HPOSM0 + n], gtia[SIZEM] >> (2 * n), gtia[GRAFM] >> (2 * n), 2) << (n + 4);
  }
  return objects;
}

/** Each layer is shown unless one that PRIOR puts above it is there; the colours of all that are shown are ORed. */
function mix(gtia: Registers, players: number, fields: number, background: number): number {
  if (players === 0 && fields === 0) return background;
  const prior = gtia[PRIOR];
  const [front, back, near, far] = [players & 3, players & 12, fields & 3, fields & 12];
  const hidesFront = (near && prior & 0b1100) || (far && prior & 0b0100);
  const hidesBack = front || (far && prior & 0b0110) || (near && !(prior & 0b0001));
  const hidesNear = (back && prior & 0b0001) || (front && prior & 0b0011);
  const hidesFar = (back && prior & 0b1001) || (front && !(prior & 0b0100));
  let shownPlayers = (hidesFront ? 0 : front) | (hidesBack ? 0 : back);
  if (!(prior & MULTICOLOUR)) shownPlayers &= ~((players & 0b0101) << 1);
  let shownFields = (hidesNear ? 0 : near) | (hidesFar ? 0 : far);
  if (shownFields & 8) shownFields = 8;
  let colour = 0;
  for (let n = 0; n < 4; n++) {
    if (shownPlayers & (1 << n)) colour |= gtia[COLPM0 + n];
    if (shownFields & (1 << n)) colour |= gtia[COLPF0 + n];
  }
  return colour & 0xfe;
}

/** GTIA's own modes take two colour clocks together as one pixel of four bits. */
function widePixel(signals: Uint8Array, clock: number): number {
  const bits = (signal: number): number => (signal & HIGH_RESOLUTION ? signal & 3 : Math.max(0, signal - PLAYFIELD_0));
  return (bits(signals[clock & ~1]) << 2) | bits(signals[clock | 1]);
}

function wideColour(gtia: Registers, mode: number, pixel: number, players: number, fields: number): number {
  const background = gtia[COLBK] & 0xfe;
  if (mode === NINE_COLOURS) {
    return mix(gtia, players | (pixel < 4 ? 1 << pixel : 0), fields | (pixel & 4 ? 1 << (pixel & 3) : 0), background);
  }
  const colour = mix(gtia, players, fields, background);
  if (players) return colour;
  if (mode === SHADES) return colour | pixel;
  return mode === HUES && pixel === 0 ? colour & 0xf0 : colour | (pixel << 4);
}

/** The colours of the two halves of a colour clock: the left one in the high byte. */
export function coloursAt(gtia: Registers, signals: Uint8Array, clock: number): number {
  const objects = objectsAt(gtia, clock);
  const missilesAreField = gtia[PRIOR] & FIFTH_PLAYER;
  const players = (objects & 0x0f) | (missilesAreField ? 0 : objects >> 4);
  const missileField = missilesAreField && objects >> 4 ? 8 : 0;
  const mode = gtia[PRIOR] >> 6;
  if (mode !== 0) {
    const pixel = widePixel(signals, mode === NINE_COLOURS ? clock - 1 : clock);
    return wideColour(gtia, mode, pixel, players, missileField) * 0x101;
  }
  const signal = signals[clock];
  const field = signal & HIGH_RESOLUTION ? 4 : signal === BACKGROUND ? 0 : 1 << (signal - PLAYFIELD_0);
  const colour = mix(gtia, players, field | missileField, gtia[COLBK] & 0xfe);
  if (!(signal & HIGH_RESOLUTION)) return colour * 0x101;
  // A high-resolution pixel only changes the luminance, to that of playfield 1.
  const lit = (colour & 0xf0) | (gtia[COLPF0 + 1] & 0x0e);
  return ((signal & 2 ? lit : colour) << 8) | (signal & 1 ? lit : colour);
}
