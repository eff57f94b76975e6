// Numbers as they stand in the tests' machine code.

export const word = (value: number) => [value & 0xff, (value >> 8) & 0xff];
export const hexByte = (value: number) => (value & 0xff).toString(16).padStart(2, '0');
