/** The eight half-rows, by the address line that selects each, with bit 0 first. */
const KEYS = [
  'CAPS Z X C V',
  'A S D F G',
  'Q W E R T',
  '1 2 3 4 5',
  '0 9 8 7 6',
  'P O I U Y',
  'ENTER L K J H',
  'SPACE SYM M N B',
].map((row) => row.split(' '));
/** A Kempston joystick's switches, with bit 0 first. */
const JOYSTICK = ['RIGHT', 'LEFT', 'DOWN', 'UP', 'FIRE'];

function bitsOf(row: readonly string[], held: readonly string[]): number {
  return row.reduce((bits, name, bit) => (held.includes(name) ? bits | (1 << bit) : bits), 0);
}

/** The keys and joystick switches that are held. */
export class Controls {
  private readonly rows: number[];
  /** What the Kempston port reads. */
  readonly joystick: number;

  constructor(held: readonly string[] = []) {
    const unknown = held.find((name) => !JOYSTICK.includes(name) && !KEYS.some((row) => row.includes(name)));
    if (unknown) throw new Error(`a Spectrum has no key ${unknown}`);
    this.rows = KEYS.map((row) => bitsOf(row, held));
    this.joystick = bitsOf(JOYSTICK, held);
  }

  /** Bits 0-4 of the ULA's port: 0 where a key is down in any half-row whose address line is low. */
  keys(port: number): number {
    let down = 0;
    for (let row = 0; row < this.rows.length; row++) if (!(port & (0x100 << row))) down |= this.rows[row];
    return ~down & 0x1f;
  }
}
