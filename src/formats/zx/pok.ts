// POK: "N" and a name start a trainer; "M", or "Z" for its last, give a bank, address, value and original; "Y" ends.
import { InputError } from '../../model/problem.js';
import { decodeText } from '../text.js';

const ANY_BANK = 8;
const ASK = 256;

export interface TrainerPoke {
  /** Absent for whatever is paged in. */
  bank?: number;
  address: number;
  /** Absent where the player is to be asked. */
  value?: number;
  /** Absent where it is unknown. */
  original?: number;
}

export interface Trainer {
  name: string;
  pokes: TrainerPoke[];
}

function readPoke(line: string): TrainerPoke | undefined {
  const match = /^[MZ]\s*(\d+)\s+(\d+)\s+(\d+)(?:\s+(\d+))?(\s|$)/i.exec(line);
  if (!match) return undefined;
  const [bank, address, value, original] = match.slice(1, 5).map((digits = '0') => Number(digits));
  if (address > 0xffff || value > ASK) return undefined;
  return {
    bank: bank & ANY_BANK ? undefined : bank & 7,
    address,
    value: value === ASK ? undefined : value,
    original: original > 0 && original < 256 ? original : undefined,
  };
}

export function readPok(file: Uint8Array): Trainer[] {
  const trainers: Trainer[] = [];
  for (const [index, text] of decodeText(file).split('\n').entries()) {
    const line = text.trim();
    if (line.startsWith('Y')) break;
    if (line.startsWith('N')) trainers.push({ name: line.slice(1).trim(), pokes: [] });
    else if (line !== '') {
      const [trainer, poke] = [trainers.at(-1), readPoke(line)];
      if (!trainer || !poke) {
        const hint = 'a trainer is a line like "NInfinite lives", then lines like "Z 8 35136 0 53"';
        throw new InputError('bad-pok', `line ${index + 1} of the POK file is neither a name nor a poke`, hint);
      }
      trainer.pokes.push(poke);
    }
  }
  if (trainers.length === 0) throw new InputError('bad-pok', 'the POK file holds no trainer');
  return trainers;
}

export function writePok(trainers: readonly Trainer[]): Uint8Array {
  const lines = trainers.flatMap(({ name, pokes }) => [
    `N${name}`,
    ...pokes.map(({ bank = ANY_BANK, address, value = ASK, original = 0 }, index) =>
      [index === pokes.length - 1 ? 'Z' : 'M', bank, address, value, original].join(' '),
    ),
  ]);
  return Buffer.from(`${[...lines, 'Y'].join('\n')}\n`);
}
