import { describe, expect, test } from 'vitest';
import { osRom } from '../../../src/firmware/atari/os/rom.js';
import { Atari } from '../../../src/machines/atari/atari.js';
import { EXECUTED, READ, READ_FIRST, WRITTEN } from '../../../src/machines/atari/memory.js';
import { noise } from '../../../src/model/bytes.js';
import { begin, bootDisk, CART_START, CODE, execute, jump, started, store, word } from './workbench.js';

const [SEI, CLI, PHA, PLA, RTI] = [0x78, 0x58, 0x48, 0x68, 0x40];
const CARTRIDGE_OFF = store(0xd510, 0);

describe('memory', () => {
  test('is unclean at power-on, in a way that the seed decides', () => {
    const [first, again, other] = [1, 1, 2].map((seed) => new Atari({ seed }).peekBytes(0x600, 64));
    expect(first).toEqual(again);
    expect(first).not.toEqual(other);
  });

  test('a cartridge covers BASIC, which covers RAM, and neither lets a write through', () => {
    const atari = started();
    const ram = atari.ram[0xbffd];
    const flagsAfterWrite = () => {
      atari.poke(0xbffd, ram ^ 0xff);
      return atari.peek(0xbffd);
    };
    expect([flagsAfterWrite(), atari.trig3]).toEqual([0x04, 1]);
    atari.poke(0xd510, 0);
    expect([flagsAfterWrite(), atari.trig3]).toEqual([0x05, 0]);
    atari.poke(0xd301, 0xff);
    expect(atari.peek(0xbffd)).toBe(ram);
  });

  test.each([
    [64, 1],
    [128, 5],
    [320, 17],
    [576, 33],
    [1088, 65],
  ] as const)('%iK has %i different banks at $4000', (ramSize, count) => {
    const atari = started({ ramSize });
    const offsets = Array.from({ length: 256 }, (_, portb) => {
      atari.poke(0xd301, portb);
      return atari.ramOffset(0x4000);
    });
    expect(new Set(offsets).size).toBe(count);
  });

  test('PORTB switches only through lines that are outputs', () => {
    const atari = started();
    execute(atari, [...store(0xd40e, 0), SEI, ...store(0xd301, 0xfe)]);
    expect(atari.ramOffset(0xe000)).toBe(0xe000);
    execute(atari, [...store(0xd303, 0x38), ...store(0xd301, 0xfe)]);
    expect(atari.ramOffset(0xe000)).toBe(-1);
  });

  test('a ROM of the wrong size is refused', () => {
    expect(() => new Atari({ os: new Uint8Array(10240) })).toThrow(/10,240 bytes.*16,384/);
  });
});

test('a clone runs on exactly as the original would, and leaves it alone', () => {
  const atari = started();
  begin(atari, [0xad, 0x0a, 0xd2, 0x9d, 0x00, 0x06, 0xe8, 0x29, 0x0f, 0xa8, 0x99, 0x00, 0xd5, ...jump(CODE)]);
  atari.run(1.3);
  const before = atari.ram.slice();
  const copy = atari.clone();
  copy.run(3);
  expect(Buffer.compare(atari.ram, before)).toBe(0);
  atari.run(3);
  expect([Buffer.compare(atari.ram, copy.ram), atari.cycles, atari.peek(0xbff9)]).toEqual([
    0,
    copy.cycles,
    copy.peek(0xbff9),
  ]);
});

test('runUntil reports each visit once, also when it is asked in slices', () => {
  const atari = started();
  const end = begin(atari, [0xa2, 200, 0xca, 0xd0, 0xfd]);
  let visits = 0;
  while (atari.cpu.pc !== end) if (atari.runUntil(CODE + 2, 0.0001) !== undefined) visits++;
  expect(visits).toBe(200);
});

