// A disk drive, D1:, as the serial port sees it: bytes in, bytes out.

export interface Disk {
  readonly sectorSize: 128 | 256;
  readonly sectorCount: number;
  /** Sectors count from 1. Of the first three, only 128 bytes are used. */
  read(sector: number): Uint8Array;
  /** A disk without these two is write-protected. */
  write?(sector: number, bytes: Uint8Array): void;
  format?(): void;
}

export interface DiskCommand {
  command: number;
  sector: number;
  /** Whether the drive acknowledged it. */
  accepted: boolean;
}

/** A byte for the computer, and how many cycles it needs to get ready for it. */
export interface Reply {
  value: number;
  pause: number;
}

const FIRST_DRIVE = 0x31;
const COMMAND_FRAME_SIZE = 5;
const [READ, STATUS, READ_GEOMETRY, PUT, WRITE, FORMAT, FORMAT_ENHANCED] = [0x52, 0x53, 0x4e, 0x50, 0x57, 0x21, 0x22];
const [ACKNOWLEDGE, REFUSE, COMPLETE, ERROR] = [0x41, 0x4e, 0x43, 0x45];
const [PROTECTED, MOTOR_ON, DOUBLE_DENSITY, ENHANCED_DENSITY] = [0x08, 0x10, 0x20, 0x80];
const BOOT_SECTORS = 3;
const BOOT_SECTOR_SIZE = 128;
const ENHANCED_SECTORS = 1040;
const TRACKS = 40;
const STEP_PAUSE = 2500;

/** The sum of the bytes, with each carry added back in. */
export function checksum(bytes: readonly number[]): number {
  return bytes.reduce((sum, byte) => (sum + byte > 0xff ? sum + byte - 0xff : sum + byte), 0);
}

const signal = (value: number): Reply => ({ value, pause: STEP_PAUSE });

function answer(outcome: number, data: readonly number[]): Reply[] {
  const [first, ...rest] = [...data, checksum(data)];
  return [signal(ACKNOWLEDGE), signal(outcome), signal(first), ...rest.map((value) => ({ value, pause: 0 }))];
}

function status({ sectorSize, sectorCount, write }: Disk): number[] {
  const density = sectorSize === 256 ? DOUBLE_DENSITY : sectorCount === ENHANCED_SECTORS ? ENHANCED_DENSITY : 0;
  return [(write ? 0 : PROTECTED) | MOTOR_ON | density, 0xff, 0xe0, 0];
}

/** The PERCOM block. A disk of no standard size is one long track. */
function geometry({ sectorSize, sectorCount }: Disk): number[] {
  const tracks = sectorCount === 720 || sectorCount === ENHANCED_SECTORS ? TRACKS : 1;
  const perTrack = sectorCount / tracks;
  const encoding = sectorSize === 256 || sectorCount === ENHANCED_SECTORS ? 4 : 0;
  return [tracks, 1, perTrack >> 8, perTrack & 0xff, 0, encoding, sectorSize >> 8, sectorSize & 0xff, 0xff, 0, 0, 0];
}

export class Drive {
  disk: Disk | undefined;
  /** What the computer has yet to receive. */
  replies: Reply[] = [];
  private listening = false;
  private received: number[] = [];
  /** The data frame that a write command is waiting for. */
  private awaited: { sector: number; size: number } | undefined;

  clone(): Drive {
    return Object.assign(new Drive(), this, { replies: [...this.replies], received: [...this.received] });
  }

  /** Asserting the line starts a command frame, and releasing it has the command carried out. */
  setCommandLine(asserted: boolean): DiskCommand | undefined {
    if (asserted === this.listening) return undefined;
    const frame = this.received;
    this.listening = asserted;
    this.received = [];
    this.replies = [];
    this.awaited = undefined;
    if (asserted || !this.disk || frame[0] !== FIRST_DRIVE || frame[4] !== checksum(frame.slice(0, 4)))
      return undefined;
    const [command, sector] = [frame[1], frame[2] | (frame[3] << 8)];
    this.replies = this.carryOut(this.disk, command, sector);
    return { command, sector, accepted: this.replies[0].value === ACKNOWLEDGE };
  }

  receive(value: number): void {
    if (this.listening && this.received.length < COMMAND_FRAME_SIZE) this.received.push(value);
    if (!this.awaited) return;
    if (this.received.length < this.awaited.size) this.received.push(value);
    else this.replies = this.store(this.awaited.sector, value);
  }

  private store(sector: number, sum: number): Reply[] {
    this.awaited = undefined;
    if (sum !== checksum(this.received)) return [signal(REFUSE)];
    this.disk?.write?.(sector, Uint8Array.from(this.received));
    return [signal(ACKNOWLEDGE), signal(this.disk?.write ? COMPLETE : ERROR)];
  }

  private carryOut(disk: Disk, command: number, sector: number): Reply[] {
    const exists = sector >= 1 && sector <= disk.sectorCount;
    const size = sector <= BOOT_SECTORS ? BOOT_SECTOR_SIZE : disk.sectorSize;
    if (command === STATUS) return answer(COMPLETE, status(disk));
    if (command === READ_GEOMETRY) return answer(COMPLETE, geometry(disk));
    if (command === READ && exists) return answer(COMPLETE, [...disk.read(sector).subarray(0, size)]);
    if (command === FORMAT || command === FORMAT_ENHANCED) {
      disk.format?.();
      return answer(disk.format ? COMPLETE : ERROR, Array(disk.sectorSize).fill(0xff)); // no bad sectors
    }
    if ((command !== PUT && command !== WRITE) || !exists) return [signal(REFUSE)];
    this.awaited = { sector, size };
    return [signal(ACKNOWLEDGE)];
  }
}
