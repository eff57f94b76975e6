import { isFilledWith } from '../../model/bytes.js';
import { InputError } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { byteCount, sizeName } from '../../model/units.js';

/** The size that is wanted, or else the smallest that holds `needed` bytes. */
export function sizeOn(target: Target, needed: number, wanted: number | undefined): number {
  const size = wanted ?? target.sizes.find((candidate) => candidate >= needed) ?? Math.max(...target.sizes);
  if (size >= needed) return size;
  const fitting = target.sizes.filter((candidate) => candidate >= needed).map(sizeName);
  const message = `the image needs ${byteCount(needed)}, ${byteCount(needed - size)} more than a ${target.id} of ${sizeName(size)} holds`;
  throw new InputError('does-not-fit', message, fitting.length > 0 ? `--size ${fitting[0]} would hold it` : undefined);
}

export function isFiller(bank: Uint8Array): boolean {
  return isFilledWith(bank, 0x00) || isFilledWith(bank, 0xff);
}
