// The 6520 PIA: joysticks on port A, memory switching on port B, and the serial bus's command line.

const SELECTS_DATA = 0x04;
const LINE_MODE = 0x38;
const LINE_LOW = 0x30;

export class Pia {
  /** Each of these has port A, then port B. */
  private output = [0, 0];
  private direction = [0, 0];
  private control = [0, 0];

  clone(): Pia {
    const { output, direction, control } = this;
    return Object.assign(new Pia(), { output: [...output], direction: [...direction], control: [...control] });
  }

  get portb(): number {
    return this.lines(1);
  }

  get commandAsserted(): boolean {
    return (this.control[1] & LINE_MODE) === LINE_LOW;
  }

  read(register: number, stick: number): number {
    const port = register & 1;
    if (register & 2) return this.control[port];
    if (!(this.control[port] & SELECTS_DATA)) return this.direction[port];
    return port === 0 ? this.lines(0) & stick : this.portb;
  }

  write(register: number, value: number): void {
    const port = register & 1;
    if (register & 2) this.control[port] = value & 0x3f;
    else if (this.control[port] & SELECTS_DATA) this.output[port] = value;
    else this.direction[port] = value;
  }

  /** A line that is not an output is pulled high. */
  private lines(port: number): number {
    return (this.output[port] | ~this.direction[port]) & 0xff;
  }
}
