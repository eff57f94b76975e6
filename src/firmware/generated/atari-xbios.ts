// Made by `npm run firmware` from src/firmware/atari/disk/xbios.s. Do not edit.
export const bytes: Uint8Array = new Uint8Array(Buffer.from(
  'eIqoogy1MEi9MwJIvQADSMoQ8qVCSIwCA6kBjQEDrf//jQADrf//jQQDrf//jQUDrf//jQgDrf//jQoDrf//jQsDIFnkaIVCovNonQ0CaJ1AAWiV' +
  'PejQ8q3//40O0sCAWGA=',
  'base64',
));

export const symbols = {
  buffer_high: 0x202a,
  buffer_low: 0x2024,
  call: 0x2042,
  device: 0x201e,
  interrupts: 0x2058,
  length: 0x2030,
  sector_high: 0x203c,
  sector_low: 0x2036,
  start: 0x2000,
};
