// Made by `npm run firmware` from src/firmware/atari/disk/xbios.s. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  'eIqoogy1MJ0AAL0zAp0NAL0AA50aAMoQ7KVCSIwCA6kBjQEDrf//jQADrf//jQQDrf//jQUDrf//jQgDrf//jQoDrf//jQsDIFnkaIVCogy9AACV' +
  'ML0NAJ0zAr0aAJ0AA8oQ7K3//40O0sCAWGA=',
  'base64',
));

export const symbols = {
  buffer_high: 0x2030,
  buffer_low: 0x202a,
  call: 0x2048,
  device: 0x2024,
  interrupts: 0x2064,
  length: 0x2036,
  scratch_lda_0: 0x2051,
  scratch_lda_1: 0x2056,
  scratch_lda_2: 0x205c,
  scratch_sta_0: 0x2008,
  scratch_sta_1: 0x200e,
  scratch_sta_2: 0x2014,
  sector_high: 0x2042,
  sector_low: 0x203c,
  start: 0x2000,
};
