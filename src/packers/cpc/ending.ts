// Fills in firmware/cpc/ending.asm for one snapshot.
import { symbols as dandanator, bytes as dandanatorCode } from '../../firmware/generated/cpc-ending-dandanator.js';
import { symbols as plus, bytes as plusCode } from '../../firmware/generated/cpc-ending-plus.js';
import { bankOf, type Directory, layout, windowAddress } from '../../formats/cpc/directory.js';
import { AMSDOS_BY_BANK } from '../../formats/cpc/patched-roms.js';
import type { Handover } from '../../formats/cpc/record.js';
import type { CpcChips, CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { refreshAfter } from '../../formats/z80-registers.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { MAPPING, ZONE_OFF } from '../../mappers/cpc/dandanator.js';
import { RMR, ramIndex } from '../../mappers/cpc/mappers.js';
import { writeWord } from '../../model/bytes.js';
import type { Pin } from './space.js';

interface Resumption {
  snapshot: CpcSnapshot;
  handover: Handover;
}

/** The user's ROMs, if the zones are to go on showing them. */
type RomBanks = Directory['romBanks'] | undefined;

export const { TAIL_SIZE } = plus;
const LANDING_SIZE = 3;
/** Of a tail's first instruction. */
const OUT_SIZE = 2;

const OPCODE = { di: 0xf3, ei: 0xfb, ret: 0xc9, jp: 0xc3, extended: 0xed };
const RAM_CONFIG_MARK = 0xc0;
/** The JP to a landing, and its ED. */
const LANDING_FETCHES = 2;

const interruptOpcode = ({ registers }: CpcSnapshot): number => (registers.iff1 ? OPCODE.ei : OPCODE.di);
/** Clearing the line counter keeps an interrupt from coming before the program's first instruction. */
const rmrByte = ({ rmr }: CpcChips): number => RMR.mark | RMR.clearInterrupt | rmr;
const byteAt = ({ ram, chips }: CpcSnapshot, address: number): number => ram[ramIndex(chips.ramConfig, address)];

export function addressesFrom(start: number, length: number): number[] {
  return Array.from({ length }, (_, index) => (start + index) & 0xffff);
}

export function recordSize({ exit }: Handover): number {
  return layout.RECORD_ENDING + (exit === 'tail' ? plusCode : dandanatorCode).length;
}

/** Just before PC. */
export function landingAddresses({ registers }: CpcSnapshot): number[] {
  return addressesFrom(registers.pc - LANDING_SIZE, LANDING_SIZE);
}

/** What the CPU fetches from the record's bank, but outside the record. */
export function pinsOf({ snapshot, handover }: Resumption): Pin[] {
  if (handover.exit === 'return') return [];
  if (handover.exit === 'landing') {
    // ED C9 does nothing to a Z80, but a Dandanator takes its second byte for a RET.
    const code = [interruptOpcode(snapshot), OPCODE.extended, OPCODE.ret];
    return landingAddresses(snapshot).map((address, at) => ({ offset: address % BANK_SIZE, byte: code[at] }));
  }
  // The cartridge covers a tail in the window until its first OUT is done.
  return addressesFrom(handover.address, OUT_SIZE).flatMap((address, at) =>
    address < layout.WINDOW ? [] : [{ offset: address % BANK_SIZE, byte: plusCode[plus.tail + at] }],
  );
}

/** The operands that both endings have. `record` is the address at which the registers are popped. */
function commonEnding(
  code: Uint8Array,
  at: typeof plus | typeof dandanator,
  { registers, chips }: CpcSnapshot,
  record: number,
): Uint8Array {
  const ending = Uint8Array.from(code);
  ending[at.ram_config] = RAM_CONFIG_MARK | chips.ramConfig;
  ending[at.rmr] = rmrByte(chips);
  ending[at.upper_rom] = chips.upperRom;
  writeWord(ending, at.registers, record + layout.RECORD_REGISTERS);
  ending[at.refresh] = refreshAfter(registers.r, -at.FETCHES);
  writeWord(ending, at.stack, registers.sp);
  return ending;
}

function plusEnding({ snapshot, handover }: Resumption, recordAt: number): Uint8Array {
  const record = windowAddress(recordAt);
  const ending = commonEnding(plusCode, plus, snapshot, record);
  writeWord(ending, plus.tail_source, record + layout.RECORD_ENDING + plus.tail);
  writeWord(ending, plus.tail_target, handover.address);
  writeWord(ending, plus.exit, handover.address);
  writeWord(ending, plus.final_bc, snapshot.registers.bc);
  ending[plus.interrupts] = interruptOpcode(snapshot);
  writeWord(ending, plus.resume, snapshot.registers.pc);
  return ending;
}

/** Zones must cover a landing, and should not cover the stack: a Dandanator would cope, but some emulators do not. */
function zonesAreHigh({ snapshot, handover }: Resumption): [zone0: boolean, zone1: boolean] {
  const quarters = (addresses: number[]): number[] => addresses.map((address) => address >> 14);
  const stack = quarters(addressesFrom(handover.address, 2));
  if (handover.exit === 'return') return [stack.includes(0), !stack.includes(3)];
  const landing = quarters(landingAddresses(snapshot));
  return [landing.includes(2), !landing.includes(1)];
}

function dandanatorEnding(resumption: Resumption, recordAt: number, romBanks: RomBanks): Uint8Array {
  const { snapshot, handover } = resumption;
  const lands = handover.exit === 'landing';
  const [zone0High, zone1High] = zonesAreHigh(resumption);
  const record = (zone0High ? 2 * BANK_SIZE : 0) + (recordAt % BANK_SIZE);
  const ending = commonEnding(dandanatorCode, dandanator, snapshot, record);
  const upperRole = handover.servesDisc && snapshot.chips.upperRom === AMSDOS_BY_BANK ? 'amsdos' : 'basic';
  const zone1 = romBanks?.[upperRole] ?? (lands && !romBanks ? bankOf(recordAt) : ZONE_OFF);
  const zone0Place = MAPPING.mark | (zone0High ? MAPPING.zone0High : 0);
  const zone1Off = zone1 === ZONE_OFF ? MAPPING.zone1Off : 0;
  const left = romBanks ? MAPPING.followRom | MAPPING.zone1High | zone1Off : MAPPING.zone0Off | MAPPING.zone1Off;

  writeWord(ending, dandanator.scratch, handover.address);
  ending[dandanator.own_slot] = bankOf(recordAt);
  ending[dandanator.place_zone_0] = zone0Place | MAPPING.zone1High;
  writeWord(ending, dandanator.move, record + layout.RECORD_ENDING + dandanator.moved);
  ending[dandanator.zone_1] = zone1;
  ending[dandanator.place_zone_1] = zone0Place | (zone1High ? MAPPING.zone1High : 0) | zone1Off;
  ending[dandanator.leave] = MAPPING.mark | MAPPING.delay | (handover.servesDisc ? 0 : MAPPING.lock) | left;
  ending.set(bytesLeftInRam(resumption), dandanator.repair);
  writeWord(ending, dandanator.repair_at, handover.address);
  if (lands) {
    ending[dandanator.refresh] = refreshAfter(snapshot.registers.r, -dandanator.FETCHES - LANDING_FETCHES);
    ending[dandanator.exit] = OPCODE.jp;
    writeWord(ending, dandanator.exit + 1, landingAddresses(snapshot)[0]);
  } else {
    writeWord(ending, dandanator.stack, handover.address);
    ending.set([interruptOpcode(snapshot), OPCODE.ret], dandanator.exit);
  }
  return ending;
}

/** `recordAt` is an offset in the image. */
export function writeEnding(resumption: Resumption, recordAt: number, romBanks: RomBanks): Uint8Array {
  return resumption.handover.exit === 'tail'
    ? plusEnding(resumption, recordAt)
    : dandanatorEnding(resumption, recordAt, romBanks);
}

/** What the program finds at the hand-over's address. */
function bytesLeftInRam(resumption: Resumption): Uint8Array {
  const { snapshot, handover } = resumption;
  if (handover.exit === 'tail') return plusEnding(resumption, 0).subarray(plus.tail);
  if (handover.exit === 'return') return Uint8Array.of(snapshot.registers.pc, snapshot.registers.pc >> 8);
  return Uint8Array.from(addressesFrom(handover.address, 2), (address) => byteAt(snapshot, address));
}

/** The addresses at which the program finds something else than the snapshot had. */
export function changedBytes(resumption: Resumption): number[] {
  const left = bytesLeftInRam(resumption);
  return addressesFrom(resumption.handover.address, left.length).filter(
    (address, index) => left[index] !== byteAt(resumption.snapshot, address),
  );
}
