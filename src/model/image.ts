import { concat } from './bytes.js';

/** Bytes at their place in the flash. */
export interface Range {
  offset: number;
  bytes: Uint8Array;
}

/** A flash chip's content. Sparse, so that 128 MB of erased flash costs no memory. */
export interface Image {
  size: number;
  /** What every byte outside the ranges reads. */
  fill: number;
  /** In ascending order, without overlap. Never changed: they may be the input files' own memory. */
  ranges: readonly Range[];
}

const RUN_SIZE = 0x100000;
const fillRuns = new Map<number, Uint8Array>();

function fillRun(fill: number, length: number): Uint8Array {
  const run = fillRuns.get(fill) ?? new Uint8Array(RUN_SIZE).fill(fill);
  fillRuns.set(fill, run);
  return run.subarray(0, length);
}

export const endOf = (range: Range): number => range.offset + range.bytes.length;

export function createImage(size: number, ranges: readonly Range[], fill: number = 0xff): Image {
  const sorted = ranges.filter((range) => range.bytes.length > 0).sort((a, b) => a.offset - b.offset);
  let end = 0;
  for (const range of sorted) {
    if (range.offset < end || endOf(range) > size) throw new Error(`no room in the image at ${range.offset}`);
    end = endOf(range);
  }
  return { size, fill, ranges: sorted };
}

export function imageOf(bytes: Uint8Array): Image {
  return createImage(bytes.length, [{ offset: 0, bytes }]);
}

/** The image over and over, as a small chip shows in a larger space. */
export function repeatImage(image: Image, size: number): Image {
  const starts = Array.from({ length: size / image.size }, (_, copy) => copy * image.size);
  const ranges = starts.flatMap((start) =>
    image.ranges.map(({ offset, bytes }) => ({ offset: start + offset, bytes })),
  );
  return createImage(size, ranges, image.fill);
}

/** The index of the first range that ends after `offset`. */
function firstRangeFrom({ ranges }: Image, offset: number): number {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (endOf(ranges[middle]) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A stretch of the image as read-only pieces, none of them copied. */
export function* imageChunks(
  image: Image,
  offset: number = 0,
  length: number = image.size - offset,
): Generator<Uint8Array> {
  const end = offset + length;
  let index = firstRangeFrom(image, offset);
  for (let at = offset; at < end; ) {
    const range: Range | undefined = image.ranges[index];
    const inRange = range !== undefined && range.offset <= at;
    const chunk = inRange
      ? range.bytes.subarray(at - range.offset, end - range.offset)
      : fillRun(image.fill, Math.min(range?.offset ?? end, end) - at);
    if (inRange) index++;
    at += chunk.length;
    yield chunk;
  }
}

/** A stretch of the image, to be read only: it is copied just where it spans several ranges. */
export function readImage(image: Image, offset: number = 0, length: number = image.size - offset): Uint8Array {
  const chunks = [...imageChunks(image, offset, length)];
  return chunks.length === 1 ? chunks[0] : concat(chunks);
}

/** Whether any range reaches into the stretch. */
export function touchesRange(image: Image, offset: number, length: number): boolean {
  const range: Range | undefined = image.ranges[firstRangeFrom(image, offset)];
  return range !== undefined && range.offset < offset + length;
}
