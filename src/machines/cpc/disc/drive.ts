// A drive with its disc: what each of the controller's commands finds under the head. Seeks take no time, and no
// command waits for the disc to turn.
import {
  type Disc,
  type Sector,
  STATUS_1,
  STATUS_2,
  sectorKey,
  sectorSize,
  type Track,
  USUAL_GAP,
} from '../../../formats/cpc/dsk.js';
import { bytesFrom } from './track-bytes.js';

/** The parameters of a read or a write. */
export interface Request {
  /** The head to use. */
  head: number;
  /** C, H, R and N. */
  header: number[];
  lastId: number;
  /** Of a sector whose size code is 0. */
  shortLength: number;
  wantsDeleted: boolean;
  /** Passes over sectors with the other kind of mark. */
  skips: boolean;
}

export interface Transfer {
  /** One for each sector. */
  pieces: Uint8Array[];
  status1: number;
  status2: number;
  header: number[];
}

const UNFORMATTED: Track = { sectors: [], gap: USUAL_GAP };
/** The part of a sector's room that lies between its data and the next header. */
const GAP_SHARE = 0.15;
const LAST_TRACK = 84;
const DATA_FAULTS = STATUS_2.badData | STATUS_2.noDataMark;

const headerOf = ({ track, side, id, sizeCode }: Sector): number[] => [track, side, id, sizeCode];
const lengthOf = ({ header, shortLength }: Request): number =>
  header[3] === 0 ? Math.min(shortLength, 128) : sectorSize(header[3]);

export class Drive {
  /** Where the head is. */
  track = 0;
  /** Each sector that has been read, by `sectorKey`. */
  sectorsRead: Set<number> = new Set();
  /** The sector that passes the head next. */
  private position = 0;
  /** How far off its header is, in sectors. After a seek nobody can know, so it is taken to be next at any time. */
  private distance: number = Infinity;
  private reads = 0;

  /** A write replaces `disc`, and leaves the one that was given as it is. */
  constructor(public disc: Disc) {}

  clone(): Drive {
    return Object.assign(new Drive(this.disc), this, { sectorsRead: new Set(this.sectorsRead) });
  }

  step(tracks: number): void {
    this.track = Math.max(0, Math.min(this.track + tracks, LAST_TRACK));
    if (tracks !== 0) this.moveTo(0, Infinity);
  }

  /** The disc has made `turns` since the last command. Protections count on the headers that have gone by meanwhile. */
  readHeader(head: number, turns: number): Transfer {
    const { sectors } = this.under(head);
    if (sectors.length === 0) return { pieces: [], status1: STATUS_1.noMark, status2: 0, header: [0, 0, 0, 0] };
    const missed = turns < 1 ? Math.max(0, Math.ceil(turns * sectors.length - this.distance)) : 0;
    const index = (this.position + missed) % sectors.length;
    this.moveTo(index + 1, 1);
    return { pieces: [], status1: 0, status2: 0, header: headerOf(sectors[index]) };
  }

  read(request: Request): Transfer {
    const track = this.under(request.head);
    return this.eachSector(request, (index, transfer) => {
      const { status1, status2, id } = track.sectors[index];
      const hasOtherMark = !!(status2 & STATUS_2.otherMark) !== request.wantsDeleted;
      if (hasOtherMark && request.skips) return;
      transfer.status1 = status1 & (STATUS_1.badCrc | STATUS_1.noMark);
      transfer.status2 = status2 & DATA_FAULTS || (hasOtherMark ? STATUS_2.otherMark : 0);
      // With a bad checksum in its header, or no mark before its data, a sector gives nothing.
      if (transfer.status1 && !(status2 & STATUS_2.badData)) return;
      transfer.pieces.push(bytesFrom(track, index, lengthOf(request), this.reads++));
      this.sectorsRead.add(sectorKey(this.track, id, this.sideOf(request.head)));
    });
  }

