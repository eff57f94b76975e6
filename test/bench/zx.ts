// The 18 games of the corpus's set zx-48k-18 on one cartridge: their size, the time to pack them and the time to start.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Spectrum } from '../../src/machines/zx/spectrum.js';
import { Kartusho } from '../../src/mappers/kartusho.js';
import { readImage } from '../../src/model/image.js';
import { grouped } from '../../src/model/units.js';
import { packEntries } from '../../src/packers/zx/pack.js';
import { prepareEntry } from '../../src/packers/zx/prepare.js';
import { median } from './measure.js';

const corpus = process.env.CARTBUILD_CORPUS;
if (!corpus) {
  console.log('Skipped: set CARTBUILD_CORPUS to the folder of the corpus.');
  process.exit();
}

const set = join(corpus, 'zx-48k-18');
const settings = { target: 'kartusho', title: 'Games', menu: {}, roms: {}, formats: ['rom'] };
const entries = readdirSync(set)
  .sort()
  .map((folder) => {
    const [name] = readdirSync(join(set, folder));
    return { path: [], title: name, file: { name, bytes: readFileSync(join(set, folder, name)) } };
  });

/** Reading, playing and ZX0, in CPU time. */
function prepare(entry) {
  const before = process.cpuUsage();
  const { item } = prepareEntry(entry, settings);
  const { user, system } = process.cpuUsage(before);
  return { entry, item, seconds: (user + system) / 1e6 };
}

const cold = prepare(entries[0]).seconds;
const prepared = entries.map(prepare);

function packFor(board) {
  const { build, problems } = packEntries(board, { ...settings, entries, banks: [] }, prepared);
  if (!build) throw new Error(problems.map(({ message }) => message).join('\n'));
  return build;
}

const build = packFor('kartusho');

const menu = Spectrum.poweredOn(48, new Kartusho(readImage(build.image)));
menu.run(15);
const startTimes = prepared.map(({ entry, item }) => {
  const spectrum = menu.clone();
  const arrived = () => spectrum.cartridge.locked && spectrum.cpu.pc === item.snapshot.registers.pc;
  if (!spectrum.tap(['ENTER'], 4, arrived) && !spectrum.run(500, arrived))
    throw new Error(`${entry.title} did not start`);
  const seconds = spectrum.seconds - menu.seconds;
  menu.tap(['A'], 4);
  return seconds;
});

const spread = (values) => `median ${median(values).toFixed(2)} s, at most ${Math.max(...values).toFixed(2)} s`;
const stored = build.entries.reduce((sum, entry) => sum + entry.stored, 0);
console.log(`| ${entries.length} Spectrum games of 48K | Measured |
| --- | --- |
| Flash, with their tables | ${grouped(stored)} bytes |
| The same, with the pages of the menu and BASIC | ${grouped(build.used)} bytes |
| On a Dandanator, with the menu's page | ${grouped(packFor('dandanator').used)} bytes |
| CPU time to play and pack one | ${spread(prepared.map(({ seconds }) => seconds))} |
| The first in a process, with compiling our code | ${cold.toFixed(2)} s |
| Spectrum time from Enter to its first instruction | ${spread(startTimes)} |`);
