// Bounds on input, well above real use, so that a mistake or a hostile file is refused quickly.
import { MB } from './units.js';

export const limits = {
  manifestBytes: 4 * MB,
  manifestDepth: 32,
  /** Keys and values, with every alias expanded. */
  manifestValues: 400_000,
  /** The largest real file is a programming disk for 128 MB. */
  fileBytes: 160 * MB,
  /** All the files of one build, unpacked. */
  inputBytes: 1024 * MB,
  entries: 20_000,
  /** Files and folders that one glob or folder may pass. */
  searchedPlaces: 200_000,
  /** Archives within archives. */
  archiveDepth: 8,
  /** Of `menu.picture`: a photograph as a camera takes it. */
  picturePixels: 64_000_000,
  carts: 100,
  frames: 100_000,
} as const;