  /** The data of `lastId` sectors from the index hole on, whatever their headers say. */
  readTrack(request: Request): Transfer {
    const track = this.under(request.head);
    const { sectors } = track;
    const { header, lastId } = request;
    if (sectors.length === 0) return { pieces: [], status1: STATUS_1.noMark, status2: 0, header };
    const count = Math.max(1, Math.min(((lastId - header[2]) & 0xff) + 1, lastId));
    const passed = Array.from({ length: count }, (_, at) => at % sectors.length);
    for (const index of passed)
      this.sectorsRead.add(sectorKey(this.track, sectors[index].id, this.sideOf(request.head)));
    const isSound = passed.every(
      (index) => sectors[index].sizeCode === header[3] && !(sectors[index].status2 & STATUS_2.badData),
    );
    this.moveTo(count, GAP_SHARE);
    return {
      pieces: passed.map((index) => bytesFrom(track, index, lengthOf(request), this.reads++)),
      status1: isSound ? STATUS_1.lastSector : STATUS_1.badCrc,
      status2: isSound ? 0 : STATUS_2.badData,
      header,
    };
  }

  /** The pieces are empty buffers; `store` takes them once they are filled. */
  beginWrite(request: Request): Transfer {
    return this.eachSector(request, (_, { pieces }) => {
      pieces.push(new Uint8Array(lengthOf(request)));
    });
  }

  store(request: Request, pieces: readonly Uint8Array[]): void {
    const { sectors, gap } = this.under(request.head);
    const status2 = request.wantsDeleted ? STATUS_2.otherMark : 0;
    const written = sectors.map((sector) => {
      const data = pieces[sector.id - request.header[2]];
      return data ? { ...sector, status1: 0, status2, readings: [data] } : sector;
    });
    this.replace(request.head, { sectors: written, gap });
  }

  /** `headers` has four bytes for each sector. */
  format(head: number, headers: Uint8Array, size: number, gap: number, filler: number): void {
    const sectors = Array.from({ length: headers.length >> 2 }, (_, index): Sector => {
      const [track, side, id, sizeCode] = headers.subarray(4 * index);
      return { track, side, id, sizeCode, status1: 0, status2: 0, readings: [new Uint8Array(size).fill(filler)] };
    });
    this.replace(head, { sectors, gap });
  }

  private moveTo(position: number, distance: number): void {
    this.position = position;
    this.distance = distance;
  }

  /** A drive with one head does not see which is asked for. */
  private sideOf(head: number): number {
    return head % this.disc.sides.length;
  }

  private under(head: number): Track {
    return this.disc.sides[this.sideOf(head)][this.track] ?? UNFORMATTED;
  }

  private replace(head: number, track: Track): void {
    const length = Math.max(this.disc.sides[0].length, this.track + 1);
    const sides = this.disc.sides.map((tracks, side) =>
      Array.from({ length }, (_, at) =>
        at === this.track && side === this.sideOf(head) ? track : (tracks[at] ?? UNFORMATTED),
      ),
    );
    this.disc = { sides };
  }

  /** Finds the sectors from R to the last, each after the one before, until one sets a status. */
  private eachSector(request: Request, visit: (index: number, transfer: Transfer) => void): Transfer {
    const { sectors } = this.under(request.head);
    const header = [...request.header];
    const transfer: Transfer = { pieces: [], status1: sectors.length > 0 ? 0 : STATUS_1.noMark, status2: 0, header };
    while (transfer.status1 === 0 && transfer.status2 === 0) {
      const order = sectors.map((_, at) => (this.position + at) % sectors.length);
      const index = order.find((at) => headerOf(sectors[at]).every((value, place) => value === header[place]));
      if (index === undefined) {
        const isElsewhere = sectors.some(({ id, track }) => id === header[2] && track !== header[0]);
        return { ...transfer, status1: STATUS_1.noSector, status2: isElsewhere ? STATUS_2.wrongTrack : 0 };
      }
      this.moveTo(index + 1, GAP_SHARE);
      visit(index, transfer);
      if (transfer.status1 || transfer.status2) break;
      // Nothing on a CPC tells the controller to stop, so even a good transfer ends by running out of sectors.
      if (header[2] === request.lastId) transfer.status1 = STATUS_1.lastSector;
      else header[2] = (header[2] + 1) & 0xff;
    }
    return transfer;
  }
}
