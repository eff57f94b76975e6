import type { Board } from '../../../src/formats/atari/directory.js';
import { switchOnWith } from '../../../src/packers/atari/disk/bench.js';
import { prepareProgram } from '../../../src/packers/atari/program.js';
import type { AtariProgram } from '../../../src/packers/atari/program-item.js';

export const boards: Board[] = ['jataricart', 'thecart'];

const modelOf = ({ task }: AtariProgram) => ('home' in task ? task.home?.model : undefined);

/** One entry made ready, without the pipeline. Several files are a set of disks. */
export function prepare(files: Record<string, Uint8Array>, keys = {}, board: Board = 'jataricart', roms = {}) {
  const inputs = Object.entries(files).map(([name, bytes]) => ({ name, bytes }));
  const entry = { path: ['entries', 0], title: 'Test', file: inputs[0], disks: inputs[1] && inputs, ...keys };
  const {
    item,
    problems,
    objections = [],
    notes,
  } = prepareProgram(entry, { target: board, title: '', menu: {}, roms, formats: [] }, board);
  const switchOn = (program = item, offset?: number) => {
    const atari = program && switchOnWith(program, board, roms, offset, modelOf(program));
    if (!atari) throw new Error(`nothing to start: ${problems.map(({ message }) => message)}`);
    return atari;
  };
  return { item: item as NonNullable<typeof item>, problems, objections, notes, switchOn };
}
