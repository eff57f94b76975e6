// Small The!Cart compilations, packed in memory.
import { writeCar } from '../../src/formats/atari/car.js';
import { Atari } from '../../src/machines/atari/atari.js';
import { TheCart } from '../../src/mappers/atari/thecart.js';
import { mapperOf } from '../../src/mappers/atari/types.js';
import { noise } from '../../src/model/bytes.js';
import { readImage } from '../../src/model/image.js';
import { attempt, hasErrors } from '../../src/model/problem.js';
import { MB } from '../../src/model/units.js';
import { theCartTargets } from '../../src/targets/thecart.js';

export const [theCart] = theCartTargets;
export const ID_ADDRESS = 0x600;

/** Noise, with a program at the end of every bank that stores `id` at ID_ADDRESS and waits. */
export function gameRom(size: number, id: number) {
  const rom = new Uint8Array(size);
  const bank = noise(0x2000, id + 1);
  bank.set([0xa9, id, 0x8d, 0x00, 0x06, 0xa9, id >> 8, 0x8d, 0x01, 0x06, 0x4c, 0x0a, 0xbf, 0x60], 0x1f00);
  bank.set([0x00, 0xbf, 0x00, 0x04, 0x0d, 0xbf], 0x1ffa);
  for (let at = 0; at < size; at += bank.length) rom.set(bank.with(0, at >> 13), at);
  return rom;
}

export const gameCar = (type: number, id: number) => writeCar({ type, rom: gameRom(mapperOf(type).size, id) });

/** An entry for `packCart`. */
export const game = (id: number, type = 1, keys = {}) => ({
  title: `Game ${id}`,
  file: { name: `game-${id}.car`, bytes: gameCar(type, id) },
  ...keys,
});

export const settingsOf = (keys = {}) => ({
  target: 'thecart',
  size: 32 * MB,
  title: 'Test cart',
  menu: {},
  roms: {},
  formats: [],
  ...keys,
});

export const historyOf = (keys = {}) => ({ repack: false, now: 1000, ...keys });

/** Prepares and packs as the pipeline does, without files. */
export function packCart(specs: object[], keys = {}, history = {}, target = theCart) {
  const settings = settingsOf(keys);
  const entries = specs.map((spec, index) => ({ path: ['entries', index], ...spec }));
  const problems = [];
  const ready = entries.flatMap((entry) => {
    const prepared = attempt(problems, entry.path, () => target.prepare(entry, settings));
    problems.push(...(prepared?.problems ?? []));
    return prepared?.item && !hasErrors(prepared.problems) ? [{ entry, item: prepared.item }] : [];
  });
  const packed =
    ready.length > 0 ? target.pack({ ...settings, entries, banks: [] }, ready, historyOf(history)) : { problems: [] };
  return { ...packed, problems: [...problems, ...packed.problems] };
}

export const carOf = ({ image, plan }) => writeCar({ type: plan.carType, rom: readImage(image) });

/** An Atari that has been on for a second. */
export function atariWithCart(image, { tv = 'pal', hold = [], ...options } = {}) {
  const atari = new Atari({ cartridge: new TheCart(image, options), tv });
  atari.hold(...hold);
  atari.run(50);
  return atari;
}

/** Stands in for the official menu: its entry at $A000 stores $E7 at ID_ADDRESS and waits. */
export function fakeExpertMenu() {
  const rom = noise(5 * 0x2000, 5).fill(0xff, 0x1468, 0x1fe0);
  rom.set([0xa9, 0xe7, 0x8d, 0x00, 0x06, 0x4c, 0x05, 0xa0]);
  rom.set([0x0f, 0xa0, 0x00, 0x04, 0x0f, 0xa0], 0x1ffa);
  return { name: 'cartmenu.rom', bytes: rom };
}
