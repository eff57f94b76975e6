/** What the lock file records of one cart. */
export interface CartLock {
  /** The date in programming disks, in seconds since 1970. */
  date: number;
}
