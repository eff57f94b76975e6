import { writeCpr } from '../formats/cpc/cpr.js';
import { readImage } from '../model/image.js';
import type { OutputFormat } from '../model/target.js';

export const cprFormat: OutputFormat = {
  id: 'cpr',
  extensions: ['.cpr'],
  description: 'a CPR file, for emulators, C4CPC, PicoGX and M4',
  render: ({ image }) => [{ suffix: '', chunks: [writeCpr(readImage(image))] }],
};