describe('time', () => {
  test.each([
    ['pal', 312, 49.86],
    ['ntsc', 262, 59.92],
  ] as const)('%s has %i lines', (tv, lines, hertz) => {
    const atari = started({ tv });
    const [cycles, seconds, clock] = [atari.cycles, atari.seconds, atari.peek(0x14)];
    atari.run(100);
    expect(Math.round((atari.cycles - cycles) / 100 / 114)).toBe(lines);
    expect(100 / (atari.seconds - seconds)).toBeCloseTo(hertz, 1);
    expect(atari.peek(0x14) - clock).toBe(100);
  });

  test.each([
    ['off', 0x00, 312 * 9],
    // Refresh, of which a text row's first line keeps one; the list; 24 rows of names; 192 of font.
    ['in text mode', 0x22, 312 * 9 - 24 * 8 + 32 + 24 * 40 + 192 * 40],
  ])('with the screen %s, ANTIC takes its cycles from the CPU', (_, dmactl, stolen) => {
    const atari = started();
    execute(atari, [...store(0xd40e, 0), ...store(0xd400, dmactl)]);
    atari.run(1);
    // ANTIC needs no help: its list ends with a jump to the start. A pass here takes 8 cycles.
    let writes = 0;
    atari.hooks = { write: () => writes++ };
    begin(atari, [0xea, 0x85, 0x80, ...jump(CODE)]);
    atari.run(8);
    expect(Math.abs(312 * 114 - writes - stolen)).toBeLessThan(30);
  });

  test('each WSYNC waits for the end of a line', () => {
    const atari = started();
    const waitForLine = [0xad, 0x0b, 0xd4, 0xc9, 20, 0xd0, 0xf9];
    const cpu = execute(atari, [...waitForLine, 0xa2, 60, 0x8d, 0x0a, 0xd4, 0xca, 0xd0, 0xfa, 0xad, 0x0b, 0xd4]);
    expect(cpu.a).toBe(50);
  });

  test('idle loops are skipped without moving an interrupt by a cycle', () => {
    const atari = started();
    atari.poke(0x9c28, 0x82);
    atari.poke(0x600, [PHA, 0xad, 0x0a, 0xd2, 0x45, 0x80, 0x85, 0x80, PLA, RTI]);
    atari.poke(0x200, word(0x600));
    begin(atari, [...store(0xd40e, 0xc0), 0xa5, 0x81, 0xc5, 0x82, 0xf0, 0xfa]);
    const plain = atari.clone();
    plain.trackUsage();
    for (let slice = 0; slice < 40; slice++) {
      for (const each of [atari, plain]) each.run(0.37);
      expect([atari.cycles, atari.cpu.pc, Buffer.compare(atari.ram, plain.ram)]).toEqual([
        plain.cycles,
        plain.cpu.pc,
        0,
      ]);
    }
    expect(atari.peek(0x80)).not.toBe(0);
  });

  test('a POKEY timer interrupts at its rate', () => {
    const atari = started();
    atari.poke(0x600, [0xe6, 0x80, PLA, RTI]);
    atari.poke(0x210, word(0x600));
    begin(atari, [
      ...store(0xd208, 1),
      ...store(0xd200, 155),
      ...store(0xd209, 0),
      ...store(0x10, 1),
      ...store(0xd20e, 1),
    ]);
    atari.run(50.2);
    expect(atari.peek(0x80)).toBe(100);
  });
});

test('keys, console keys and the joystick reach the chips', () => {
  const atari = started();
  const lines = () => [0xd20f, 0xd01f, 0xd300, 0xd010].map((address) => atari.peek(address));
  atari.hold('SHIFT', 'A', 'SELECT', 'JDOWN', 'FIRE');
  atari.run(2);
  expect([...lines(), atari.peek(0xd209), atari.peek(0x2fc), atari.peek(0x278)]).toEqual([
    0xf3, 5, 0xfd, 0, 0x7f, 0x7f, 13,
  ]);
  atari.release();
  expect(lines()).toEqual([0xff, 7, 0xff, 1]);
});

