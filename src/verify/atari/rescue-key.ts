// SELECT at power-on must switch the cartridge off, unlocked, and let a disk boot, whatever the other banks hold.

import type { Disk } from '../../machines/atari/atari.js';
import { BANK_SIZE } from '../../mappers/atari/storage.js';
import { TheCart } from '../../mappers/atari/thecart.js';
import type { Outcome } from '../../model/build.js';
import { createImage, type Image, readImage } from '../../model/image.js';
import { COLD_START_FRAMES } from '../../trials/atari/power-on.js';
import type { Setup } from '../../trials/atari/setups.js';
import { failed } from '../outcome.js';

const JAM = 0x02;
const BOOT_CODE = 0x3006;
const DANGER = 'do not flash this image: without that key, a cartridge that does not start is hard to flash again';

/** One boot sector, for $3000. */
const bootDisk: Disk = {
  sectorSize: 128,
  sectorCount: 720,
  read: () => {
    const sector = new Uint8Array(128);
    sector.set([0, 1, 0x00, 0x30, 0x06, 0x30, 0x4c, 0x06, 0x30]);
    return sector;
  },
};

export function checkRescueKey(image: Image, setup: Setup): Outcome {
  const kept = [...new Set([0, setup.startBank * BANK_SIZE])];
  const ranges = kept.map((offset) => ({ offset, bytes: readImage(image, offset, BANK_SIZE) }));
  const atari = setup.switchOn(createImage(image.size, ranges, JAM));
  atari.disk = bootDisk;
  // The manual gives both keys, for an XEGS. SELECT alone must do as well.
  atari.hold('SELECT', ...(setup.name ? [] : (['OPTION'] as const)));
  const boots = atari.runUntil(BOOT_CODE, 2 * COLD_START_FRAMES) !== undefined;
  const { cartridge, stop } = atari;
  const fault = (what: string): Outcome => failed(`SELECT at power-on ${what}`, DANGER);
  if (cartridge?.windows.some(Boolean)) return fault('does not switch the cartridge off');
  if (cartridge instanceof TheCart && cartridge.locked) return fault("locks The!Cart's registers against the flasher");
  return boots ? { verdict: 'ok' } : fault(`lets no disk boot${stop ? `: ${stop.message}` : ''}`);
}
