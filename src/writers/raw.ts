import { imageChunks } from '../model/image.js';
import type { OutputFormat } from '../model/target.js';

export const rawFormat: OutputFormat = {
  id: 'rom',
  extensions: ['.rom', '.bin'],
  description: 'the raw content of the flash',
  render: ({ image }) => [{ suffix: '', chunks: imageChunks(image) }],
};
