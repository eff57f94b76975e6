// Made by `npm run firmware` from src/firmware/zx/level-server.asm. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  '+wH95QhPCM22AOXN9ADB9c1FAfGfL0/FCMsQ/b4AIELLGDAG3Xz+QDAH3RkRAAAYMd3l4RkwBeu37VLr/W4E/WYF5f1mAyQuAM1zAOHNrwDV/eHd' +
  '5dHNewHV3eH95dHNrwA+f9v+HzD5wf3hIW4F5SEEAD4oRzIBAAAQ+gYtEP58RzICAAAQ+gYtEP59RzIDAAAQ+gYtEP4yAAA+AD4APgA32MUhAADN' +
  'cwAh+wHByXovV3svX8n9IQQCBgPN5wAoD34jriv+pSAHOgICPb5+0BDq/SEEAgYDzecAKAV+I7YryBD0r2fJ/W4A/WYB/SP9I3y3yf0hgAIuAEe3' +
  'KAXNLAEQ+zoCAmdH/X4AuSAM/X4BuyAG/X4CujfIzSwBEOlE/X4AucjNLAEQ9rfJ1RESAP0Z0c08AcD9IYACySw6AgK9wC4AyQQFyM08AX0CA+6l' +
  'AsnNbAHIy3TEowDtoOpWAcnNbAHI3eXhGe2wyXk3/Z1PeP2cR/0h//+xyd0h//8BAAA+gAyHzPEB1OQB/QnaUgEIy3TEowDtoOqSAQiHOBgMh8zx' +
  'AdTkAf0J2mEB5d3l4RntsOGHMMwG/7fLEIfM8QE4BIfDuwEEyAjLdMSjAAhOI8sYyxndYN1pAQEA1OQBA8OoAYfLEcsQh8zxAdLkAcnLdMSjAH4j' +
  'NxfJ',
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
  PLACES: 0x3,
  SERVER_STACK: 0x10,
  T_BLOCKS: 0x7,
  T_COPIES: 0x8,
  T_CRC: 0x0,
  T_DISPLACED: 0xf,
  T_LENGTH: 0x4,
  T_PLACES: 0x9,
  T_ROWS: 0x85,
  basic_slot: 0x72,
  next_slot: 0xa6,
  tables: 0x1fb,
};
