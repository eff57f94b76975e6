import { describe, expect, test } from 'vitest';
import { osRom, osSymbols } from '../../../src/firmware/atari/os/rom.js';
import { Atari } from '../../../src/machines/atari/atari.js';
import { isFilledWith, noise, readText } from '../../../src/model/bytes.js';
import {
  BUFFER,
  begin,
  bootDisk,
  CART_INIT,
  CART_START,
  call,
  cartridge,
  cio,
  cioCode,
  execute,
  started,
  store,
  word,
} from '../../machines/atari/workbench.js';

const [OPEN, GET_RECORD, GET_BYTES, PUT_RECORD, PUT_BYTES, CLOSE, DRAW, FILL] = [3, 5, 7, 9, 11, 12, 17, 18];
const [WARMST, RAMTOP, SAVMSC, ROWCRS, SDLSTL, COLDST, MEMTOP, ATACHR] = [
  8, 0x6a, 0x58, 0x54, 0x230, 0x244, 0x2e5, 0x2fb,
];

const rows = (atari: Atari) =>
  atari
    .screenText()
    .split('\n')
    .map((row) => row.trimEnd());

describe('starting', () => {
  test('a cartridge is initialised before the screen opens, and started after', () => {
    const atari = new Atari({ cartridge: cartridge() });
    expect(atari.runUntil([CART_INIT, CART_START], 50)).toBe(CART_INIT);
    expect([atari.peek(RAMTOP), atari.peekWord(SDLSTL), atari.peek(0x3fa), atari.peek(COLDST)]).toEqual([
      0xa0, 0, 1, 0xff,
    ]);
    expect(atari.runUntil([CART_INIT, CART_START], 50)).toBe(CART_START);
    expect([SDLSTL, SAVMSC, MEMTOP, 0x2e7].map((at) => atari.peekWord(at))).toEqual([0x9c20, 0x9c40, 0x9c1f, 0x700]);
    expect(atari.peek(COLDST)).toBe(0);
  });

  test('RAM is cleared up to the cartridge, and not under it', () => {
    const { ram } = started();
    expect(isFilledWith(ram.subarray(0x400, 0x9c20), 0)).toBe(true);
    expect(ram.subarray(0xa000, 0xa100)).toEqual(new Atari().ram.subarray(0xa000, 0xa100));
  });

  test('a diagnostic cartridge gets the machine untouched', () => {
    const atari = new Atari({ cartridge: cartridge(0x80) });
    expect(atari.runUntil(CART_INIT, 50)).toBe(CART_INIT);
    expect([atari.nmien, atari.peekWord(0x222)]).toEqual([0, new Atari().peekWord(0x222)]);
  });

  test('OPTION keeps BASIC off, also after RESET', () => {
    const atari = new Atari();
    atari.hold('OPTION');
    for (const warm of [0, 0xff]) {
      expect(atari.runUntil(osSymbols.nothing_to_start, 100)).toBeDefined();
      expect([atari.portb, atari.peek(RAMTOP), atari.peek(WARMST)]).toEqual([0xff, 0xc0, warm]);
      atari.release();
      atari.reset();
    }
  });

  test.each([
    ['nothing has changed', 0x600, 1, 0xff],
    ['COLDST is set', COLDST, 1, 0],
    ['another bank is selected', 0xd501, 0, 0],
    ['GINTLK differs', 0x3fa, 0, 0],
  ])('RESET when %s', (_, address, value, warm) => {
    const atari = started();
    atari.poke(0x700, 0xff);
    atari.poke(address, value);
    atari.reset();
    atari.runUntil(CART_START, 50);
    expect([atari.peek(WARMST), atari.peek(0x700)]).toEqual([warm, warm]);
  });

  test('START asks for a cassette, and waits for a key', () => {
    const atari = new Atari({ cartridge: cartridge() });
    atari.hold('START');
    expect(atari.runUntil(CART_START, 50)).toBeUndefined();
    atari.hold('RETURN');
    expect(atari.runUntil(CART_START, 5)).toBe(CART_START);
  });
});

