// Puts an AMSDOS header before some data.
import type { AmsdosFile } from '../../src/formats/cpc/amsdos.js';
import { ascii, concat, writeWord } from '../../src/model/bytes.js';

const AT = { name: 1, type: 18, load: 21, shortLength: 24, run: 26, length: 64, sum: 67 };
const TYPES = { basic: 0, binary: 2, other: 4 };

export function writeAmsdos({ name, type, load, run, data }: AmsdosFile): Uint8Array {
  const header = new Uint8Array(128);
  const [stem, extension = ''] = name.split('.');
  header.set(ascii(stem.padEnd(8).slice(0, 8) + extension.padEnd(3).slice(0, 3)), AT.name);
  header[AT.type] = TYPES[type];
  writeWord(header, AT.load, load);
  writeWord(header, AT.run, run);
  writeWord(header, AT.shortLength, data.length);
  writeWord(header, AT.length, data.length);
  header[AT.length + 2] = data.length >> 16;
  const sum = header.reduce((total, byte) => total + byte);
  writeWord(header, AT.sum, sum);
  return concat([header, data]);
}
