import { type Image, imageOf } from '../../model/image.js';
import { createOriginal } from './banked-cartridge.js';
import type { AtariCartridge } from './cartridge.js';
import { TheCart } from './thecart.js';
import { type AtariMapper, isTheCart } from './types.js';

export function isEmulated(mapper: AtariMapper): boolean {
  return mapper.scheme !== undefined || isTheCart(mapper);
}

/** A cartridge of any emulated type, at power-on. */
export function createCartridge(mapper: AtariMapper, content: Uint8Array | Image): AtariCartridge {
  if (!isTheCart(mapper)) return createOriginal(mapper, content);
  return new TheCart(content instanceof Uint8Array ? imageOf(content) : content);
}
