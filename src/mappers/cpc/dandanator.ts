// CPC Dandanator and DES, as revision 1.8 of the CPLD has it. The device has no port: it watches opcode fetches.
// Three FD prefixes in a row make the byte that the next instruction writes a command.

export interface Zone {
  on: boolean;
  slot: number;
  /** Which 16K of the address space it covers: 0 or 2 for zone 0, 1 or 3 for zone 1. */
  quarter: number;
}

export interface Dandanator {
  zones: [Zone, Zone];
  /** Commands are ignored until reset. */
  locked: boolean;
  /** FollowRomEn: at the two ends of memory, a zone answers only while the gate array enables ROM there. */
  followsRom: boolean;
  /** A mapping that waits for the next RET. */
  delayed: number | undefined;
  /** Serial line, flash writes, and the slot for FollowRomEn. */
  settings: number;
  /** The last one fetched. */
  opcode: number;
  prefixes: number;
  triggered: boolean;
}

/** The opcodes of LD (IY+d) with B, C and A. */
export const COMMAND = { zone0: 0x70, zone1: 0x71, control: 0x77 };
export const ZONE_OFF = 0x20;
/** The bits of a control byte that has bit 7 set. */
export const MAPPING = {
  mark: 0x80,
  zone0Off: 0x01,
  zone1Off: 0x02,
  zone0High: 0x04,
  zone1High: 0x08,
  followRom: 0x10,
  lock: 0x20,
  delay: 0x40,
};
/** The bits of a control byte that has bit 7 clear. */
export const SETTING = { serialInput: 0x01, flashWrites: 0x02, serialOutput: 0x04, followSlotShift: 3 };
/** FollowRomEn puts this slot, or one of the three after it, in zone 0. */
const FIRST_FOLLOW_SLOT = 28;

const SLOT_MASK = 0x1f;
const [PREFIX, RET, LOAD_A_FROM_HL] = [0xfd, 0xc9, 0x7e];
const PREFIXES_TO_TRIGGER = 3;

export function powerOnDandanator(): Dandanator {
  return {
    zones: [
      { on: true, slot: 0, quarter: 0 },
      { on: false, slot: 0, quarter: 1 },
    ],
    locked: false,
    followsRom: false,
    delayed: undefined,
    settings: SETTING.serialOutput,
    opcode: 0,
    prefixes: 0,
    triggered: false,
  };
}

function applyMapping(device: Dandanator, value: number): void {
  const [zone0, zone1] = device.zones;
  zone0.on = !(value & MAPPING.zone0Off);
  zone1.on = !(value & MAPPING.zone1Off);
  zone0.quarter = value & MAPPING.zone0High ? 2 : 0;
  zone1.quarter = value & MAPPING.zone1High ? 3 : 1;
  device.locked = (value & MAPPING.lock) !== 0;
}

/** Follows an M1 cycle, and gives whether the mapping may have changed. */
export function seeFetch(device: Dandanator, opcode: number): boolean {
  device.opcode = opcode;
  device.triggered = opcode !== PREFIX && device.prefixes >= PREFIXES_TO_TRIGGER;
  device.prefixes = opcode === PREFIX ? device.prefixes + 1 : 0;
  if (opcode !== RET || device.delayed === undefined) return false;
  applyMapping(device, device.delayed);
  device.followsRom = (device.delayed & MAPPING.followRom) !== 0;
  if (device.followsRom) device.zones[0].slot = FIRST_FOLLOW_SLOT + (device.settings >> SETTING.followSlotShift);
  device.delayed = undefined;
  return true;
}

/** Follows a memory write, and gives whether it was a command. An interrupt's pushes count like any other write. */
export function seeWrite(device: Dandanator, value: number): boolean {
  if (!device.triggered || device.locked) return false;
  device.delayed = undefined;
  if (device.opcode === COMMAND.zone0 || device.opcode === COMMAND.zone1) {
    Object.assign(device.zones[device.opcode & 1], { on: !(value & ZONE_OFF), slot: value & SLOT_MASK });
  } else if (device.opcode !== COMMAND.control) return false;
  else if (!(value & MAPPING.mark)) device.settings = value & 0x1f;
  else if (value & MAPPING.delay) device.delayed = value;
  else applyMapping(device, value);
  return true;
}

/** Whether the device answers the next data read with the level of its serial line. */
export function readsSerialLine(device: Dandanator): boolean {
  return device.opcode === LOAD_A_FROM_HL && (device.settings & SETTING.serialInput) !== 0;
}

/** The slot that answers in a quarter of memory. `gatedOff` is whether the gate array has turned off a ROM there. */
export function slotAt(device: Dandanator, quarter: number, gatedOff: boolean): number | undefined {
  const zone = device.zones[quarter & 1];
  return zone.on && zone.quarter === quarter && !(device.followsRom && gatedOff) ? zone.slot : undefined;
}
