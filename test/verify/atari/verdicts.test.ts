// What the Atari's probe makes of each way in which a program can go wrong. The table itself is tested for all targets.
import { describe, expect, test } from 'vitest';
import { writeCar } from '../../../src/formats/atari/car.js';
import { ascii } from '../../../src/model/bytes.js';
import { buildCart } from '../../support/build.js';
import {
  cartridgeRom,
  FOREVER,
  initCode,
  JAM,
  jump,
  load,
  run,
  segment,
  store,
  storeWord,
  waitFor,
  word,
  xex,
} from '../../support/xex.js';

const [CH, COLDSV, WARMSV] = [0x2fc, 0xe477, 0xe474];
const [KEY_1, KEY_Q, KEY_Y] = [0x1f, 0x2f, 0x2b];
const call = (address) => [0x20, word(address)];
const program = (...code) => [segment(0x3000, code, FOREVER), run(0x3000)];
const open = (name) => [
  segment(0x3800, ascii(name), 0x9b),
  segment(0x3900, store(0x352, 3), storeWord(0x354, 0x3800), store(0x35a, 4), 0xa2, 0x10, jump(0xe456)),
];
const drive = (command) => [
  store(0x301, 1),
  store(0x302, command.charCodeAt(0)),
  storeWord(0x304, 0x5000),
  call(0xe453),
];
const ownCommand = [store(0xd303, 0x34), store(0xd20d, 0x31), store(0xd20d, 0x52), store(0xd303, 0x3c)];

async function entryOf(name, bytes, keys = {}, cart = {}, options = {}) {
  const built = await buildCart(
    { target: 'thecart', size: '32M', entries: [{ file: name, ...keys }], outputs: ['o.txt'], ...cart },
    { [name]: bytes },
    options,
  );
  return {
    ...built.cart?.entries[0],
    codes: built.codes,
    said: built.diagnostics.map(({ message }) => message).join(),
  };
}

describe('an executable', () => {
  test.each([
    ['opens a file', [open('D2:LEVEL.DAT'), program(call(0x3900))], /asks for the file D2:LEVEL.DAT/],
    ['opens a file in an INIT', [open('D:A'), initCode(0x2000, call(0x3900)), program()], /asks for the file D:A/],
    ['opens the cassette', [open('C:'), program(call(0x3900))], /asks for a tape/],
    ['writes a sector', [program(drive('W'))], /writes to a disk drive/],
    ['reads a sector after a key', [program(waitFor(CH, KEY_1), drive('R'))], /after the key 1, it reads from a disk/],
    ['reads with its own serial code', [program(ownCommand)], /reads from a disk drive/],
    ['goes round through BRKs', [program(0, 0, 0, 0, jump(0x3000))], /endless run of BRK/],
    ['jams after five seconds', [program(store(0x14, 0), waitFor(0x14, 250), JAM)], /after 5 s with no key.*jams/],
    ['restarts for ever', [program(storeWord(0x0c, 0x3000), jump(WARMSV))], /restarts the computer again and again/],
    ['leaves for the self test', [program(jump(0xe471))], /self test/],
  ])('is unknown if it %s', async (_, segments, reason) => {
    expect(await entryOf('a.xex', xex(...segments))).toMatchObject({
      verdict: 'unknown',
      reason: expect.stringMatching(reason),
    });
  });

  test.each([
    ['asks whether there is a drive', [program(drive('S'))]],
    ['opens the keyboard', [open('K:'), program(call(0x3900))]],
    ['quits on a key', [program(waitFor(CH, KEY_Y), jump(COLDSV))]],
    ['comes back through one warm start', [segment(0x3800, FOREVER), program(storeWord(0x0c, 0x3800), jump(WARMSV))]],
    ['uses BRK as a call', [segment(0x3800, 0x68, 0x40), program(storeWord(0x206, 0x3800), 0, 1, jump(0x300a))]],
  ])('is ok if it %s', async (_, segments) => {
    expect(await entryOf('a.xex', xex(...segments))).toMatchObject({ verdict: 'ok', codes: [] });
  });

  test.each([
    ['FIRE', waitFor(0xd010, 0)],
    ['FIRE', waitFor(0x284, 0)],
    ['START', waitFor(0xd01f, 6)],
    ['Y', waitFor(0xd209, KEY_Y)],
    ['FIRE, then START, then 1', [waitFor(0xd010, 0), waitFor(0xd01f, 6), waitFor(CH, KEY_1)]],
  ])('gets the key that it looks at: %s', async (keys, wait) => {
    const { verdict, notes } = await entryOf('a.xex', xex(program(wait, JAM)));
    expect([verdict, notes]).toEqual(['ok', [expect.stringMatching(`after the keys? ${keys}, the CPU jams`)]]);
  });

  test("gets the entry's `keys`, in an INIT and after it", async () => {
    const file = xex(initCode(0x2000, waitFor(CH, KEY_Y), store(CH, 0xff)), program(waitFor(CH, KEY_Q), drive('W')));
    expect((await entryOf('a.xex', file)).verdict).toBe('ok');
    expect((await entryOf('a.xex', file, { keys: ['Y', 'q'] })).reason).toMatch(/after the key Q, it writes/);
  });

  test('is watched for as long as --frames says', async () => {
    const late = xex(program(store(0x13, 0), waitFor(0x13, 3), JAM));
    expect((await entryOf('a.xex', late)).verdict).toBe('ok');
    expect((await entryOf('a.xex', late, {}, {}, { frames: 900 })).verdict).toBe('unknown');
  });

  test('fails if it hangs only where our loader has been', async () => {
    const { said } = await entryOf('a.xex', xex(program(waitFor(0x700, 0), Array(100).fill(0xea))));
    expect(said).toMatch(/failed: it hangs near .*only when the cartridge starts it/);
  });

  test('is ok if it moves its code to where our loader has been', async () => {
    const moved = segment(0x3800, Array(200).fill(0xea), FOREVER);
    const mover = [0xa2, 0, 0xbd, word(0x3800), 0x9d, word(0x700), 0xe8, 0xd0, -9, jump(0x700)];
    expect((await entryOf('a.xex', xex(moved, program(mover)))).verdict).toBe('ok');
  });

  test('fails if it crashes only where our loader has been', async () => {
    const wantsZeros = [load(0x700), 0x0d, word(0x701), 0xf0, 1, JAM];
    expect(await entryOf('a.xex', xex(program(waitFor(0xd010, 0), wantsZeros)))).toMatchObject({
      codes: ['verify-failed'],
      said: expect.stringMatching(/after the key FIRE, the CPU jams.*only when the cartridge starts it/),
    });
  });
});

