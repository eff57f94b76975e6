import type { OutputFormat } from '../model/target.js';

export const flasherFormat: OutputFormat<{ flasher?: Uint8Array }> = {
  id: 'flasher',
  extensions: ['.xex'],
  description: 'an executable that programs the cartridge in the Atari',
  isForFlashing: true,
  render({ plan }) {
    if (!plan.flasher) throw new Error('the build has no flasher');
    return [{ suffix: '', chunks: [plan.flasher] }];
  },
};
