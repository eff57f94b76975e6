import type { StoredEntry } from '../../model/build.js';
import type { ProgramTask } from '../../trials/atari/tasks.js';

/** An entry that runs from RAM, ready for either board's packer. */
export interface AtariProgram extends Pick<StoredEntry, 'kind' | 'size' | 'carType' | 'method' | 'stub' | 'needs'> {
  /** Code for $2000, the same for all entries of its kind. */
  starter: Uint8Array;
  /** Goes anywhere in the flash, contiguous across banks. Its first byte tells its kind. */
  data: Uint8Array;
  /** The data's offset must be a multiple of this, if given. */
  alignment?: number;
  task: ProgramTask;
}
