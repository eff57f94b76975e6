// A cartridge with entries: the menu in page 0, on a Kartusho BASIC in page 1 if there are snapshots, then the entries.
import { standInRom } from '../../firmware/zx/stand-in.js';
import { cartExtras } from '../../formats/extras.js';
import { MAX_ENTRIES, readDirectory, STUBS_END, writeHeader } from '../../formats/zx/directory.js';
import { KARTUSHO_SIZE, ONE_SHIFT_PAGE, PAGE_SIZE } from '../../mappers/kartusho.js';
import type { ZxBoard } from '../../mappers/zx/cartridge.js';
import { crc32 } from '../../model/bytes.js';
import type { Cart } from '../../model/cart.js';
import { createImage } from '../../model/image.js';
import { error, hasErrors, type Problem } from '../../model/problem.js';
import type { Packed, PreparedEntry } from '../../model/target.js';
import { counted } from '../../model/units.js';
import type { Expected, ZxPlan, ZxTask } from '../../trials/zx/checks.js';
import { chooseBasic, readRoms } from './basic.js';
import { openGate } from './dandanator-gates.js';
import { describeImage } from './describe.js';
import { exitProblems } from './exit-problems.js';
import { Gates } from './gates.js';
import { labelsOf } from './labels.js';
import { addPicture, addRecord, menuColors, startMenuPage } from './menu-page.js';
import { storedPicture } from './menu-picture.js';
import { placeEntries } from './placement.js';
import type { ZxItem } from './prepare.js';

function tooMany(entries: readonly PreparedEntry<ZxItem>[], room: number): Problem {
  const message = `the menu's page has room for ${room} of these ${counted(entries.length, 'entry', 'entries')}`;
  const hint = `remove ${entries.length - room}${room < MAX_ENTRIES ? ', or shorten the titles, or leave trainers out' : ''}`;
  return error('too-many-entries', message, hint, entries[room].entry.path);
}

export function packEntries(
  board: ZxBoard,
  cart: Cart,
  entries: readonly PreparedEntry<ZxItem>[],
): Packed<ZxPlan, ZxTask> {
  if (entries.length > MAX_ENTRIES) return { problems: [tooMany(entries, MAX_ENTRIES)] };
  const problems: Problem[] = [];
  const basic = chooseBasic(board, cart.roms.basic, entries.find(({ item }) => item.snapshot)?.entry, problems);
  if (hasErrors(problems)) return { problems };
  const placement = placeEntries(entries, basic === 'none' ? 1 : ONE_SHIFT_PAGE + 1);
  problems.push(...placement.problems);

  // Gates must lie at given addresses, so all of them are placed before any record.
  const colors = menuColors(cart.menu, problems);
  const labels = labelsOf(cart, entries, problems);
  const { letters, heading, titles } = labels;
  const page = startMenuPage(board, labels, colors, cartExtras(cart));
  const gates =
    basic === 'none' ? undefined : new Gates(page, cart.roms.basic ? readRoms(cart.roms.basic).basic : standInRom());
  const resumed = entries.map(({ entry, item: { snapshot } }) => {
    const exit = snapshot && (gates ? gates.open(snapshot) : openGate(page, snapshot));
    if (snapshot) problems.push(...exitProblems(board, entry, snapshot, exit));
    return snapshot && exit && { snapshot, exit };
  });
  const picture = storedPicture(cart.menu.picture, colors.background, problems);
  if (picture && !addPicture(page, picture)) {
    problems.push(
      error('does-not-fit', "the menu's page has no room for the picture", 'leave it out', ['menu', 'picture']),
    );
  }
  const leftOut = entries.findIndex(({ entry, item: { snapshot, mld, trial } }, index) => {
    const [title, trainers] = [titles[index], labels.trainers[index]];
    const { bytes, ...where } = placement.places[index];
    const place = { ...where, length: bytes.length, crc: crc32(bytes), isMld: !!mld };
    const extras = { verify: entry.verify, memory: entry.memory };
    return !addRecord(
      page,
      index,
      { title, memory: snapshot?.memory, trainers, needs: trial.needs, extras, ...place },
      letters,
      resumed[index],
    );
  });
  if (leftOut >= 0) problems.push(tooMany(entries, leftOut));
  if (hasErrors(problems)) return { problems };

  writeHeader(
    page.bytes,
    { board, letters, heading, ...colors, basic, stubs: gates?.stubs ?? STUBS_END },
    gates?.basic,
  );
  const image = createImage(KARTUSHO_SIZE, [
    { offset: 0, bytes: page.bytes },
    ...(gates ? [{ offset: ONE_SHIFT_PAGE * PAGE_SIZE, bytes: gates.basic }] : []),
    ...placement.ranges,
  ]);
  const expected = entries.map(({ item: { mld, served, trial } }, index): Expected => {
    const { bytes } = placement.places[index];
    const way = resumed[index];
    return way
      ? { snapshot: way.snapshot, pcAt: way.exit.pcAt, r: way.exit.r, levels: served, trial }
      : { rom: bytes, isMld: !!mld, trial };
  });
  return { build: describeImage(image, readDirectory(image), expected, labels), problems };
}