describe('disks', () => {
  test.each([
    [0x04, 0, CART_START],
    [0x05, 1, CART_START],
    [0x01, 1, 0x710],
  ])('with cartridge flags %i, BOOT? becomes %i', (flags, booted, goal) => {
    const atari = new Atari({ cartridge: cartridge(flags), disk: bootDisk() });
    expect(atari.runUntil([CART_START, 0x710], 100)).toBe(goal);
    expect(atari.peek(9)).toBe(booted);
    expect(atari.peekBytes(0x800, 128)).toEqual(booted ? noise(128, 3) : new Uint8Array(128));
  });

  function diskCall(atari: Atari, command: number, sector: number) {
    atari.poke(0x301, [1, command, 0, ...word(BUFFER)]);
    atari.poke(0x30a, word(sector));
    return call(atari, 0xe453).y;
  }

  test('a double-density disk gives its status and sectors', () => {
    const atari = started({ disk: bootDisk(256) });
    expect([diskCall(atari, 0x53, 0), atari.peek(0x2ea)]).toEqual([1, 0x38]);
    atari.poke(0x2d5, word(256));
    expect(diskCall(atari, 0x52, 720)).toBe(1);
    expect(atari.peekBytes(BUFFER, 256)).toEqual(noise(256, 720));
  });

  test('a missing sector is refused, a write fails, and no drive times out', () => {
    const atari = started({ disk: bootDisk() });
    const commands = [];
    atari.hooks = { disk: (command) => commands.push(command) };
    expect([diskCall(atari, 0x52, 721), diskCall(atari, 0x57, 4)]).toEqual([0x8b, 0x90]);
    expect(commands[0]).toEqual({ command: 0x52, sector: 721, accepted: false });
    atari.disk = undefined;
    expect(diskCall(atari, 0x52, 1)).toBe(0x8a);
  });

  test('a boot that fails says so', () => {
    const disk = bootDisk();
    disk.read(1)[14] = 0x38;
    const atari = new Atari({ disk });
    expect(atari.waitFor(() => atari.screenText().includes('BOOT ERROR'), 100)).toBe(true);
  });
});

describe('the vertical blank', () => {
  test('counts timers, and calls what SETVBV has set', () => {
    const atari = started();
    atari.poke(0x600, [0xe6, 0x80, 0x4c, 0x62, 0xe4, 0xe6, 0x81, 0x60]);
    atari.poke(0x228, [...word(0x605), 0xff]);
    call(atari, 0xe45c, { a: 7, x: 6, y: 0 });
    call(atari, 0xe45c, { a: 2, y: 5 });
    call(atari, 0xe45c, { a: 3, x: 1, y: 4 });
    atari.run(259);
    expect([atari.peek(0x80), atari.peek(0x81), atari.peek(0x22a)]).toEqual([3, 1, 0xff]);
    atari.run(1);
    expect(atari.peek(0x22a)).toBe(0);
  });

  test('never sees half of what SETVBV sets, whenever that is called', () => {
    const atari = started();
    atari.poke(0x600, [0x4c, 0x5f, 0xe4]);
    execute(atari, [0xad, 0x0b, 0xd4, 0xc9, 122, 0xd0, 0xf9]);
    for (let delay = 1; delay < 600; delay += 3) {
      const copy = atari.clone();
      begin(copy, []);
      copy.run(delay / (312 * 114));
      call(copy, 0xe45c, { a: 6, x: 6, y: 0 });
      expect(copy.runUntil(0x600, 2)).toBe(0x600);
    }
  });

  test('leaves the shadows alone while CRITIC is set', () => {
    const atari = started();
    execute(atari, [...store(0x42, 1), ...store(0x22f, 0)]);
    atari.run(2);
    expect(atari.dmactl).toBe(0x22);
  });
});

