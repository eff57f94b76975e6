// Where version 1 of the Atari directory keeps its fields. It has no checksum, needs or extras.
import type { Board } from './directory-layout.js';

const common = {
  HEADER_ENTRIES: 10,
  HEADER_INDEX: 12,
  HEADER_STARTERS: 16,
  HEADER_NAMES: 20,
  HEADER_TABS: 24,
  HEADER_COLORS: 25,
  RECORD_TAG: 1,
  RECORD_FLAGS: 2,
  RECORD_STORED: 3,
  RECORD_CRC: 6,
  RECORD_ADDRESS: 10,
  RECORD_BANK: 12,
};

export const version1: Record<Board, Record<string, number>> = {
  jataricart: { ...common, HEADER_SIZE: 26, BOOT_SIZE: 0x12d, RECORD_TITLE: 13 },
  thecart: {
    ...common,
    HEADER_FLASH_MEGABYTES: 26,
    HEADER_USER_BANKS: 27,
    HEADER_EXPERT_BANKS: 29,
    HEADER_EXPERT_VECTORS: 30,
    HEADER_SIZE: 36,
    BOOT_SIZE: 0x17c,
    TRAILER_CODE_SIZE: 0x19,
    RECORD_SECOND_BANK: 15,
    RECORD_CONFIG: 19,
    RECORD_OPEN: 21,
    RECORD_SECOND_CRC: 22,
    RECORD_TITLE: 34,
  },
};

/** In a record's flags: `verify: false`. */
export const FLAG_UNVERIFIED = 0x80;
