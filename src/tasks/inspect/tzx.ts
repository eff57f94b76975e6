// What there is to say of a TZX or CDT file: its archive information, and a row for each block.
import { readCpcTapeHeader } from '../../formats/cpc/tape-records.js';
import type { DataBlock, TapeBlock } from '../../formats/tape/blocks.js';
import { familyOfBlocks, type TapeFamily } from '../../formats/tape/family.js';
import { pauseAfter } from '../../formats/tape/signal.js';
import { readTzx } from '../../formats/tape/tzx.js';
import { readHeader } from '../../formats/zx/tap.js';
import { counted, hex } from '../../model/units.js';
import { type Describe, type Row, tell } from './facts.js';

const MACHINES: Record<TapeFamily, string> = { zx: 'ZX Spectrum', cpc: 'Amstrad CPC' };

const oneLine = (text: string): string => text.replace(/\s*\n\s*/g, '; ');

/** Loaders of their own have checksums of their own, so parity is told only of what a Spectrum's ROM would read. */
function dataRow({ style, bytes }: DataBlock, family: TapeFamily | undefined): Row {
  const row = { type: `${style} data`, size: bytes.length };
  const cpc = readCpcTapeHeader(bytes);
  if (cpc)
    return { ...row, type: `${cpc.type} header`, name: cpc.name, detail: `block ${cpc.block}, at ${hex(cpc.load)}` };
  if (family === 'cpc' || style === 'pure') return row;
  const zx = readHeader(bytes);
  const parityOk = style === 'standard' ? bytes.reduce((parity, byte) => parity ^ byte, 0) === 0 : undefined;
  return zx ? { ...row, type: `${zx.type} header`, name: zx.name, parityOk } : { ...row, parityOk };
}

/** `number` counts blocks from 1. */
function blockRow(block: TapeBlock, number: number, family: TapeFamily | undefined): Row {
  const { kind: type } = block;
  switch (block.kind) {
    case 'data':
      return dataRow(block, family);
    case 'recording':
      return { type: 'direct recording', size: block.bytes.length };
    case 'symbols':
      return { type: 'generalized data', size: block.bytes.length };
    case 'tone':
      return { type, detail: `${counted(block.count, 'pulse')} of ${block.pulse}` };
    case 'pulses':
      return { type, detail: counted(block.pulses.length, 'pulse') };
    case 'stop':
      return { type, detail: block.only48K ? 'on a 48K machine' : undefined };
    case 'level':
      return { type, detail: block.high ? 'high' : 'low' };
    case 'jump':
      return { type, detail: `to block ${number + block.distance}` };
    case 'loop':
      return { type, detail: counted(block.count, 'time') };
    case 'call':
      return { type, detail: block.distances.map((distance) => `block ${number + distance}`).join(', ') };
    case 'select':
      return {
        type,
        detail: block.choices.map(({ distance, text }) => `${oneLine(text)}: block ${number + distance}`).join(', '),
      };
    case 'unknown':
      return { type, detail: `id ${hex(block.id, 2)}` };
    default:
      return { type: type.replace('-', ' '), detail: 'text' in block ? oneLine(block.text) : undefined };
  }
}

export const describeTzx: Describe = ({ bytes }, facts) => {
  const tape = readTzx(bytes);
  const family = familyOfBlocks(tape);
  const fields = tape.blocks.flatMap((block) => (block.kind === 'archive' ? block.fields : []));
  tell(facts, {
    version: tape.version,
    machine: family && MACHINES[family],
    seconds: Math.round(tape.seconds),
    archive: fields.map(({ name, text }) => ({ field: name, text: oneLine(text) })),
    blocks: tape.blocks.map((block, index) => ({
      number: index + 1,
      ...{ type: undefined, name: undefined, size: undefined, parityOk: undefined },
      pause: pauseAfter(block) || undefined,
      ...blockRow(block, index + 1, family),
    })),
  });
};
