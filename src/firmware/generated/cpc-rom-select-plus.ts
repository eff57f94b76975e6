// Made by `npm run firmware` from src/firmware/cpc/rom-select.asm. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  '9Xj+Bz6BIAI+gwbf7XnxyQ==',
  'base64',
));

export const symbols = {
  ROOM: 0x1c,
  select_rom: 0xbae4,
};
