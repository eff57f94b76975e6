// The Atari targets' image formats.
import { carChunks } from '../formats/atari/car.js';
import { type DiskLabel, writeProgrammingAtrs } from '../formats/atari/programming-atr.js';
import { socketContents } from '../mappers/atari/flash-board.js';
import type { OutputFormat } from '../model/target.js';
import { chipGuard, programmingDiskGuard } from './earlier-files.js';

export const carFormat: OutputFormat<{ carType: number }> = {
  id: 'car',
  extensions: ['.car'],
  description: 'the image with a header that names its type, for emulators',
  render: ({ image, plan }) => [{ suffix: '', chunks: carChunks(plan.carType, image) }],
};

export const programmingAtrFormat: OutputFormat<{ label: DiskLabel }> = {
  id: 'atr',
  extensions: ['.atr'],
  description: "one programming disk with 8192-byte sectors, for The!Cart's flasher through AspeQt or AtariSIO",
  guard: programmingDiskGuard,
  isForFlashing: true,
  render: ({ image, plan }) =>
    writeProgrammingAtrs(image, plan.label, 'single').map((chunks) => ({ suffix: '', chunks })),
};

export const splitProgrammingAtrFormat: OutputFormat<{ label: DiskLabel }> = {
  id: 'atr-split',
  extensions: ['.atr'],
  description: "programming disks of up to 16 MB (NAME_1.atr, ...), for The!Cart's flasher through any drive emulator",
  suffixes: /^_[1-9]$/,
  guard: programmingDiskGuard,
  isForFlashing: true,
  render: ({ image, plan }) =>
    writeProgrammingAtrs(image, plan.label, 'split').map((chunks, index) => ({ suffix: `_${index + 1}`, chunks })),
};

export const chipsFormat: OutputFormat = {
  id: 'chips',
  extensions: ['.bin', '.rom'],
  description: 'a raw file for each socket (NAME_1.bin, NAME_2.bin), for an external programmer',
  suffixes: /^_[12]$/,
  guard: chipGuard,
  render: ({ image }) => socketContents(image).map((bytes, socket) => ({ suffix: `_${socket + 1}`, chunks: [bytes] })),
};
