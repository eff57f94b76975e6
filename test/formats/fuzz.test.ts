// Mutations for the readers that have none beside their own tests, and for whole files through what inspect and extract call.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { test } from 'vitest';
import { readCartridge } from '../../src/formats/atari/cartridge-file.js';
import { readXfd } from '../../src/formats/atari/disk.js';
import { isMaxflashDisk, readMaxflashDisk } from '../../src/formats/atari/maxflash-disk.js';
import { readSystemRoms } from '../../src/formats/cpc/system-roms.js';
import { identify } from '../../src/formats/identify.js';
import { romFamily } from '../../src/formats/rom-family.js';
import { decodeText } from '../../src/formats/text.js';
import { readStoredSnapshot, writeData, writeState } from '../../src/formats/zx/stored-snapshot.js';
import { concat, noise } from '../../src/model/bytes.js';
import { packZx0 } from '../../src/packers/zx0.js';
import { findImage, holdsImage } from '../../src/targets/find-image.js';
import { draftImage } from '../../src/tasks/extract/drafts.js';
import { describeImage } from '../../src/tasks/inspect/images.js';
import { programDescribers } from '../../src/tasks/inspect/programs.js';
import { describeText } from '../../src/tasks/inspect/texts.js';
import { root } from '../support/build.js';
import { standInRoms } from '../support/cpc.js';
import { fuzz } from '../support/fuzz.js';
import { cpcSna, maxflashDisk, zxSna } from '../support/samples.js';
import { workbook } from '../support/studio.js';
import { gameCar, gameRom } from '../support/thecart.js';
import { randomSnapshot } from '../support/zx.js';

const demo = (name: string) => readFileSync(join(root, 'fixtures/demo', name));
const stored = (name: string) => gunzipSync(readFileSync(join(root, 'test/stored', `${name}.gz`)));

/** Mutates `length` bytes from `at` on, and leaves all else in its place. */
function fuzzWithin(file: Uint8Array, at: number, length: number, parse, runs?: number) {
  const patched = (bytes: Uint8Array) => concat([file.subarray(0, at), bytes, file.subarray(at + bytes.length)]);
  fuzz([file.subarray(at, at + length)], (bytes) => parse(patched(bytes.subarray(0, length))), runs);
}

test('text in any encoding', () => {
  const text = 'title: Żółw\r\n';
  const samples = [Buffer.from(text), Buffer.from(`\ufeff${text}`, 'utf16le'), Buffer.from(text, 'utf16le').swap16()];
  fuzz(samples, decodeText);
});

test('cartridge files', () => {
  fuzz([gameCar(1, 1), gameRom(0x2000, 1)], (bytes) => readCartridge({ file: { name: 'a', bytes } }));
  fuzz([gameRom(0x2000, 1)], romFamily);
});

test('XFD disks', () => fuzz([noise(92_160)], readXfd, 60));

test('Maxflash programming disks', () => {
  const disk = maxflashDisk(gameRom(0x20000, 1), [0, 15]);
  const read = (bytes: Uint8Array) => isMaxflashDisk(bytes) && readMaxflashDisk({ name: 'a.atr', bytes });
  fuzz([disk], read);
  fuzzWithin(disk, 0x5a9, 0xb0, read);
});

test('CPC system ROMs', () => {
  const { 'os.rom': os, 'basic.rom': basic } = standInRoms('464').files;
  const file = (bytes: Uint8Array) => ({ name: 'a.rom', bytes });
  fuzz([os, concat([os, basic])], (bytes) => readSystemRoms({ os: file(bytes) }), 60);
  fuzz([basic], (bytes) => readSystemRoms({ os: file(os), basic: file(bytes), amsdos: file(bytes) }), 60);
});

// In an image, a CRC stops most damage before it gets here.
test('stored Spectrum snapshots', () => {
  const snapshot = randomSnapshot(1);
  const [state, data] = [writeState(snapshot, { r: 0, gate: 0, earlyR: 0 }, 0), writeData(snapshot, packZx0)];
  fuzz([state], (bytes) => readStoredSnapshot(48, bytes, data), 60);
  fuzz([data], (bytes) => readStoredSnapshot(48, state, bytes), 60);
});

test.each([
  ['a.xex', demo('jataricart/bars.xex')],
  ['a.atr', demo('disks/slides.atr')],
  ['a.lst', demo('disks/string-art.lst')],
  ['a.z80', demo('zx/stars.z80')],
  ['a.pok', demo('zx/stars.pok')],
  ['a.sna', zxSna()],
  ['b.sna', cpcSna()],
  ['a.tcw', Buffer.from(workbook([{ title: 'A', fileName: 'a.rom', contentType: 'CARTRIDGE_STD_8' }]))],
])('inspect describes a damaged %s', (name, sample) => {
  const describe = (bytes: Uint8Array) => {
    const kind = identify(bytes, name);
    (kind === 'text' ? describeText : programDescribers[kind])?.({ name, bytes }, { kind, description: '' }, []);
  };
  fuzz([sample], describe, 60);
});

// A CAR file is taken raw, so that its checksum stops no mutation early, and with its type, so that nothing is run.
test.each([
  ['jataricart-v1.car', 16],
  ['maxflash-v1.car', 16],
  ['atari-disks-v1.car', 16],
  ['kartusho-v1.rom', 0],
  ['jataricart-v2.car', 16],
  ['zx-dandanator-v2.rom', 0],
  ['cpc-dandanator-v1.rom', 0],
  ['cpc-plus-v1.cpr', 0],
  ['flasher-v1.xex', 0],
])('inspect and extract take a damaged %s', (name, header) => {
  const image = stored(name).subarray(header);
  const hints = { type: header ? stored(name).readUInt32BE(4) : undefined };
  const open = (bytes: Uint8Array) => {
    const [file, kind] = [{ name: header ? 'a.rom' : name, bytes }, identify(bytes)];
    if (!holdsImage(bytes, kind)) return;
    describeImage(file, hints, { kind, description: '' }, []);
    draftImage(findImage(file, hints), (stem) => stem, []);
  };
  const later = [0x2000, 0x4000, 0x6000].filter((at) => image.subarray(at, at + 16).some((byte) => byte !== 0xff));
  for (const at of [0, ...later]) fuzzWithin(image, at, 0x2000, open, 10);
});
