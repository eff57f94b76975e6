import { expect, test } from 'vitest';
import { readTape } from '../../../src/formats/tape/tape.js';
import { EdgeLoop, skipDelayLoop } from '../../../src/machines/tape/edge-loop.js';
import { TapePlayer } from '../../../src/machines/tape/tape-player.js';
import { Z80 } from '../../../src/machines/z80/z80.js';
import { noise } from '../../../src/model/bytes.js';
import { blocks, tzx } from '../../support/tzx.js';

const tape = readTape(tzx(blocks.pure([...noise(20)], { zero: 1500, one: 3000, pause: 20 }), blocks.tone(2000, 30)));

/** Times 400 pulses, and stores each count and R. `count` changes B, and `delay` counts down A or B. */
function timePulses({ count, delay, read = [0xdb, 0xfe] }, stretched, skips) {
  const wait = [...count, 0x28, 5 + read.length, ...read, 0xa9, 0xe6, 0x40, 0x28, 0xf9 - count.length - read.length];
  const store = [0x79, 0x2f, 0x4f, 0x70, 0x23, 0xed, 0x5f, 0x77, 0x23, 0xc3, 0, 0];
  const ram = new Uint8Array(0x10000);
  ram.set([...delay, 0x06, 0, ...wait, ...store]);
  const player = new TapePlayer(tape);
  const peek = (address) => ram[address];
  const write = (address, value) => {
    ram[address] = value;
    loop.cancel();
  };
  const input = () => {
    const level = player.levelAt(cpu.time);
    if (skips) loop.seeRead(level, player.nextEdge);
    return level ? 0xff : 0xbf;
  };
  const cpu = new Z80({ fetch: peek, read: peek, write, input, output() {} }, { stretched });
  const loop = new EdgeLoop(cpu);
  for (const hl of [4, 16]) cpu.setPair(hl, 0x8000);
  player.setMotor(true, 0);
  let steps = 0;
  for (; cpu.pair(4) < 0x8000 + 800; steps++) {
    const before = cpu.pc;
    cpu.step();
    if (skips && (before - cpu.pc) >>> 0 <= 1) skipDelayLoop(cpu, { peek }, cpu.time + 10_000);
  }
  return { steps, state: { counts: [...ram.subarray(0x8000, 0x8320)], time: cpu.time, ...cpu.getRegisters() } };
}

const loaders = [
  { name: 'counts up', count: [0x04], delay: [0x3e, 22, 0x3d, 0x20, 0xfd] },
  { name: 'reads with the other registers', count: [0x04], delay: [], read: [0xd9, 0xed, 0x78, 0xd9] },
  { name: 'waits with JP', count: [0x04], delay: [0x3e, 22, 0x3d, 0xc2, 2, 0] },
  { name: 'counts down', count: [0x05], delay: [0x06, 22, 0x10, 0xfe] },
  { name: 'counts in twos', count: [0x78, 0xc6, 2, 0x47], delay: [0x1e, 9, 0x1d, 0x20, 0xfd] },
];

test.each(loaders)('a loader that $name measures the same in far fewer steps', (loader) => {
  for (const stretched of [false, true]) {
    const [plain, fast] = [false, true].map((skips) => timePulses(loader, stretched, skips));
    expect(fast.state).toEqual(plain.state);
    expect(fast.steps).toBeLessThan(plain.steps / 3);
  }
});
