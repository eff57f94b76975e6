// Reading a computer's memory as its CPU sees it now, with no side effect.

export interface Memory {
  peek(address: number): number;
}

export function peekWord(memory: Memory, address: number): number {
  return memory.peek(address) | (memory.peek((address + 1) & 0xffff) << 8);
}