describe('stops', () => {
  const stopOf = (code: number[], options = {}) => {
    const atari = started(options);
    begin(atari, code);
    return atari.run(3);
  };

  test('a jam fails, with its place', () => {
    expect(stopOf([0xea, 0x12])).toMatchObject({ kind: 'jam', address: CODE + 1 });
  });

  test('switching the cartridge off breaks the interlock, unless the rule is kept', () => {
    expect(stopOf(CARTRIDGE_OFF)).toMatchObject({ kind: 'crash', cause: 'interlock', address: CODE + 5 });
    expect(stopOf([SEI, ...CARTRIDGE_OFF])).toBeUndefined();
    expect(stopOf([...store(0x42, 1), ...CARTRIDGE_OFF])).toBeUndefined();
    expect(stopOf([SEI, ...CARTRIDGE_OFF, ...store(0x3fa, 0), CLI])).toBeUndefined();
  });

  test('the interlock holds under an OS that does not test it', () => {
    const hang = Buffer.from(osRom()).indexOf(Buffer.from([0xcd, 0xfa, 0x03, 0xd0, 0xfe])) + 3;
    const lenient = osRom()
      .slice()
      .fill(0xea, hang, hang + 2);
    expect(stopOf(CARTRIDGE_OFF, { os: lenient })?.cause).toBe('interlock');
  });

  test.each([0xf2b3, 0xf183, 0xe300, 0xc58b])('a call to the inner OS address %i cannot be judged', (address) => {
    expect(stopOf([0x20, ...word(address)])).toMatchObject({ kind: 'beyond-model', address });
  });

  test('starting BASIC needs its ROM', () => {
    expect(new Atari().run(50)).toMatchObject({ kind: 'want', cause: 'needs-basic' });
  });

  test('RESET clears a stop', () => {
    const atari = started();
    begin(atari, [0x02]);
    atari.run(1);
    atari.reset();
    expect(atari.runUntil(CART_START, 50)).toBe(CART_START);
  });
});

test('whatever is written to the chips and run as code, a run ends on time and can be drawn', () => {
  for (let seed = 1; seed <= 25; seed++) {
    const atari = started({ disk: bootDisk() });
    const withoutJams = noise(0x8000, seed).map((byte) => ((byte & 0x0f) === 2 ? 0xea : byte));
    atari.poke(0x2000, withoutJams);
    for (const chip of [0xd000, 0xd200, 0xd300, 0xd400]) atari.poke(chip, noise(32, seed + chip));
    atari.cpu.pc = CODE;
    const { frame } = atari;
    atari.run(3);
    expect(atari.frame - frame).toBeLessThanOrEqual(4);
    expect(atari.picture().pixels).toHaveLength(336 * 240);
    expect(atari.screenText().length).toBeLessThan(240 * 49);
  }
});

describe('watching', () => {
  test('the control hook sees dummy reads and double writes', () => {
    const atari = started();
    const seen = [];
    atari.hooks = { control: (address, value) => seen.push([address, value]) };
    execute(atari, [0xa2, 2, 0xa9, 7, 0x9d, 0x00, 0xd5, 0xee, 0x03, 0xd5]);
    expect(seen).toEqual([
      [0xd502, undefined],
      [0xd502, 7],
      [0xd503, undefined],
      [0xd503, 0xff],
      [0xd503, 0],
    ]);
  });

  test('the usage map tells reads, writes and code apart, and leaves dummy reads out', () => {
    const atari = started();
    const usage = atari.trackUsage();
    execute(atari, [0xa2, 1, 0x9d, 0x00, 0x06, 0xad, 0x01, 0x06, 0xbd, 0xff, 0x06]);
    expect([0x600, 0x601, 0x700, CODE].map((address) => usage[address])).toEqual([
      0,
      WRITTEN | READ,
      READ | READ_FIRST,
      EXECUTED | READ_FIRST,
    ]);
  });

  test("the serial hook sees a program's own transfers, not the OS's nor a clearing of POKEY", () => {
    const atari = started();
    const senders = [];
    atari.hooks = { serial: (pc) => senders.push(pc) };
    execute(atari, [...store(0x302, 0x53), 0x20, 0x53, 0xe4]);
    execute(atari, [...store(0xd20d, 0), ...store(0xd303, 0x34), ...store(0xd20d, 0x31)]);
    expect(senders).toEqual([CODE + 12]);
  });
});
