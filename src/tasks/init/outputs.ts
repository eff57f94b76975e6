// Names the outputs of new carts: after the manifest, and never after a file that is there.
import { join } from 'node:path';
import { filesInTheWay } from '../../manifest/in-the-way.js';
import { isTaken } from '../../manifest/taken.js';
import type { OutputFormat } from '../../model/target.js';
import { targetNamed } from '../../targets/named.js';
import type { DraftCart } from '../manifest-text.js';

/** Each cart gets its usual image, and what the machine flashes it from. `others` are the paths of other carts' outputs. */
export function withOutputs(
  carts: readonly DraftCart[],
  folder: string,
  stem: string,
  others: readonly string[] = [],
): DraftCart[] {
  const used = new Set(others);
  const isFree = (name: string, format: OutputFormat): boolean => {
    const file = join(folder, name + format.extensions[0]);
    return !used.has(file) && !isTaken(file) && filesInTheWay({ file, format, path: [] }).length === 0;
  };
  return carts.map((cart) => {
    const { id, formats } = targetNamed(cart.keys.target);
    const wanted = [formats[0], ...formats.filter(({ isForFlashing }) => isForFlashing).slice(-1)];
    const nameFor = (number: number): string =>
      `${stem}${carts.length + others.length > 1 ? `-${id}` : ''}${number > 1 ? `-${number}` : ''}`;
    let number = 1;
    while (!wanted.every((format) => isFree(nameFor(number), format))) number++;
    const outputs = wanted.map((format) => {
      const [extension] = format.extensions;
      const file = nameFor(number) + extension;
      used.add(join(folder, file));
      return formats.find(({ extensions }) => extensions.includes(extension)) === format
        ? file
        : { file, format: format.id };
    });
    return { ...cart, outputs };
  });
}
