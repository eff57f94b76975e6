// An entry's pokes and trainers, as places in its snapshot's RAM.
import { symbols as layout } from '../../firmware/generated/zx-menu.js';
import type { TrainerPoke } from '../../formats/zx/pok.js';
import { BANK_SIZE, banksOf, RAM_START, ramOffset, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { type StoredTrainer, withTrainers } from '../../formats/zx/stored-trainers.js';
import type { InputFile, Trainer as MenuTrainer, Poke } from '../../model/cart.js';
import { attempt, error, InputError, type Problem, warning } from '../../model/problem.js';
import { hex } from '../../model/units.js';
import type { KnownByte } from '../../trials/zx/unpacking.js';
import { answeredTrainer, findTrainer } from '../pok-files.js';

/** In one trainer: a byte counts them. */
const MOST_POKES = 255;

function offsetOf({ memory, port7ffd }: ZxSnapshot, { address, bank }: TrainerPoke): number {
  if (address < RAM_START) {
    const message = `the poke at ${address} (${hex(address)}) is in ROM, where it would change nothing`;
    throw new InputError('bad-poke', message, `RAM starts at ${RAM_START}`);
  }
  // Only the top 16K is paged, so a bank means nothing below it.
  if (bank === undefined || address < 0xc000) return ramOffset(address, port7ffd);
  if (banksOf(memory).includes(bank)) return bank * BANK_SIZE + (address % BANK_SIZE);
  const message = `the poke at ${address} is for RAM bank ${bank}, which a ${memory}K snapshot does not have`;
  throw new InputError('bad-poke', message, 'use pokes for the 48K release, or a 128K snapshot');
}

function trainerPokes(
  snapshot: ZxSnapshot,
  poke: Extract<Poke, { file: InputFile }>,
  problems: Problem[],
): TrainerPoke[] {
  const { name, pokes: answered } = answeredTrainer(poke, problems);
  const found = (each: TrainerPoke): number => snapshot.ram[offsetOf(snapshot, each)];
  const odd = answered.find(
    (each) => each.original !== undefined && ![each.original, each.value].includes(found(each)),
  );
  if (odd) {
    const message =
      `the trainer "${name}" seems to be for another release: ` +
      `it expects ${odd.original} at ${odd.address}, where there is ${found(odd)}`;
    problems.push(warning('poke-other-release', message, 'find the POK file for this release, or drop it', poke.path));
  }
  return answered;
}

/** The original bytes that the POK files give. What is wrong with a poke is left for `applyPokes` to say. */
export function originalBytes(snapshot: ZxSnapshot, pokes: readonly Poke[]): KnownByte[] {
  const originalsOf = (poke: Poke): KnownByte[] =>
    ('file' in poke ? findTrainer(poke.file, poke.trainer).pokes : []).flatMap((each) =>
      each.original === undefined ? [] : { offset: offsetOf(snapshot, each), value: each.original },
    );
  return pokes.flatMap((poke) => attempt([], undefined, () => originalsOf(poke)) ?? []);
}

/** A trainer's original bytes are compared with the snapshot as it came, whatever other pokes do. */
function changesOf(snapshot: ZxSnapshot, pokes: readonly Poke[], problems: Problem[]): StoredTrainer['pokes'] {
  const placed = (poke: Poke): StoredTrainer['pokes'] =>
    ('file' in poke ? trainerPokes(snapshot, poke, problems) : [poke]).map((change) => ({
      offset: offsetOf(snapshot, change),
      value: change.value ?? 0,
    }));
  return pokes.flatMap((poke) => attempt(problems, poke.path, () => placed(poke)) ?? []);
}

export function applyPokes(snapshot: ZxSnapshot, pokes: readonly Poke[], problems: Problem[]): ZxSnapshot {
  return withTrainers(snapshot, [{ name: '', pokes: changesOf(snapshot, pokes, problems) }]);
}

/** A POK file often has trainers for other machines too. One of those is left out, where a typed poke is an error. */
export function placeTrainers(
  snapshot: ZxSnapshot,
  trainers: readonly MenuTrainer[],
  problems: Problem[],
): StoredTrainer[] {
  const placed = trainers.flatMap(({ name, path, pokes }) => {
    const found: Problem[] = [];
    const changes = changesOf(snapshot, pokes, found);
    if (changes.length > MOST_POKES) {
      found.push(error('bad-poke', `it has ${changes.length} pokes, and the most is ${MOST_POKES}`, 'split it', path));
    }
    const misfit = pokes.every((poke) => 'file' in poke) && found.find(({ code }) => code === 'bad-poke');
    problems.push(
      ...(misfit
        ? [warning('trainer-left-out', `the trainer "${name}" is left out: ${misfit.message}`, undefined, path)]
        : found),
    );
    return misfit || changes.length === 0 ? [] : { name, pokes: changes };
  });
  if (placed.length > layout.MAX_TRAINERS) {
    const message = `the menu lists ${layout.MAX_TRAINERS} trainers for an entry, so the last ${placed.length - layout.MAX_TRAINERS} are left out`;
    problems.push(warning('trainer-left-out', message, 'list those that you want under "trainers"', trainers[0].path));
  }
  return placed.slice(0, layout.MAX_TRAINERS);
}
