// The 6845's counters, a scan line at a time. Its registers are the caller's.

export const CRTC = {
  horizontalTotal: 0,
  horizontalDisplayed: 1,
  hsyncPosition: 2,
  syncWidths: 3,
  verticalTotal: 4,
  verticalAdjust: 5,
  verticalDisplayed: 6,
  vsyncPosition: 7,
  lastRaster: 9,
  startHigh: 12,
  startLow: 13,
};

/** 50 Hz, 40 by 25 characters, with the screen at $C000. */
export const STANDARD_CRTC = [0x3f, 0x28, 0x2e, 0x8e, 0x26, 0, 0x19, 0x1e, 0, 7, 0, 0, 0x30, 0, 0, 0];

export interface Beam {
  row: number;
  raster: number;
  /** Lines still to come after the frame's last row. */
  adjustLeft: number;
  vsyncLeft: number;
  linesSinceVsync: number;
  /** The video address at the start of this row. */
  address: number;
}

/** Shorter lines would only cost time: no monitor follows them. */
const SHORTEST_LINE = 16;

export function powerOnBeam(): Beam {
  return { row: 0, raster: 0, adjustLeft: 0, vsyncLeft: 0, linesSinceVsync: 0, address: 0 };
}

export function copyBeam({ row, raster, adjustLeft, vsyncLeft, linesSinceVsync, address }: Beam): Beam {
  return { row, raster, adjustLeft, vsyncLeft, linesSinceVsync, address };
}

/** In microseconds. */
export function lineLength(registers: Uint8Array): number {
  return Math.max(registers[CRTC.horizontalTotal] + 1, SHORTEST_LINE);
}

export function hasHsync(registers: Uint8Array): boolean {
  return registers[CRTC.hsyncPosition] <= registers[CRTC.horizontalTotal] && registers[CRTC.syncWidths] % 16 !== 0;
}

/** A classic is taken to have a CRTC of type 0. The ASIC decodes three bits, and has status in place of R10 and R11. */
export function readCrtc(registers: Uint8Array, selected: number, plus: boolean): number {
  const register = plus ? 8 + (selected & 7) : selected;
  if (register < CRTC.startHigh || register >= registers.length) return 0;
  return register % 2 === 0 ? registers[register] & 0x3f : registers[register];
}

export function startFrame(beam: Beam, registers: Uint8Array): void {
  beam.row = beam.raster = 0;
  beam.address = (registers[CRTC.startHigh] << 8) | registers[CRTC.startLow];
}

function nextRow(beam: Beam, registers: Uint8Array): void {
  const wasLast = beam.row === (registers[CRTC.verticalTotal] & 0x7f);
  beam.row = (beam.row + 1) & 0x7f;
  beam.raster = 0;
  beam.address += registers[CRTC.horizontalDisplayed];
  if (!wasLast) return;
  beam.adjustLeft = registers[CRTC.verticalAdjust] & 0x1f;
  if (beam.adjustLeft === 0) startFrame(beam, registers);
}

export function nextLine(beam: Beam, registers: Uint8Array): void {
  beam.linesSinceVsync++;
  if (beam.vsyncLeft > 0) beam.vsyncLeft--;
  if (beam.adjustLeft > 0) {
    beam.raster++;
    if (--beam.adjustLeft === 0) startFrame(beam, registers);
  } else if (beam.raster === (registers[CRTC.lastRaster] & 0x1f)) nextRow(beam, registers);
  else beam.raster = (beam.raster + 1) & 0x1f;

  if (beam.raster === 0 && beam.row === (registers[CRTC.vsyncPosition] & 0x7f) && beam.vsyncLeft === 0) {
    beam.vsyncLeft = registers[CRTC.syncWidths] >> 4 || 16;
    beam.linesSinceVsync = 0;
  }
}
