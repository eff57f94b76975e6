// Made by `npm run firmware` from src/firmware/zx/level-server.asm. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  'QALdfP5YOCEh//853UTdTbftQjgUAREA7UI4BO1SMAkhAAA5MQBYGAQhAAA55f3lCE8IzeIAzUYB9c0HAfGfL0/FCMsQ/b4AIELLGDAG3Xz+QDAH' +
  '3RkRAAAYMd3l4RkwBeu37VLr/W4E/WYF5f1mAyQuAM2fAOHN2wDV/eHd5dHNwAHV3eH95dHN2wA+f9v+HzD5wf3h4fkhbgXlIQQAPihHMgEAABD6' +
  'Bi0Q/nxHMgIAABD6Bi0Q/n1HMgMAABD6Bi0Q/jIAAD4APgA+ADfYxSEAAM2fACFAAsHJei9Xey9fyf0hSQIGCM05ASgWfiOuK/6lIA46RwI9vjgH' +
  'fjYAIzYAyRDjr8nNjgFN/eX9IUkCBgjNOQEoHH4jtiAX5X3dlW983ZxnN+1S4TgIee6ldytxBgEQ3f3hyf1uAP1mAf0j/SN8t8n9Ic8CLgBHtygF' +
  'zX4BEPs6RwJnR/1+ALkgDP1+AbsgBv1+Aro3yM1+ARDpRP1+ALnIzX4BEPa3ydUREgD9GdHNjgHA/SHPAsksOkcCvcAuAMnNsQHIy3TEzwDtoOqb' +
  'AcnNsQHI3eXhGe2wyXk3/Z1PeP2cR/0h//+xyd0h//8BAAA+gAyHzDYC1CkC/QnalwEIy3TEzwDtoOrXAQiHOBgMh8w2AtQpAv0J2qYB5d3l4Rnt' +
  'sOGHMMwG/7fLEIfMNgI4BIfDAAIEyAjLdMTPAAhOI8sYyxndYN1pAQEA1CkCA8PtAYfLEcsQh8w2AtIpAsnLdMTPAH4jNxfJ',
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
  basic_slot: 0x9e,
  next_slot: 0xd2,
  tables: 0x240,
};
