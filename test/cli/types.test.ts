// Where the type of a headerless ROM comes from: a database, or running it.
import { expect, test } from 'vitest';
import { crc32, noise } from '../../src/model/bytes.js';
import { workshop } from '../support/samples.js';
import { selfCheckingRom } from '../support/self-check/cartridges.js';
import { gameCar, gameRom } from '../support/thecart.js';

const crcOf = (bytes: Uint8Array) => crc32(bytes).toString(16).padStart(8, '0');

function build(files, keys = '') {
  const entries = Object.keys(files).filter((name) => /\.(rom|car)$/.test(name));
  const manifest = `target: thecart\nsize: 32M\n${keys}\nentries: [${entries}]\n`;
  return workshop({ ...files, 'cart.yaml': manifest }).run('build', '--dry-run', '--json');
}

test('a clear winner is used, and named', () => {
  const types = [14, 41, 30];
  const { carts, diagnostics } = build(
    Object.fromEntries(types.map((type) => [`${type}.rom`, selfCheckingRom(type)])),
  ).json();
  expect(diagnostics).toEqual([]);
  expect(carts[0].entries).toMatchObject(
    types.map((carType) => ({ carType, verdict: 'ok', notes: [expect.stringContaining(`(CAR type ${carType})`)] })),
  );
});

test('types that run it equally well are listed, and none is taken', () => {
  const { status, json } = build({ 'quiet.rom': gameRom(0x20000, 1) });
  expect(status).toBe(1);
  expect(json().diagnostics).toMatchObject([
    { code: 'ambiguous-type', message: expect.stringMatching(/equally well.*atarimax-128.*xegs-128/) },
  ]);
});

test('a ROM that runs under no type gets all of its size listed', () => {
  const { status, json } = build({ 'noise.rom': noise(0x10000) });
  expect(status).toBe(1);
  expect(json().diagnostics).toMatchObject([
    { code: 'ambiguous-type', line: 4, message: expect.stringMatching(/xegs-64.*williams-64/) },
  ]);
});

const [raw, headed] = [gameRom(0x20000, 1), gameCar(1, 2)];

test('a MAME software list gives titles and types', () => {
  const software = (title: string, slot: string, rom: Uint8Array) =>
    `<software name="x"><description>${title}</description><part name="cart"><feature name="slot" value="${slot}"/>
     <dataarea name="rom"><rom size="${rom.length}" crc="${crcOf(rom)}"/></dataarea></part></software>`;
  const list = `<?xml version="1.0"?>\n<!DOCTYPE softwarelist SYSTEM "softwarelist.dtd">\n<softwarelist name="a800">
    ${software('Hit &amp; Run (Rev. A)', 'sic_128kb', raw)}${software('Moth', 'a800_phoenix', headed.subarray(16))}
    </softwarelist>`;
  const { carts } = build({ 'a.rom': raw, 'b.car': headed, 'a800.xml': list }, 'database: a800.xml').json();
  expect(carts[0].entries).toMatchObject([
    { title: 'Hit & Run', carType: 54, verdict: 'ok' },
    // A header is trusted before a list.
    { title: 'Moth', carType: 1, verdict: 'ok' },
  ]);
});

test('a No-Intro DAT gives titles, and the type is still found by running', () => {
  const rom = selfCheckingRom(14);
  const dat = `<datafile><game name="Last Run, The (USA)"><rom name="x" crc="${crcOf(rom)}"/></game></datafile>`;
  const { carts } = build({ 'a.rom': rom, 'unlisted.car': headed, 'a.dat': dat }, 'database: a.dat').json();
  expect(carts[0].entries).toMatchObject([{ title: 'The Last Run', carType: 14 }, { title: 'Unlisted' }]);
});

test('a file that is no database is refused at its line', () => {
  expect(build({ 'b.car': headed, 'a.dat': 'hello' }, 'database: a.dat').json().diagnostics).toMatchObject([
    { code: 'bad-database', line: 3 },
  ]);
});
