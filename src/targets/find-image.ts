// From any file that holds a whole cartridge to its bare image and the target that it is for.
// What each cartridge's files look like is in its row, under `images`.
import { identify } from '../formats/identify.js';
import { concat } from '../model/bytes.js';
import type { InputFile } from '../model/cart.js';
import { type FileKind, fileKinds } from '../model/file-kind.js';
import {
  type BareImage,
  bareImage,
  type CartridgeType,
  type Container,
  type FoundImage,
  type ImageHints,
} from '../model/found-image.js';
import { imageOf } from '../model/image.js';
import { attempt, InputError } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { byteCount, listed } from '../model/units.js';
import { targets } from './index.js';

/** The flash board that has this CAR type. */
export function boardOf(mapper: CartridgeType): Target | undefined {
  return targets.find(({ images }) => images?.mappers?.includes(mapper));
}

function withMaker(target: Target, bare: BareImage): FoundImage {
  const maker = target.recognises(bare.image) ? 'cartbuild' : target.images?.otherMaker?.(bare.image);
  return { ...bare, target, maker };
}

/** An image that names its type goes to the first target that adopts it, whichever one read its file. */
function placed(reader: Target, bare: BareImage): FoundImage {
  for (const target of bare.mapper ? targets : []) {
    const adopted = target.images?.adopt?.(bare);
    if (adopted) return withMaker(target, adopted);
  }
  return withMaker(reader, bare);
}

function containerOf(bytes: Uint8Array, kind: FileKind): { target: Target; container: Container } | undefined {
  return targets
    .flatMap((target) => (target.images?.containers ?? []).map((container) => ({ target, container })))
    .find(({ container }) => container.matches(bytes, kind));
}

/** Both chips of a board, where the file is one of them. */
function joinedChips({ bytes }: InputFile, { parts }: ImageHints): Uint8Array | undefined {
  const isChip = targets.some(({ images }) => images?.chipSize === bytes.length);
  const chips = isChip ? (parts?.() ?? []).map((part) => part.bytes) : [];
  return chips.length === 2 && chips.every(({ length }) => length === bytes.length) ? concat(chips) : undefined;
}

/** A raw image of ours names its target. */
function findOwnImage(bytes: Uint8Array, preferred?: Target): FoundImage | undefined {
  const image = imageOf(bytes);
  const candidates = preferred ? [preferred, ...targets] : targets;
  const target = candidates.find(
    (candidate) => candidate.sizes.some((size) => size >= image.size) && candidate.recognises(image),
  );
  const mappers = target?.images?.mappers;
  const mapper = mappers?.findLast(({ size }) => size === image.size);
  return target && (mapper || !mappers) ? placed(target, bareImage(image, { mapper })) : undefined;
}

/** The target that a raw file without a directory seems to be an image for. */
export function likelyTarget(rom: Uint8Array): Target | undefined {
  return targets.find(({ images }) => images?.isLikely?.(rom));
}

function unknownImage({ name, bytes }: InputFile): InputError {
  const others = targets.filter(({ images }) => !images?.readRaw).map(({ id }) => id);
  return new InputError(
    'unknown-image',
    `${name} is a raw image of ${byteCount(bytes.length)} that does not say what it is for`,
    `give --type for an Atari cartridge, or --target ${listed(others)}`,
  );
}

function fromRaw(file: InputFile, hints: ImageHints): FoundImage {
  const { bytes } = file;
  const typed = hints.type === undefined ? undefined : targets.find(({ cartKeys }) => cartKeys.includes('type'));
  const chips = typed ? undefined : joinedChips(file, hints);
  const own = typed ? undefined : ((chips && findOwnImage(chips, hints.target)) ?? findOwnImage(bytes, hints.target));
  if (own) return own;
  const reader = typed ?? hints.target ?? likelyTarget(bytes);
  if (!reader) throw unknownImage(file);
  return placed(reader, reader.images?.readRaw?.(file, hints) ?? bareImage(imageOf(bytes)));
}

/** Whether the file is a whole cartridge in some wrapping, as against a program to put on one. */
export function holdsImage(bytes: Uint8Array, kind: FileKind): boolean {
  return kind === 'rom' || containerOf(bytes, kind) !== undefined;
}

export function findImage(file: InputFile, hints: ImageHints = {}): FoundImage {
  const kind = identify(file.bytes, file.name);
  const holder = containerOf(file.bytes, kind);
  if (holder) return placed(holder.target, holder.container.read(file, hints));
  if (kind === 'rom' || (kind === 'unknown' && (hints.target || hints.type !== undefined))) return fromRaw(file, hints);
  throw new InputError(
    'not-an-image',
    `${file.name} is ${fileKinds[kind]}, not a cartridge image`,
    '`cartbuild inspect` tells more about it',
  );
}

/** Whether a file is a compilation of ours, a flasher or a programming disk. It runs nothing. */
export function isOwnImage(file: InputFile): boolean {
  const kind = identify(file.bytes, file.name);
  const holder = containerOf(file.bytes, kind);
  if (holder?.container.isForFlashing) return true;
  const open = (): FoundImage | undefined => (holder ? findImage(file) : findOwnImage(file.bytes));
  return (holder !== undefined || kind === 'rom') && attempt([], undefined, open)?.maker === 'cartbuild';
}

/** The unit that `banks` counts in for this image. */
export function bankSizeOf({ target, mapper }: FoundImage): number {
  return mapper?.bankSize ?? target.bankSize;
}
