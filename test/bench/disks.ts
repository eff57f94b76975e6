// How each disk of the corpus set atari-atr is served with no settings, and how fast the cartridge delivers sectors.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { stubAt } from '../../src/formats/atari/stored-disk.js';
import { grouped, hex } from '../../src/model/units.js';
import { boards, prepare } from '../support/atari-disks/boot.js';
import { bootCode } from '../support/atari-disks/disks.js';
import { buildCart } from '../support/build.js';

const SECTORS = 200;

function printSpeeds() {
  const readOnAndOn = bootCode(0xee, 0x0a, 0x03, 0x20, 0x53, 0xe4, 0x4c, 0x06, 0x30);
  for (const board of boards) {
    const { item, switchOn } = prepare(readOnAndOn, {}, board);
    const { exit } = stubAt(item.stub ?? 0, board, 1);
    const atari = switchOn();
    const times = Array.from({ length: SECTORS + 1 }, () => (atari.runUntil(exit, 200) ? atari.seconds : Number.NaN));
    console.log(`${board}: ${grouped(Math.round((SECTORS * 128) / (times[SECTORS] - times[0])))} bytes a second, PAL`);
  }
}

async function printCorpus(folder: string) {
  console.log(
    '\n| Disk | Verdict | Method | Stub | File | Stored | CPU s |\n| --- | --- | --- | --- | --- | --- | --- |',
  );
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /\.atr$/i.test(name));
  for (const name of names.sort()) {
    const file = readFileSync(join(folder, name));
    const before = process.cpuUsage();
    const { cart, diagnostics } = await buildCart(
      { target: 'jataricart', entries: ['a.atr'] },
      { 'a.atr': file },
      { dryRun: true },
    );
    const seconds = (process.cpuUsage(before).user / 1e6).toFixed(1);
    const { verdict = diagnostics[0]?.message, method, stub, stored } = cart?.entries[0] ?? {};
    const cells = [
      basename(name),
      verdict,
      method,
      stub && hex(stub),
      grouped(file.length),
      stored && grouped(stored),
      seconds,
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
}

printSpeeds();
const corpus = process.env.CARTBUILD_CORPUS;
if (corpus) await printCorpus(join(corpus, 'atari-atr'));
else console.log('set CARTBUILD_CORPUS to the corpus folder for the real disks');
