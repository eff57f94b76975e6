// Type detection on ROMs without their headers: test cartridges of each type, and the corpus's real ones.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { hasCarHeader, readCar } from '../../src/formats/atari/car.js';
import { mapperOf } from '../../src/mappers/atari/types.js';
import { detectMapper } from '../../src/trials/atari/detection.js';
import { selfCheckingRom, selfCheckingTypes } from '../support/self-check/cartridges.js';
import { tourableMappers, touringRom } from '../verify/atari/touring-rom.js';

/** The corpus's headerless files, with their types. Flob switches off at $D580, which type 41 ignores. */
const HEADERLESS = { 'flob128k.bin': 108, 'PoP_Atarimax_20211024_final.car': 42 };

function corpusRoms(corpus: string) {
  const folder = join(corpus, 'atari-cart');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /\.\w+$/.test(name));
  return files.sort().map((name) => {
    const bytes = readFileSync(join(folder, name));
    const { type, rom } = hasCarHeader(bytes) ? readCar(bytes) : { type: HEADERLESS[basename(name)], rom: bytes };
    return { name: basename(name), mapper: mapperOf(type), rom };
  });
}

const touring = (options) =>
  tourableMappers.map((mapper) => ({ name: mapper.id, mapper, rom: touringRom(mapper, options) }));

const sets = {
  'test cartridges that check their banks': () =>
    selfCheckingTypes.map((type) => ({ name: mapperOf(type).id, mapper: mapperOf(type), rom: selfCheckingRom(type) })),
  'test cartridges that only visit them': () => touring({}),
  'the same, reading where that switches': () => touring({ byReading: true }),
  'the same, with start code in every bank': () => touring({ everywhere: true }),
};
if (process.env.CARTBUILD_CORPUS) sets['corpus cartridges'] = () => corpusRoms(process.env.CARTBUILD_CORPUS);
else console.log('CARTBUILD_CORPUS is not set, so real cartridges are skipped.\n');

const misses = [];
console.log(
  '| ROMs | Count | Own type | A type that behaves alike | Listed, own type included | Missed | CPU s each |',
);
console.log('| --- | --- | --- | --- | --- | --- | --- |');
for (const [title, make] of Object.entries(sets)) {
  const roms = make();
  const counts = { own: 0, alike: 0, listed: 0, missed: 0 };
  const started = process.cpuUsage();
  for (const { name, mapper, rom } of roms) {
    const found = detectMapper(rom);
    const isIncluded = found.candidates.includes(mapper);
    const result = found.mapper === mapper ? 'own' : !isIncluded ? 'missed' : found.mapper ? 'alike' : 'listed';
    counts[result]++;
    if (result === 'listed' || result === 'missed') {
      misses.push(`${title}: ${name} ${result}: ${found.candidates.map(({ id }) => id).join(', ') || 'none runs'}`);
    }
  }
  const seconds = process.cpuUsage(started).user / 1e6 / roms.length;
  console.log(`| ${[title, roms.length, ...Object.values(counts), seconds.toFixed(2)].join(' | ')} |`);
}
console.log(['', ...misses].join('\n'));
