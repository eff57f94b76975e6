// Where a multi-load's tape position can be kept. A Dandanator has no memory that every firmware lets a program read, so
// it takes two bytes of the program's own RAM.
import { BANK_SIZE, RAM_START, ramOffset, type ZxSnapshot } from '../../formats/zx/snapshot.js';
import { type LoaderCopy, levelLayout } from '../../formats/zx/stored-levels.js';
import { SCREEN_SIZE } from '../../machines/zx/screen.js';
import { type LoaderCall, loadsInto } from '../../trials/zx/levels.js';

/** What the program was seen to do. */
export interface Seen {
  calls: readonly LoaderCall[];
  /** At the end of each branch. */
  rams: readonly Uint8Array[];
}

/** NMIADD, which BASIC never uses. */
const SPARE_VARIABLE = 0x5cb0;
const SYSTEM_VARIABLES = 0x5c3a;
/** Fewer zeros than this are likely to be data. */
const SHORTEST_RUN = 8;
/** The places lie at least this far apart, so that no level covers them all. */
const SPREAD = 0x800;

/** The best first: the dead body of a copied loader, BASIC's spare variable, then the middles of the longest runs of zeros. */
export function positionPlaces(snapshot: ZxSnapshot, copies: readonly LoaderCopy[], { calls, rams }: Seen): number[] {
  // The top bank of a 128K program may be another at each load.
  const end = snapshot.memory === 128 ? 0x10000 - BANK_SIZE : 0x10000;
  const offsetOf = (address: number): number => ramOffset(address, snapshot.port7ffd);
  const isLoaded = new Uint8Array(0x10000);
  for (const call of calls) if (call.stores) isLoaded.fill(1, call.address, call.address + call.length);
  const isFree = (address: number): boolean =>
    !isLoaded[address] && [snapshot.ram, ...rams].every((ram) => ram[offsetOf(address)] === 0);

  const runs: { start: number; length: number }[] = [];
  for (let [address, start] = [RAM_START, RAM_START]; address <= end; address++) {
    if (address < end && address !== RAM_START + SCREEN_SIZE && address - start < 2 * SPREAD && isFree(address))
      continue;
    if (address - start >= SHORTEST_RUN) runs.push({ start, length: address - start });
    start = address + 1;
  }
  const isOnScreen = ({ start }: { start: number }): number => Number(start < RAM_START + SCREEN_SIZE);
  runs.sort((a, b) => isOnScreen(a) - isOnScreen(b) || b.length - a.length);

  const inCopies = copies.flatMap(({ offset }) => {
    const address = [0x4000, 0x8000, 0xc000]
      .map((base) => base + (offset % BANK_SIZE))
      .find((at) => offsetOf(at) === offset);
    const place = (address ?? end) + levelLayout.PATCH_SIZE - 2;
    return place + 2 <= end && !calls.some((call) => loadsInto(call, place, 2)) ? place : [];
  });
  const hasVariables =
    snapshot.registers.iy === SYSTEM_VARIABLES && isFree(SPARE_VARIABLE) && isFree(SPARE_VARIABLE + 1);
  const places = [
    ...inCopies,
    ...(hasVariables ? [SPARE_VARIABLE] : []),
    ...runs.map(({ start, length }) => start + (length >> 1)),
  ];
  const apart: number[] = [];
  for (const place of places) if (apart.every((other) => Math.abs(other - place) >= SPREAD)) apart.push(place);
  return apart.slice(0, levelLayout.PLACES);
}