describe('CIO', () => {
  test('names each misuse', () => {
    const atari = started();
    expect(cio(atari, 1, GET_BYTES)).toBe(0x85);
    expect(cio(atari, 1, OPEN, { text: 'Z:' })).toBe(0x82);
    expect(cio(atari, 1, OPEN, { text: 'K:', aux: [4] })).toBe(1);
    expect(cio(atari, 1, OPEN, { text: 'K:' })).toBe(0x81);
    expect(cio(atari, 1, PUT_BYTES, { text: 'x' })).toBe(0x87);
    expect(cio(atari, 1, 2)).toBe(0x84);
    expect(cio(atari, 8, CLOSE)).toBe(0x86);
  });

  test("calls a program's handler, and cuts a long record", () => {
    const atari = started();
    atari.poke(0x600, [...word(0x612), ...word(0x612), ...word(0x60f)]);
    atari.poke(0x610, [0xe6, 0x80, 0xea, 0xa5, 0x80, 0xa0, 1, 0x60]);
    atari.poke(0x80, 0x90);
    expect(call(atari, 0xe486, { x: 0x44, a: 6, y: 0 }).carry).toBe(0);
    cio(atari, 2, OPEN, { text: 'D3:X', aux: [4] });
    expect(cio(atari, 2, GET_RECORD, { length: 3 })).toBe(0x89);
    expect([...atari.peekBytes(BUFFER, 3), atari.peek(0x361), atari.peek(0x80)]).toEqual([0x91, 0x92, 0x9b, 3, 0x9b]);
  });
});

describe('the editor', () => {
  test('wraps, scrolls and obeys control characters', () => {
    const atari = started();
    cio(atari, 0, PUT_BYTES, { text: `gone\x9b${'x'.repeat(40)}\x9bab\x7ec\x7fd\x1b\x7d${'\x9b'.repeat(21)}end` });
    expect(rows(atari).filter(Boolean)).toEqual([`  ${'x'.repeat(38)}`, '  xx', '  ac   d.', '  end']);
    cio(atari, 0, PUT_RECORD, { text: '\x7dabc\x1e\x1e\xfe\xff\xff' });
    expect(rows(atari).filter(Boolean)).toEqual(['  a  c']);
  });

  test.each([
    ['hello, "you"\n', 'HELLO, "YOU"'],
    [`${'0123456789'.repeat(5)}  \n`, '0123456789'.repeat(5)],
    ['\n', ''],
  ])('reads the typed line %j without its prompt', (typed, line) => {
    const atari = started();
    cio(atari, 0, PUT_BYTES, { text: `${'\x9b'.repeat(23)}Name?` });
    begin(atari, cioCode(atari, 0, GET_RECORD, { length: 120 }));
    atari.type(typed);
    atari.run(5);
    expect(readText(atari.ram, BUFFER, atari.peek(0x348))).toBe(`${line}\x9b`);
  });

  test('CAPS gives lower case, and BREAK ends the wait', () => {
    const atari = started();
    cio(atari, 1, OPEN, { text: 'K:', aux: [4] });
    begin(atari, cioCode(atari, 1, GET_BYTES, { length: 9 }));
    for (const key of ['A', 'CAPS', 'A', 'UP', 'BREAK'] as const) atari.press(key);
    expect([readText(atari.ram, BUFFER, atari.peek(0x358)), atari.cpu.y]).toEqual(['Aa\x1c', 0x80]);
  });
});

