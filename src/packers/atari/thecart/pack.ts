// Packs a cart for The!Cart. No ROM is copied: the image's ranges are the input files' own memory.
import type { Directory, DirectoryEntry, Label } from '../../../formats/atari/directory.js';
import type { Stretch } from '../../../formats/atari/directory-layout.js';
import { cartExtras } from '../../../formats/extras.js';
import { convertForTheCart, restoreFromTheCart } from '../../../mappers/atari/modes.js';
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import { theCartSizes } from '../../../mappers/atari/thecart.js';
import { mapperOf } from '../../../mappers/atari/types.js';
import type { Cart, Entry } from '../../../model/cart.js';
import { createImage } from '../../../model/image.js';
import { attempt, error, hasErrors, type Problem } from '../../../model/problem.js';
import type { History, Packed, PreparedEntry } from '../../../model/target.js';
import { byteCount } from '../../../model/units.js';
import type { AtariTask, Original } from '../../../trials/atari/tasks.js';
import { packAtariBanks } from '../banks.js';
import { furtherBanksNeeded, layOutFirmware } from '../firmware.js';
import { listEntries } from '../labels.js';
import type { AtariProgram } from '../program.js';
import { checkSystemRoms } from '../system-roms.js';
import { assembleBuild, boardMapper, type Details, planOf, type TheCartPlan } from './assemble.js';
import { type Content, Contents } from './contents.js';
import { recordBuild } from './history.js';
import { type Flash, findPlaces, pinProblem } from './places.js';
import { type CartridgeItem, requirePlacement, type TheCartItem } from './prepare.js';
import { flashOf, readExpertMenu } from './settings.js';

/** An entry before its contents have places. */
interface Draft {
  details: Details;
  finish(stretchOf: (content: Content) => Stretch): DirectoryEntry;
}

interface Drafting {
  contents: Contents;
  flash: Flash;
  problems: Problem[];
}

const nameOf = ({ file, title }: Entry): string => file?.name ?? title;

function draftProgram({ contents }: Drafting, entry: Entry, index: number, label: Label, program: AtariProgram): Draft {
  const { kind, starter, data, alignment = 1, task, size, carType, method, stub, needs } = program;
  const content = contents.add(entry, nameOf(entry), data, alignment, entry.bank);
  return {
    details: { size, carType, method, stub, task: { kind: 'program', index, program: task } },
    finish: (stretchOf) => ({ ...label, needs, kind, starter, ...stretchOf(content) }),
  };
}

function userSpaceStretch({ flash, problems }: Drafting, entry: Entry, carType: number): Stretch {
  const length = requirePlacement(mapperOf(carType)).banks * BANK_SIZE;
  const pin = (entry.bank ?? 0) * BANK_SIZE;
  const problem =
    flash.userSpace === 0
      ? error(
          'bad-pin',
          `${entry.title} has no file, and there is no userSpace for it to point into`,
          'give it a file, or the cart a userSpace',
          entry.path,
        )
      : pinProblem(
          entry,
          { pin, length, alignment: length },
          [flash.size - flash.userSpace, flash.size],
          'the user space',
        );
  if (problem) problems.push(problem);
  return { offset: pin, length, crc: 0 };
}

function store({ contents }: Drafting, entry: Entry, name: string, { carType, rom }: Original, bank?: number): Content {
  const bytes = convertForTheCart(mapperOf(carType), rom);
  return contents.add(entry, name, bytes, bytes.length, bank);
}

function draftCartridge(drafting: Drafting, entry: Entry, index: number, label: Label, item: CartridgeItem): Draft {
  const { carType, rom, right } = item;
  const { ram, lock, bank, memory } = entry;
  const left = rom
    ? store(drafting, entry, nameOf(entry), { carType, rom }, bank)
    : userSpaceStretch(drafting, entry, carType);
  const second = right && { carType: right.carType, content: store(drafting, entry, entry.right?.name ?? '', right) };
  // What is stored has another type where a dump had to be unscrambled.
  const storedType = rom ? restoreFromTheCart(mapperOf(carType), rom).mapper.carType : carType;
  return {
    details: {
      carType,
      size: (rom?.length ?? 0) + (right?.rom.length ?? 0),
      task: rom && { kind: 'cartridge', index, carType, rom, right, ram, lock, memory },
    },
    finish: (stretchOf) => ({
      kind: rom ? 'cartridge' : 'user-space',
      carType: storedType,
      ram,
      lock,
      right: second && { carType: second.carType, ...stretchOf(second.content) },
      ...label,
      ...('bytes' in left ? stretchOf(left) : left),
    }),
  };
}

