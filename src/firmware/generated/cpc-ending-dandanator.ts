// Made by `npm run firmware` from src/firmware/cpc/ending.asm. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  '7bABAH/tSQ4A7UkBAN/tSf0hAAAGAP39/XAAwwAAAQAA/f39cAD9/f1xAD4A/f39dwA+AP39/XcAIQAAIgAAMQAA8cHR4QjZ3eH94cHR4T4A7U/x' +
  'MQAAAAAA',
  'base64',
));

export const symbols = {
  FETCHES: 0x4,
  exit: 0x57,
  leave: 0x33,
  mapping: 0x2c,
  move: 0x1c,
  moved: 0x1e,
  own_slot: 0x15,
  ram_config: 0x3,
  refresh: 0x50,
  registers: 0x40,
  repair: 0x3a,
  repair_at: 0x3d,
  rmr: 0x8,
  scratch: 0x12,
  stack: 0x55,
  upper_rom: 0xc,
  zones: 0x1f,
};
