// Made by `npm run firmware` from src/firmware/cpc/rom-select.asm. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  '9Xj+B0EOHiABDf3l/SH+uv39/XEA/eFI8ck=',
  'base64',
));

export const symbols = {
  ROOM: 0x1c,
  select_rom: 0xbae4,
};
