// Reads the image back out of one of our flashers. firmware/atari/flasher/layout.inc defines the records.
import { symbols } from '../../firmware/generated/atari-flasher.js';
import { BANK_SIZE, ERASED } from '../../mappers/atari/storage.js';
import { findMapper } from '../../mappers/atari/types.js';
import { crc32, hasText } from '../../model/bytes.js';
import { type Image, imageOf } from '../../model/image.js';
import { attempt, InputError } from '../../model/problem.js';
import { unpackZx0 } from '../zx0.js';
import { readXex, type Segment } from './xex.js';

/** The digit is the version of the records. */
export const FLASHER_SIGNATURE = 'cbFLASH1';

function jobIn(segments: readonly Segment[]): Uint8Array | undefined {
  const job = segments.find(({ address }) => address === symbols.job)?.bytes;
  return job && hasText(job, symbols.signature - symbols.job, FLASHER_SIGNATURE) ? job : undefined;
}

export function isFlasher(file: Uint8Array): boolean {
  return attempt([], undefined, () => jobIn(readXex(file).segments)) !== undefined;
}

function bankIn(record: Uint8Array): Uint8Array {
  const method = record[symbols.record_method - symbols.record_bank];
  const data = record.subarray(symbols.record_data - symbols.record_bank);
  if (method === symbols.EMPTY) return new Uint8Array(BANK_SIZE).fill(ERASED);
  return method === symbols.PACKED ? unpackZx0(data, BANK_SIZE).bytes : data;
}

export function readFlasher(file: Uint8Array): { image: Image; carType: number } {
  const { segments } = readXex(file);
  const job = jobIn(segments);
  if (!job) throw new InputError('not-a-flasher', 'this executable is no flasher of ours');
  const damaged = (why: string): InputError =>
    new InputError('damaged', `the flasher is damaged: ${why}`, 'build it again');
  const byteAt = (address: number): number => job[address - symbols.job];
  const [bankCount, carType] = [byteAt(symbols.bank_count), byteAt(symbols.car_type)];
  if (findMapper(carType)?.size !== bankCount * BANK_SIZE) throw damaged('its size does not suit its type');
  const records = segments.filter(({ address }) => address === symbols.record_bank);
  const content = new Uint8Array(bankCount * BANK_SIZE);
  for (let number = 0; number < bankCount; number++) {
    const record = records.find(({ bytes }) => bytes[0] === number);
    if (!record) throw damaged(`bank ${number} is missing`);
    const bank = bankIn(record.bytes);
    const crc = [3, 2, 1, 0].reduce(
      (sum, place) => sum * 256 + byteAt(symbols.bank_crcs + place * symbols.MAX_BANKS + number),
      0,
    );
    if (bank.length !== BANK_SIZE || crc32(bank) !== crc) throw damaged(`bank ${number} does not match its checksum`);
    content.set(bank, number * BANK_SIZE);
  }
  return { image: imageOf(content), carType };
}
