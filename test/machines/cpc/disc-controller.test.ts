import { expect, test } from 'vitest';
import type { Sector } from '../../../src/formats/cpc/dsk.js';
import { DiscController } from '../../../src/machines/cpc/disc/controller.js';
import { Drive } from '../../../src/machines/cpc/disc/drive.js';
import { sectorData, soundSector } from '../../support/cpc-disc.js';

const sector = (id: number, more: Partial<Sector> = {}) => ({ ...soundSector(0, id, sectorData(id)), ...more });
const TRACK = [
  sector(1),
  sector(3, { status2: 0x40 }),
  sector(2),
  sector(5, { status1: 0x20, status2: 0x20, readings: [sectorData(5), sectorData(6)] }),
  sector(6, { track: 9 }),
];

function bench(motor = true) {
  const tracks = [TRACK, []].map((sectors) => ({ sectors, gap: 0x20 }));
  const controller = new DiscController(new Drive({ sides: [tracks] }));
  controller.setMotor(motor);
  let time = 0;
  /** Gives `data` for a write, and takes at most `most` bytes of a read, with a pause after `pauseAt`. */
  const command = (bytes: number[], { data = [] as number[], most = Infinity, pauseAt = -1, on = controller } = {}) => {
    for (const byte of bytes) on.writeData(byte, time);
    const [read, result] = [[], []] as number[][];
    for (let status = on.readStatus(time); status & 0x10; status = on.readStatus(time)) {
      if (status === 0xb0) on.writeData(data.shift() ?? 0, time);
      else if (status === 0xf0 && read.length < most) read.push(on.readData(time));
      else if (status === 0xd0) result.push(on.readData(time));
      time += status === 0xf0 && read.length === pauseAt ? 600 : 40;
    }
    return { read: Uint8Array.from(read), result };
  };
  const wait = (cycles: number) => {
    time += cycles;
  };
  return { controller, command, wait };
}

const reading = (code: number, id: number, last = id, size = 2) => [code, 0, 0, 0, id, size, last, 0x2a, 0xff];

test('a read goes from R to the last R, and ends by running out of sectors', () => {
  const { read, result } = bench().command(reading(0x46, 1, 2));
  expect([read.subarray(0, 512), read.subarray(512), result.slice(0, 3)]).toEqual([
    sectorData(1),
    sectorData(2),
    [0x40, 0x80, 0],
  ]);
});

test.each([
  ['a sector that is not there', reading(0x46, 4), 0, [0x40, 0x04, 0]],
  ['one that claims another track', reading(0x46, 6), 0, [0x40, 0x04, 0x10]],
  ['one of another size', reading(0x46, 1, 1, 3), 0, [0x40, 0x04, 0]],
  ['a deleted one', reading(0x46, 3), 512, [0, 0, 0x40]],
  ['a deleted one, skipped', reading(0x66, 3), 0, [0x40, 0x80, 0]],
  ['a deleted one, as such', reading(0x4c, 3), 512, [0x40, 0x80, 0]],
  ['one with a bad checksum', reading(0x46, 5, 6), 512, [0x40, 0x20, 0x20]],
])('reading %s', (_, bytes, length, status) => {
  const { read, result } = bench().command(bytes);
  expect([read.length, result.slice(0, 3)]).toEqual([length, status]);
});

test('a weak sector reads differently each time', () => {
  const { command } = bench();
  expect([0, 1].map(() => command(reading(0x46, 5)).read)).toEqual([sectorData(5), sectorData(6)]);
});

test('headers come in the order of the track, round and round', () => {
  const { command } = bench();
  command(reading(0x46, 2));
  expect([0, 1, 2, 3].map(() => command([0x4a, 0]).result[5])).toEqual([5, 6, 1, 3]);
});

test.each([
  [10_000, 5],
  [100_000, 6],
  [200_000, 1],
])('%i cycles after a read, the header that comes is %i', (cycles, id) => {
  const { command, wait } = bench();
  command(reading(0x46, 2));
  wait(cycles);
  expect(command([0x4a, 0]).result[5]).toBe(id);
});

test("too large a size reads on through the checksum, the gap and the next sector's header", () => {
  const { read } = bench().command(reading(0x42, 1, 1, 3));
  const header = 512 + 2 + 0x20 + 12;
  expect([read.length, read[514], ...read.subarray(header, header + 8)]).toEqual([
    1024, 0x4e, 0xa1, 0xa1, 0xa1, 0xfe, 0, 0, 3, 2,
  ]);
  // The checksum of a header 00 00 03 02, as on any PC disk.
  expect([...read.subarray(header + 8, header + 10)]).toEqual([0xac, 0x0d]);
});

test('a read that is not kept up with overruns', () => {
  expect(bench().command(reading(0x46, 1), { most: 10 }).result.slice(0, 2)).toEqual([0x40, 0x10]);
});

test('bytes that an interrupt makes it miss are lost, and the read goes on to the end of that sector', () => {
  const { read, result } = bench().command(reading(0x46, 1, 2), { pauseAt: 100 });
  expect(read).toEqual(sectorData(1).filter((_, at) => at < 100 || at >= 103));
  expect(result.slice(0, 2)).toEqual([0x40, 0x10]);
});

test('a seek is reported once, and an unformatted track has no marks', () => {
  const { command } = bench();
  expect(command([0x04, 0]).result).toEqual([0x30]);
  command([0x0f, 0, 1]);
  expect([command([0x08]).result, command([0x08]).result, command([0x4a, 0]).result[1]]).toEqual([
    [0x20, 1],
    [0x80],
    0x01,
  ]);
});

test('with the motor off, or on drive B, nothing is ready', () => {
  expect([bench(false).command([0x4a, 0]).result[0], bench().command([0x4a, 1]).result[0]]).toEqual([0x48, 0x49]);
});

test('writes and formats reach the disc, but not that of a clone', () => {
  const { controller, command } = bench();
  const clone = controller.clone();
  command(reading(0x45, 2), { data: [...sectorData(9)] });
  expect([controller, clone].map((on) => command(reading(0x46, 2), { on }).read)).toEqual([
    sectorData(9),
    sectorData(2),
  ]);
  command([0x4d, 0, 2, 1, 0x52, 0xaa], { data: [0, 0, 7, 2] });
  expect(command(reading(0x46, 7)).read).toEqual(new Uint8Array(512).fill(0xaa));
});
