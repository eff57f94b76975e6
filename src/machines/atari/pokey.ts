// POKEY without its sound: timers, keyboard, random numbers and the serial port, and their interrupts.
// The serial port ignores the baud rate: bytes move about as fast as the program handles them.
import { Drive } from './drive.js';
import type { Inputs } from './keys.js';

const [AUDCTL, STIMER, SEROUT, IRQEN, SKCTL] = [0x8, 0x9, 0xd, 0xe, 0xf];
const [ALLPOT, KBCODE, RANDOM, SERIN, IRQST, SKSTAT] = [0x8, 0x9, 0xa, 0xd, 0xe, 0xf];
const [SEND_DONE, SEND_READY, RECEIVED, KEY, BREAK] = [0x08, 0x10, 0x20, 0x40, 0x80];
const TIMER_IRQS = 0x07;
/** The channels, counted from 0, whose interrupts are bits 0, 1 and 2. */
const TIMER_CHANNELS = [0, 1, 3];
const NO_PADDLE = 228;
const NEVER = Number.POSITIVE_INFINITY;
const QUICK_BYTE_CYCLES = 100;
/** A byte at 19,200 baud. */
const REAL_BYTE_CYCLES = 932;

export class Pokey {
  drive = new Drive();
  /** When `update` next has something to do. */
  nextEvent = NEVER;
  private registers: number[] = Array(16).fill(0);
  private pending = 0;
  /** When each timer next runs out. Kept current only while its interrupt is enabled. */
  private timerDue = [0, 0, 0];
  private keyCode = 0xff;
  private keyDown = false;
  private shiftDown = false;
  private breakDown = false;
  private sendReadyAt = NEVER;
  private sendDoneAt = 0;
  private receiveAt = NEVER;
  private received = 0xff;
  private unread = false;

  clone(): Pokey {
    const copies = { drive: this.drive.clone(), registers: [...this.registers], timerDue: [...this.timerDue] };
    return Object.assign(new Pokey(), this, copies);
  }

  /** For a clock that starts again at 0, while the serial port is at rest. */
  restartClock(): void {
    this.timerDue = [0, 0, 0];
    this.sendDoneAt = 0;
    this.update(0);
  }

  get irqen(): number {
    return this.registers[IRQEN];
  }

  /** The level of the IRQ line. */
  interrupting(now: number): boolean {
    return (this.status(now) & this.registers[IRQEN]) !== 0;
  }

  setInputs({ keyCode, shift, break: breakDown }: Inputs): void {
    const newKey = keyCode !== undefined && (!this.keyDown || ((keyCode ^ this.keyCode) & 0x3f) !== 0);
    if (newKey) this.keyCode = keyCode;
    if (this.scansKeyboard) this.raise((newKey ? KEY : 0) | (breakDown && !this.breakDown ? BREAK : 0));
    this.keyDown = keyCode !== undefined;
    this.shiftDown = shift;
    this.breakDown = breakDown;
  }

  peek(register: number, now: number): number {
    switch (register) {
      case ALLPOT:
        return 0;
      case KBCODE:
        return this.keyCode;
      case RANDOM:
        return this.registers[SKCTL] & 3 ? scramble(now) : 0xff;
      case SERIN:
        return this.received;
      case IRQST:
        return this.status(now) ^ 0xff;
      case SKSTAT:
        return this.scansKeyboard ? 0xff ^ (this.keyDown ? 0x04 : 0) ^ (this.shiftDown ? 0x08 : 0) : 0xff;
      default:
        return register < ALLPOT ? NO_PADDLE : 0xff;
    }
  }

  read(register: number, now: number): number {
    if (register === SERIN) this.unread = false;
    return this.peek(register, now);
  }

  write(register: number, value: number, now: number): void {
    // Sound is most of what POKEY is told, and matters only to timers.
    if (register >= STIMER || this.registers[IRQEN] & TIMER_IRQS) this.update(now);
    this.registers[register] = value;
    if (register < STIMER) return;
    if (register === STIMER) this.timerDue = TIMER_CHANNELS.map((channel) => now + this.period(channel));
    if (register === IRQEN) this.pending &= value;
    if (register === SEROUT) {
      this.drive.receive(value);
      this.sendReadyAt = now + QUICK_BYTE_CYCLES;
      this.sendDoneAt = now + REAL_BYTE_CYCLES;
      this.expectReply(now);
    }
    this.update(now);
  }

  /** The drive may have something new to say. */
  expectReply(now: number): void {
    const [reply] = this.drive.replies;
    this.receiveAt = reply ? now + QUICK_BYTE_CYCLES + reply.pause : NEVER;
    this.nextEvent = Math.min(this.nextEvent, this.receiveAt);
  }

  /** Raises the interrupts that are due. */
  update(now: number): void {
    if (now >= this.sendReadyAt) {
      this.sendReadyAt = NEVER;
      this.raise(SEND_READY);
    }
    if (now >= this.receiveAt) this.receive(now);
    const receiveAt = this.receiveAt > now ? this.receiveAt : now + QUICK_BYTE_CYCLES;
    const sendDoneAt = this.sendDoneAt > now ? this.sendDoneAt : NEVER;
    this.nextEvent = Math.min(this.sendReadyAt, sendDoneAt, receiveAt, this.updateTimers(now));
  }

  private get scansKeyboard(): boolean {
    return (this.registers[SKCTL] & 2) !== 0;
  }

  /** "Send done" is the one interrupt that is not latched, and shows even while it is disabled. */
  private status(now: number): number {
    return this.pending | (now >= this.sendDoneAt ? SEND_DONE : 0);
  }

  private raise(interrupts: number): void {
    this.pending |= interrupts & this.registers[IRQEN];
  }

  /** The drive waits until the computer listens, and a real byte's time for it to take the one before. */
  private receive(now: number): void {
    const listening = this.registers[IRQEN] & ~this.pending & RECEIVED;
    if (!listening || (this.unread && now < this.receiveAt + REAL_BYTE_CYCLES)) return;
    this.received = this.drive.replies.shift()?.value ?? 0xff;
    this.unread = true;
    this.raise(RECEIVED);
    this.expectReply(now);
  }

  /** Gives the time of the next timer interrupt. */
  private updateTimers(now: number): number {
    let next = NEVER;
    for (let timer = 0; timer < TIMER_CHANNELS.length; timer++) {
      if (now >= this.timerDue[timer]) {
        const period = this.period(TIMER_CHANNELS[timer]);
        this.timerDue[timer] = now + period - ((now - this.timerDue[timer]) % period);
        this.raise(1 << timer);
      }
      if (this.registers[IRQEN] & ~this.pending & (1 << timer)) next = Math.min(next, this.timerDue[timer]);
    }
    return next;
  }

  /** In cycles. AUDCTL picks the base clock, lets channels 1 and 3 count cycles, and joins 2 and 4 to them. */
  private period(channel: number): number {
    const control = this.registers[AUDCTL];
    const tick = control & 0x01 ? 114 : 28;
    const fast = control & (channel < 2 ? 0x40 : 0x20);
    const joined = channel > 0 && control & (channel < 2 ? 0x10 : 0x08);
    const divisor = this.registers[channel * 2];
    if (!joined) return channel === 0 && fast ? divisor + 4 : (divisor + 1) * tick;
    const wide = (divisor << 8) | this.registers[channel * 2 - 2];
    return fast ? wide + 7 : (wide + 1) * tick;
  }
}

/** Like the real shift register, RANDOM depends only on the time. */
function scramble(cycle: number): number {
  const mixed = Math.imul(cycle, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 24;
}
