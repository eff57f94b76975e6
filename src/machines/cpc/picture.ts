// What the monitor shows, drawn a scan line at a time, so that changes of colour and mode between lines appear.
import { BORDER } from '../../formats/cpc/snapshot.js';
import { RMR } from '../../mappers/cpc/mappers.js';
import { readWord } from '../../model/bytes.js';
import type { Picture } from '../../model/picture.js';
import { ASIC_REGISTER, asicColor, rgbOf } from './colors.js';
import type { Cpc } from './cpc.js';
import { CRTC } from './crtc.js';
import { HIGH_RESOLUTION, penAt, videoAddress } from './video.js';

/** In mode 2 pixels, 16 to a character of the CRTC. */
const [WIDTH, HEIGHT] = [768, 272];
/** From the sync pulses to the edges of the picture, in characters and lines. */
const [HIDDEN_LEFT, HIDDEN_TOP] = [14, 36];
/** Without a frame sync, a monitor flies back by itself. */
const FREE_RUNNING_LINES = 352;
const MAX_COLORS = 256;

function drawLine({ chips: { crtc, rmr }, beam, ram }: Cpc, line: Uint8Array, colors: readonly number[]): void {
  line.fill(colors[BORDER]);
  if (beam.row >= crtc[CRTC.verticalDisplayed]) return;
  const left = crtc[CRTC.horizontalTotal] + 1 - crtc[CRTC.hsyncPosition] - HIDDEN_LEFT;
  const end = Math.min(WIDTH, (left + crtc[CRTC.horizontalDisplayed]) * 16);
  for (let x = Math.max(0, left * 16); x < end; x++) {
    const at = videoAddress(beam.address + (x >> 4) - left, beam.raster) | ((x >> 3) & 1);
    line[x] = colors[penAt(ram[at], x & 7, rmr & RMR.mode)];
  }
}

function penColor({ asic, asicRegisters, chips }: Cpc, pen: number): number {
  const stored = readWord(asicRegisters, ASIC_REGISTER.palette + 2 * pen);
  return rgbOf(asic.unlocked || asic.rmr2 ? stored : asicColor(chips.palette[pen]));
}

/** Mode 2 needs each line twice to make its pixels square; the other modes need only every other pixel. */
function squarePixels(lines: Uint8Array, palette: number[], highResolution: boolean): Picture {
  const [width, height] = highResolution ? [WIDTH, HEIGHT * 2] : [WIDTH / 2, HEIGHT];
  const from = (at: number): number => (highResolution ? (Math.floor(at / WIDTH) >> 1) * WIDTH + (at % WIDTH) : at * 2);
  return { width, height, palette, pixels: new Uint8Array(width * height).map((_, at) => lines[from(at)]) };
}

/** The next frame. The machine itself does not run on. */
export function takePicture(machine: Cpc): Picture {
  const cpc = machine.clone();
  const lines = new Uint8Array(WIDTH * HEIGHT);
  const palette = [0x000000];
  const indexOf = (rgb: number): number => {
    if (!palette.includes(rgb) && palette.length < MAX_COLORS) palette.push(rgb);
    return Math.max(0, palette.indexOf(rgb));
  };
  let highResolution = false;
  cpc.onLine = (): void => {
    const y = (cpc.beam.linesSinceVsync % FREE_RUNNING_LINES) - HIDDEN_TOP;
    if (y < 0 || y >= HEIGHT) return;
    const colors = Array.from({ length: BORDER + 1 }, (_, pen) => indexOf(penColor(cpc, pen)));
    drawLine(cpc, lines.subarray(y * WIDTH, (y + 1) * WIDTH), colors);
    highResolution ||= (cpc.chips.rmr & RMR.mode) === HIGH_RESOLUTION;
  };
  const draw = (): void => {
    cpc.run(2, () => cpc.beam.linesSinceVsync % FREE_RUNNING_LINES === 0);
    cpc.run(1);
  };
  draw();
  if (cpc.stop) {
    cpc.freeze();
    draw();
  }
  return squarePixels(lines, palette, highResolution);
}
