// The slow work on one entry for a ZX Dandanator, which takes all that a Kartusho does, and more.

import { identify } from '../../formats/identify.js';
import { readMld } from '../../formats/zx/mld.js';
import { ALL_KEYS } from '../../machines/zx/keyboard.js';
import type { Entry, InputFile, Settings } from '../../model/cart.js';
import { InputError } from '../../model/problem.js';
import type { Prepared } from '../../model/target.js';
import { KB } from '../../model/units.js';
import { keysNamed } from '../../trials/keys.js';
import type { ZxTrial } from '../../trials/zx/play.js';
import { prepareWithLevels } from './multi-load.js';
import type { ZxItem } from './prepare.js';

/** It runs only from its place in the flash, so the verifier is the first to play it. */
function prepareMld(entry: Entry, { bytes }: InputFile): Prepared<ZxItem> {
  const key = (['pokes', 'trainers', 'load', 'run', 'tapes'] as const).find((name) => entry[name] !== undefined);
  if (key) {
    const message = `an MLD program is stored as it is, so \`${key}\` means nothing`;
    throw new InputError('bad-key', message, 'remove it', [...entry.path, key]);
  }
  const mld = readMld(bytes);
  const trial: ZxTrial = {
    model: mld.memory === 128 || entry.memory === 128 * KB ? 128 : 48,
    keys: keysNamed(entry.keys, ALL_KEYS),
    needs: mld.memory === 128 ? ['128K'] : [],
    branches: [],
    pages: false,
  };
  return { item: { bytes, mld, trial }, problems: [], notes: [] };
}

export function prepareForDandanator(entry: Entry, settings: Settings): Prepared<ZxItem> {
  const { file } = entry;
  if (file && identify(file.bytes, file.name) === 'mld') return prepareMld(entry, file);
  return prepareWithLevels(entry, settings);
}
