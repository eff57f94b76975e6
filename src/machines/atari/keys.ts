// What a person can press: the keyboard, the console keys and the first joystick.

// biome-ignore format: rows of the keyboard matrix
const MATRIX = [
  'L', 'J', 'SEMICOLON', null, null, 'K', 'PLUS', '*', 'O', null, 'P', 'U', 'RETURN', 'I', '-', '=',
  'V', 'HELP', 'C', null, null, 'B', 'X', 'Z', '4', null, '3', '6', 'ESC', '5', '2', '1',
  ',', 'SPACE', '.', 'N', null, 'M', '/', 'INVERSE', 'R', null, 'E', 'Y', 'TAB', 'T', 'W', 'Q',
  '9', null, '0', '7', 'BACKSPACE', '8', '<', '>', 'F', 'H', 'D', null, 'CAPS', 'G', 'S', 'A',
] as const;

const ARROWS = { UP: '-', DOWN: '=', LEFT: 'PLUS', RIGHT: '*' } as const;
const CONSOLE = ['START', 'SELECT', 'OPTION'] as const;
const STICK = ['JUP', 'JDOWN', 'JLEFT', 'JRIGHT'] as const;
/** These put the first to tenth disk of an entry in the cartridge's drive. */
export const swapKeys = (['1', '2', '3', '4', '5', '6', '7', '8', '9', '0'] as const).map(
  (digit) => `SHIFT+CONTROL+${digit}` as const,
);
const SHIFT_BIT = 0x40;
const CONTROL_BIT = 0x80;

type MatrixKey = NonNullable<(typeof MATRIX)[number]>;
export type Key =
  | MatrixKey
  | keyof typeof ARROWS
  | (typeof CONSOLE | typeof STICK | typeof swapKeys)[number]
  | 'SHIFT'
  | 'CTRL'
  | 'BREAK'
  | 'FIRE';

export const allKeys: readonly Key[] = [
  ...MATRIX.filter((key) => key !== null),
  ...(Object.keys(ARROWS) as Key[]),
  ...CONSOLE,
  ...STICK,
  ...swapKeys,
  'BREAK',
  'FIRE',
];

/** The held keys as the chips see them. */
export interface Inputs {
  /** For KBCODE, while a key of the matrix is down. */
  keyCode: number | undefined;
  shift: boolean;
  break: boolean;
  /** A bit is clear while its key is down, as in CONSOL. */
  console: number;
  /** The same, as in PORTA. */
  stick: number;
  fire: boolean;
}

function keyCode(key: Key): number | undefined {
  if (key in ARROWS) return MATRIX.indexOf(ARROWS[key as keyof typeof ARROWS]) | CONTROL_BIT;
  if (key.startsWith('SHIFT+CONTROL+')) return MATRIX.indexOf(key.at(-1) as MatrixKey) | SHIFT_BIT | CONTROL_BIT;
  const code = MATRIX.indexOf(key as MatrixKey);
  return code < 0 ? undefined : code;
}

export function inputsOf(held: readonly Key[]): Inputs {
  const lines = (keys: readonly Key[]): number =>
    keys.reduce((bits, key, bit) => (held.includes(key) ? bits | (1 << bit) : bits), 0);
  const code = held.map(keyCode).findLast((found) => found !== undefined);
  const modifiers = (held.includes('SHIFT') ? SHIFT_BIT : 0) | (held.includes('CTRL') ? CONTROL_BIT : 0);
  return {
    keyCode: code === undefined ? undefined : code | modifiers,
    shift: held.includes('SHIFT'),
    break: held.includes('BREAK'),
    console: lines(CONSOLE) ^ 0x07,
    stick: lines(STICK) ^ 0xff,
    fire: held.includes('FIRE'),
  };
}

const NAMED: Record<string, Key> = { ' ': 'SPACE', '\n': 'RETURN', '\t': 'TAB', ';': 'SEMICOLON', '+': 'PLUS' };
const SHIFTED = '!"#$%&\'@()[]?_|^\\:';
const UNSHIFTED = '1234567890,./-=*+;';

/** The keys that type a character. Letters are unshifted. */
export function keysFor(character: string): Key[] {
  if (SHIFTED.includes(character)) return ['SHIFT', ...keysFor(UNSHIFTED[SHIFTED.indexOf(character)])];
  const key = NAMED[character] ?? (character.toUpperCase() as Key);
  if (keyCode(key) === undefined) throw new RangeError(`the Atari has no key for "${character}"`);
  return [key];
}
