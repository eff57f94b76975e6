// The lock of the Plus ASIC, and RMR2, the paging register behind it.

export interface Asic {
  unlocked: boolean;
  /** How much of the sequence has been matched. */
  matched: number;
  /** The lower ROM's bank in bits 0-2, and its place in bits 3-4. */
  rmr2: number;
}

/** On the CRTC's select port. Any zero starts it afresh, a repeated one too. One more byte then locks or unlocks. */
const LOCK_SEQUENCE = [0x00, 0xff, 0x77, 0xb3, 0x51, 0xa8, 0xd4, 0x62, 0x39, 0x9c, 0x46, 0x2b, 0x15, 0x8a];
const UNLOCK_KEY = 0xcd;
/** The place in RMR2 that shows the ASIC's registers at $4000, with the lower ROM at 0. */
const WITH_REGISTERS = 3;

export function powerOnAsic(): Asic {
  return { unlocked: false, matched: 0, rmr2: 0 };
}

/** Follows a write to the CRTC's select port. */
export function seeCrtcSelect(asic: Asic, value: number): void {
  if (asic.matched === LOCK_SEQUENCE.length) asic.unlocked = value === UNLOCK_KEY;
  if (value === 0) asic.matched = 1;
  else asic.matched = asic.matched > 0 && value === LOCK_SEQUENCE[asic.matched] ? asic.matched + 1 : 0;
}

export function lowerRomBank({ rmr2 }: Asic): number {
  return rmr2 & 7;
}

export function lowerRomQuarter({ rmr2 }: Asic): number {
  return (rmr2 >> 3) % WITH_REGISTERS;
}

export function showsRegisters({ rmr2 }: Asic): boolean {
  return rmr2 >> 3 === WITH_REGISTERS;
}
