// Made by `npm run generate` from src/manifest/schema.ts. Do not edit.

export interface CartManifest {
  /** The cartridge to build for. */
  target: 'thecart' | 'jataricart' | 'maxflash' | 'atari-cart' | 'kartusho' | 'zx-dandanator' | 'cpc-plus' | 'cpc-dandanator';
  /** The flash size, such as `256K` or `128M`. Default: the target's largest; a CPR is only as long as it needs to be. */
  size?: number | string;
  /** The menu's heading. Default: the manifest's name. */
  title?: number | string;
  /** The menu's order, colours and picture. */
  menu?: {
    /** Sorts the entries by title. Default: the manifest's order. */
    sort?: boolean;
    /** The colour of the heading and the selection. */
    color?: 'black' | 'blue' | 'red' | 'magenta' | 'green' | 'cyan' | 'yellow' | 'white';
    /** The colour behind the list. */
    background?: 'black' | 'blue' | 'red' | 'magenta' | 'green' | 'cyan' | 'yellow' | 'white';
    /** A PNG for the menu's head. It is scaled to fit, and reduced to the machine's colours. */
    picture?: string;
  };
  /** A compilation. Two or more entries get a menu; a single one starts directly. */
  entries?: readonly (string | {
    /** A file, a folder, an archive or a glob. The other keys hold for every file that it finds. */
    file?: string;
    /** The line in the menu. Default: from `database`, or else from the file name. */
    title?: number | string;
    /** `false` builds the entry without a verdict, and whatever a trial run has against it. */
    verify?: boolean;
    /** How much RAM to load and verify it with, such as `128K`. Default: the least that works. */
    memory?: number | string;
    /** Keys to press, one each time that loading rests, such as `[1, SPACE, FIRE]`. Default: found by trying. */
    keys?: readonly (number | string)[];
    /** What to type to start a CPC disc or tape, such as `RUN"DISC` or `|CPM`. Default: found by trying. */
    command?: number | string;
    /** The menu tab that lists it. */
    genre?: number | string;
    /** Lists it on the favourites tab too. */
    favorite?: boolean;
    /** A raw Atari ROM's mapper, by name or CAR number. Default: found by running it. */
    type?: number | string;
    /** Pins it to this bank. Without `file`, the menu line points at this bank of `userSpace`. */
    bank?: number | string;
    /** An 8K cartridge to show at $8000 beside an 8K `file`. */
    right?: string;
    /** Shows 8K of the cartridge's RAM at $8000 beside an 8K `file`. */
    ram?: boolean;
    /** `false` leaves The!Cart's registers open to the program. */
    lock?: boolean;
    /** Leaves BASIC switched on. */
    basic?: boolean;
    /** `false` stores it unpacked. */
    compress?: boolean;
    /** Several disks for one entry, instead of `file`. The first one boots. */
    disks?: readonly (string)[];
    /** Several sides of tape for one entry, instead of `file`. The first is loaded, or is a snapshot; the others hold levels. */
    tapes?: readonly (string)[];
    /** How a disk is served. Default: the first way that works. */
    method?: 'executable' | 'patch' | 'os-copy';
    /** Where our code stays in RAM: an Atari disk's stub, or the tail that resumes a snapshot from a CPR. Default: chosen for you. */
    stub?: number | string;
    /** Bytes to change before it starts: `"35899,0"`, or the keys of a poke. */
    pokes?: readonly (string | {
      /** The address to change. */
      address?: number | string;
      /** The new byte; with `file`, the answer to a trainer that asks for one. */
      value?: number | string;
      /** A RAM bank of a 128K machine. Default: the one that is paged in. */
      bank?: number | string;
      /** A POK file, instead of `address`. */
      file?: string;
      /** The name of a trainer in that file. */
      trainer?: number | string;
    })[];
    /** Pokes to switch on in the menu: a POK file, or a list of `{ name, pokes }`. */
    trainers?: string | readonly (string | {
      /** Its line in the list of trainers. */
      name: number | string;
      /** The bytes that it changes, as in `pokes`. */
      pokes: readonly (string | {
        /** The address to change. */
        address?: number | string;
        /** The new byte; with `file`, the answer to a trainer that asks for one. */
        value?: number | string;
        /** A RAM bank of a 128K machine. Default: the one that is paged in. */
        bank?: number | string;
        /** A POK file, instead of `address`. */
        file?: string;
        /** The name of a trainer in that file. */
        trainer?: number | string;
      })[];
    })[];
    /** Where a binary goes in RAM. On the CPC, the default is in the file's AMSDOS header. */
    load?: number | string;
    /** Where a binary starts. On the CPC, the default is in the file's AMSDOS header. */
    run?: number | string;
  })[];
  /** Files, folders and globs that the folders and globs of `entries` pass over. */
  exclude?: readonly (string)[];
  /** Instead of `entries`: your own program, with no firmware of ours. */
  banks?: readonly (string | {
    /** A file, a folder or a glob. A long file runs on into the next banks. */
    file: string;
    /** The bank that it starts in. Default: the first one after the file before. */
    bank?: number | string;
    /** Where it starts within that bank. Default: 0. */
    offset?: number | string;
  })[];
  /** Your own copies of the system ROMs. */
  roms?: {
    /** An Atari XL/XE or Amstrad CPC operating system. */
    os?: string;
    /** The machine's BASIC. */
    basic?: string;
    /** The CPC's disc ROM. */
    amsdos?: string;
  };
  /** Your computer's RAM, such as `64K`. An entry that needs more gets a warning. */
  memory?: number | string;
  /** Your computer's television system. An entry that needs the other gets a warning. */
  tv?: 'pal' | 'ntsc';
  /** A MAME software list or a No-Intro DAT, which gives titles and types by CRC-32. */
  database?: string;
  /** The files to write. Default: one image named after the manifest, in the target's usual format. */
  outputs?: readonly (string | {
    /** The file to write. Missing folders are made. */
    file: string;
    /** Default: from the file's extension. */
    format?: 'car' | 'rom' | 'atr' | 'atr-split' | 'flasher' | 'chips' | 'cpr' | 'txt' | 'json' | 'html';
  })[];
  /** The mapper, by name or CAR number. */
  type?: number | string;
  /** The type in the CAR header: 42 or 75 suits older emulators. */
  carType?: number | string;
  /** How much to keep free at the end of the flash. */
  userSpace?: number | string;
  /** Your copy of the official `cartmenu.rom`, to keep in block 0 with its flasher. */
  expertMenu?: string;
}

/** A manifest as a script may write it. */
export type Manifest = CartManifest | { carts: readonly CartManifest[] };
