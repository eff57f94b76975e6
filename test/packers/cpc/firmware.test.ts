import { describe, expect, test } from 'vitest';
import { readCpcSna, writeCpcSna } from '../../../src/formats/cpc/sna.js';
import { concat, noise } from '../../../src/model/bytes.js';
import {
  boards,
  buildCpc,
  bytesOf,
  firmwareSna,
  printingBinary,
  STAND_IN,
  smallSna,
  standInRoms,
  switchOn,
  waitingFor,
} from '../../support/cpc.js';

const QUICK = { frames: 5 };

const BOARD_1_3 = ', which takes a Dandanator of board 1.3 or later';

describe.each(boards)('programs that use the firmware, on %s', (board) => {
  const mapper = board === 'plus' ? 'plus2cpc' : board;

  test("a snapshot runs on the user's ROMs, on a classic that has none of its own", async () => {
    const { image, cart } = await buildCpc(board, [firmwareSna('464')], standInRoms('464'), QUICK);
    expect([cart.entries[0].verdict, cart.notes]).toEqual([
      'ok',
      [`carries the 464's OS and BASIC${board === 'plus' ? '' : BOARD_1_3}`],
    ]);
    const cpc = switchOn(mapper, image, 64);
    cpc.run(50);
    const before = cpc.ram[STAND_IN.ticks];
    cpc.run(10);
    expect((cpc.ram[STAND_IN.ticks] - before) & 0xff).toBe(60);
  });

  test('a binary is loaded on a booted machine', async () => {
    const { image, cart } = await buildCpc(board, [printingBinary], standInRoms(), QUICK);
    const cpc = switchOn(mapper, image, 64);
    cpc.run(50);
    expect([cart.entries[0].verdict, cpc.ram[STAND_IN.printed], cpc.chips.rmr]).toEqual(['ok', 0x58, 0x0d]);
  });

  test('without `roms` that binary is refused', async () => {
    const { diagnostics } = await buildCpc(board, [printingBinary]);
    expect(diagnostics).toMatchObject([
      { code: 'needs-roms', message: expect.stringContaining('firmware (at $BB5A)') },
    ]);
  });

  test('ROMs that no entry uses are left out', async () => {
    const { cart } = await buildCpc(board, [smallSna(1)], standInRoms(), QUICK);
    expect(cart.used).toBeLessThan(4000);
  });
});

// cpcec takes the last RET's address from a zone that covers the stack.
test.each([0x0001, 0x4001, 0x8001, 0xc001, 0xfffe])(
  'with carried ROMs and SP at %i, no zone covers the stack at the last RET',
  async (sp) => {
    const { snapshot } = readCpcSna(firmwareSna());
    snapshot.ram.set(bytesOf('18fe'), 0x5000);
    const registers = { ...snapshot.registers, sp, pc: 0x5000, iff1: false, iff2: false };
    const file = writeCpcSna({ ...snapshot, registers, chips: { ...snapshot.chips, rmr: 0x0d } });
    const { image, cart } = await buildCpc('dandanator', [file], standInRoms(), QUICK);
    expect([cart.entries[0].verdict, cart.notes[0]]).toEqual(['ok', `carries the 6128's OS and BASIC${BOARD_1_3}`]);
    const cpc = switchOn('dandanator', image, 64);
    const stack = [2, 1].map((below) => (sp - below) & 0xffff);
    expect(
      cpc.run(200, () => cpc.cpu.sp === stack[0] && cpc.peek(cpc.cpu.pc) === 0xc9 && cpc.ram[0x5000] === 0x18),
    ).toBe(true);
    expect(stack.map((address) => cpc.sourceAt(address))).toEqual(['ram', 'ram']);
  },
);

test('a binary starts on a cleared screen', async () => {
  const { roms, files } = standInRoms();
  // The OS ends by jumping to BASIC. This one first writes to the screen: LD A,$FF; LD ($C123),A.
  const os = files['os.rom'];
  os.set(bytesOf('3eff 3223c1 c306c0'), Buffer.from(os).indexOf('c306c0', 0, 'hex'));
  const cpc = switchOn(
    'dandanator',
    (await buildCpc('dandanator', [printingBinary], { roms, files }, QUICK)).image,
    64,
  );
  cpc.run(50);
  expect([cpc.ram[STAND_IN.printed], cpc.ram[0xc123]]).toEqual([0x58, 0]);
});

