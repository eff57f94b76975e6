/** What ends a line of text on the Atari. */
export const END_OF_LINE = 0x9b;