describe('a cartridge', () => {
  const car = (...code) => writeCar({ type: 1, rom: cartridgeRom(0x2000, code) });

  test('that restarts for ever is unknown', async () => {
    expect((await entryOf('a.car', car(jump(COLDSV)))).reason).toMatch(/restarts the computer again and again/);
  });

  test('that jams while it runs on for its picture stays ok, with a warning', async () => {
    const late = car(store(0x14, 0), waitFor(0x14, 40), JAM);
    expect(await entryOf('a.car', late)).toMatchObject({ verdict: 'ok', codes: [] });
    expect(await entryOf('a.car', late, {}, { outputs: ['o.html'] })).toMatchObject({
      verdict: 'ok',
      codes: ['stops-later'],
    });
  });
});

describe('banks', () => {
  const codesOf = async (cart, bytes) =>
    (await buildCart({ ...cart, banks: ['a.bin'], outputs: ['o.car'] }, { 'a.bin': bytes })).codes;

  function xegs(...start) {
    const rom = new Uint8Array(0x8000).fill(JAM);
    rom.set(segment(0, FOREVER).bytes);
    rom.set(cartridgeRom(0x2000, start), 0x6000);
    return rom;
  }

  test('draw a warning if they count on the bank that an XEGS board wakes in', async () => {
    const cart = { target: 'atari-cart', type: 'xegs-32' };
    expect(await codesOf(cart, xegs(jump(0x8000)))).toEqual(['start-bank-matters']);
    expect(await codesOf(cart, xegs(store(0xd500, 0), jump(0x8000)))).toEqual([]);
  });

  test('draw one if the waking bank changes only the picture', async () => {
    const rom = xegs(load(0x8000), 0x8d, word(0x2c6), store(0xd500, 0), FOREVER);
    expect(await codesOf({ target: 'atari-cart', type: 'xegs-32' }, rom)).toEqual(['start-bank-matters']);
  });

  test('for a MaxFlash of 1M must start from its last bank too, unless `carType` names the board', async () => {
    const rom = cartridgeRom(0x2000, FOREVER);
    expect(await codesOf({ target: 'maxflash', size: '1M' }, rom)).toEqual(['start-bank-matters']);
    expect(await codesOf({ target: 'maxflash', carType: 75 }, rom)).toEqual([]);
  });

  test('fail if they crash late, for they have no other home', async () => {
    const rom = cartridgeRom(0x2000, store(0x14, 0), waitFor(0x14, 200), JAM);
    expect(await codesOf({ target: 'atari-cart', type: 'standard-8' }, rom)).toEqual(['verify-failed']);
  });
});
