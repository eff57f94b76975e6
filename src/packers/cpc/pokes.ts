// An entry's `pokes`, which change its snapshot, and its `trainers`, which the menu applies to it.
import { layout } from '../../formats/cpc/directory.js';
import type { MenuTrainer, RamPoke } from '../../formats/cpc/menu-parts.js';
import { BASE_RAM, type CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { writePok } from '../../formats/zx/pok.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { ramIndex } from '../../mappers/cpc/mappers.js';
import type { InputFile, Poke, Trainer } from '../../model/cart.js';
import { InputError, type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import type { Trace } from '../../trials/cpc/trace.js';
import { answeredTrainer } from '../pok-files.js';

/** Without `bank`, an address is as the program sees it; with one, it lies in that block of RAM. */
function inRam({ ram, chips }: CpcSnapshot, pokes: readonly Poke[], problems: Problem[] = []): RamPoke[] {
  const ramConfig = ram.length > BASE_RAM ? chips.ramConfig : 0;
  return pokes.flatMap((poke) =>
    ('file' in poke ? answeredTrainer(poke, problems).pokes : [poke]).map(({ address, bank, value }) => {
      const index = bank === undefined ? ramIndex(ramConfig, address) : bank * BANK_SIZE + (address % BANK_SIZE);
      if (index < ram.length) return { index, value };
      const message = `the poke is for RAM block ${bank}, but the program has only blocks 0 to 3`;
      throw new InputError('bad-poke', message, 'leave out `bank`', poke.path);
    }),
  );
}

export function withPokes(snapshot: CpcSnapshot, pokes: readonly Poke[]): CpcSnapshot {
  const ram = Uint8Array.from(snapshot.ram);
  for (const { index, value } of inRam(snapshot, pokes)) ram[index] = value;
  return { ...snapshot, ram };
}

/** `changed` are the addresses that the hand-over overwrites; `alone` is the run with no key pressed. */
export function trainersFor(
  snapshot: CpcSnapshot,
  trainers: readonly Trainer[],
  changed: readonly number[],
  alone: Trace,
  problems: Problem[],
): MenuTrainer[] {
  const taken = changed.map((address) => ramIndex(snapshot.chips.ramConfig, address));
  const isTaken = ({ index }: RamPoke): boolean =>
    (index >= layout.LOADER && index < layout.WINDOW) || taken.includes(index);
  const kept: MenuTrainer[] = [];
  for (const { name, path, pokes: given } of trainers) {
    const pokes = inRam(snapshot, given, problems);
    const clash = pokes.find(isTaken);
    if (clash || kept.length === layout.MOST_TRAINERS) {
      const why = clash
        ? `the cartridge's loader needs the byte at ${hex(clash.index)}`
        : `an entry can have ${layout.MOST_TRAINERS}`;
      problems.push(
        warning(
          'trainer-left-out',
          `the trainer "${name}" is left out, since ${why}`,
          'under `pokes` it is always on',
          path,
        ),
      );
      continue;
    }
    if (pokes.every(({ index }) => alone.isWritten(index) && !alone.reliesOn(index))) {
      const message = `the trainer "${name}" has no effect: the program overwrites its bytes before it uses them`;
      problems.push(
        warning(
          'trainer-overwritten',
          message,
          'give `keys` that lead past the unpacking, or a snapshot of the running game',
          path,
        ),
      );
    }
    kept.push({ name, pokes });
  }
  return kept;
}

export function trainersFile(trainers: readonly MenuTrainer[]): InputFile {
  const inBlocks = trainers.map(({ name, pokes }) => ({
    name,
    pokes: pokes.map(({ index, value }) => ({ bank: Math.floor(index / BANK_SIZE), address: index % BASE_RAM, value })),
  }));
  return { name: 'trainers.pok', bytes: writePok(inBlocks) };
}
