// 128 BASIC switches between its two ROMs all the time. A cartridge that shows only 48 BASIC must wait until it is done.
import { RAM_START, ROM_48_BASIC } from '../../formats/zx/snapshot.js';
import { FRAMES_PER_SECOND, Spectrum } from '../../machines/zx/spectrum.js';
import { isGoodToSave } from './loading.js';
import { ZxProbe } from './probe.js';
import { RomWatch } from './rom-use.js';

/** The routines that switch ROMs lie in RAM, below this. */
const PROGRAM_START = 0x5c00;
// In frames.
const PATIENCE = 10 * FRAMES_PER_SECOND;
const WATCHED = 5 * FRAMES_PER_SECOND;
const TAP = 5;
/** BASIC may call machine code many times before the call that starts the game. */
const MOST_CALLS = 50;

/** Whether it would call the editor ROM soon, on a machine that lacks it. */
function goesBack(spectrum: Spectrum): boolean {
  const without = Spectrum.resumed(spectrum.snapshot(), { basic: spectrum.roms.basic });
  const probe = new ZxProbe(without, new RomWatch(without, { standIn: false }));
  probe.run(WATCHED);
  return probe.stop?.code === 'needs-editor-rom';
}

/** A copy of the machine, run on into the machine code from which it does not go back; or undefined if there is none. */
export function leaveEditor(loaded: Spectrum): Spectrum | undefined {
  const spectrum = loaded.clone();
  const { cpu } = spectrum;
  const isInProgram = (): boolean => cpu.pc >= PROGRAM_START && isGoodToSave(spectrum);
  const isInEditor = (): boolean => cpu.pc < RAM_START && !(spectrum.port7ffd & ROM_48_BASIC);
  // A loading picture often waits for a key.
  const reaches = (goal: () => boolean): boolean =>
    spectrum.run(PATIENCE, goal) || spectrum.tap(['ENTER'], TAP, goal) || spectrum.run(PATIENCE, goal);
  for (let calls = 0; calls < MOST_CALLS && reaches(isInProgram); calls++) {
    if (!goesBack(spectrum)) return spectrum;
    spectrum.run(WATCHED, isInEditor);
  }
  return undefined;
}
