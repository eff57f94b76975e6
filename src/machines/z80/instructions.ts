// The opcodes without a prefix, and those after CB, DD and FD.
import { accumulate, addWords, adjustAccumulator, decrement, holds, increment, shift, testBit } from './alu.js';
import { A, ALTERNATE, B, D, F, H, IX, IY, L, type Z80Core } from './core.js';
import { extendedInstructions } from './extended.js';
import { type Instruction, opcodeTable, rowOf } from './opcode-table.js';

/** In place of a register: the byte at (HL), (IX+d) or (IY+d). */
const MEMORY = 6;
const EI = 0xfb;
const INDEX_X = 0xdd;

/** In the patterns, r and s are registers, p is a pair, c a condition, o an operation and n a number. */
export const instructions: Instruction[] = opcodeTable([
  ['00001000', (cpu) => exchange(cpu.regs, F, F + ALTERNATE, 2)], // EX AF,AF'
  ['00010000', countAndJump], // DJNZ
  ['00011000', (cpu) => jumpRelative(cpu, true)], // JR
  ['001cc000', (cpu, opcode) => jumpRelative(cpu, holds(cpu.regs, rowOf(opcode) - 4))], // JR cc
  ['00pp0001', (cpu, opcode, hl) => cpu.setOperandPair(opcode, hl, cpu.nextWord())], // LD rr,nn
  ['00pp1001', addPair], // ADD HL,rr
  ['00100010', (cpu, _, hl) => cpu.writeWord(cpu.nextAddress(), cpu.pair(hl))], // LD (nn),HL
  ['00101010', (cpu, _, hl) => cpu.setPair(hl, cpu.readWord(cpu.nextAddress()))], // LD HL,(nn)
  ['00110010', (cpu) => storeAccumulator(cpu, cpu.nextWord())], // LD (nn),A
  ['00111010', (cpu) => loadAccumulator(cpu, cpu.nextWord())], // LD A,(nn)
  ['000p0010', (cpu, opcode) => storeAccumulator(cpu, cpu.pair(rowOf(opcode) & D))], // LD (rr),A
  ['000p1010', (cpu, opcode) => loadAccumulator(cpu, cpu.pair(rowOf(opcode) & D))], // LD A,(rr)
  ['00ppo011', countPair], // INC rr, DEC rr
  ['0011010o', countMemory], // INC (HL), DEC (HL)
  ['00rrr100', incrementRegister],
  ['00rrr101', decrementRegister],
  ['00110110', storeImmediate], // LD (HL),n
  ['00rrr110', loadImmediate], // LD r,n
  ['00ooo111', (cpu, opcode) => adjustAccumulator(cpu.regs, rowOf(opcode))],
  ['01110110', halt],
  ['01110sss', (cpu, opcode, hl) => cpu.write(operandAddress(cpu, hl, 5), cpu.regs[opcode & 7])], // LD (HL),r
  ['01rrr110', loadFromMemory], // LD r,(HL)
  ['01rrrsss', loadRegister], // LD r,r
  ['10ooo110', (cpu, opcode, hl) => accumulate(cpu.regs, rowOf(opcode), cpu.read(operandAddress(cpu, hl, 5)))],
  ['10ooosss', (cpu, opcode, hl) => accumulate(cpu.regs, rowOf(opcode), cpu.regs[placeOf(opcode & 7, hl)])],
  ['11ooo110', (cpu, opcode) => accumulate(cpu.regs, rowOf(opcode), cpu.nextByte())],
  ['11001001', (cpu) => cpu.jump(cpu.pop())], // RET
  ['11ccc000', returnIf],
  ['11000011', (cpu) => cpu.jump(cpu.nextWord())], // JP
  ['11ccc010', jumpIf],
  ['11101001', jumpToPair], // JP (HL)
  ['11001101', (cpu) => cpu.call(cpu.nextWord())], // CALL
  ['11ccc100', callIf],
  ['11nnn111', (cpu, opcode) => cpu.call(opcode & 0x38)], // RST
  ['11110001', popAccumulator], // POP AF
  ['11pp0001', (cpu, opcode, hl) => cpu.setOperandPair(opcode, hl, cpu.pop())], // POP
  ['11110101', (cpu) => cpu.push((cpu.regs[A] << 8) | cpu.regs[F])], // PUSH AF
  ['11pp0101', (cpu, opcode, hl) => cpu.push(cpu.operandPair(opcode, hl))], // PUSH
  ['11010011', outputAccumulator], // OUT (n),A
  ['11011011', inputAccumulator], // IN A,(n)
  ['11011001', (cpu) => exchange(cpu.regs, B, B + ALTERNATE, 6)], // EXX
  ['11101011', (cpu) => exchange(cpu.regs, D, H, 2)], // EX DE,HL, which no prefix changes
  ['11100011', exchangeWithStack], // EX (SP),HL
  ['11111001', loadStackPointer], // LD SP,HL
  ['1111o011', switchInterrupts], // DI, EI
  ['11001011', bitInstruction],
  ['11101101', extendedPrefix],
  ['11p11101', indexPrefix],
]);

