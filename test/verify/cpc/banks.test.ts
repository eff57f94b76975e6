import { expect, test } from 'vitest';
import { buildCart } from '../../support/build.js';
import { type Board, bytesOf } from '../../support/cpc.js';

const out = (port: string, value: string) => `01${value}${port} ed49`;
const CRTC = ['3f', '28', '2e', '8e', '26', '00', '19', '1e', '00', '07']
  .map((value, register) => `${out('bc', `0${register}`)} ${out('bd', value)}`)
  .join(' ');
const STACK = '3100c0';
const COLOR = out('7f', '54');
const START = `f3 ${out('7f', '81')} ${out('f7', '82')} ${CRTC} ${STACK} ${COLOR}`;
const UNLOCK = 'ff 00 ff 77 b3 51 a8 d4 62 39 9c 46 2b 15 8a cd ee'
  .split(' ')
  .map((value) => out('bc', value))
  .join(' ');
const zone1 = (slot: string) => `fd210090 3e8a fdfdfd7700 0e${slot} fdfdfd7100`;
const [LOOP, CALL_WINDOW] = ['18fe', 'cd00c0'];

/** Bank 0 is `code` and a loop; bank 1 is a RET. */
async function check(board: Board, code: string, keys = {}) {
  const files = { 'a.bin': Uint8Array.from(bytesOf(`${code} ${LOOP}`)), 'b.bin': Uint8Array.of(0xc9) };
  const built = await buildCart({ target: `cpc-${board}`, banks: ['a.bin', 'b.bin'], ...keys }, files, { frames: 5 });
  return { ...built, ...built.cart.checks[0] };
}

test.each([
  ['plus', `${out('df', '81')} ${CALL_WINDOW}`, 'GX4000 Plus C4CPC Plus2CPC M4', []],
  ['plus', `${UNLOCK} ${out('7f', 'b8')}`, 'GX4000 Plus C4CPC', ['uses Plus features']],
  ['plus', out('7f', 'c4'), 'Plus C4CPC Plus2CPC M4', ['uses 128K']],
  ['plus', out('7f', 'ff'), 'GX4000 Plus C4CPC Plus2CPC M4', []],
  ['plus', `${out('7f', 'ff')} 320040`, 'Plus C4CPC Plus2CPC M4', ['uses 128K']],
  ['dandanator', `${zone1('01')} ${CALL_WINDOW}`, 'Dandanator DES', []],
  ['dandanator', UNLOCK, 'Dandanator DES', ['uses Plus features']],
] as const)('the summary says where it runs: %#', async (board, code, hardware, needs) => {
  const { verdict, diagnostics, cart, notes = [] } = await check(board, `${START} ${code}`);
  expect([verdict, diagnostics, cart.runsOn?.join(' ')]).toEqual(['ok', [], hardware]);
  expect(notes.map((note) => note.split(':')[0])).toEqual(needs);
});

test.each([
  ['plus', zone1('01'), 'sends a Dandanator command'],
  ['dandanator', `${out('df', '81')} ${CALL_WINDOW}`, 'pages a CPR but not a Dandanator'],
  ['dandanator', `${UNLOCK} ${out('7f', 'a1')}`, 'through RMR2, which pages a CPR'],
  ['plus', `${out('df', '85')} ${CALL_WINDOW}`, "that bank is past the end of the cartridge's 2 banks"],
  ['dandanator', `${zone1('05')} ${CALL_WINDOW}`, 'runs into bank 5 at $C000, and that bank is empty'],
  ['plus', 'c30050', 'runs RAM at $5000 that it has never written'],
] as const)('on %s it fails: %#', async (board, code, reason) => {
  expect(await check(board, `${START} ${code}`)).toMatchObject({
    ok: false,
    verdict: 'failed',
    reason: expect.stringContaining(reason),
  });
});

test.each([
  ['ram-before-crtc', `320050 ${START}`],
  ['interrupts-before-crtc', `fb ${START}`],
  ['unset-ram', `${START} 3a0050`],
  ['unset-stack', `${START.replace(STACK, '')} c5`],
  ['unset-ppi', `${out('f6', 'c0')} ${START}`],
  ['unset-upper-rom', `3a00c0 ${START}`],
  ['unset-crtc', COLOR],
  ['unset-palette', `${START.replace(COLOR, '')} 320010`],
  ['sync-before-crtc', `06f5 ed78 1f 30fb ${START}`],
  ['locked-asic', `${START} ${out('7f', 'b8')}`],
  ['other-paging', `${START} ${zone1('01')} ${out('df', '81')}`],
  ['empty-bank', `${START} ${out('df', '83')}`],
])('it warns of %s', async (code, program) => {
  expect(await check('plus', program, { size: '64K' })).toMatchObject({ verdict: 'ok', codes: [code] });
});

test.each([
  [out('df', '85'), "selects bank 5, past the end of the cartridge's 2 banks"],
  [`${out('df', '07')} 3a00c0`, 'selects bank 3, past the end'],
])('a look past the end only draws a warning: %#', async (code, message) => {
  const { verdict, diagnostics } = await check('plus', `${START} ${code}`);
  expect([verdict, diagnostics]).toMatchObject([
    'ok',
    [{ code: 'bank-past-end', message: expect.stringContaining(message) }],
  ]);
});

test.each([
  ['76', 'with interrupts off'],
  ['c7', 'restarts'],
])('a program that ends is unknown: %s', async (code, reason) => {
  expect(await check('plus', `${START} ${code}`)).toMatchObject({
    verdict: 'unknown',
    reason: expect.stringContaining(reason),
  });
});

test.each([
  ['draws nothing, and sets no colours', `${START.replace(COLOR, '')} 320080`],
  ['writes the power-on mapping to RMR2 before it unlocks', `${out('7f', 'a0')} ${START} ${UNLOCK}`],
  ['asks for 50 or 60 Hz before it sets up the CRTC', `06f5 ed78 e610 ${START}`],
])('no warning is given to a program that %s', async (_, program) => {
  expect(await check('plus', program)).toMatchObject({ verdict: 'ok', codes: [] });
});

test('a Dandanator program that writes to the ASIC is tried on a Plus, and needs one', async () => {
  const sprites = `${UNLOCK} ${out('7f', 'b8')} 210040 110140 010001 3600 edb0`;
  expect(await check('dandanator', `${START} ${sprites}`)).toMatchObject({ verdict: 'ok', needs: ['plus'] });
});

test("a program that goes into the machine's own ROMs cannot be judged without them", async () => {
  const { verdict, reason } = await check('dandanator', `${START} ${CALL_WINDOW}`);
  expect([verdict, reason]).toEqual(['unknown', expect.stringContaining("machine's own BASIC ROM")]);
});
