// What goes into the flash. Equal bytes are one content, however many entries use them.
import { BANK_SIZE } from '../../../mappers/atari/storage.js';
import { crc32, sameBytes } from '../../../model/bytes.js';
import type { Entry } from '../../../model/cart.js';
import type { Request } from './allocator.js';

export interface Content extends Request {
  bytes: Uint8Array;
  crc: number;
  /** The files that it came from. */
  names: string[];
  /** The first that uses it, or the one that pins it. */
  entry: Entry;
}

export class Contents {
  readonly all: Content[] = [];
  private readonly byCrc = new Map<number, Content[]>();

  /** Equal bytes with different pins have to be stored twice. */
  add(entry: Entry, name: string, bytes: Uint8Array, alignment: number, bank?: number): Content {
    const pin = bank === undefined ? undefined : bank * BANK_SIZE;
    const crc = crc32(bytes);
    const alike = this.byCrc.get(crc) ?? [];
    const mayShare = (known: Content): boolean =>
      known.alignment === alignment && (known.pin ?? pin) === (pin ?? known.pin) && sameBytes(known.bytes, bytes);
    let content = alike.find(mayShare);
    if (!content) {
      content = { bytes, length: bytes.length, alignment, crc, names: [], entry };
      this.byCrc.set(crc, [...alike, content]);
      this.all.push(content);
    }
    if (pin !== undefined) Object.assign(content, { pin, entry });
    content.names.push(name);
    return content;
  }
}
