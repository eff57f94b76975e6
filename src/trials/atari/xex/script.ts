// The order of a load: the file's segments, the program's turns, and the stores of our own between them.
import { type Turn, timings } from '../../../formats/atari/stored-xex.js';
import { INITAD, RUNAD, type Segment, touches } from '../../../formats/atari/xex.js';
import * as at from '../../../machines/atari/addresses.js';
import { type Conditions, carefulConditions, holdingConditions, startConditions } from './conditions.js';

export interface LoadStep {
  segment: Segment;
  /** Some of it lies under a ROM, and does not read back. */
  meetsRom: boolean;
  conditions: Conditions;
}

export type Step = LoadStep | { turn: Turn['turn']; conditions: Conditions } | { store: number; value: number };

/** Most of what a program stores in the OS's pages takes effect only at the next vertical blank. */
const setsShadows = (segment: Segment): boolean =>
  touches(segment, at.VDSLST, RUNAD - 1) || touches(segment, INITAD + 2, at.OS_RAM_END - 1);

export class Script {
  readonly steps: Step[] = [];
  /** Those of the last turn, which all the steps since then share. */
  conditions: Conditions = startConditions();
  /** While set, no NMI runs: NMIEN is 0, whatever the program has put there. */
  holdsNmis = false;
  /** Whether a vertical blank has work to do before the program runs. The starter leaves the screen dark. */
  private owesBlank = true;

  load(segment: Segment, meetsRom: boolean): void {
    this.steps.push({ segment, meetsRom, conditions: this.conditions });
    this.owesBlank ||= setsShadows(segment);
  }

  turn(turn: Turn['turn'], conditions: Conditions): void {
    if (this.owesBlank && turn !== 'wait') this.slowDown();
    this.steps.push({ turn, conditions });
    if (conditions.critical) this.store(at.CRITIC, 0);
    if (conditions.dark) this.store(at.DMACTL, 0);
    this.owesBlank = conditions.dark;
    this.conditions = conditions;
    this.holdsNmis ||= conditions.timing === timings.hold;
  }

  /** Brings the display up to date, and goes carefully until the next turn says what is safe. */
  slowDown(nmien: number = this.conditions.nmien): void {
    this.turn('wait', carefulConditions(nmien, this.conditions.handlerWrites));
  }

  holdNmis(): void {
    const { timing, handlerWrites } = this.conditions;
    // With a timing that masks NMIs, the loader itself would switch them back on.
    if (timing & at.NMI_DLI) this.turn('wait', holdingConditions(handlerWrites));
    else this.store(at.NMIEN, 0);
    this.holdsNmis = true;
  }

  releaseNmis(nmien: number): void {
    this.slowDown(nmien);
    this.store(at.NMIEN, nmien);
    [this.holdsNmis, this.owesBlank] = [false, true];
  }

  /**
   * The small loader cannot mask DLIs, and a slow vertical blank handler ends among them. So the blank that is owed
   * passes with nothing read after it, and NMIs come back in the same blank in which the last record is read.
   */
  releaseNmisWithinBlank(nmien: number): void {
    this.releaseNmis(nmien);
    this.turn('wait', holdingConditions(this.conditions.handlerWrites));
    this.releaseNmis(nmien);
    this.owesBlank = false;
  }

  /** For a segment that sets NMIEN itself. No vertical blank may come to light a dark screen again. */
  leaveNmisToProgram(nmien: number, dmactl: number): void {
    const { dark } = this.conditions;
    this.slowDown(nmien);
    if (dark) this.store(at.DMACTL, dmactl);
    this.holdsNmis = false;
  }

  private store(address: number, value: number): void {
    this.steps.push({ store: address, value });
  }
}