test('a program whose keys are dead on a Plus gets a warning on a CPR only', async () => {
  const file = smallSna(1, { code: bytesOf(`${waitingFor('Space', true)} 18fe`) });
  const built = await Promise.all(boards.map((board) => buildCpc(board, [file])));
  expect(built.map(({ diagnostics }) => diagnostics.map(({ code }) => code))).toEqual([['dead-keys'], []]);
});

test("a CPR says which model's ROMs it lacks", async () => {
  const { diagnostics } = await buildCpc('plus', [firmwareSna('464')]);
  expect(diagnostics).toMatchObject([{ severity: 'error', hint: "give the 464's ROMs as `roms.os` and `roms.basic`" }]);
});

test("another model's ROMs stop a CPR; a Dandanator falls back on the machine's", async () => {
  const message = expect.stringContaining("uses the 464's firmware, but `roms` are the 6128's");
  const [plus, dandanator] = await Promise.all(
    boards.map((board) => buildCpc(board, [firmwareSna('464')], standInRoms())),
  );
  expect(plus.diagnostics).toMatchObject([{ severity: 'error', message }]);
  expect(dandanator.diagnostics).toMatchObject([{ severity: 'warning', message }]);
});

test('on a Dandanator an exact hand-over is ok without ROMs, and says so', async () => {
  const { cart, diagnostics } = await buildCpc('dandanator', [firmwareSna()]);
  expect([cart.entries[0].verdict, diagnostics]).toEqual(['ok', []]);
  expect(cart.entries[0].notes?.at(-1)).toMatch(/not run further, for want of the 6128's BASIC ROM/);
});

test.each([
  [0x8100, [], [`carries the 6128's OS and BASIC${BOARD_1_3}`]],
  [0x4100, ['stack-under-rom'], []],
])('a Dandanator resumes a program that reads ROM and has its stack under one: PC %i', async (pc, warnings, notes) => {
  const { snapshot } = readCpcSna(firmwareSna());
  // LD A,($0000), then a loop.
  snapshot.ram.set(bytesOf('3a0000 18fe'), pc);
  const registers = { ...snapshot.registers, pc, sp: 0x1000, iff1: false, iff2: false };
  const { cart, codes } = await buildCpc('dandanator', [writeCpcSna({ ...snapshot, registers })], standInRoms(), QUICK);
  expect([cart.entries[0].verdict, codes, cart.notes ?? []]).toEqual(['ok', warnings, notes]);
});

test('a program that reads ROM only after a key gets a warning', async () => {
  // Scan the joystick until fire is down; then turn the lower ROM on and jump to it.
  const code = bytesOf('010ef4ed49 01c0f6ed49 0100f6ed49 0192f7ed49 0149f6ed49 06f4 ed78 e610 20fa 01897fed49 cf');
  const { diagnostics } = await buildCpc('plus', [smallSna(1, { code })], {}, QUICK);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'needs-roms' }]);
});

const { 'os.rom': os, 'basic.rom': basic } = standInRoms().files;

test('one file of 32K gives both ROMs', async () => {
  const cart = { roms: { os: 'both.rom' }, files: { 'both.rom': concat([os, basic]) } };
  expect((await buildCpc('plus', [firmwareSna()], cart, QUICK)).cart.entries[0].verdict).toBe('ok');
});

test.each([
  [{ 'os.rom': noise(1000) }, 'os.rom has 1,000 bytes'],
  [{ 'os.rom': basic }, 'os.rom is a BASIC ROM'],
  [{ 'basic.rom': standInRoms('464').files['basic.rom'] }, "basic.rom is the 464's BASIC, but the OS is the 6128's"],
])('faulty ROMs are named once: %#', async (faulty, message) => {
  const { roms, files } = standInRoms();
  const { diagnostics } = await buildCpc('plus', [firmwareSna(), firmwareSna()], {
    roms,
    files: { ...files, ...faulty },
  });
  expect(diagnostics).toMatchObject([{ severity: 'error', message: expect.stringContaining(message) }]);
});
