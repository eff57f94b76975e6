import type { FileKind } from '../../model/file-kind.js';
import { readSna } from './sna.js';
import type { SnapshotFile } from './snapshot.js';
import { readSzx } from './szx.js';
import { readZ80 } from './z80.js';

/** The reader for each kind of file that is a Spectrum snapshot. */
export const snapshotReaders: Partial<Record<FileKind, (file: Uint8Array) => SnapshotFile>> = {
  'zx-sna': readSna,
  'zx-z80': readZ80,
  szx: readSzx,
};
