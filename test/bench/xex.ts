// Stored size, time to pack and time to start, for the 60 executables of the corpus set atari-xex-60.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { starterSpan } from '../../src/formats/atari/stored-xex.js';
import { callsInit, INITAD, RUNAD, readXex } from '../../src/formats/atari/xex.js';
import { Atari } from '../../src/machines/atari/atari.js';
import { createCartridge } from '../../src/mappers/atari/create.js';
import { mapperOf } from '../../src/mappers/atari/types.js';
import { noise } from '../../src/model/bytes.js';
import { grouped, KB } from '../../src/model/units.js';
import { prepareExecutable } from '../../src/packers/atari/xex/prepare.js';
import { packZx0 } from '../../src/packers/zx0.js';
import { AtariProbe } from '../../src/trials/atari/probe.js';
import { finishInit } from '../../src/trials/atari/xex/init.js';
import { buildCart } from '../support/build.js';
import { tinyXex } from '../support/programs.js';
import { median } from './measure.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const ABOUT_36K = { from: 35_000, to: 39_000 };

/** The median CPU time, and the range of the rounds. */
function cpuTime(work: () => unknown) {
  const seconds = Array.from({ length: ROUNDS }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  });
  const [low, middle, high] = [Math.min(...seconds), median(seconds), Math.max(...seconds)].map((time) =>
    time.toFixed(3),
  );
  return `${middle} s (${low} to ${high} in ${ROUNDS} rounds)`;
}

/** PAL Atari time from fire in the menu to the RUN address, and the part of it that the file's own INITs take. */
async function timeToStart(file: Uint8Array) {
  const manifest = { target: 'jataricart', size: '128K', entries: ['a.xex', 'b.xex'], outputs: ['out.rom'] };
  const built = await buildCart(manifest, { 'a.xex': file, 'b.xex': tinyXex() }, { verify: false });
  const atari = new Atari({ cartridge: createCartridge(mapperOf(108), built.read('out.rom')) });
  atari.run(100);
  const pressed = atari.seconds;
  atari.hold('FIRE');
  atari.runUntil(starterSpan.start, 4);
  atari.release();
  const { plan } = prepareExecutable(file, {}, {}, 'jataricart').item.task;
  atari.runUntil(plan.loader.address, 100);

  const runToVector = (vector: number) => {
    const jumpsThrough = () => atari.peek(atari.cpu.pc) === 0x6c && atari.peekWord(atari.cpu.pc + 1) === vector;
    while (!jumpsThrough() && !atari.stop) atari.step();
    atari.step();
  };
  let inInits = 0;
  for (const _ of readXex(file).segments.filter(callsInit)) {
    runToVector(INITAD);
    const entered = atari.seconds;
    if (!finishInit(new AtariProbe(atari), 1500)) throw new Error('an INIT does not return');
    inInits += atari.seconds - entered;
  }
  runToVector(RUNAD);
  const total = atari.seconds - pressed;
  return `${total.toFixed(2)} s, ${(total - inInits).toFixed(2)} s without its own INITs`;
}

const row = (label: string, value: string) => console.log(`${label.padEnd(44)}${value}`);

async function measureCorpus(folder: string) {
  const files = readdirSync(folder).map((number) => {
    const [name] = readdirSync(join(folder, number));
    return { name, path: `${number}.xex`, bytes: new Uint8Array(readFileSync(join(folder, number, name))) };
  });
  const sum = (values: number[]) => grouped(values.reduce((a, b) => a + b));
  const prepareAll = () => files.map(({ bytes }) => prepareExecutable(bytes, {}, {}, 'jataricart').item);
  row(`${files.length} files`, `${sum(files.map(({ bytes }) => bytes.length))} bytes`);
  row('CPU time to pack, trial loads included', cpuTime(prepareAll));
  const items = prepareAll();
  row(
    'Stored, with tables and the starter',
    `${sum([...items.map(({ data }) => data.length), items[0].starter.length])} bytes`,
  );

  const { cart } = await buildCart(
    { target: 'jataricart', entries: files.map(({ name, path }) => ({ file: path, title: name })) },
    Object.fromEntries(files.map(({ path, bytes }) => [path, bytes])),
  );
  row('The whole image, with menu and directory', `${grouped(cart.used)} bytes`);
  row('Verified ok', String(cart.entries.filter(({ verdict }) => verdict === 'ok').length));
  for (const { title, verdict, reason } of cart.entries) if (reason) row(`  ${title}`, `${verdict}: ${reason}`);
  for (const { name, bytes } of files) {
    if (bytes.length < ABOUT_36K.from || bytes.length > ABOUT_36K.to) continue;
    row(`Start of ${name} (${grouped(bytes.length)})`, await timeToStart(bytes));
  }
}

const worstCases = {
  'one byte': new Uint8Array(48 * KB),
  noise: noise(48 * KB),
  'two symbols at random': noise(48 * KB).map((byte) => byte & 1),
};

const corpus = process.env.CARTBUILD_CORPUS;
if (corpus) await measureCorpus(join(corpus, 'atari-xex-60'));
else console.log('CARTBUILD_CORPUS is not set, so the 60 executables are skipped');
row('Start of 36,000 bytes of noise', await timeToStart(tinyXex(1, 36_000)));
for (const [name, data] of Object.entries(worstCases)) {
  const time = cpuTime(() => packZx0(data));
  row(`ZX0 of 48K of ${name}`, time);
}
