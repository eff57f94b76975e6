// What there is to say of a whole cartridge: its wrapping, its entries and its banks.
import { byteSum, readCar } from '../../formats/atari/car.js';
import { readProgrammingAtrHeader } from '../../formats/atari/programming-atr-reader.js';
import { readStudioImage } from '../../formats/atari/studio-image.js';
import { romFamily } from '../../formats/rom-family.js';
import { readOfficialSet } from '../../formats/zx/official-set/set.js';
import { ERASED } from '../../mappers/atari/storage.js';
import { findMapper } from '../../mappers/atari/types.js';
import type { Region } from '../../model/build.js';
import { crc32, isFilledWith } from '../../model/bytes.js';
import type { InputFile } from '../../model/cart.js';
import type { FoundImage, ImageHints } from '../../model/found-image.js';
import { type Image, imageOf, readImage, touchesRange } from '../../model/image.js';
import { attempt, type Problem } from '../../model/problem.js';
import { hex, KB } from '../../model/units.js';
import { bankSizeOf, findImage, likelyTarget } from '../../targets/find-image.js';
import { openFound } from '../open-image.js';
import { type Facts, tell } from './facts.js';

/** Faults of our knowledge, not of the file. */
const MERE_DOUBTS = ['ambiguous-type', 'unknown-image'];

/** Runs of banks that hold data, one value, or what an earlier bank holds. Erased banks are left out. */
function bankMap(image: Image, bankSize: number): Region[] {
  const regions: Region[] = [];
  const seen = new Set<number>();
  for (let offset = 0; offset < image.size; offset += bankSize) {
    if (!touchesRange(image, offset, bankSize)) continue;
    const bank = readImage(image, offset, Math.min(bankSize, image.size - offset));
    if (isFilledWith(bank, ERASED)) continue;
    const crc = crc32(bank);
    const label = isFilledWith(bank, bank[0])
      ? `filled with ${hex(bank[0], 2)}`
      : seen.has(crc)
        ? 'copies of earlier banks'
        : 'data';
    seen.add(crc);
    const last = regions.at(-1);
    if (last?.label === label && last.offset + last.length === offset) last.length += bank.length;
    else regions.push({ offset, length: bank.length, kind: 'banks', label });
  }
  return regions;
}

function tellWrapping(file: InputFile, facts: Facts): void {
  if (facts.kind === 'xex') tell(facts, { kind: 'flasher', description: 'a flasher for J(atari)Cart and MaxFlash' });
  if (facts.kind === 'car') {
    const { type, checksum, rom } = readCar(file.bytes);
    const mapper = findMapper(type);
    const checksumOk = byteSum(rom.subarray(0, mapper?.size)) === checksum;
    tell(facts, { carType: type, type: mapper?.id, checksum, checksumOk, romCrc32: crc32(rom) });
  }
  if (facts.kind === 'programming-atr') {
    const { name, timestamp, form, part, partCount, blockCount } = readProgrammingAtrHeader(file);
    tell(facts, { name, date: timestamp, form, part, parts: partCount, blocks: blockCount });
  }
}

function tellOwn(found: FoundImage, facts: Facts, problems: Problem[]): void {
  const opened: Problem[] = [];
  const build = openFound({ ...found, problems: [] }, {}, opened)?.build;
  const entries = build?.entries.map(({ changedBytes, needs, ...entry }) => ({
    ...entry,
    changedBytes: changedBytes?.length || undefined,
    needs: needs?.join(' ') || undefined,
  }));
  tell(facts, { title: build?.title, used: build?.used, entries, regions: build?.regions });
  // Taking the entries out checks each against its CRC.
  problems.push(...opened, ...(opened.length > 0 ? [] : (found.target.extract?.(found.image).problems ?? [])));
}

function tellStudio({ image }: FoundImage, facts: Facts): void {
  const { title, userSpace, entries, regions } = readStudioImage(image);
  const rows = entries.map(({ title: name, kind = 'data', mapper, genre, favorite, bank, bytes }) => ({
    title: name,
    kind,
    carType: mapper?.carType,
    genre,
    favorite,
    bank,
    size: bytes.length,
  }));
  tell(facts, { title, userSpace, entries: rows, regions });
}

function tellOfficial({ image }: FoundImage, facts: Facts, problems: Problem[]): void {
  const set = readOfficialSet(readImage(image));
  const entries = set.entries.map(({ title, kind, memory, file, otherRom, trainers }) => {
    return {
      title,
      kind,
      memory: memory && `${memory}K`,
      size: file.bytes.length,
      rom: otherRom,
      trainers: trainers.length,
    };
  });
  const trainers = set.entries.flatMap(({ title, trainers: own }) =>
    own.map(({ name, pokes }) => ({ entry: title, name, pokes: pokes.length })),
  );
  tell(facts, { description: 'an official ZX Dandanator set', version: set.version, entries, trainers });
  problems.push(...set.problems.map((problem): Problem => ({ ...problem, severity: 'error' })));
}

function tellUnplaced({ bytes }: InputFile, facts: Facts): void {
  const bankSize = likelyTarget(bytes)?.bankSize ?? 16 * KB;
  tell(facts, { imageSize: bytes.length, bankSize, regions: bankMap(imageOf(bytes), bankSize) });
}

export function describeImage(file: InputFile, hints: ImageHints, facts: Facts, problems: Problem[]): void {
  tellWrapping(file, facts);
  if (facts.kind === 'rom' && !hints.target && hints.type === undefined && romFamily(file.bytes) === 'zx') {
    tell(facts, { description: 'a raw ROM image, most likely for the ZX Spectrum' });
    tellUnplaced(file, facts);
    return;
  }
  const faults: Problem[] = [];
  const found = attempt(faults, undefined, () => findImage(file, hints));
  problems.push(
    ...faults.map((fault): Problem => (MERE_DOUBTS.includes(fault.code) ? { ...fault, severity: 'warning' } : fault)),
  );
  if (!found) {
    if (facts.kind === 'rom') tellUnplaced(file, facts);
    return;
  }
  const { target, image, mapper, maker, notes } = found;
  const bankSize = bankSizeOf(found);
  problems.push(...found.problems);
  tell(facts, {
    carType: mapper?.carType,
    type: mapper?.id,
    target: target.id,
    maker,
    imageSize: image.size,
    bankSize,
    banks: Math.ceil(image.size / bankSize),
    notes,
  });
  if (maker === 'cartbuild') tellOwn(found, facts, problems);
  else if (maker === 'studio') tellStudio(found, facts);
  else if (maker === 'official') tellOfficial(found, facts, problems);
  else tell(facts, { regions: bankMap(image, bankSize) });
}
