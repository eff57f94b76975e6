// Every diagnostic code, with what it means. docs/diagnostics.md is generated from this table.
// Scripts test these codes, so one that was released keeps its name and its meaning.

import { atariCodes } from './codes/atari.js';
import { atariDiskCodes } from './codes/atari-disks.js';
import { commandCodes } from './codes/commands.js';
import { cpcCodes } from './codes/cpc.js';
import { imageCodes } from './codes/images.js';
import { manifestCodes } from './codes/manifest.js';
import { outputCodes } from './codes/outputs.js';
import { packingCodes } from './codes/packing.js';
import { verifyCodes } from './codes/verify.js';
import { zxCodes } from './codes/zx.js';

/** By the heading that they have in the manual. */
export const codeTable = {
  'The manifest, and the files that it names': manifestCodes,
  'Outputs and the lock': outputCodes,
  'Commands and the library': commandCodes,
  Images: imageCodes,
  'Packing, on any target': packingCodes,
  Verdicts: verifyCodes,
  'Atari cartridges and executables': atariCodes,
  'Atari disks and BASIC': atariDiskCodes,
  'ZX Spectrum': zxCodes,
  'Amstrad CPC': cpcCodes,
};

type Heading = keyof typeof codeTable;

export type Code = { [Each in Heading]: keyof (typeof codeTable)[Each] }[Heading];