function packEntries(
  cart: Cart,
  entries: readonly PreparedEntry<TheCartItem>[],
  history: History,
): Packed<TheCartPlan, AtariTask> {
  const problems: Problem[] = [];
  const flash = attempt(problems, undefined, () => flashOf(cart)) ?? flashOf({ ...cart, userSpace: 0 });
  const expertMenu = attempt(problems, undefined, () => cart.expertMenu && readExpertMenu(cart.expertMenu));
  checkSystemRoms(cart.roms, problems);
  const { look, labels } = listEntries(
    cart,
    entries.map(({ entry }) => entry),
    problems,
  );
  if (problems.some(({ code }) => code === 'too-many-entries' || code === 'too-many-genres')) return { problems };

  const { title } = look;
  const drafting: Drafting = { contents: new Contents(), flash, problems };
  const drafts = entries.map(({ entry, item }, index) =>
    'program' in item
      ? draftProgram(drafting, entry, index, labels[index], item.program)
      : draftCartridge(drafting, entry, index, labels[index], item),
  );
  const directoryWith = (offsetOf: (content: Content) => number): Directory => ({
    board: 'thecart',
    ...look,
    extras: cartExtras(cart),
    entries: drafts.map(({ finish }) =>
      finish((content) => ({ offset: offsetOf(content), length: content.length, crc: content.crc })),
    ),
    userSpace: flash.userSpace,
    expertMenu,
  });

  const contents = drafting.contents.all;
  const tableCount = furtherBanksNeeded(directoryWith(() => 0));
  const found = findPlaces(contents, tableCount, flash, history.repack ? undefined : history.lock, problems);
  if (!found) return { problems };
  const offsetOf = (content: Content): number => found.offsets.get(content) ?? 0;
  const directory = directoryWith(offsetOf);
  const firmware = layOutFirmware(directory, flash.size, found.tables);
  const ranges = contents.map((content) => ({ offset: offsetOf(content), bytes: content.bytes }));
  const image = createImage(flash.size, [...firmware.ranges, ...ranges]);

  const places = contents.flatMap((content) =>
    [...new Set(content.names)].map((name) => ({
      name,
      offset: offsetOf(content),
      length: content.length,
      crc: content.crc,
    })),
  );
  const { lock, date, note } = recordBuild(image, title, { places, tables: found.tables }, history);
  const build = assembleBuild(
    image,
    directory,
    firmware.regions,
    drafts.map(({ details }) => details),
    { name: title, date },
  );
  return { build: { ...build, notes: [note] }, problems, lock };
}

function packBanks(cart: Cart, history: History): Packed<TheCartPlan, AtariTask> {
  const { size, userSpace } = flashOf(cart);
  const { build, problems } = packAtariBanks(cart, boardMapper(size), theCartSizes);
  if (cart.expertMenu) {
    const message = 'expertMenu needs our boot code, which an image made from banks lacks';
    problems.push(error('unused-key', message, 'make the file the first of the banks instead', ['expertMenu']));
  }
  const last = build?.image.ranges.at(-1);
  const excess = last ? last.offset + last.bytes.length - (size - userSpace) : 0;
  if (excess > 0) {
    const message = `the banks reach ${byteCount(excess)} into the user space`;
    problems.push(error('does-not-fit', message, 'make userSpace smaller', ['userSpace']));
  }
  if (!build || hasErrors(problems)) return { problems };
  const { lock, date, note } = recordBuild(build.image, cart.title, { places: [], tables: [] }, history);
  return { build: { ...build, plan: planOf(size, { name: cart.title, date }), notes: [note] }, problems, lock };
}

export function packTheCart(
  cart: Cart,
  entries: PreparedEntry<TheCartItem>[],
  history: History,
): Packed<TheCartPlan, AtariTask> {
  return cart.banks.length > 0 ? packBanks(cart, history) : packEntries(cart, entries, history);
}
