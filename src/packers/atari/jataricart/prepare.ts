// One entry for J(atari)Cart or MaxFlash, which show a single 8K bank at $A000.
import { BANK_SIZE, ERASED } from '../../../mappers/atari/storage.js';
import { describeMapper } from '../../../mappers/atari/types.js';
import type { Entry, Settings } from '../../../model/cart.js';
import { InputError, warning } from '../../../model/problem.js';
import type { Prepared } from '../../../model/target.js';
import { detectCartridge } from '../../../trials/atari/detection.js';
import { type AtariProgram, isCartridge, prepareProgram } from '../program.js';
import { prepareCartridgeInRam, STANDARD_16K } from '../xex/cartridge-in-ram.js';

/** A cartridge that runs from a bank of its own. */
export interface BankCartridge {
  kind: 'cartridge';
  carType: number;
  size: number;
  /** The whole bank. */
  data: Uint8Array;
}

export type BoardItem = AtariProgram | BankCartridge;

/** The standard 2K, 4K and 8K cartridges. */
const BANK_TYPES = [57, 58, 1];

const PROGRAM_KEYS = ['basic', 'method', 'stub'] as const;

export const isProgram = (item: BoardItem): item is AtariProgram => 'starter' in item;

/** A small ROM shows at the top of the window. */
function bankOf(rom: Uint8Array): Uint8Array {
  const bank = new Uint8Array(BANK_SIZE).fill(ERASED);
  bank.set(rom, BANK_SIZE - rom.length);
  return bank;
}

export function prepareEntry(entry: Entry, settings: Settings): Prepared<BoardItem> {
  const { file, type, path } = entry;
  if (!file || !isCartridge(entry)) return prepareProgram(entry, settings, 'jataricart');
  const { mapper, rom, problems, notes } = detectCartridge({ file, type, path }, settings.roms);
  const { carType } = mapper;
  for (const key of PROGRAM_KEYS.filter((name) => entry[name] !== undefined)) {
    problems.push(warning('ignored-key', `\`${key}\` means nothing for a cartridge`, 'remove it', [...path, key]));
  }
  if (BANK_TYPES.includes(carType)) {
    return { item: { kind: 'cartridge', carType, size: rom.length, data: bankOf(rom) }, problems, notes };
  }
  if (carType === STANDARD_16K) {
    const inRam = prepareCartridgeInRam(rom, { ...entry, tv: settings.tv }, settings.roms);
    return { ...inRam, problems: [...problems, ...inRam.problems], notes: [...notes, ...inRam.notes] };
  }
  throw new InputError(
    'unsupported-type',
    `${file.name} is ${describeMapper(mapper)}, which ${settings.target} cannot imitate: its entries are standard cartridges of up to 16K, with no banks`,
    mapper.mode === undefined ? 'look for the program as an executable' : 'target: thecart can run it',
  );
}
