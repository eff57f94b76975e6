// 7z archives, through 7-Zip's own listing and unpacking. Nothing is unpacked before the listing is within the limits.
import { asBuffer, crc32 } from '../model/bytes.js';
import { limits } from '../model/limits.js';
import { once } from '../model/once.js';
import { InputError } from '../model/problem.js';
import { byteCount, sizeName } from '../model/units.js';
import { type ArchiveMember, checkMemberCount, checkMemberSize, damagedArchive, hasPassword } from './archive.js';

export interface SevenZipResult {
  failed: boolean;
  output: Uint8Array;
}

/** Runs 7-Zip on the archive with these arguments. */
export type RunSevenZip = (archive: Uint8Array, args: readonly string[]) => SevenZipResult;

/** An archive ends with how its directory is packed, which names this method if that needs a password too. */
const AES_METHOD = Buffer.of(0x06, 0xf1, 0x07, 0x01);
const DIRECTORY_RECIPE = 128;

/** Each item is a paragraph of "Key = value" lines. */
function itemsOf(listing: Uint8Array): Record<string, string | undefined>[] {
  const paragraphs = new TextDecoder().decode(listing).split('\n\n');
  return paragraphs
    .filter((paragraph) => paragraph.startsWith('Path = '))
    .map((paragraph) =>
      Object.fromEntries([...paragraph.matchAll(/^([\w ]+?) = (.*)$/gm)].map(([, key, value]) => [key, value])),
    );
}

/** `beforeUnpacking` gets the size of all members, since one cannot be had without those before it. */
export function readSevenZip(
  archive: Uint8Array,
  run: RunSevenZip,
  beforeUnpacking: (size: number) => void,
): ArchiveMember[] {
  const { failed, output } = run(archive, ['l', '-slt', '-ba']);
  if (failed && asBuffer(archive).subarray(-DIRECTORY_RECIPE).includes(AES_METHOD)) throw hasPassword('the archive');
  if (failed) throw damagedArchive('its directory cannot be read, so it is cut short or no 7z file');
  const items = itemsOf(output);
  checkMemberCount(items.length);
  let total = 0;
  const unpacked = once(() => {
    if (total > limits.inputBytes)
      throw new InputError(
        'limit',
        `the archive unpacks to ${byteCount(total)}, over the limit of ${sizeName(limits.inputBytes)}`,
      );
    beforeUnpacking(total);
    // All members in a row, in the order of the listing.
    return run(archive, ['x', '-so']).output;
  });
  return items.flatMap(({ Path = '', Size, CRC, Attributes = '', Encrypted }) => {
    const [name, size, start] = [Path.replaceAll('\\', '/'), Number(Size) || 0, total];
    total += size;
    const read = (): Uint8Array => {
      if (Encrypted === '+') throw hasPassword(name);
      checkMemberSize(name, size);
      const bytes = unpacked().slice(start, start + size);
      if (bytes.length < size) throw damagedArchive(`${name} does not unpack to its ${byteCount(size)}`);
      if (CRC && crc32(bytes) !== Number.parseInt(CRC, 16)) throw damagedArchive(`${name} fails its CRC check`);
      return bytes;
    };
    const isFolderOrLink = /^[A-Z]*D|(^| )[dl][r-][w-]/.test(Attributes);
    return isFolderOrLink ? [] : [{ name, read }];
  });
}