function placeOf(register: number, hl: number): number {
  return register === H || register === L ? hl + (register & 1) : register;
}

/** HL, or an index register with its displacement, which takes `idle` T-states to add. */
function operandAddress(cpu: Z80Core, hl: number, idle: number): number {
  if (hl === H) return cpu.pair(H);
  cpu.memptr = (cpu.pair(hl) + cpu.nextSigned()) & 0xffff;
  cpu.time += idle;
  return cpu.memptr;
}

function loadRegister({ regs }: Z80Core, opcode: number, hl: number): void {
  regs[placeOf(rowOf(opcode), hl)] = regs[placeOf(opcode & 7, hl)];
}

function loadImmediate(cpu: Z80Core, opcode: number, hl: number): void {
  cpu.regs[placeOf(rowOf(opcode), hl)] = cpu.nextByte();
}

function loadFromMemory(cpu: Z80Core, opcode: number, hl: number): void {
  cpu.regs[rowOf(opcode)] = cpu.read(operandAddress(cpu, hl, 5));
}

function storeImmediate(cpu: Z80Core, _: number, hl: number): void {
  const address = operandAddress(cpu, hl, 0);
  const value = cpu.nextByte();
  if (hl !== H) cpu.time += 2;
  cpu.write(address, value);
}

function loadAccumulator(cpu: Z80Core, address: number): void {
  cpu.memptr = (address + 1) & 0xffff;
  cpu.regs[A] = cpu.read(address);
}

function storeAccumulator(cpu: Z80Core, address: number): void {
  cpu.write(address, cpu.regs[A]);
  cpu.memptr = (cpu.regs[A] << 8) | ((address + 1) & 0xff);
}

function loadStackPointer(cpu: Z80Core, _: number, hl: number): void {
  cpu.time += 2;
  cpu.sp = cpu.pair(hl);
}

function popAccumulator(cpu: Z80Core): void {
  const value = cpu.pop();
  cpu.regs[A] = value >> 8;
  cpu.regs[F] = value;
}

function exchange(regs: Uint8Array, first: number, second: number, length: number): void {
  for (let at = 0; at < length; at++) {
    const kept = regs[first + at];
    regs[first + at] = regs[second + at];
    regs[second + at] = kept;
  }
}

function exchangeWithStack(cpu: Z80Core, _: number, hl: number): void {
  cpu.memptr = cpu.pop();
  cpu.push(cpu.pair(hl));
  cpu.setPair(hl, cpu.memptr);
  cpu.time += 2;
}

function incrementRegister({ regs }: Z80Core, opcode: number, hl: number): void {
  const place = placeOf(rowOf(opcode), hl);
  regs[place] = increment(regs, regs[place]);
}

function decrementRegister({ regs }: Z80Core, opcode: number, hl: number): void {
  const place = placeOf(rowOf(opcode), hl);
  regs[place] = decrement(regs, regs[place]);
}

function countMemory(cpu: Z80Core, opcode: number, hl: number): void {
  const address = operandAddress(cpu, hl, 5);
  const value = cpu.read(address);
  cpu.time++;
  cpu.write(address, opcode & 1 ? decrement(cpu.regs, value) : increment(cpu.regs, value));
}

