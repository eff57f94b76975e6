// The uPD765 disc controller, with one drive. The CPC gives it no interrupt, DMA or terminal count, so programs poll.
// Bytes pass at their true pace, since some loaders end a read by letting it overrun.
import { STATUS_1, STATUS_2, sectorSize } from '../../../formats/cpc/dsk.js';
import type { Drive, Request, Transfer } from './drive.js';

const COMMAND = {
  readTrack: 0x02,
  specify: 0x03,
  senseDrive: 0x04,
  write: 0x05,
  read: 0x06,
  recalibrate: 0x07,
  senseInterrupt: 0x08,
  writeDeleted: 0x09,
  readHeader: 0x0a,
  readDeleted: 0x0c,
  format: 0x0d,
  seek: 0x0f,
};
/** With the command's own byte. Any other command is invalid. */
const COMMAND_LENGTHS = [1, 1, 9, 3, 2, 9, 9, 2, 1, 9, 2, 1, 9, 6, 1, 3];
const SKIP = 0x20;
const MAIN_STATUS = { ready: 0x80, toCpu: 0x40, transferring: 0x20, busy: 0x10 };
const STATUS_0 = { notReady: 0x08, seekEnded: 0x20, abnormal: 0x40, invalid: 0x80 };
const STATUS_3 = { track0: 0x10, ready: 0x20 };
/** The CPC wires only one of the two lines that select a drive. */
const DRIVE_B = 1;
const MOST_STEPS_BACK = 77;

/** One turn of the disc, in cycles of 4 MHz. */
const TURN = 800_000;
/** In cycles: a byte, how late it may be taken, and the longest wait for a first and for a further sector. */
const TIME = { byte: 128, grace: 192, firstSector: TURN, nextSector: 12_000 };

interface Execution extends Transfer {
  writes: boolean;
  piece: number;
  at: number;
  /** When the next byte is there. A sector starts as soon as the program looks for it, or else at this time. */
  due: number;
  started: boolean;
}

/** Written out, so that all have one shape, which the engine reads fastest. */
function copyOf({ pieces, status1, status2, header, writes, piece, at, due, started }: Execution): Execution {
  const own = writes ? pieces.map((bytes) => bytes.slice()) : pieces;
  return { pieces: own, status1, status2, header, writes, piece, at, due, started };
}

export class DiscController {
  /** How many sectors or tracks have been written. */
  writes = 0;
  private motor = false;
  /** When the last command that looked at the disc was done. */
  private doneAt = 0;
  private command: number[] = [];
  private result: number[] = [];
  private execution: Execution | undefined = undefined;
  /** The track that it believes each drive to be on, and the ST0 of a seek that has not been asked for. */
  private tracks: number[] = [0, 0, 0, 0];
  private seeks: (number | undefined)[] = [undefined, undefined, undefined, undefined];

  /** Without a `drive`, there is no disc in it. A sector starts `delay` cycles after the program looks for it. */
  constructor(
    readonly drive?: Drive,
    private readonly delay: number = 0,
  ) {}

  clone(): DiscController {
    const { command, result, execution, tracks, seeks } = this;
    return Object.assign(new DiscController(), this, {
      drive: this.drive?.clone(),
      execution: execution && copyOf(execution),
      command: [...command],
      result: [...result],
      tracks: [...tracks],
      seeks: [...seeks],
    });
  }

  setMotor(on: boolean): void {
    this.motor = on;
  }

  readStatus(time: number): number {
    const execution = this.executionAt(time);
    const { ready, toCpu, transferring, busy } = MAIN_STATUS;
    if (execution) return (time >= execution.due ? ready : 0) | (execution.writes ? 0 : toCpu) | transferring | busy;
    if (this.result.length > 0) return ready | toCpu | busy;
    return this.command.length > 0 ? ready | busy : ready;
  }

  readData(time: number): number {
    const execution = this.executionAt(time);
    if (!execution) return this.result.shift() ?? 0xff;
    const value = execution.pieces[execution.piece][execution.at];
    if (!execution.writes) this.advance(execution, time);
    return value;
  }

  writeData(value: number, time: number): void {
    const execution = this.executionAt(time);
    if (execution?.writes) {
      execution.pieces[execution.piece][execution.at] = value;
      this.advance(execution, time);
    } else if (!execution && this.result.length === 0) {
      this.command.push(value);
      if (this.command.length === (COMMAND_LENGTHS[this.command[0] & 0x1f] ?? 1)) this.execute(time);
    }
  }

  private get unit(): number {
    return this.command[1] & 3;
  }

  private get request(): Request {
    const [code, select, ...rest] = this.command;
    const wantsDeleted = (code & 0x1f) === COMMAND.readDeleted || (code & 0x1f) === COMMAND.writeDeleted;
    const [header, lastId, shortLength] = [rest.slice(0, 4), rest[4], rest[6]];
    return { head: (select >> 2) & 1, header, lastId, shortLength, wantsDeleted, skips: (code & SKIP) !== 0 };
  }

  private answer(...bytes: number[]): void {
    this.result = bytes;
    this.command = [];
  }

