// Verifies an entry that runs from RAM, whatever its kind.
import type { Outcome, VerifyOptions } from '../../model/build.js';
import type { ProgramTask } from '../../trials/atari/tasks.js';
import { checkBasic } from './basic.js';
import { checkDisk } from './disk.js';
import type { Start } from './menu.js';
import { checkExecutable } from './xex/check.js';

export function checkProgram(start: Start, task: ProgramTask, options: VerifyOptions): Outcome {
  if (task.kind === 'executable') return checkExecutable(start, task, options);
  return task.kind === 'disk' ? checkDisk(start, task, options) : checkBasic(start, task, options);
}
