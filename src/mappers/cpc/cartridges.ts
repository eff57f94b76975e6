// The cartridges, as devices that a CPC takes.
import { type BusListener, type CpcCartridge, splitIntoBanks } from './cartridge.js';
import { type Dandanator, powerOnDandanator, readsSerialLine, seeFetch, seeWrite, slotAt } from './dandanator.js';
import { type CpcBoard, cartridgeRoms, ownRoms, type Paging, type Source } from './mappers.js';

const SERIAL_LINE_IDLE = 1;

/** In a classic CPC, through Plus2CPC or M4, RMR2 can never be written, so the lower ROM stays bank 0. */
function cprCartridge(image: Uint8Array): CpcCartridge {
  // All the paging state of a CPR is in the computer.
  const cartridge: CpcCartridge = { banks: splitIntoBanks(image), source: cartridgeRoms, clone: () => cartridge };
  return cartridge;
}

export class DandanatorCartridge implements CpcCartridge, BusListener {
  constructor(
    readonly banks: readonly Uint8Array[],
    readonly device: Dandanator = powerOnDandanator(),
  ) {}

  get listener(): BusListener | undefined {
    return this.device.locked ? undefined : this;
  }

  source(quarter: number, paging: Paging): Source {
    const own = ownRoms(quarter, paging);
    return slotAt(this.device, quarter, own === 'ram' && (quarter === 0 || quarter === 3)) ?? own;
  }

  seeFetch(opcode: number): boolean {
    return seeFetch(this.device, opcode);
  }

  seeWrite(value: number): boolean {
    return seeWrite(this.device, value);
  }

  answer(): number | undefined {
    return readsSerialLine(this.device) ? SERIAL_LINE_IDLE : undefined;
  }

  clone(): DandanatorCartridge {
    const device = powerOnDandanator();
    const zones = device.zones.map((zone, at) => Object.assign(zone, this.device.zones[at]));
    return new DandanatorCartridge(this.banks, Object.assign(device, this.device, { zones }));
  }
}

interface BoardRow {
  /** Whether it is made for a Plus or GX4000, as against a classic CPC. */
  forPlus: boolean;
  /** At power-on. */
  create(image: Uint8Array): CpcCartridge;
}

export const cpcBoards: Record<CpcBoard, BoardRow> = {
  plus: { forPlus: true, create: cprCartridge },
  dandanator: { forPlus: false, create: (image) => new DandanatorCartridge(splitIntoBanks(image)) },
};
