import { expect, test } from 'vitest';
import { readDatabase } from '../../src/formats/database.js';
import { ascii, crc32, noise, readText } from '../../src/model/bytes.js';
import { fuzz } from '../support/fuzz.js';

const rom = noise(0x8000);
const crcOf = (bytes: Uint8Array) => crc32(bytes).toString(16).padStart(8, '0');

const softwareList = `<?xml version="1.0"?>
<!DOCTYPE softwarelist SYSTEM "softwarelist.dtd">
<softwarelist name="test"><software name="run"><description>Hit &amp; Run (Rev A)</description>
  <part name="cart"><feature name="slot" value="xegs"/><dataarea name="rom" size="0x8000">
    <rom name="high" size="0x6000" offset="0x2000" crc="${crcOf(rom.subarray(0x2000))}"/>
    <rom name="low" size="8192" offset="0" crc="${crcOf(rom.subarray(0, 0x2000))}"/>
  </dataarea></part></software></softwarelist>`;
const xmlDat = `<datafile><game name="Hit &amp; Run (USA)"><rom name="a.bin" crc="${crcOf(rom)}"/></game></datafile>`;
const textDat = `clrmamepro ( name "List" )
game (
  name "Hit & Run (USA)"
  rom ( name "crc (1).bin" size 32768 crc ${crcOf(rom).toUpperCase()} )
)`;

test("a software list gives the title and type of a cartridge's chips end to end", () => {
  expect([...readDatabase(softwareList)]).toEqual([[crc32(rom), { title: 'Hit & Run', carType: 12 }]]);
});

test.each([xmlDat, textDat])('a DAT gives titles', (text) => {
  expect([...readDatabase(text)]).toEqual([[crc32(rom), { title: 'Hit & Run' }]]);
});

test('other files are refused', () => {
  expect(() => readDatabase('hello')).toThrow('lists no ROM');
  expect(() => readDatabase('<a><b></a>')).toThrow(/no valid XML.*line 1/);
  expect(() => readDatabase('<a>'.repeat(100_000))).toThrow('nested too deeply');
});

test('damaged lists give an error of ours', () => {
  fuzz([softwareList, xmlDat, textDat].map(ascii), (bytes) => readDatabase(readText(bytes, 0, bytes.length)));
});
