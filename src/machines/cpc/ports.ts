// Each chip decodes single address lines, so one OUT can reach several of them.

export const reaches = {
  gateArray: (port: number): boolean => (port & 0xc000) === 0x4000,
  ramConfig: (port: number, value: number): boolean => !(port & 0x8000) && value >= 0xc0,
  crtcSelect: (port: number): boolean => (port & 0x4300) === 0,
  crtcWrite: (port: number): boolean => (port & 0x4300) === 0x100,
  /** A Plus answers on the status port too. */
  crtcRead: (port: number, plus: boolean): boolean => (port & (plus ? 0x4200 : 0x4300)) === (plus ? 0x200 : 0x300),
  /** RMR, RMR2, the RAM configuration or the ROM number. */
  paging: (port: number, value: number): boolean => (!(port & 0x8000) && value >= 0x80) || !(port & 0x2000),
  upperRom: (port: number): boolean => !(port & 0x2000),
  ppi: (port: number): boolean => !(port & 0x0800),
  discMotor: (port: number): boolean => (port & 0x0580) === 0,
  discController: (port: number): boolean => (port & 0x0580) === 0x100,
};

/** The top two bits of a byte for the gate array. */
export const GATE_ARRAY = { pen: 0, color: 1, rmr: 2 };

/** While the ASIC is locked, and on a classic, such a byte goes to RMR instead. */
export function isRmr2(value: number): boolean {
  return (value & 0xe0) === 0xa0;
}

/** Whether the write reaches no more than the PPI, the ROM number, the RAM configuration, or RMR's mode and ROM bits. */
export function isRepeatable(port: number, value: number): boolean {
  if (!(port & 0x4000) || (port & 0x0480) === 0) return false;
  return !reaches.gateArray(port) || value >= 0xc0 || (value & 0xf0) === 0x80;
}

export function ppiPort(port: number): number {
  return (port >> 8) & 3;
}
