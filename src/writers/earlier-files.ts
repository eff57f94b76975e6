// Which of the files that already have an output's name may be replaced or removed.
import { hasDirectory } from '../formats/atari/directory.js';
import { ATR_HEADER_SIZE } from '../formats/atari/disk.js';
import { BOOT_SECTORS_SIZE, FAILING_BOOT } from '../formats/atari/programming-atr.js';
import {
  isProgrammingAtr,
  type ProgrammingAtrHeader,
  readProgrammingAtrHeader,
} from '../formats/atari/programming-atr-reader.js';
import { isStudioImage } from '../formats/atari/studio-image.js';
import { identify } from '../formats/identify.js';
import { SOCKET_SIZE } from '../mappers/atari/flash-board.js';
import { BANK_SIZE } from '../mappers/atari/storage.js';
import { theCartSizes } from '../mappers/atari/thecart.js';
import { sameBytes } from '../model/bytes.js';
import { createImage, imageOf, readImage } from '../model/image.js';
import { attempt } from '../model/problem.js';
import type { Guard, ReadEarlier } from '../model/target.js';
import { KB } from '../model/units.js';

const PART_CONTENT = ATR_HEADER_SIZE + BOOT_SECTORS_SIZE + BANK_SIZE;
/** More than a disk without a header has, which is told by its size. */
const DISK_SAMPLE = 256 * KB;
/** Our boot code and the cartridge's vectors, with which the first bank and the last one both end. */
const BOOT_BYTES = 12;

export const programmingDiskGuard: Guard = {
  objection(suffix, read) {
    const start = read(suffix, DISK_SAMPLE);
    if (isProgrammingAtr(start)) return undefined;
    // The user has typed the name of a single disk, but not those of parts.
    const isPrecious = suffix !== '' || !['text', 'unknown'].includes(identify(start));
    return isPrecious ? 'is no programming disk' : undefined;
  },
  isOwnPart(suffix, read) {
    const [first, part] = ['_1', suffix].map((name) => read(name, PART_CONTENT + BANK_SIZE));
    const [firstHeader, header] = [first, part].map((bytes): ProgrammingAtrHeader | undefined =>
      attempt([], undefined, () => readProgrammingAtrHeader({ name: '', bytes })),
    );
    if (!firstHeader || !header || suffix !== `_${header.part}` || !sameBytes(firstHeader.id, header.id)) return false;
    const bootSector = first.subarray(ATR_HEADER_SIZE, ATR_HEADER_SIZE + FAILING_BOOT.length);
    const firstBank = createImage(theCartSizes[0], [{ offset: 0, bytes: first.subarray(PART_CONTENT) }]);
    return sameBytes(bootSector, Uint8Array.from(FAILING_BOOT)) && !isStudioImage(firstBank);
  },
};

const readChip = (suffix: string, read: ReadEarlier): Uint8Array => read(suffix, SOCKET_SIZE + 1);
const isFirstChip = (chip: Uint8Array): boolean => hasDirectory(imageOf(chip), 'jataricart');

/** The second chip has no directory of its own. */
function isSecondChip(chip: Uint8Array, firstBank: Uint8Array): boolean {
  const boot = firstBank.subarray(BANK_SIZE - BOOT_BYTES, BANK_SIZE);
  return chip.length === SOCKET_SIZE && sameBytes(chip.subarray(-BOOT_BYTES), boot);
}

function isOwnChip(suffix: string, read: ReadEarlier): boolean {
  const first = readChip('_1', read);
  return isFirstChip(first) && (suffix === '_1' || isSecondChip(readChip(suffix, read), first));
}

export const chipGuard: Guard = {
  objection(suffix, read, image) {
    const chip = readChip(suffix, read);
    if (isOwnChip(suffix, read)) return undefined;
    if (hasDirectory(image, 'jataricart')) {
      const isOurs = suffix === '_2' && isSecondChip(chip, readImage(image, 0, BANK_SIZE));
      return isOurs ? undefined : 'is not from a compilation of ours';
    }
    // Nothing marks an author's own banks, so only the size can speak against an earlier build of them.
    const hasChipSize = chip.length >= BANK_SIZE && SOCKET_SIZE % chip.length === 0;
    return hasChipSize ? undefined : 'has the size of no chip';
  },
  isOwnPart: isOwnChip,
};
