// Packs the steps of a load as the records that the loader follows.
import type { Piece, StoredRecord } from '../../../formats/atari/stored-xex.js';
import { endOfSegment, type Segment, touches } from '../../../formats/atari/xex.js';
import * as at from '../../../machines/atari/addresses.js';
import type { LoadStep, Step } from '../../../trials/atari/xex/script.js';
import { packZx0 } from '../../zx0.js';

/** Segments are cut here, because only the memory between the first two, and from the last on, reads back as written. */
const BORDERS = [at.OS_RAM_END, at.HARDWARE, at.HARDWARE_END];
/** A plain record has a length, which a packed one lacks. */
const LENGTH_SIZE = 2;
/** The shortest ZX0 stream takes four bytes. */
const SHORTEST_WORTH_PACKING = 4;
/** A match that saves no more than this many bits only costs time. */
const MATCH_PENALTY = 1;

function piecesOf(segment: Segment): Piece[] {
  const end = endOfSegment(segment);
  const cuts = [segment.address, ...BORDERS.filter((border) => border > segment.address && border < end), end];
  return cuts.slice(0, -1).map((address, index) => ({
    address,
    bytes: segment.bytes.subarray(address - segment.address, cuts[index + 1] - segment.address),
    marked: segment.marked && index === 0,
    continues: index > 0,
  }));
}

/** The RAM that matches may read: what was loaded since the program last ran, so it holds whatever an INIT does. */
class Dictionary {
  private readonly memory = new Uint8Array(0x10000);
  private readonly known = new Uint8Array(0x10000);

  forget(): void {
    this.known.fill(0);
  }

  /** Gives the piece with its packed form, if that is safe and smaller. */
  load(piece: Piece, { meetsRom, conditions }: LoadStep): Piece {
    const { address, bytes } = piece;
    for (const changed of conditions.handlerWrites) this.known[changed] = 0;
    const readsBack = address >= at.OS_RAM_END && !touches(piece, at.HARDWARE, at.HARDWARE_END - 1) && !meetsRom;
    const staysPut = readsBack && !conditions.handlerWrites.some((changed) => touches(piece, changed, changed));
    const packed = staysPut && bytes.length >= SHORTEST_WORTH_PACKING ? this.pack(piece) : undefined;
    this.memory.set(bytes, address);
    this.known.fill(readsBack ? 1 : 0, address, endOfSegment(piece));
    if (touches(piece, at.PORTA, at.DMACTL - 1)) this.forget();
    return { ...piece, packed };
  }

  private pack({ address, bytes }: Piece): Uint8Array | undefined {
    const packed = packZx0(bytes, {
      dictionary: this.memory.subarray(0, address),
      known: this.known.subarray(0, address),
      matchPenalty: MATCH_PENALTY,
    });
    return packed.length < bytes.length + LENGTH_SIZE ? packed : undefined;
  }
}

export function recordsOf(steps: readonly Step[], compress: boolean): StoredRecord[] {
  const dictionary = new Dictionary();
  return steps.flatMap((step): StoredRecord[] => {
    if ('store' in step) return [{ address: step.store, bytes: Uint8Array.of(step.value), ours: true }];
    if ('segment' in step)
      return piecesOf(step.segment).map((piece) => (compress ? dictionary.load(piece, step) : piece));
    dictionary.forget();
    return [{ turn: step.turn, timing: step.conditions.timing }];
  });
}
