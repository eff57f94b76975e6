// What a Spectrum asks of any cartridge in its slot. A cartridge sees the bus cycles below $4000, with their time in
// T-states since power-on, and either answers them or lets the machine's own ROM do so.

export const ROM_SIZE = 0x4000;

export type ZxBoard = 'kartusho' | 'dandanator';

export type Access = 'fetch' | 'read' | 'write' | 'refresh';

export interface ZxCartridge {
  /** Whether fetches and refresh cycles can page it now. If not, the machine skips those of a halted CPU. */
  readonly pagesOnReads: boolean;
  /** The byte that shows, with no side effect; undefined where the machine's own ROM shows. */
  peek(address: number, time: number): number | undefined;
  /** As `peek`, for a real bus cycle. */
  read(address: number, time: number, access: 'fetch' | 'read'): number | undefined;
  write(address: number, time: number, value: number): void;
  /** Called only while `pagesOnReads`. */
  refresh?(address: number): void;
  clone(): this;
}