describe('graphics', () => {
  const open = (mode: number, flags = 0) => {
    const atari = started();
    expect(cio(atari, 6, OPEN, { text: 'S:', aux: [12 | flags, mode] })).toBe(1);
    return atari;
  };
  const at = (atari: Atari, x: number, y: number, command: number, text = '') => {
    atari.poke(ROWCRS, [y, ...word(x)]);
    return cio(atari, 6, command, { text });
  };
  const colourAt = (atari: Atari, x: number, y: number) => (at(atari, x, y, GET_BYTES) === 1 ? atari.cpu.a : undefined);

  test.each([
    [1, 672, 674, 20, 24, 0x41],
    [2, 420, 424, 20, 12, 0xe1],
    [3, 432, 434, 40, 24, 2],
    [4, 696, 694, 80, 48, 1],
    [5, 1176, 1174, 80, 48, 3],
    [6, 2184, 2174, 160, 96, 1],
    [7, 4200, 4190, 160, 96, 2],
    [8, 8138, 8112, 320, 192, 1],
    [9, 8138, 8138, 80, 192, 13],
    [10, 8138, 8138, 80, 192, 8],
    [11, 8138, 8138, 80, 192, 5],
    [12, 1152, 1154, 40, 24, 0x21],
    [13, 660, 664, 40, 12, 0x01],
    [14, 4296, 4270, 160, 192, 1],
    [15, 8138, 8112, 160, 192, 3],
  ])(
    'mode %i takes %i bytes, or %i with a text window, and is %i by %i',
    (mode, full, split, width, height, colour) => {
      const atari = open(mode);
      expect([atari, open(mode, 16)].map((each) => 0xa000 - each.peekWord(SDLSTL))).toEqual([full, split]);
      at(atari, width - 1, height - 1, PUT_BYTES, String.fromCharCode(colour));
      expect(colourAt(atari, width - 1, height - 1)).toBe(colour);
      expect(colourAt(atari, width - 2, height - 1)).not.toBe(colour);
      expect([colourAt(atari, width, 0), colourAt(atari, 0, height)]).toEqual([undefined, undefined]);
    },
  );

  test.each([
    [300, 150, 10, 20],
    [5, 3, 40, 180],
    [260, 9, 250, 9],
  ])('a line from %i,%i to %i,%i stays within half a pixel', (x0, y0, x1, y1) => {
    const atari = open(8);
    at(atari, x0, y0, PUT_BYTES, '\x01');
    at(atari, x1, y1, DRAW);
    const screen = atari.peekBytes(atari.peekWord(SAVMSC), 7680);
    const lit = Array.from({ length: 320 * 192 }, (_, n) => n).filter((n) => screen[n >> 3] & (0x80 >> (n & 7)));
    const longer = Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0));
    const errors = lit.map(
      (n) => Math.abs(((n % 320) - x0) * (y1 - y0) - (Math.floor(n / 320) - y0) * (x1 - x0)) / longer,
    );
    expect(lit).toHaveLength(longer + 1);
    expect(Math.max(...errors)).toBeLessThanOrEqual(0.5);
  });

  test('a fill runs right to the next pixel', () => {
    const atari = open(3);
    at(atari, 9, 2, PUT_BYTES, '\x01');
    at(atari, 5, 1, PUT_BYTES, '\x01');
    atari.poke(ATACHR, [2, 0xff, 3]);
    at(atari, 5, 2, FILL);
    expect([4, 5, 6, 8, 9, 10].map((x) => colourAt(atari, x, 2))).toEqual([0, 2, 3, 3, 1, 0]);
  });

  test('the editor uses the text window, or takes a full screen back', () => {
    const [split, full] = [open(2, 16), open(8)];
    at(split, 1, 0, PUT_BYTES, 'BIG');
    for (const atari of [split, full]) {
      cio(atari, 0, PUT_BYTES, { text: 'a\x9bb\x9bc\x9bd\x9be' });
      atari.run(2);
    }
    expect(rows(split).filter(Boolean)).toEqual([' BIG', '  b', '  c', '  d', '  e']);
    expect(rows(full)).toHaveLength(24);
  });
});

test('the OS runs from a copy in RAM, under the same rules', () => {
  const atari = started({ disk: bootDisk() });
  atari.poke(0xd301, 0xfe);
  atari.ram.set(osRom(), 0xc000);
  cio(atari, 0, PUT_RECORD, { text: 'from RAM' });
  atari.poke(0x301, [1, 0x53]);
  expect([call(atari, 0xe453).y, rows(atari)[0]]).toEqual([1, '  from RAM']);
  expect(() => call(atari.clone(), 0xef97)).toThrow(/not a published entry point/);
  atari.poke(0xd510, 0);
  expect(atari.run(2)?.cause).toBe('interlock');
});

test('interrupts need only the start of a copy in RAM, and the vectors', () => {
  const atari = started();
  atari.poke(0xd301, 0xfe);
  atari.poke(0xc000, osRom().subarray(0, 0x290));
  atari.poke(0xfffa, osRom().subarray(-6));
  atari.press('A');
  expect([atari.stop, atari.peek(0x2fc)]).toEqual([undefined, 0x3f]);
});

test('a right margin beyond the screen is brought back', () => {
  const atari = started();
  atari.poke(0x53, 69);
  cio(atari, 0, PUT_RECORD, { text: 'x'.repeat(40) });
  expect(rows(atari).slice(0, 2)).toEqual([`  ${'x'.repeat(38)}`, '  xx']);
});
