import { existsSync, readFileSync } from 'node:fs';
import { mapZ80Pairs } from '../../src/formats/z80-registers.js';
import { emptyRam, fillBanks, MAIN_BANKS, PAGING_48K, type ZxSnapshot } from '../../src/formats/zx/snapshot.js';
import { runMame } from './mame.js';

const OPENSE = '/usr/share/spectrum-roms/opense.rom';

export function openSe() {
  if (!existsSync(OPENSE)) throw new Error('these tests need OpenSE BASIC: apt-get install opense-basic');
  return new Uint8Array(readFileSync(OPENSE));
}

interface SpectrumRun {
  memory?: number;
  env?: Record<string, string>;
  args?: string[];
  /** The machine's own, which only a Dandanator lets show. */
  basic?: Uint8Array;
  editor?: Uint8Array;
}

/** Switches a Spectrum on in MAME, with the image in its cartridge, and follows the steps of zx-cart.lua. */
export function runSpectrum(image: Uint8Array, steps: string[], options: SpectrumRun = {}) {
  const { memory = 48, env = {}, args, basic = new Uint8Array(0x4000), editor = basic } = options;
  const run = runMame({
    driver: memory === 128 ? 'spec128' : 'spectrum',
    script: 'zx-cart.lua',
    env: { IMAGE: image, STEPS: steps.join(';'), ...env },
    roms: { 'spectrum/spectrum.rom': basic, 'spec128/zx128_0.rom': editor, 'spec128/zx128_1.rom': basic },
    args,
  });

  function snapshot(name: string): ZxSnapshot {
    const dump = run.json(name);
    const ram = emptyRam();
    if (memory === 128) ram.set(run.read(`${name}.ram`));
    else fillBanks(ram, MAIN_BANKS, run.read(`${name}.ram`));
    const pairs = mapZ80Pairs((pair) => dump[pair.toUpperCase()]);
    return {
      memory: memory === 128 ? 128 : 48,
      registers: { ...pairs, i: dump.I, r: dump.R, im: dump.IM, iff1: dump.IFF1 === 1, iff2: dump.IFF2 === 1 },
      border: dump.border,
      port7ffd: memory === 128 ? dump.port7ffd : PAGING_48K,
      ay: dump.ay && { selected: dump.aySelected, registers: Uint8Array.from(dump.ay) },
      ram,
    };
  }
  return { ...run, snapshot };
}

/** Steps that move down to an entry, start it, and dump the machine as "start" at its first instruction. */
export function starting(index: number, pc: number) {
  return ['wait 20', ...Array(index).fill('key A 4'), `trap ${pc.toString(16)} start`, 'key ENTER 4', 'wait 250'];
}
