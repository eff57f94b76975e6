// The 8255, and behind it the PSG and the keyboard. The Plus ASIC's copy of the 8255 differs in small ways.
import { ayMasks } from '../../formats/ay-state.js';
import type { CpcChips } from '../../formats/cpc/snapshot.js';

export const PPI_PORT = { a: 0, b: 1, c: 2, control: 3 };
/** After a reset, all three ports are inputs. */
export const PPI_RESET = 0x9b;
/** In port C. */
export const TAPE_MOTOR = 0x10;
/** In port B. */
export const TAPE_SIGNAL = 0x80;

const CONTROL = { setsMode: 0x80, aIsInput: 0x10, cIsInput: 0x09 };
/** The top two bits of port C. */
const PSG_FUNCTION = { read: 1, write: 2, select: 3 };
/** The PSG's two ports. Only the first has pins. */
export const [KEYBOARD_REGISTER, UNCONNECTED_REGISTER] = [14, 15];
/** An Amstrad of 50 Hz with no printer; bit 0 is the frame sync. */
const PORT_B = 0x5e;

/** Lets the PSG act on what ports A and C now hold. */
export function drivePsg(chips: CpcChips, isAsic: boolean): void {
  if (!isAsic && chips.ppiControl & CONTROL.cIsInput) return;
  const data = chips.ppiControl & CONTROL.aIsInput ? 0xff : chips.ppiA;
  const action = chips.ppiC >> 6;
  if (action === PSG_FUNCTION.select) chips.psgSelected = data & 0x0f;
  else if (action === PSG_FUNCTION.write) chips.psg[chips.psgSelected] = data & ayMasks[chips.psgSelected];
}

export function writePpi(chips: CpcChips, port: number, value: number, isAsic: boolean): void {
  if (port === PPI_PORT.a) chips.ppiA = value;
  else if (port === PPI_PORT.c) chips.ppiC = value;
  else if (port === PPI_PORT.control && value & CONTROL.setsMode) {
    chips.ppiControl = value;
    if (!isAsic) chips.ppiA = chips.ppiC = 0;
  } else if (port === PPI_PORT.control) {
    const bit = 1 << ((value >> 1) & 7);
    chips.ppiC = value & 1 ? chips.ppiC | bit : chips.ppiC & ~bit;
  }
  drivePsg(chips, isAsic);
}

/** Whether a read of port A gets the PSG's selected register. */
export function readsPsg({ ppiControl, ppiC }: CpcChips): boolean {
  return (ppiControl & CONTROL.aIsInput) !== 0 && ppiC >> 6 === PSG_FUNCTION.read;
}

export function writesPsg({ ppiC }: CpcChips): boolean {
  return ppiC >> 6 === PSG_FUNCTION.write;
}

export function selectsPsgRegister(portC: number): boolean {
  return portC >> 6 === PSG_FUNCTION.select;
}

/** Whether this control byte turns port A round while the PSG still takes its number from it. A Plus then selects none. */
export function losesSelection({ ppiC }: CpcChips, control: number): boolean {
  return (control & CONTROL.setsMode) !== 0 && (control & CONTROL.aIsInput) !== 0 && selectsPsgRegister(ppiC);
}

export function readPpi(chips: CpcChips, port: number, keyRows: Uint8Array, vsync: boolean): number {
  if (port === PPI_PORT.b) return PORT_B | Number(vsync);
  if (port === PPI_PORT.c) return chips.ppiC;
  if (port === PPI_PORT.control) return 0xff;
  if (!(chips.ppiControl & CONTROL.aIsInput)) return chips.ppiA;
  if (chips.ppiC >> 6 !== PSG_FUNCTION.read || chips.psgSelected === UNCONNECTED_REGISTER) return 0xff;
  return chips.psgSelected === KEYBOARD_REGISTER ? keyRows[chips.ppiC & 0x0f] : chips.psg[chips.psgSelected];
}
