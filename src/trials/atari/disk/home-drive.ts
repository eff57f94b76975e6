// A disk at home: a computer with no cartridge, and a drive that takes writes. Calls to the OS are answered at once.
import type { Disk } from '../../../formats/atari/disk.js';
import { XBIOS_SIGNATURE, XBIOS_SIZE } from '../../../formats/atari/xbios.js';
import { CIOV, COLDST, DOSVEC, MEMLO, WINDOW } from '../../../machines/atari/addresses.js';
import { Atari, type Key } from '../../../machines/atari/atari.js';
import type { DiskCommand } from '../../../machines/atari/drive.js';
import { OS_START } from '../../../machines/atari/roms.js';
import type { Incident } from '../../../machines/computer.js';
import { WRITTEN } from '../../../machines/mos6502/usage.js';
import { hasText, sameBytes } from '../../../model/bytes.js';
import type { SystemRoms } from '../../../model/cart.js';
import { basicStart, basicStop, feedsEditor } from '../basic.js';
import type { Model } from '../model.js';
import { COLD_START_FRAMES } from '../power-on.js';
import { AtariProbe } from '../probe.js';
import { CallLog } from './call-log.js';
import { DiskBox } from './disk-box.js';
import { DiskMedium } from './medium.js';
import {
  answer,
  type Command,
  changesDisk,
  DSKINV,
  JUMP_SIZE,
  READ_SECTOR,
  type Request,
  readRequest,
  returnAddress,
  returnAnswer,
  SIOV,
} from './requests.js';

export interface HomeSetup {
  disks: readonly Disk[];
  model: Model;
  roms: SystemRoms;
  /** Keeps a map of the memory that is used. */
  tracksUsage?: boolean;
  /** The disks are write-protected. */
  isProtected?: boolean;
  /** Cycles that each request takes. Any other value than 0 gives a program other random numbers. */
  delay?: number;
  /** For patched disks: addresses that do the work of the OS's entries. */
  aliases?: { siov: number; dskinv: number };
  /** Otherwise the drive is deaf to the program's own serial code, which no cartridge can answer. */
  answersOwnSerialCode?: boolean;
  /** Called before each request is answered. */
  onRequest?(request: Request, drive: HomeDrive): void;
  /** Called before the instruction at its address. */
  watch?: { address: number; onReach(drive: HomeDrive, atari: Atari): void };
}

export type HomeProbe = AtariProbe<HomeDrive>;

/** An OS that keeps going back to sector 1 is saying BOOT ERROR. */
const MAX_BOOT_TRIES = 2;
const [JSR, RTI] = [0x20, 0x40];
const [WARMST, HATABS, HATABS_SIZE] = [0x08, 0x31a, 36];
/** Shorter than any request takes on the serial port. */
const GLANCE_FRAMES = 0.1;

export const bootError: Incident = { kind: 'end', code: 'disk-ends', message: 'the OS says BOOT ERROR' };
const startsNothing: Incident = {
  kind: 'end',
  code: 'disk-ends',
  message: 'it boots and then ends, from a drive too',
  hint: "it may need your own OS as `roms.os`; a data disk can only be a later one in an entry's `disks`",
};
/** Not the program's fault, nor the cartridge's: the build was not given the ROM. */
export const handsOverToBasic: Incident = { kind: 'beyond-model', message: 'it hands over to BASIC' };

/** The instruction that led to an entry. If an interrupt came in between, only a JSR has left its trace. */
function callerOf(atari: Atari, entry: number): number | undefined {
  const previous = atari.cpu.instructionAddress;
  if (atari.peek(previous) !== RTI) return previous;
  const call = returnAddress(atari) - JUMP_SIZE;
  return atari.peek(call) === JSR && atari.peekWord(call + 1) === entry ? call : undefined;
}

/** xBIOS starts on a page of its own. The cartridge can replace its serial code, so the drive answers that. */
function isInXbios(atari: Atari, pc: number): boolean {
  const starts = Array.from({ length: XBIOS_SIZE >> 8 }, (_, back) => (pc & 0xff00) - (back << 8));
  return starts.some((start) => hasText(atari.peekBytes(start, XBIOS_SIGNATURE.length), 0, XBIOS_SIGNATURE));
}

