// Every key of a manifest. cartbuild.schema.json and the tables in docs/manifest.md are made from this.
import * as z from 'zod';
import { colors, diskMethods } from '../model/cart.js';
import { tvSystems } from '../model/needs.js';
import { targets } from '../targets/index.js';
import { listingFormats } from '../writers/listings/index.js';
import { flag, inlinePoke, nameOrNumber, oneOf, path, size, text, wholeNumber } from './values.js';

function optional<Schema extends z.ZodType>(schema: Schema, description: string): z.ZodOptional<Schema> {
  return schema.optional().meta({ description });
}

const address = wholeNumber(0xffff);
const bankNumber = wholeNumber(0x3fff);
const formatIds = new Set([...targets.flatMap(({ formats }) => formats), ...listingFormats].map(({ id }) => id));

export const pokeSchema = z.strictObject({
  address: optional(address, 'The address to change.'),
  value: optional(wholeNumber(0xff), 'The new byte; with `file`, the answer to a trainer that asks for one.'),
  bank: optional(wholeNumber(7), 'A RAM bank of a 128K machine. Default: the one that is paged in.'),
  file: optional(path, 'A POK file, instead of `address`.'),
  trainer: optional(text, 'The name of a trainer in that file.'),
});

const pokeList = z.array(z.union([inlinePoke, pokeSchema]));

export const trainerSchema = z.strictObject({
  name: text.meta({ description: 'Its line in the list of trainers.' }),
  pokes: pokeList.meta({ description: 'The bytes that it changes, as in `pokes`.' }),
});

export const entrySchema = z.strictObject({
  file: optional(path, 'A file, a folder, an archive or a glob. The other keys hold for every file that it finds.'),
  title: optional(text, 'The line in the menu. Default: from `database`, or else from the file name.'),
  verify: optional(flag, '`false` builds the entry without a verdict, and whatever a trial run has against it.'),
  memory: optional(size, 'How much RAM to load and verify it with, such as `128K`. Default: the least that works.'),
  keys: optional(
    z.array(text),
    'Keys to press, one each time that loading rests, such as `[1, SPACE, FIRE]`. Default: found by trying.',
  ),
  command: optional(
    text,
    'What to type to start a CPC disc or tape, such as `RUN"DISC` or `|CPM`. Default: found by trying.',
  ),
  genre: optional(text, 'The menu tab that lists it.'),
  favorite: optional(flag, 'Lists it on the favourites tab too.'),
  type: optional(nameOrNumber, "A raw Atari ROM's mapper, by name or CAR number. Default: found by running it."),
  bank: optional(bankNumber, 'Pins it to this bank. Without `file`, the menu line points at this bank of `userSpace`.'),
  right: optional(path, 'An 8K cartridge to show at $8000 beside an 8K `file`.'),
  ram: optional(flag, "Shows 8K of the cartridge's RAM at $8000 beside an 8K `file`."),
  lock: optional(flag, "`false` leaves The!Cart's registers open to the program."),
  basic: optional(flag, 'Leaves BASIC switched on.'),
  compress: optional(flag, '`false` stores it unpacked.'),
  disks: optional(z.array(path), 'Several disks for one entry, instead of `file`. The first one boots.'),
  tapes: optional(
    z.array(path),
    'Several sides of tape for one entry, instead of `file`. The first is loaded, or is a snapshot; the others hold levels.',
  ),
  method: optional(oneOf(diskMethods), 'How a disk is served. Default: the first way that works.'),
  stub: optional(
    address,
    "Where our code stays in RAM: an Atari disk's stub, or the tail that resumes a snapshot from a CPR. Default: chosen for you.",
  ),
  pokes: optional(pokeList, 'Bytes to change before it starts: `"35899,0"`, or the keys of a poke.'),
  trainers: optional(
    z.union([path, z.array(z.union([path, trainerSchema]))]),
    'Pokes to switch on in the menu: a POK file, or a list of `{ name, pokes }`.',
  ),
  load: optional(address, "Where a binary goes in RAM. On the CPC, the default is in the file's AMSDOS header."),
  run: optional(address, "Where a binary starts. On the CPC, the default is in the file's AMSDOS header."),
});

export const bankSchema = z.strictObject({
  file: path.meta({ description: 'A file, a folder or a glob. A long file runs on into the next banks.' }),
  bank: optional(bankNumber, 'The bank that it starts in. Default: the first one after the file before.'),
  offset: optional(size, 'Where it starts within that bank. Default: 0.'),
});

const outputSchema = z.strictObject({
  file: path.meta({ description: 'The file to write. Missing folders are made.' }),
  format: optional(oneOf([...formatIds]), "Default: from the file's extension."),
});

export const menuSchema = z.strictObject({
  sort: optional(flag, "Sorts the entries by title. Default: the manifest's order."),
  color: optional(oneOf(colors), 'The colour of the heading and the selection.'),
  background: optional(oneOf(colors), 'The colour behind the list.'),
  picture: optional(path, "A PNG for the menu's head. It is scaled to fit, and reduced to the machine's colours."),
});

export const romsSchema = z.strictObject({
  os: optional(path, 'An Atari XL/XE or Amstrad CPC operating system.'),
  basic: optional(path, "The machine's BASIC."),
  amsdos: optional(path, "The CPC's disc ROM."),
});

export const cartSchema = z.strictObject({
  target: oneOf(targets.map(({ id }) => id)).meta({ description: 'The cartridge to build for.' }),
  size: optional(
    size,
    "The flash size, such as `256K` or `128M`. Default: the target's largest; a CPR is only as long as it needs to be.",
  ),
  title: optional(text, "The menu's heading. Default: the manifest's name."),
  menu: optional(menuSchema, "The menu's order, colours and picture."),
  entries: optional(
    z.array(z.union([path, entrySchema])),
    'A compilation. Two or more entries get a menu; a single one starts directly.',
  ),
  exclude: optional(z.array(path), 'Files, folders and globs that the folders and globs of `entries` pass over.'),
  banks: optional(
    z.array(z.union([path, bankSchema])),
    'Instead of `entries`: your own program, with no firmware of ours.',
  ),
  roms: optional(romsSchema, 'Your own copies of the system ROMs.'),
  memory: optional(size, "Your computer's RAM, such as `64K`. An entry that needs more gets a warning."),
  tv: optional(oneOf(tvSystems), "Your computer's television system. An entry that needs the other gets a warning."),
  database: optional(path, 'A MAME software list or a No-Intro DAT, which gives titles and types by CRC-32.'),
  outputs: optional(
    z.array(z.union([path, outputSchema])),
    "The files to write. Default: one image named after the manifest, in the target's usual format.",
  ),
  type: optional(nameOrNumber, 'The mapper, by name or CAR number.'),
  carType: optional(wholeNumber(0xff), 'The type in the CAR header: 42 or 75 suits older emulators.'),
  userSpace: optional(size, 'How much to keep free at the end of the flash.'),
  expertMenu: optional(path, 'Your copy of the official `cartmenu.rom`, to keep in block 0 with its flasher.'),
});

const schemaLink = optional(z.string(), 'Tells an editor where this schema is.');

export const singleCartSchema = cartSchema.extend({ $schema: schemaLink });
export const cartListSchema = z.strictObject({
  carts: z.array(cartSchema).meta({ description: 'Instead of all other keys: several carts, built in one run.' }),
  $schema: schemaLink,
});
export const manifestSchema = z.union([singleCartSchema, cartListSchema]);

export type CartSpec = z.output<typeof cartSchema>;
export type EntrySpec = z.output<typeof entrySchema>;
export type PokeSpec = z.output<typeof pokeSchema>;
