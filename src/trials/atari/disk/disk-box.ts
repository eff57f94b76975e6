// An entry's disks as a run leaves them: which is in the drive, what has been read, and what has been written.
import { type Disk, sectorLength } from '../../../formats/atari/disk.js';
import { contentSectors } from '../../../formats/atari/dos2.js';
import type { Disk as DriveDisk } from '../../../machines/atari/drive.js';
import { type Command, changesDisk, forDrive, READ_SECTOR } from './requests.js';

/** A sector of one of an entry's disks, as one number: the disk's index times 65536, plus the sector's number. */
export type SectorId = number;

export const sectorId = (disk: number, sector: number): SectorId => (disk << 16) | sector;
export const diskOf = (id: SectorId): number => id >> 16;
export const sectorOf = (id: SectorId): number => id & 0xffff;

export class DiskBox {
  /** The index of the disk in the drive. */
  inDrive = 0;
  /** Each sector that was asked for, in the order of the first times. */
  reads = new Set<SectorId>();
  /** How many sectors had been read when it first tried to write or format. */
  readsBeforeWrite: number | undefined;
  /** How often it has tried to. */
  writes = 0;
  private written = new Map<SectorId, Uint8Array>();
  private formatted = new Set<number>();

  constructor(
    readonly disks: readonly Disk[],
    readonly takesWrites: boolean,
    /** For each disk, the sectors that a program might load. */
    private readonly content: readonly number[][] = disks.map(contentSectors),
  ) {}

  clone(): DiskBox {
    const { inDrive, readsBeforeWrite, writes, reads, written, formatted } = this;
    const copies = { reads: new Set(reads), written: new Map(written), formatted: new Set(formatted) };
    return Object.assign(
      new DiskBox(this.disks, this.takesWrites, this.content),
      { inDrive, readsBeforeWrite, writes },
      copies,
    );
  }

  /** Whether the disk in the drive holds anything that has not been read. */
  get hasUnread(): boolean {
    return this.content[this.inDrive].some((sector) => !this.reads.has(sectorId(this.inDrive, sector)));
  }

  /** The disk in the drive. */
  get current(): DriveDisk {
    const { inDrive, written, formatted } = this;
    const disk = this.disks[inDrive];
    if (!this.takesWrites) return forDrive(disk);
    const unwritten = (sector: number): Uint8Array =>
      formatted.has(inDrive) && disk.sectors[sector - 1]
        ? new Uint8Array(sectorLength(disk.sectorSize, sector))
        : disk.sectors[sector - 1];
    return {
      ...forDrive(disk),
      read: (sector) => written.get(sectorId(inDrive, sector)) ?? unwritten(sector),
      write: (sector, bytes) => void written.set(sectorId(inDrive, sector), bytes),
      format: () => {
        formatted.add(inDrive);
        for (const id of written.keys()) if (diskOf(id) === inDrive) written.delete(id);
      },
    };
  }

  /** True for a sector that is read for the first time. */
  note(request: Command): boolean {
    const { size } = this.reads;
    if (changesDisk(request)) {
      this.readsBeforeWrite ??= size;
      this.writes++;
    }
    if (request.isForDrive1 && request.command === READ_SECTOR) this.reads.add(sectorId(this.inDrive, request.sector));
    return this.reads.size > size;
  }
}