/** What a DOS, or any other program that stays, changes: the devices, where free memory starts, or that BASIC is to keep it. */
const residentsOf = (atari: Atari): Uint8Array =>
  Uint8Array.of(...atari.peekBytes(HATABS, HATABS_SIZE), ...atari.peekBytes(MEMLO, 2), atari.peek(WARMST));

export class HomeDrive extends DiskMedium {
  /** One for all copies. */
  readonly calls = new CallLog();
  /** From the first request on, if asked for. */
  usage: Uint8Array = new Uint8Array();
  /** The same up to the last request, and below the cartridge's window. */
  usageWhileLoading: Uint8Array = new Uint8Array();
  /** To SIOV and DSKINV. */
  programCalls = 0;
  /** Whether it has turned to the drive, or touched $D5xx, since the last key. */
  involvesCartridge = false;
  /** The first address of the OS ROM that it stored to, or loaded a sector to. */
  romWrite: number | undefined;
  /** Whether an autorun file had a command waiting for BASIC when that started. */
  commandsBasic = false;
  /** Where the program first sent a command byte itself. */
  ownSerialCode: number | undefined;
  /** The first sector that the program's own serial code got, where that code is, and what had been read before. */
  ownRead: { sector: number; from: number; loads: number } | undefined;
  /** Where the program has sent a command byte from, since it last called the OS. */
  private sender: number | undefined;
  private hasHadKey = false;
  private bootTries = 0;
  private isProgramCalling = false;
  /** These three are from before the disk could change them. */
  private readonly osExit: number;
  private readonly osJump: Uint8Array;
  private readonly residents: Uint8Array;

  constructor(
    private readonly setup: HomeSetup,
    box: DiskBox,
    atari: Atari,
  ) {
    super(box);
    this.osExit = atari.peekWord(DOSVEC);
    this.osJump = atari.peekBytes(SIOV, JUMP_SIZE);
    this.residents = residentsOf(atari);
  }

  override attach(probe: AtariProbe): void {
    super.attach(probe);
    const { atari } = probe;
    atari.hooks = {
      ...atari.hooks,
      disk: (command) => this.onSerialCommand(probe, command),
      romWrite: (address) => {
        this.romWrite ??= address;
      },
      control: (address) => {
        this.involvesCartridge = true;
        this.calls.noteControl(atari, address, this.box.reads);
      },
    };
    if (atari.disk) atari.disk = this.box.current;
    if (!this.setup.tracksUsage) return;
    const before = this.usage;
    this.usage = atari.trackUsage();
    this.usage.set(before);
  }

  traps(): number[] {
    const { aliases, watch, roms } = this.setup;
    const basic = [basicStart(roms), ...(roms.basic ? [CIOV] : [])];
    return [SIOV, DSKINV, this.osExit, ...basic, ...Object.values(aliases ?? {}), ...(watch ? [watch.address] : [])];
  }

  onTrap(probe: AtariProbe, address: number): void {
    const { atari, setup } = this;
    if (address === setup.watch?.address) setup.watch.onReach(this, atari);
    else if (address === setup.aliases?.siov) atari.cpu.pc = SIOV;
    else if (address === setup.aliases?.dskinv) atari.cpu.pc = DSKINV;
    else if (address === basicStart(setup.roms)) this.onBasicStart(probe, address);
    // A program may keep code of its own in the RAM under the OS.
    else if (!sameBytes(atari.peekBytes(SIOV, JUMP_SIZE), this.osJump)) return;
    else if (address === SIOV || address === DSKINV) this.onEntry(probe, address);
    else if (address === this.osExit) probe.halt(startsNothing);
    else {
      const stop = basicStop(atari);
      if (stop?.isError) probe.halt(stop.incident);
    }
  }

  override onKey(key: Key): void {
    super.onKey(key);
    this.involvesCartridge = false;
    this.hasHadKey = true;
  }

  protected override insert(disk: number): void {
    super.insert(disk);
    this.atari.disk = this.box.current;
  }

