import { osRom } from '../../src/firmware/atari/os/rom.js';
import { basicStandIn } from '../../src/machines/atari/roms.js';
import { type Files, scratchFolder } from './folders.js';
import { runMame } from './mame.js';

export interface AtariMameOptions {
  /** a130xe unless given; a800xlp is the PAL machine, and a600xl has 16K. */
  driver?: 'a130xe' | 'a800xl' | 'a800xlp' | 'a600xl';
  /** Settings of atari-cart.lua, without their prefix: { LOGIC: 'old' }. */
  env?: Record<string, string>;
  /** For steps like `xex game.xex`. */
  files?: Files;
  os?: Uint8Array;
  basic?: Uint8Array;
  /** Of emulated time. */
  seconds?: number;
}

/** Runs a CAR file through the steps of test/oracles/atari-cart.lua, under our OS. Throws unless all go well. */
export function runAtariMame(car: Uint8Array, steps: string, options: AtariMameOptions = {}) {
  const { driver = 'a130xe', env = {}, files, os = osRom(), basic = basicStandIn(), seconds } = options;
  const inputs = files && scratchFolder(files);
  const run = runMame({
    driver,
    script: 'atari-cart.lua',
    env: { IMAGE: car, STEPS: inputs ? steps.replace(/(^|;)\s*xex +/g, `$1xex ${inputs}/`) : steps, ...env },
    roms: {
      [`${driver}/${driver === 'a600xl' ? 'co62024' : 'co61598b'}.rom`]: os,
      [`${driver}/${driver === 'a130xe' ? 'co24947a' : 'co60302a'}.rom`]: basic,
    },
    seconds,
  });
  return {
    ...run,
    /** What the step `text NAME` saw. */
    text: (name: string) => Buffer.from(run.read(`${name}.txt`)).toString('latin1'),
    /** What the step `dump NAME`, or a trap, saw: registers, the cartridge's state, and `ram`. */
    dump: (name: string) => ({ ...run.json(name), ram: run.read(`${name}.ram`) }),
  };
}
