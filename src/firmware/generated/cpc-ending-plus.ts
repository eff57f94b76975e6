// Made by `npm run firmware` from src/firmware/cpc/ending.asm. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  '7bABAH/tSSEAABEAAAEOAO2wMQAA8cHR4QjZ3eH94cHR4QEAfz4A7U/xMQAAwwAA7UkBAN/tSQEAAPPDAAA=',
  'base64',
));

export const symbols = {
  FETCHES: 0xb,
  TAIL_SIZE: 0xe,
  exit: 0x2e,
  final_bc: 0x38,
  interrupts: 0x3a,
  ram_config: 0x3,
  refresh: 0x26,
  registers: 0x13,
  resume: 0x3c,
  rmr: 0x23,
  stack: 0x2b,
  tail: 0x30,
  tail_source: 0x8,
  tail_target: 0xb,
  upper_rom: 0x33,
};
