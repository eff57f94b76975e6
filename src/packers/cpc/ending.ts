// Fills in firmware/cpc/ending.asm for one snapshot.
import { symbols as dandanator, bytes as dandanatorCode } from '../../firmware/generated/cpc-ending-dandanator.js';
import { symbols as plus, bytes as plusCode } from '../../firmware/generated/cpc-ending-plus.js';
import { bankOf, type Directory, layout, windowAddress } from '../../formats/cpc/directory.js';
import type { Handover } from '../../formats/cpc/record.js';
import type { CpcChips, CpcSnapshot } from '../../formats/cpc/snapshot.js';
import { refreshAfter } from '../../formats/z80-registers.js';
import { BANK_SIZE } from '../../mappers/cpc/banks.js';
import { MAPPING, ZONE_OFF } from '../../mappers/cpc/dandanator.js';
import { RMR, ramIndex } from '../../mappers/cpc/mappers.js';
import { writeWord } from '../../model/bytes.js';

export interface Resumption {
  snapshot: CpcSnapshot;
  handover: Handover;
}

/** Offsets in the image. */
export interface EndingPlaces {
  record: number;
  landing?: number;
  /** The user's ROMs, if the zones are to go on showing them. */
  romBanks?: Directory['romBanks'];
}

export const { TAIL_SIZE } = plus;
export const TAIL_IN_RECORD = layout.RECORD_ENDING + plus.tail;
export const LANDING_SIZE = 3;

const OPCODE = { di: 0xf3, ei: 0xfb, ret: 0xc9, jp: 0xc3, extended: 0xed };
const PORT = { gateArray: 0x7f00, upperRom: 0xdf00 };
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

/** ED C9 does nothing to a Z80, but a Dandanator takes its second byte for a RET. */
export function landingCode(snapshot: CpcSnapshot): Uint8Array {
  return Uint8Array.of(interruptOpcode(snapshot), OPCODE.extended, OPCODE.ret);
}

export function landingAddress({ registers }: CpcSnapshot): number {
  return (registers.pc - LANDING_SIZE) & 0xffff;
}

/** The operands that both endings have. */
function commonEnding(
  code: Uint8Array,
  at: typeof plus | typeof dandanator,
  snapshot: CpcSnapshot,
  record: number,
): Uint8Array {
  const ending = Uint8Array.from(code);
  ending[at.ram_config] = RAM_CONFIG_MARK | snapshot.chips.ramConfig;
  writeWord(ending, at.registers, windowAddress(record) + layout.RECORD_REGISTERS);
  ending[at.refresh] = refreshAfter(snapshot.registers.r, -at.FETCHES);
  writeWord(ending, at.stack, snapshot.registers.sp);
  return ending;
}

function plusEnding({ snapshot, handover }: Resumption, record: number): Uint8Array {
  const { registers, chips } = snapshot;
  const ending = commonEnding(plusCode, plus, snapshot, record);
  const writes = [PORT.upperRom | chips.upperRom, PORT.gateArray | rmrByte(chips)];
  // A tail in the window begins in the cartridge, so its first OUT must be the one that uncovers it.
  if (handover.address >= layout.WINDOW) writes.reverse();
  writeWord(ending, plus.tail_source, windowAddress(record) + TAIL_IN_RECORD);
  writeWord(ending, plus.tail_target, handover.address);
  writeWord(ending, plus.exit, handover.address);
  writeWord(ending, plus.first_port, writes[0]);
  writeWord(ending, plus.second_port, writes[1]);
  writeWord(ending, plus.final_bc, registers.bc);
  ending[plus.interrupts] = interruptOpcode(snapshot);
  writeWord(ending, plus.resume, registers.pc);
  return ending;
}

/** The zone that the ending finishes in (0 at $0000, or 1 at $C000), and what the other one shows meanwhile. */
function lastZones(
  { snapshot, handover }: Resumption,
  { landing, romBanks }: EndingPlaces,
): { own: number; other: number; places: number } {
  if (landing !== undefined) {
    const quarter = landingAddress(snapshot) >> 14;
    const places = [MAPPING.zone1High, 0, MAPPING.zone0High | MAPPING.zone1High, MAPPING.zone1High][quarter];
    return { own: 1 - (quarter & 1), other: bankOf(landing), places };
  }
  // The RET should not find the stack under a zone: a Dandanator would cope, but some emulators do not.
  const stackInWindow = addressesFrom(handover.address, 2).some((address) => address >= layout.WINDOW);
  return { own: romBanks || stackInWindow ? 0 : 1, other: romBanks?.basic ?? ZONE_OFF, places: MAPPING.zone1High };
}

function dandanatorEnding(resumption: Resumption, where: EndingPlaces): Uint8Array {
  const { snapshot, handover } = resumption;
  const { registers, chips } = snapshot;
  const ending = commonEnding(dandanatorCode, dandanator, snapshot, where.record);
  const { own, other, places } = lastZones(resumption, where);
  const record = own === 1 ? windowAddress(where.record) : where.record % BANK_SIZE;
  const otherOff = other === ZONE_OFF ? [MAPPING.zone1Off, MAPPING.zone0Off][own] : 0;
  const mapping = MAPPING.mark | places | otherOff;
  const stay = mapping | MAPPING.followRom;
  const go = MAPPING.mark | MAPPING.zone0Off | MAPPING.zone1Off;

  ending[dandanator.rmr] = rmrByte(chips);
  ending[dandanator.upper_rom] = chips.upperRom;
  writeWord(ending, dandanator.scratch, handover.address);
  ending[dandanator.own_slot] = bankOf(where.record);
  writeWord(ending, dandanator.move, record + layout.RECORD_ENDING + dandanator.moved);
  ending.set(own === 1 ? [bankOf(where.record), other] : [other, bankOf(where.record)], dandanator.zones);
  ending[dandanator.mapping] = mapping;
  ending[dandanator.leave] = MAPPING.delay | MAPPING.lock | (where.romBanks ? stay : go);
  ending.set(bytesLeftInRam(resumption), dandanator.repair);
  writeWord(ending, dandanator.repair_at, handover.address);
  writeWord(ending, dandanator.registers, record + layout.RECORD_REGISTERS);
  if (handover.exit === 'landing') {
    ending[dandanator.refresh] = refreshAfter(registers.r, -dandanator.FETCHES - LANDING_FETCHES);
    ending[dandanator.exit] = OPCODE.jp;
    writeWord(ending, dandanator.exit + 1, landingAddress(snapshot));
  } else {
    writeWord(ending, dandanator.stack, handover.address);
    ending.set([interruptOpcode(snapshot), OPCODE.ret], dandanator.exit);
  }
  return ending;
}

export function writeEnding(resumption: Resumption, where: EndingPlaces): Uint8Array {
  return resumption.handover.exit === 'tail'
    ? plusEnding(resumption, where.record)
    : dandanatorEnding(resumption, where);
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
