// Disk requests as the OS's device control block holds them, and what the emulated drive answers.
import type { Disk } from '../../../formats/atari/disk.js';
import { CRITIC } from '../../../machines/atari/addresses.js';
import type { Atari } from '../../../machines/atari/atari.js';
import { checksum, Drive, type Disk as DriveDisk } from '../../../machines/atari/drive.js';

export const DSKINV = 0xe453;
export const SIOV = 0xe459;
export const JUMP_SIZE = 3;
export const READ_SECTOR = 0x52;
const WRITE_COMMANDS = [0x50, 0x57];
const FORMAT_COMMANDS = [0x21, 0x22];

const DBUFLO = 0x304;
const [DDEVIC, DUNIT, DCOMND, DSTATS, DBYTLO, DAUX1] = [0x300, 0x301, 0x302, 0x303, 0x308, 0x30a];
const STATUS = 0x30;
const DRIVE_1 = 0x31;
const [READ_STATUS, READ_GEOMETRY] = [0x53, 0x4e];
export const [GOOD, NO_ANSWER, REFUSED, BAD_CHECKSUM, DEVICE_ERROR] = [0x01, 0x8a, 0x8b, 0x8f, 0x90];
const [ACKNOWLEDGE, COMPLETE] = [0x41, 0x43];
const [CARRY, ZERO, NEGATIVE] = [0x01, 0x02, 0x80];

export interface Request {
  isForDrive1: boolean;
  command: number;
  sector: number;
  buffer: number;
  length: number;
}

export type Command = Pick<Request, 'isForDrive1' | 'command' | 'sector'>;

export interface Answer {
  status: number;
  data: Uint8Array;
}

/** At DSKINV, the device is not filled in yet. */
export function readRequest(atari: Atari, entry: number = SIOV): Request {
  return {
    isForDrive1: (entry === DSKINV ? DRIVE_1 : atari.peek(DDEVIC)) + atari.peek(DUNIT) - 1 === DRIVE_1,
    command: atari.peek(DCOMND),
    sector: atari.peekWord(DAUX1),
    buffer: atari.peekWord(DBUFLO),
    length: atari.peekWord(DBYTLO),
  };
}

export function changesDisk({ isForDrive1, command }: Command): boolean {
  return isForDrive1 && (WRITE_COMMANDS.includes(command) || FORMAT_COMMANDS.includes(command));
}

/** Write-protected. */
export function forDrive({ sectorSize, sectors }: Disk): DriveDisk {
  return { sectorSize, sectorCount: sectors.length, read: (sector) => sectors[sector - 1] };
}

function sendCommand(disk: DriveDisk, command: number, sector: number): Drive {
  const drive = new Drive();
  drive.disk = disk;
  const frame = [DRIVE_1, command, sector & 0xff, sector >> 8];
  drive.setCommandLine(true);
  for (const byte of [...frame, checksum(frame)]) drive.receive(byte);
  drive.setCommandLine(false);
  return drive;
}

function replyOf({ replies }: Drive): Answer {
  const [acknowledgement, outcome, ...data] = replies.map(({ value }) => value);
  if (outcome === COMPLETE) return { status: GOOD, data: Uint8Array.from(data.slice(0, -1)) };
  return { status: acknowledgement === ACKNOWLEDGE ? DEVICE_ERROR : REFUSED, data: new Uint8Array() };
}

export function describeDisk(disk: Disk): { status: Uint8Array; geometry: Uint8Array } {
  const [status, geometry] = [READ_STATUS, READ_GEOMETRY].map((command) => sendCommand(forDrive(disk), command, 0));
  return { status: replyOf(status).data, geometry: replyOf(geometry).data };
}

/** A drive refuses a data frame of another length than the sector's. */
function write(disk: DriveDisk, { command, sector }: Request, bytes: Uint8Array): Answer {
  if (disk.write && bytes.length !== disk.read(sector)?.length) return { status: REFUSED, data: new Uint8Array() };
  const drive = sendCommand(disk, command, sector);
  if (disk.write) for (const byte of [...bytes, checksum([...bytes])]) drive.receive(byte);
  return replyOf(drive);
}

/**
 * Has the drive carry out a request, and gives what the OS would make of its reply. The OS takes the byte after
 * `length` for the checksum.
 */
export function answer(disk: DriveDisk, request: Request, atari: Atari): Answer {
  const { isForDrive1, command, sector, buffer, length } = request;
  if (!isForDrive1) return { status: NO_ANSWER, data: new Uint8Array() };
  if (WRITE_COMMANDS.includes(command)) return write(disk, request, atari.peekBytes(buffer, length));
  const { status, data } = replyOf(sendCommand(disk, command, sector));
  if (status !== GOOD || length === data.length) return { status, data };
  return { status: length < data.length ? BAD_CHECKSUM : NO_ANSWER, data: data.subarray(0, length) };
}

/** Where RTS would go. */
export function returnAddress(atari: Atari): number {
  const stacked = (depth: number): number => atari.peek(0x100 | ((atari.cpu.s + depth) & 0xff));
  return ((stacked(1) | (stacked(2) << 8)) + 1) & 0xffff;
}

/** Does the work of SIOV in no time, and returns from it. */
export function returnAnswer(atari: Atari, { buffer }: Request, { status, data }: Answer): void {
  const { cpu } = atari;
  atari.poke(buffer, data);
  atari.poke(DSTATS, status);
  atari.poke(STATUS, status);
  atari.poke(CRITIC, 0);
  cpu.pc = returnAddress(atari);
  cpu.s = (cpu.s + 2) & 0xff;
  cpu.a = 0;
  cpu.y = status;
  cpu.p = (cpu.p & ~(ZERO | NEGATIVE)) | CARRY | (status & NEGATIVE);
}
