// Made by `npm run firmware` from src/firmware/zx/level-bridge.asm. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  'GAkGLRD+YXn+AcnzBi0Q/j4AMgIArzIDADIAAAYtEP7VDi4REBDNtAUyAAAGLRD+DigRAADNtAXRIQIA5TIAAD4APgA+ADfYIQEAQXEAAAAQ+gYt' +
  'EP5KUyzLVSjuyQ==',
  'base64',
));

export const symbols = {
  BRIDGE: 0x56c,
  BRIDGE_ROOM: 0x76,
  B_ADDRESS: 0x4,
  B_FLAG: 0x0,
  B_LENGTH: 0x1,
  B_PAGE: 0x3,
  B_SIZE: 0x12,
  B_TIMING: 0x6,
  C_DISPLACED: 0x3,
  C_OFFSET: 0x0,
  C_SIZE: 0x8,
  PATCH_SIZE: 0x5,
  PLACES: 0x8,
  SERVER_STACK: 0x12,
  T_BLOCKS: 0x7,
  T_COPIES: 0x8,
  T_CRC: 0x0,
  T_DISPLACED: 0x19,
  T_LENGTH: 0x4,
  T_PLACES: 0x9,
  T_ROWS: 0x8f,
  basic_slot: 0x57d,
  levels_slot: 0x5a0,
};
