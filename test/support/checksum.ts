import { layout, menuFirmware, WINDOW } from '../../src/formats/atari/directory-layout.js';
import { checksumOf } from '../../src/formats/checksum.js';
import { asBuffer, readWord } from '../../src/model/bytes.js';
import { createImage, type Image, readImage } from '../../src/model/image.js';

/** An Atari image that was changed on purpose, with the checksum that a build would have given it. */
export function withAtariChecksum(changed: Image, board: 'thecart' | 'jataricart') {
  const pointer = readImage(changed, menuFirmware[board].symbols.BOOT_START - WINDOW + layout.HEADER_CHECKSUM, 4);
  const at = readWord(pointer, 2) * 0x2000 + readWord(pointer, 0) - WINDOW;
  const holdsTable = ({ offset, bytes }) => offset <= at && at < offset + bytes.length;
  const ranges = changed.ranges.map((range) =>
    holdsTable(range) ? { ...range, bytes: Uint8Array.from(range.bytes) } : range,
  );
  const image = createImage(changed.size, ranges);
  const table = asBuffer(readImage(image, at, 6 + 7 * readWord(readImage(image, at, 6), 4)));
  const rows = Array.from({ length: table.readUInt16LE(4) }, (_, row) => ({
    offset: table.readUInt32LE(6 + 7 * row),
    length: table.readUIntLE(10 + 7 * row, 3),
  }));
  table.writeUInt32LE(checksumOf(image, rows, at));
  return image;
}