  protected override onSerialByte(pc: number): void {
    super.onSerialByte(pc);
    this.sender = pc;
    if (isInXbios(this.atari, pc)) return;
    this.ownSerialCode ??= pc;
    if (!this.setup.answersOwnSerialCode) this.atari.disk = undefined;
  }

  private onBasicStart(probe: AtariProbe, address: number): void {
    if (this.atari.ramOffset(address) >= 0) return;
    this.commandsBasic = feedsEditor(this.atari);
    if (sameBytes(residentsOf(this.atari), this.residents)) probe.halt(startsNothing);
    else if (!this.setup.roms.basic) probe.halt(handsOverToBasic);
  }

  private onEntry(probe: AtariProbe, entry: number): void {
    const { atari, setup, box } = this;
    const caller = callerOf(atari, entry);
    this.sender = undefined;
    atari.disk ??= box.current;
    if (caller !== undefined && (caller < OS_START || atari.ramOffset(caller) >= 0)) {
      this.programCalls++;
      this.isProgramCalling = true;
      this.calls.noteCall(atari, entry, caller, box.reads);
    }
    if (entry === DSKINV) return;
    const request = readRequest(atari);
    setup.onRequest?.(request, this);
    this.onRequest(probe, request);
    const reply = answer(box.current, request, atari);
    this.markUsed(request.buffer, changesDisk(request) ? request.length : reply.data.length);
    returnAnswer(atari, request, reply);
    this.isProgramCalling = false;
    atari.cpu.stall(setup.delay ?? 0);
  }

  /** A command that came by neither entry: from inside the OS, or from the program's own serial code. */
  private onSerialCommand(probe: AtariProbe, { command, sector, accepted }: DiskCommand): void {
    if (this.sender === undefined || isInXbios(this.atari, this.sender)) {
      this.onRequest(probe, { isForDrive1: true, command, sector });
    } else if (command === READ_SECTOR && accepted) {
      this.ownRead ??= { sector, from: this.sender, loads: this.loads };
      probe.halt({ kind: 'want', message: 'it reads with serial code of its own' });
    }
  }

  private onRequest(probe: AtariProbe, request: Command): void {
    this.note(request);
    this.involvesCartridge = true;
    this.usageWhileLoading = this.usage.slice(0, WINDOW);
    const isOsCalling = !this.isProgramCalling && this.sender === undefined;
    if (!isOsCalling || request.command !== READ_SECTOR || request.sector !== 1) return;
    // A program that never left its boot code has returned from it with an error, and the OS boots it again.
    if (this.hasHadKey) probe.halt(bootError);
    else if (this.atari.peek(COLDST) !== 0 && ++this.bootTries > MAX_BOOT_TRIES) probe.halt(bootError);
  }

  private markUsed(buffer: number, length: number): void {
    for (let at = 0; at < length && this.usage.length > 0; at++) {
      const offset = this.atari.ramOffset((buffer + at) & 0xffff);
      if (offset >= 0) this.usage[offset] |= WRITTEN;
      else if (buffer + at >= OS_START) this.romWrite ??= buffer + at;
    }
  }
}

/** Switches the computer on, and runs it until the OS first turns to the drive. */
export function bootAtHome(setup: HomeSetup): HomeProbe {
  const { disks, roms, model } = setup;
  const box = new DiskBox(disks, !setup.isProtected);
  const { ramSize, tv } = model;
  const atari = new Atari({ disk: box.current, ramSize, tv, os: roms.os?.bytes, basic: roms.basic?.bytes });
  let wasAsked = false;
  atari.hooks = {
    disk: () => {
      wasAsked = true;
    },
  };
  if (!model.basic) atari.hold('OPTION');
  while (!wasAsked && !atari.stop && atari.frame < COLD_START_FRAMES && atari.cpu.pc !== SIOV) {
    atari.runUntil(SIOV, GLANCE_FRAMES);
  }
  atari.release();
  const probe = new AtariProbe(atari, { attachment: new HomeDrive(setup, box, atari) });
  if (atari.cpu.pc === SIOV) probe.attachment.onTrap(probe, SIOV);
  return probe;
}
