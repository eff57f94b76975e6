// The executable that programs a J(atari)Cart or MaxFlash: our firmware, the job, then a record for each bank.

import { bytes as firmware, symbols } from '../../firmware/generated/atari-flasher.js';
import { FLASHER_SIGNATURE } from '../../formats/atari/flasher.js';
import { INITAD, RUNAD, type Segment, vectorSegment, writeXex } from '../../formats/atari/xex.js';
import { type ChipType, socketChips } from '../../mappers/atari/flash-chip.js';
import { BANK_SIZE, ERASED } from '../../mappers/atari/storage.js';
import type { Build } from '../../model/build.js';
import { ascii, concat, crc32, isFilledWith } from '../../model/bytes.js';
import type { Settings } from '../../model/cart.js';
import { type Image, readImage } from '../../model/image.js';
import { sizeName } from '../../model/units.js';
import type { FlasherTask } from '../../trials/atari/tasks.js';
import { foldTitle } from '../titles.js';
import { packZx0 } from '../zx0.js';

const NOT_IN_ATASCII = '`{}~';

/** Chips with the same id are one to the flasher. */
function knownChips(): ChipType[] {
  const chips: ChipType[] = Object.values(socketChips);
  return chips.filter((chip) => chips.find(({ ids }) => ids[0] === chip.ids[0] && ids[1] === chip.ids[1]) === chip);
}

function chipRecord({ name, size, sectorSize, ids, unlock }: ChipType): Uint8Array {
  const record = new Uint8Array(symbols.CHIP_SIZE);
  record[symbols.CHIP_MAKER] = ids[0];
  record[symbols.CHIP_DEVICE] = ids[1];
  record[symbols.CHIP_KIND] = unlock ? symbols.JEDEC : symbols.SST28;
  record[symbols.CHIP_BANKS] = size / BANK_SIZE;
  record[symbols.CHIP_SECTOR_MASK] = sectorSize / 256 - 1;
  record.set(ascii(`${name} ${sizeName(size)}`), symbols.CHIP_NAME);
  return record;
}

function jobOf(banks: readonly Uint8Array[], carType: number, title: string): Segment {
  const bytes = new Uint8Array(symbols.job_end - symbols.job);
  const put = (address: number, data: ArrayLike<number>): void => bytes.set(data, address - symbols.job);
  const chips = concat(knownChips().map(chipRecord));
  if (symbols.chips + chips.length >= symbols.bank_used) throw new Error('the job has no room for so many chips');
  put(symbols.chips, chips);
  put(symbols.signature, ascii(FLASHER_SIGNATURE));
  put(symbols.car_type, [carType]);
  put(symbols.bank_count, [banks.length]);
  put(symbols.title, ascii(foldTitle(title, { width: symbols.TITLE_WIDTH, missing: NOT_IN_ATASCII }).text));
  for (const [number, bank] of banks.entries()) {
    const crc = crc32(bank);
    put(symbols.bank_used + number, [isFilledWith(bank, ERASED) ? 0 : 1]);
    for (let place = 0; place < 4; place++) {
      put(symbols.bank_crcs + place * symbols.MAX_BANKS + number, [crc >>> (8 * place)]);
    }
  }
  return { address: symbols.job, bytes };
}

function recordOf(number: number, bank: Uint8Array): Segment {
  const record = (method: number, data: Uint8Array): Segment => ({
    address: symbols.record_bank,
    bytes: concat([Uint8Array.of(number, method), data]),
  });
  if (isFilledWith(bank, ERASED)) return record(symbols.EMPTY, new Uint8Array());
  const packed = packZx0(bank);
  return packed.length < BANK_SIZE ? record(symbols.PACKED, packed) : record(symbols.PLAIN, bank);
}

export function buildFlasher(image: Image, carType: number, title: string): Uint8Array {
  const banks = Array.from({ length: image.size / BANK_SIZE }, (_, bank) =>
    readImage(image, bank * BANK_SIZE, BANK_SIZE),
  );
  return writeXex([
    { address: symbols.origin, bytes: firmware },
    jobOf(banks, carType, title),
    vectorSegment(INITAD, symbols.begin),
    ...banks.flatMap((bank, number) => [recordOf(number, bank), vectorSegment(INITAD, symbols.take_bank)]),
    vectorSegment(RUNAD, symbols.finish),
  ]);
}

/** Where a flasher is among the outputs, adds it to the plan, with a check that runs it. */
export function withFlasher<Plan extends { carType: number }, Task>(
  build: Build<Plan, Task>,
  settings: Settings,
): Build<Plan & { flasher?: Uint8Array }, Task | FlasherTask> {
  if (!settings.formats.includes('flasher')) return build;
  const flasher = buildFlasher(build.image, build.plan.carType, build.title ?? settings.title);
  const family = settings.target === 'maxflash' ? '29f' : '39sf';
  const task: FlasherTask = { kind: 'flasher', carType: build.plan.carType, family, flasher };
  return { ...build, plan: { ...build.plan, flasher }, checks: [...build.checks, { label: 'flasher', task }] };
}
