// A cartridge image that comes with no manifest, and what a target's row says about such images.
import type { InputFile, Settings, SystemRoms } from './cart.js';
import type { FileKind } from './file-kind.js';
import type { Image } from './image.js';
import type { Problem } from './problem.js';
import type { Target } from './target.js';

/** One of the Atari's ways to switch banks, which its image files name by number. */
export interface CartridgeType {
  id: string;
  carType: number;
  size: number;
  bankSize: number;
}

/** An image out of its file format. */
export interface BareImage {
  image: Image;
  /** For an Atari image. */
  mapper?: CartridgeType;
  /** The name and date on programming disks. */
  label?: { name: string; date: number };
  /** Warnings. */
  problems: Problem[];
  notes: string[];
}

/** The!Cart Studio, or the ZX Dandanator's official generator. */
export type OtherMaker = 'studio' | 'official';

export interface FoundImage extends BareImage {
  target: Target;
  /** Whose directory it carries. */
  maker?: 'cartbuild' | OtherMaker;
}

export interface ImageHints {
  /** Counts only for a raw image that does not say itself what it is for. */
  target?: Target;
  type?: string | number;
  roms?: SystemRoms;
  /** The files beside it that are named as its parts, NAME_1 and so on, itself included. */
  parts?(): InputFile[];
}

/** The user's changes to an image. */
export interface Fitting {
  size?: number;
  carType?: number;
  /** Drops the banks at the end that hold nothing but $00 or $FF. */
  trim?: boolean;
  /** `false` boots nothing. */
  verify?: boolean;
}

/** A file format that holds a whole cartridge. */
export interface Container {
  matches(bytes: Uint8Array, kind: FileKind): boolean;
  /** Whether such a file comes only from a cartridge builder, and is never a program to put on a cart. */
  isForFlashing?: boolean;
  read(file: InputFile, hints: ImageHints): BareImage;
}

export type ImageKeys = Partial<Pick<Settings, 'target' | 'size' | 'type' | 'carType'>>;

/** All are optional: without any, a target's image is a raw file that is taken as it is. */
export interface ImageRules {
  containers?: readonly Container[];
  /** Whether a raw file without a directory of ours looks like an image for it. */
  isLikely?(rom: Uint8Array): boolean;
  /** Reads such a file, where its type has to be found too. */
  readRaw?(file: InputFile, hints: ImageHints): BareImage;
  /** A raw file up to this size is a program to start, not a whole image. */
  romEntry?: { largest: number; isLikely(rom: Uint8Array): boolean };
  /** The Atari types that are this very board, the commonest first. */
  mappers?: readonly CartridgeType[];
  /** Gives an image that has an Atari type in the form that this target keeps; undefined if it is another's. */
  adopt?(found: BareImage): BareImage | undefined;
  /** Whether an image of this type goes in as an entry, since the board cannot hold it as it is. */
  needsStarter?(mapper: CartridgeType): boolean;
  /** Moves an image that has an Atari type onto this board; throws where it cannot run there. */
  fit?(found: FoundImage, target: Target, fitting: Fitting, roms: SystemRoms): BareImage;
  /** The keys that say what the image is, as its manifest would. */
  keysOf?(found: BareImage): ImageKeys;
  /** What a manifest needs besides those, to build a compilation of ours again. */
  keysToRebuild?(found: BareImage): ImageKeys;
  /** Another tool whose directory the image carries. */
  otherMaker?(image: Image): OtherMaker | undefined;
  /** Of each file, where a large image is written as one file for each chip. */
  chipSize?: number;
  /** Whether an image may be shorter than the cartridge. */
  canTrim?: boolean;
  /** Whether it has so many banks that only those with data are worth a file. */
  isSparse?: boolean;
}

export function bareImage(image: Image, rest: Partial<BareImage> = {}): BareImage {
  return { image, problems: [], notes: [], ...rest };
}
