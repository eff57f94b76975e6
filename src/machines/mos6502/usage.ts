/** The bits of a usage map. READ_FIRST: read or executed before anything wrote there. */
export const [READ, WRITTEN, EXECUTED, READ_FIRST] = [1, 2, 4, 8];
