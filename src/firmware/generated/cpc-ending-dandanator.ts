// Made by `npm run firmware` from src/firmware/cpc/ending.asm. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  '7bABAH/tSQ4A7UkBAN/tSf0hAAAGAP39/XAAPgD9/f13AMMAAA4A/f39cQA+AP39/XcAPgD9/f13ACEAACIAADEAAPHB0eEI2d3h/eHB0eE+AO1P' +
  '8TEAAAAAAA==',
  'base64',
));

export const symbols = {
  FETCHES: 0x4,
  exit: 0x58,
  leave: 0x34,
  move: 0x23,
  moved: 0x25,
  own_slot: 0x15,
  place_zone_0: 0x1c,
  place_zone_1: 0x2d,
  ram_config: 0x3,
  refresh: 0x51,
  registers: 0x41,
  repair: 0x3b,
  repair_at: 0x3e,
  rmr: 0x8,
  scratch: 0x12,
  stack: 0x56,
  upper_rom: 0xc,
  zone_1: 0x26,
};
