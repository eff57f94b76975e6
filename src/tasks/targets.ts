// What can be built: targets with their sizes and formats, and the Atari's mappers.
import { atariMappers } from '../mappers/atari/types.js';
import type { FileKind } from '../model/file-kind.js';
import { targets as targetRows } from '../targets/index.js';
import { listingFormats } from '../writers/listings/index.js';

export interface FormatInfo {
  id: string;
  extensions: readonly string[];
  description: string;
}

export interface TargetInfo {
  id: string;
  hardware: string;
  /** In bytes. */
  sizes: readonly number[];
  /** The kinds of file that `entries` takes. */
  entries: readonly FileKind[];
  /** The usual one first. */
  formats: FormatInfo[];
}

export interface MapperInfo {
  id: string;
  carType: number;
  name: string;
  size: number;
  /** The mode in which The!Cart imitates it, if it can. */
  theCartMode?: number;
}

export interface Catalogue {
  targets: TargetInfo[];
  /** Formats that every target has. */
  listings: FormatInfo[];
  mappers: MapperInfo[];
}

const formatInfo = ({ id, extensions, description }: FormatInfo): FormatInfo => ({ id, extensions, description });

export function targets(): Catalogue {
  return {
    targets: targetRows.map(({ id, hardware, sizes, kinds, formats }) => ({
      id,
      hardware,
      sizes,
      entries: kinds,
      formats: formats.map(formatInfo),
    })),
    listings: listingFormats.map(formatInfo),
    mappers: atariMappers
      .filter(({ reserved }) => !reserved)
      .map(({ id, carType, name, size, mode }) => ({ id, carType, name, size, theCartMode: mode }))
      .sort((a, b) => a.carType - b.carType),
  };
}
