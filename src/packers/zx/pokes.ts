import { readPok, type Trainer, type TrainerPoke } from '../../formats/zx/pok.js';
import { BANK_SIZE, banksOf, RAM_START, ramOffset, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import type { InputFile, Poke } from '../../model/cart.js';
import { attempt, InputError, type Problem, warning } from '../../model/problem.js';
import { closestName, looseName } from '../../model/spelling.js';
import { hex, listed } from '../../model/units.js';
import type { KnownByte } from '../../trials/zx/unpacking.js';

const NAMES_SHOWN = 12;

function choices(trainers: readonly Trainer[], among: readonly Trainer[] = trainers): string {
  const names = among.slice(0, NAMES_SHOWN).map((each) => `${trainers.indexOf(each) + 1} "${each.name}"`);
  return listed(among.length > NAMES_SHOWN ? [...names, `${among.length - NAMES_SHOWN} more`] : names);
}

/** By its name, or else by its number: some files use a name twice. */
function findTrainer(file: InputFile, wanted?: string): Trainer {
  const trainers = readPok(file.bytes);
  const exact = trainers.filter(({ name }) => wanted === undefined || name === wanted);
  const named = exact.length > 0 ? exact : trainers.filter(({ name }) => looseName(name) === looseName(wanted ?? ''));
  if (named.length > 1) {
    const message = `${file.name} has ${named.length} trainers${wanted === undefined ? '' : ` called "${wanted}"`}`;
    throw new InputError('which-trainer', message, `give "trainer" a name or number: ${choices(trainers, named)}`);
  }
  const trainer = named[0] ?? trainers[Number(wanted) - 1];
  if (trainer) return trainer;
  const closest = closestName(
    wanted ?? '',
    trainers.map(({ name }) => name),
  );
  const hint = closest ? `did you mean "${closest}"?` : `choose ${choices(trainers)}`;
  throw new InputError('no-such-trainer', `${file.name} has no trainer "${wanted}"`, hint);
}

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
  const { name, pokes } = findTrainer(poke.file, poke.trainer);
  const asks = pokes.some(({ value }) => value === undefined);
  if (asks && poke.value === undefined) {
    throw new InputError('poke-needs-value', `the trainer "${name}" asks for a value`, 'add "value", from 0 to 255');
  }
  if (!asks && poke.value !== undefined) {
    problems.push(warning('unused-value', `the trainer "${name}" asks for no value`, 'remove "value"', poke.path));
  }
  const answered = pokes.map((each) => ({ ...each, value: each.value ?? poke.value }));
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
export function applyPokes(snapshot: ZxSnapshot, pokes: readonly Poke[], problems: Problem[]): ZxSnapshot {
  const ram = Uint8Array.from(snapshot.ram);
  for (const poke of pokes) {
    attempt(problems, poke.path, () => {
      const changes = 'file' in poke ? trainerPokes(snapshot, poke, problems) : [poke];
      for (const change of changes) ram[offsetOf(snapshot, change)] = change.value ?? 0;
    });
  }
  return { ...snapshot, ram };
}
