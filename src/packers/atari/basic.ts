// A BASIC program, made ready for the flash.
import { readBasic } from '../../formats/atari/basic.js';
import type { Board } from '../../formats/atari/directory.js';
import { basicStarter, writeStoredBasic } from '../../formats/atari/stored-basic.js';
import { InputError, warning } from '../../model/problem.js';
import type { Prepared } from '../../model/target.js';
import { byteCount } from '../../model/units.js';
import type { PlayingKeys } from '../../trials/atari/tasks.js';
import type { AtariProgram } from './program-item.js';

/** From above BASIC's own buffer to the text screen, with no DOS. */
const BASIC_MEMORY = 0x9c20 - 0x0800;

export function prepareBasic(file: Uint8Array, board: Board, given: PlayingKeys): Prepared<AtariProgram> {
  const program = readBasic(file);
  const { form, bytes, padding } = program;
  if (form === 'saved' && bytes.length > BASIC_MEMORY) {
    const message = `the program has ${byteCount(bytes.length - BASIC_MEMORY)} more than BASIC's ${byteCount(BASIC_MEMORY)}`;
    throw new InputError('too-large', message, 'it may be written for another BASIC; put it on a disk with that');
  }
  const item: AtariProgram = {
    kind: 'basic',
    starter: basicStarter(board),
    data: writeStoredBasic(program),
    size: bytes.length,
    needs: ['basic'],
    task: { kind: 'basic', program, ...given },
  };
  const tail = warning('basic-tail', `${byteCount(padding)} follow the program`, 'they are left out, as BASIC does');
  return { item, problems: padding > 0 ? [tail] : [], notes: [] };
}