function countPair(cpu: Z80Core, opcode: number, hl: number): void {
  cpu.time += 2;
  cpu.setOperandPair(opcode, hl, cpu.operandPair(opcode, hl) + (opcode & 8 ? -1 : 1));
}

function addPair(cpu: Z80Core, opcode: number, hl: number): void {
  cpu.time += 7;
  cpu.memptr = (cpu.pair(hl) + 1) & 0xffff;
  cpu.setPair(hl, addWords(cpu.regs, cpu.pair(hl), cpu.operandPair(opcode, hl)));
}

function jumpRelative(cpu: Z80Core, taken: boolean): void {
  const distance = cpu.nextSigned();
  if (!taken) return;
  cpu.time += 5;
  cpu.jump((cpu.pc + distance) & 0xffff);
}

function countAndJump(cpu: Z80Core): void {
  cpu.time++;
  cpu.regs[B]--;
  jumpRelative(cpu, cpu.regs[B] !== 0);
}

function jumpIf(cpu: Z80Core, opcode: number): void {
  cpu.memptr = cpu.nextWord();
  if (holds(cpu.regs, rowOf(opcode))) cpu.pc = cpu.memptr;
}

function jumpToPair(cpu: Z80Core, _: number, hl: number): void {
  cpu.pc = cpu.pair(hl);
}

function callIf(cpu: Z80Core, opcode: number): void {
  cpu.memptr = cpu.nextWord();
  if (holds(cpu.regs, rowOf(opcode))) cpu.call(cpu.memptr);
}

function returnIf(cpu: Z80Core, opcode: number): void {
  cpu.time++;
  if (holds(cpu.regs, rowOf(opcode))) cpu.jump(cpu.pop());
}

function outputAccumulator(cpu: Z80Core): void {
  const port = (cpu.regs[A] << 8) | cpu.nextByte();
  cpu.memptr = (port & 0xff00) | ((port + 1) & 0xff);
  cpu.output(port, cpu.regs[A]);
}

function inputAccumulator(cpu: Z80Core): void {
  const port = (cpu.regs[A] << 8) | cpu.nextByte();
  cpu.memptr = (port + 1) & 0xffff;
  cpu.regs[A] = cpu.input(port);
}

function halt(cpu: Z80Core): void {
  cpu.halted = true;
  cpu.runsUntil = 0;
}

function switchInterrupts(cpu: Z80Core, opcode: number): void {
  cpu.iff1 = cpu.iff2 = cpu.afterEi = opcode === EI;
  cpu.runsUntil = 0;
}

function extendedPrefix(cpu: Z80Core): void {
  const opcode = cpu.fetch();
  extendedInstructions[opcode](cpu, opcode, H);
}

/** A further prefix ends the step, so that memory full of them cannot hold up the machine. */
function indexPrefix(cpu: Z80Core, prefix: number, hl: number): void {
  const index = prefix === INDEX_X ? IX : IY;
  if (hl === H) {
    const opcode = cpu.fetch();
    instructions[opcode](cpu, opcode, index);
  } else {
    cpu.pendingIndex = index;
    cpu.runsUntil = 0;
  }
}

/** After CB: shifts, BIT, RES and SET. The indexed forms work on memory, and copy the result to their register. */
function bitInstruction(cpu: Z80Core, _: number, hl: number): void {
  const { regs } = cpu;
  const indexed = hl !== H;
  const address = operandAddress(cpu, hl, 0);
  const opcode = indexed ? cpu.nextByte() : cpu.fetch();
  if (indexed) cpu.time += 2;

  const register = opcode & 7;
  const inMemory = indexed || register === MEMORY;
  const value = inMemory ? cpu.read(address) : regs[register];
  if (inMemory) cpu.time++;

  const quarter = opcode >> 6;
  const row = rowOf(opcode);
  if (quarter === 1) {
    testBit(regs, value & (1 << row), inMemory ? cpu.memptr >> 8 : value);
    return;
  }
  const result = quarter === 0 ? shift(regs, row, value) : quarter === 2 ? value & ~(1 << row) : value | (1 << row);
  if (inMemory) cpu.write(address, result);
  if (register !== MEMORY) regs[register] = result;
}
