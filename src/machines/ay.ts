import { type AyState, ayMasks } from '../formats/ay-state.js';

/** The AY-3-8912's registers. It makes no sound. */
export class Ay implements AyState {
  /** A number above 15 addresses another chip, and this one stops answering. */
  selected = 0;
  readonly registers: Uint8Array = new Uint8Array(ayMasks.length);

  write(value: number): void {
    if (this.selected < ayMasks.length) this.registers[this.selected] = value & ayMasks[this.selected];
  }

  read(): number {
    return this.selected < ayMasks.length ? this.registers[this.selected] : 0xff;
  }

  copyFrom({ selected, registers }: AyState): void {
    this.selected = selected;
    this.registers.set(registers.map((value, at) => value & ayMasks[at]));
  }
}