  private execute(time: number): void {
    const code = this.command[0] & 0x1f;
    const selected = this.unit & DRIVE_B ? undefined : this.drive;
    const drive = this.motor ? selected : undefined;
    const select = this.command[1] & 7;
    if (code === COMMAND.specify) this.answer();
    else if (code === COMMAND.senseInterrupt) this.senseInterrupt();
    else if (code === COMMAND.senseDrive) {
      this.answer(select | (drive ? STATUS_3.ready : 0) | (selected?.track === 0 ? STATUS_3.track0 : 0));
    } else if (code === COMMAND.seek || code === COMMAND.recalibrate) this.seek(drive, code === COMMAND.recalibrate);
    else if (this.command.length === 1) this.answer(STATUS_0.invalid);
    else if (drive) this.begin(drive, code, time);
    else this.answer(STATUS_0.abnormal | STATUS_0.notReady | select, 0, 0, 0, 0, 0, 0);
  }

  private senseInterrupt(): void {
    const unit = this.seeks.findIndex((status) => status !== undefined);
    this.answer(...(unit < 0 ? [STATUS_0.invalid] : [this.seeks[unit] ?? 0, this.tracks[unit]]));
    if (unit >= 0) this.seeks[unit] = undefined;
  }

  private seek(drive: Drive | undefined, toTrack0: boolean): void {
    const { unit } = this;
    const target = toTrack0 ? 0 : this.command[2];
    drive?.step(toTrack0 ? -MOST_STEPS_BACK : target - this.tracks[unit]);
    if (drive) this.tracks[unit] = target;
    this.seeks[unit] = STATUS_0.seekEnded | unit | (drive ? 0 : STATUS_0.abnormal | STATUS_0.notReady);
    this.answer();
  }

  private transferOf(drive: Drive, code: number, time: number): Transfer {
    const { request } = this;
    if (code === COMMAND.readHeader) return drive.readHeader(request.head, (time - this.doneAt) / TURN);
    if (code === COMMAND.readTrack) return drive.readTrack(request);
    if (code === COMMAND.read || code === COMMAND.readDeleted) return drive.read(request);
    if (code !== COMMAND.format) return drive.beginWrite(request);
    const headers = Array.from({ length: this.command[3] }, () => new Uint8Array(4));
    return { pieces: headers, status1: 0, status2: 0, header: [0, 0, 0, this.command[2]] };
  }

  private begin(drive: Drive, code: number, time: number): void {
    const transfer = this.transferOf(drive, code, time);
    const pieces = transfer.pieces.filter(({ length }) => length > 0);
    const writes = code === COMMAND.write || code === COMMAND.writeDeleted || code === COMMAND.format;
    const execution = copyOf({
      ...transfer,
      pieces,
      writes,
      piece: 0,
      at: 0,
      due: time + TIME.firstSector,
      started: false,
    });
    if (pieces.length > 0) this.execution = execution;
    else this.finish(execution, time);
  }

  private executionAt(time: number): Execution | undefined {
    const { execution } = this;
    if (!execution) return undefined;
    if (!execution.started) execution.due = Math.min(execution.due, time + this.delay);
    execution.started = true;
    if (time > execution.due + TIME.grace) this.overrun(execution, time);
    return this.execution;
  }

  /**
   * The bytes that were not taken in time are lost, and this sector is the last. A read goes on to the sector's end:
   * some protections look at the gap with interrupts on.
   */
  private overrun(execution: Execution, time: number): void {
    const { pieces, piece, writes } = execution;
    const lost = Math.ceil((time - execution.due - TIME.grace) / TIME.byte);
    execution.pieces = pieces.slice(0, writes ? piece : piece + 1);
    execution.status1 = STATUS_1.overrun;
    execution.status2 = 0;
    execution.at += lost;
    execution.due += lost * TIME.byte;
    if (writes || execution.at >= pieces[piece].length) this.finish(execution, time);
  }

  private advance(execution: Execution, time: number): void {
    execution.due = Math.min(execution.due, time) + TIME.byte;
    if (++execution.at < execution.pieces[execution.piece].length) return;
    if (++execution.piece === execution.pieces.length) this.finish(execution, time);
    else Object.assign(execution, { at: 0, due: time + TIME.nextSector, started: false });
  }

  private finish({ pieces, writes, status1, status2, header }: Execution, time: number): void {
    const [code, select, sizeCode, , gap, filler] = this.command;
    if (writes && pieces.length > 0) {
      this.writes++;
      const { request } = this;
      if ((code & 0x1f) !== COMMAND.format) this.drive?.store(request, pieces);
      else
        this.drive?.format(
          request.head,
          Uint8Array.from(pieces.flatMap((piece) => [...piece])),
          sectorSize(sizeCode),
          gap,
          filler,
        );
    }
    const isAbnormal = status1 !== 0 || (status2 & ~STATUS_2.otherMark) !== 0;
    this.execution = undefined;
    this.doneAt = time;
    this.answer((isAbnormal ? STATUS_0.abnormal : 0) | (select & 7), status1, status2, ...header);
  }
}
