// Verifies an entry that runs from RAM, whatever its kind.
import type { Atari } from '../../machines/atari/atari.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import { checkExecutable, type ExecutableTask } from './xex/check.js';

export type ProgramTask = ExecutableTask;

/** `atari` is about to start the entry: at the menu with fire just tapped, or just switched on. It is run on. */
export function checkProgram(atari: Atari, task: ProgramTask, options: VerifyOptions): Outcome {
  return checkExecutable(atari, task, options);
}
