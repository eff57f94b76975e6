// Verifies an entry that runs from RAM, whatever its kind.

import type { Atari } from '../../machines/atari/atari.js';
import type { Outcome, VerifyOptions } from '../../model/build.js';
import type { ProgramTask } from '../../trials/atari/tasks.js';
import { checkBasic } from './basic.js';
import { checkDisk } from './disk.js';
import { checkExecutable } from './xex/check.js';

/** `atari` is about to start the entry: at the menu with fire just tapped, or just switched on. It is run on. */
export function checkProgram(atari: Atari, task: ProgramTask, options: VerifyOptions): Outcome {
  switch (task.kind) {
    case 'executable':
      return checkExecutable(atari, task, options);
    case 'disk':
      return checkDisk(atari, task, options);
    case 'basic':
      return checkBasic(atari, task, options);
  }
}
