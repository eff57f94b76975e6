// Turns a file's segments into the records that the loader follows.
import { type Piece, paces, type StoredRecord } from '../../../formats/atari/stored-xex.js';
import { callsInit, endOfSegment, INITAD, RUNAD, type Segment, touches } from '../../../formats/atari/xex.js';
import * as at from '../../../verify/atari/xex/addresses.js';
import { packZx0 } from '../../zx0.js';
import { type Conditions, disturbsInterrupts, setsNmiVector, UNKNOWN_CONDITIONS } from './conditions.js';

/** Segments are cut here, because only the memory between the first two, and from the last on, reads back as written. */
const BORDERS = [at.OS_RAM_END, at.HARDWARE, at.HARDWARE_END];
/** A plain record has a length, which a packed one lacks. */
const LENGTH_SIZE = 2;
/** The shortest ZX0 stream takes four bytes. */
const SHORTEST_WORTH_PACKING = 4;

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

const ourStore = (address: number, value: number): Piece => ({ address, bytes: Uint8Array.of(value), ours: true });

/** Most of what a program stores in the OS's pages takes effect only at the next vertical blank. */
const setsShadows = (segment: Segment): boolean =>
  touches(segment, at.VDSLST, RUNAD - 1) || touches(segment, INITAD + 2, at.OS_RAM_END - 1);

class RecordWriter {
  readonly records: StoredRecord[] = [];
  /** Matches reach only into what was loaded since the program last ran, so they hold whatever its INITs do. */
  private readonly memory = new Uint8Array(0x10000);
  private readonly known = new Uint8Array(0x10000);
  private restless: readonly number[] = [];
  /** Whether a vertical blank has work to do before the program runs. The starter leaves the screen dark. */
  private owesBlank = true;
  private nmien: number | undefined = at.NMI_VBI;

  constructor(private readonly compress: boolean) {}

  load(segment: Segment): void {
    // An NMI must not find its vector half written.
    const nmien = setsNmiVector(segment) ? this.nmien : undefined;
    if (nmien) this.records.push(ourStore(at.NMIEN, 0));
    for (const piece of piecesOf(segment)) {
      this.records.push({ ...piece, packed: this.pack(piece) });
      this.memory.set(piece.bytes, piece.address);
      const isRam = piece.address >= at.OS_RAM_END && piece.address < at.WINDOW_END;
      if (isRam) this.known.fill(1, piece.address, Math.min(endOfSegment(piece), at.WINDOW_END));
      for (const address of this.restless) this.known[address] = 0;
    }
    if (nmien) this.records.push(ourStore(at.NMIEN, nmien));
    this.owesBlank ||= setsShadows(segment);
  }

  /** Brings the display up to date, and slows down until the next turn says what is safe. */
  wait(): void {
    this.records.push({ turn: 'wait', pace: paces.inBlank });
    this.owesBlank = false;
  }

  turn(turn: 'wait' | 'init' | 'run', conditions: Conditions): void {
    if (this.owesBlank && turn !== 'wait') this.wait();
    this.records.push({ turn, pace: conditions.pace });
    if (conditions.critical) this.records.push(ourStore(at.CRITIC, 0));
    if (conditions.dark) this.records.push(ourStore(at.DMACTL, 0));
    this.owesBlank = conditions.dark;
    this.restless = conditions.restless;
    this.nmien = conditions.nmien;
    this.known.fill(0);
  }

  private pack(piece: Piece): Uint8Array | undefined {
    const { address, bytes } = piece;
    const readsBack = address >= at.OS_RAM_END && !touches(piece, at.HARDWARE, at.HARDWARE_END - 1);
    if (!this.compress || !readsBack || bytes.length < SHORTEST_WORTH_PACKING) return undefined;
    if (this.restless.some((changed) => touches(piece, changed, changed))) return undefined;
    const packed = packZx0(bytes, {
      dictionary: this.memory.subarray(0, address),
      known: this.known.subarray(0, address),
    });
    return packed.length < bytes.length + LENGTH_SIZE ? packed : undefined;
  }
}

export function recordsOf(
  segments: readonly Segment[],
  conditions: ReadonlyMap<number, Conditions>,
  compress: boolean,
): StoredRecord[] {
  const writer = new RecordWriter(compress);
  for (const [index, segment] of segments.entries()) {
    const disturbs = disturbsInterrupts(segment);
    if (disturbs) writer.wait();
    writer.load(segment);
    const turn = callsInit(segment) ? 'init' : 'wait';
    if (turn === 'init' || disturbs) writer.turn(turn, conditions.get(index) ?? UNKNOWN_CONDITIONS);
  }
  writer.turn('run', UNKNOWN_CONDITIONS);
  return writer.records;
}
