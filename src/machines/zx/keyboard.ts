// The keyboard, and a Kempston joystick.

/** The eight half-rows, by the address line that selects each, with bit 0 first. */
export const KEY_ROWS: readonly (readonly string[])[] = [
  'CAPS Z X C V',
  'A S D F G',
  'Q W E R T',
  '1 2 3 4 5',
  '0 9 8 7 6',
  'P O I U Y',
  'ENTER L K J H',
  'SPACE SYM M N B',
].map((row) => row.split(' '));
/** The joystick's switches, with bit 0 first. */
export const JOYSTICK: readonly string[] = ['RIGHT', 'LEFT', 'DOWN', 'UP', 'FIRE'];
export const ALL_KEYS: readonly string[] = [...KEY_ROWS.flat(), ...JOYSTICK];

export const isUlaPort = (port: number): boolean => (port & 1) === 0;
export const isKempstonPort = (port: number): boolean => (port & 0x21) === 1;
/** A bit for each half-row that a read of the ULA's port looks at: those whose address line is low. */
export const rowsRead = (port: number): number => ~(port >> 8) & 0xff;

function bitsOf(row: readonly string[], held: readonly string[]): number {
  return row.reduce((bits, name, bit) => (held.includes(name) ? bits | (1 << bit) : bits), 0);
}

/** The keys and joystick switches that are held. */
export class Controls {
  private readonly rows: number[];
  /** What the Kempston port reads. */
  readonly joystick: number;

  constructor(readonly held: readonly string[] = []) {
    const unknown = held.find((name) => !ALL_KEYS.includes(name));
    if (unknown) throw new Error(`a Spectrum has no key ${unknown}`);
    this.rows = KEY_ROWS.map((row) => bitsOf(row, held));
    this.joystick = bitsOf(JOYSTICK, held);
  }

  /** Bits 0-4 of the ULA's port: 0 where a key is down in any half-row that is read. */
  keys(port: number): number {
    let down = 0;
    if (this.held.length > 0) {
      for (let row = 0; row < this.rows.length; row++) if (rowsRead(port) & (1 << row)) down |= this.rows[row];
    }
    return ~down & 0x1f;
  }
}
