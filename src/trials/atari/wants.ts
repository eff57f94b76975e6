// What a program asks of the OS and the serial port that no cartridge can give: files, a drive, a tape.
import { CIOV, ICBAL, ICCOM } from '../../machines/atari/addresses.js';
import type { Atari } from '../../machines/atari/atari.js';
import type { Incident } from '../../machines/computer.js';

const [DSKINV, SIOV] = [0xe453, 0xe459];
const [DDEVIC, DUNIT, DCOMND, HATABS, ICHID] = [0x300, 0x301, 0x302, 0x31a, 0x340];
const HANDLERS = 12;
const [OPEN, FIRST_SPECIAL, CLOSED] = [3, 14, 0xff];
const [FIRST_DRIVE, LAST_DRIVE, CASSETTE] = [0x31, 0x38, 0x60];
const READ = 0x52;
/** Put, write, and the two ways to format. */
const WRITES = [0x50, 0x57, 0x21, 0x22];
const COMMAND_FRAME_SIZE = 5;
const LONGEST_NAME = 40;
const USE_A_DISK = 'put it on a disk image with all that it needs, and make that the entry';

export const wantTraps = [CIOV, DSKINV, SIOV];

const wantsTape: Incident = {
  kind: 'want',
  message: 'it asks for a tape',
  hint: 'look for a version that is one file, or a disk image',
};

/** Asking a drive for its status is only a test for it. */
function wantOfCommand(device: number, command: number): Incident | undefined {
  if (device === CASSETTE) return wantsTape;
  if (device < FIRST_DRIVE || device > LAST_DRIVE) return undefined;
  if (command === READ) return { kind: 'want', message: 'it reads from a disk drive', hint: USE_A_DISK };
  if (!WRITES.includes(command)) return undefined;
  return { kind: 'want', message: 'it writes to a disk drive, so what it saves is lost', hint: USE_A_DISK };
}

function wantOfChannel(atari: Atari): Incident | undefined {
  const channel = atari.cpu.x;
  const command = atari.peek(ICCOM + channel);
  if (atari.peek(ICHID + channel) !== CLOSED || (command !== OPEN && command < FIRST_SPECIAL)) return undefined;
  const text = String.fromCharCode(...atari.peekBytes(atari.peekWord(ICBAL + channel), LONGEST_NAME));
  const name = /^D\d?:[!-~]*/.exec(text)?.[0];
  const devices = Array.from({ length: HANDLERS }, (_, row) => String.fromCharCode(atari.peek(HATABS + 3 * row)));
  if (!name || devices.includes('D')) return text.startsWith('C:') ? wantsTape : undefined;
  return { kind: 'want', message: `it asks for the file ${name}, and there is no DOS`, hint: USE_A_DISK };
}

/** The CPU is about to enter the OS at one of `wantTraps`. */
export function wantAt(atari: Atari, address: number, hasDrive: boolean): Incident | undefined {
  if (address === CIOV) return wantOfChannel(atari);
  const first = address === DSKINV ? FIRST_DRIVE : atari.peek(DDEVIC);
  const device = first === CASSETTE ? first : first + atari.peek(DUNIT) - 1;
  return hasDrive && device !== CASSETTE ? undefined : wantOfCommand(device, atari.peek(DCOMND));
}

/** For programs that send their commands without the OS. */
export function watchSerialPort(atari: Atari, onWant: (want: Incident) => void): void {
  let frame: number[] = [];
  const serial = (_: number, value: number): void => {
    frame = frame.length < COMMAND_FRAME_SIZE ? [...frame, value] : [value];
    const want = frame.length === 2 && wantOfCommand(frame[0], frame[1]);
    if (want) onWant(want);
  };
  atari.hooks = { ...atari.hooks, serial };
}
