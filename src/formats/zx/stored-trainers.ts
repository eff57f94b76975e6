// An entry's trainers as page 0 holds them: their number, and for each a name, a zero, the number of its pokes, and those.
import { symbols as layout } from '../../firmware/generated/zx-menu.js';
import { ascii, concat, readText, readWord } from '../../model/bytes.js';
import type { Trainer } from './pok.js';
import { BANK_SIZE, MAIN_BANKS, type ZxSnapshot } from './snapshot.js';

export interface StoredTrainer {
  name: string;
  /** Each by its place in a snapshot's `ram`. */
  pokes: { offset: number; value: number }[];
}

const TOP = 0xc000;

/** Banks 5 and 2 have their own addresses; any other is paged in at the top. */
function placeOf(offset: number): { bank: number; address: number } {
  const bank = Math.floor(offset / BANK_SIZE);
  const isFixed = MAIN_BANKS.slice(0, 2).includes(bank);
  const base = isFixed ? (MAIN_BANKS.indexOf(bank) + 1) * BANK_SIZE : TOP;
  return { bank: isFixed ? 0 : bank, address: base + (offset % BANK_SIZE) };
}

export function writeTrainers(trainers: readonly StoredTrainer[]): Uint8Array {
  const parts = trainers.flatMap(({ name, pokes }) => [
    ascii(name),
    Uint8Array.of(0, pokes.length),
    ...pokes.map(({ offset, value }) => {
      const { bank, address } = placeOf(offset);
      return Uint8Array.of(bank, address, address >> 8, value);
    }),
  ]);
  return concat([Uint8Array.of(trainers.length), ...parts]);
}

export function readTrainers(bytes: Uint8Array): StoredTrainer[] {
  let at = 1;
  return Array.from({ length: bytes[0] ?? 0 }, () => {
    const [name] = readText(bytes, at, layout.TRAINER_WIDTH).split('\0');
    const count = bytes[at + name.length + 1] ?? 0;
    at += name.length + 2;
    const pokes = Array.from({ length: count }, () => {
      const [bank, address, value] = [bytes[at] & 7, readWord(bytes, at + 1), bytes[at + 3]];
      at += layout.POKE_SIZE;
      const shown = address >= TOP ? bank : address >= 2 * BANK_SIZE ? MAIN_BANKS[1] : MAIN_BANKS[0];
      return { offset: shown * BANK_SIZE + (address % BANK_SIZE), value };
    });
    return { name, pokes };
  });
}

/** The snapshot with every trainer on. */
export function withTrainers(snapshot: ZxSnapshot, trainers: readonly StoredTrainer[]): ZxSnapshot {
  const ram = Uint8Array.from(snapshot.ram);
  for (const { offset, value } of trainers.flatMap(({ pokes }) => pokes)) ram[offset] = value;
  return { ...snapshot, ram };
}

/** As a POK file has it. */
export function asPokTrainer({ name, pokes }: StoredTrainer): Trainer {
  const spelled = pokes.map(({ offset, value }) => {
    const { bank, address } = placeOf(offset);
    return { bank: address >= TOP ? bank : undefined, address, value };
  });
  return { name, pokes: spelled };
}
