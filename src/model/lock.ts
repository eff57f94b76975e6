/** Where something lay in the flash at the last build. */
export interface LockedPlace {
  /** The file, relative to the manifest. */
  name: string;
  /** In bytes, from the start of the flash. */
  offset: number;
  length: number;
  /** CRC-32 of the stored bytes, by which a renamed file is known again. */
  crc?: number;
}

/** What the lock file records of one cart. */
export interface CartLock {
  /** The date in programming disks, in seconds since 1970. */
  date: number;
  places: LockedPlace[];
  /** The banks outside block 0 that the menu's tables have grown into. */
  tables: number[];
  /** For each block of the last build, the start of its SHA-512 in hex. Empty where they are not known. */
  blocks: string[];
}
