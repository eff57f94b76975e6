// From a finished J(atari)Cart or MaxFlash image back to its checks and its files.

import { writeCar } from '../../../formats/atari/car.js';
import { type DirectoryEntry, readDirectory } from '../../../formats/atari/directory.js';
import { spansOfEntry } from '../../../formats/atari/trailer-block.js';
import { mapperOf } from '../../../mappers/atari/types.js';
import type { Build, ExtractedEntry } from '../../../model/build.js';
import { concat, crc32 } from '../../../model/bytes.js';
import { type Image, readImage } from '../../../model/image.js';
import { attempt, InputError, type Problem } from '../../../model/problem.js';
import type { Extracted } from '../../../model/target.js';
import { hex } from '../../../model/units.js';
import type { AtariPlan, AtariTask } from '../../../trials/atari/tasks.js';
import { menuSettings } from '../menu-picture.js';
import { type OpenedProgram, openProgram } from '../program.js';
import { boardBuild, storedEntryOf } from './pack.js';

type OpenedEntry = Omit<OpenedProgram, 'task'> & { task: AtariTask };

function openEntry(image: Image, entry: DirectoryEntry, index: number): OpenedEntry {
  const spans = spansOfEntry(entry.offset, entry.length);
  const data = concat(spans.map(({ start, end }) => readImage(image, start, Math.min(end, image.size) - start)));
  const crc = crc32(data);
  if (crc !== entry.crc) {
    const message = `the data of "${entry.title}" is damaged: its CRC-32 is ${hex(crc, 8)}, and the directory says ${hex(entry.crc, 8)}`;
    throw new InputError('damaged-entry', message, 'build, copy or dump the image again');
  }
  if ('starter' in entry) {
    const opened = openProgram(data, entry.title, entry.extras);
    return { ...opened, task: { kind: 'program', index, program: opened.task } };
  }
  const { carType } = entry;
  const rom = data.subarray(-mapperOf(carType).size);
  const file = { name: `${entry.title}.car`, bytes: writeCar({ type: carType, rom }) };
  return {
    size: rom.length,
    carType,
    task: { kind: 'cartridge', index, carType, rom, memory: entry.extras?.memory },
    extracted: { file },
  };
}

/** A damaged entry gets a check that fails, so that the others are still verified. */
export function openEntries(image: Image, carType: number): Build<AtariPlan, AtariTask> {
  const directory = readDirectory(image, 'jataricart');
  const opened = directory.entries.map((entry, index) => {
    const problems: Problem[] = [];
    const found = attempt(problems, undefined, () => openEntry(image, entry, index));
    return found ?? { size: entry.length, task: { kind: 'damaged', reason: problems[0].message } satisfies AtariTask };
  });
  return boardBuild(directory, directory.regions, {
    image,
    plan: { board: 'jataricart', carType },
    entries: opened.map((content, index) => storedEntryOf(directory.entries[index], content)),
    tasks: opened.map(({ task }) => task),
  });
}

export function extractEntries(image: Image): Extracted {
  const directory = readDirectory(image, 'jataricart');
  const { title, extras: cartExtras, entries } = directory;
  const problems: Problem[] = [];
  const extracted = entries.flatMap((entry, index): ExtractedEntry[] => {
    const { title: entryTitle, genre, favorite, extras } = entry;
    const opened = attempt(problems, undefined, () => openEntry(image, entry, index));
    return opened ? [{ title: entryTitle, genre, favorite, ...extras, ...opened.extracted }] : [];
  });
  return { settings: { title, menu: menuSettings(directory), ...cartExtras }, entries: extracted, problems };
}
