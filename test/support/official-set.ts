// ROM sets in the layout of the ZX Dandanator's official generator, with none of its code.
import { bankOf, ramOffset } from '../../src/formats/zx/snapshot.js';
import { word } from './tzx.js';

const PAGE = 0x4000;

/** Finds only runs of one byte, and repeats from 300 bytes back, which need the long form of an offset. */
export function packZx7(data) {
  const out = [data[0]];
  let [bitsAt, mask] = [0, 0];
  const bits = (value, count) => {
    for (let bit = count - 1; bit >= 0; bit--) {
      if (mask === 0) [bitsAt, mask] = [out.push(0) - 1, 0x80];
      if ((value >> bit) & 1) out[bitsAt] |= mask;
      mask >>= 1;
    }
  };
  for (let at = 1; at < data.length; ) {
    const lengthFrom = (offset) => {
      let length = 0;
      while (offset <= at && at + length < data.length && data[at + length] === data[at + length - offset]) length++;
      return length;
    };
    const offset = lengthFrom(300) > lengthFrom(1) ? 300 : 1;
    const length = lengthFrom(offset);
    bits(Number(length > 1), 1);
    if (length > 1) {
      bits(length - 1, 2 * (32 - Math.clz32(length - 1)) - 1);
      out.push(offset === 1 ? 0 : 0x80 | ((offset - 129) & 0x7f));
      if (offset > 1) bits((offset - 129) >> 7, 4);
    } else out.push(data[at]);
    at += Math.max(1, length > 1 ? length : 0);
  }
  bits(1, 1);
  bits(1, 17);
  return Uint8Array.from(out);
}

const stored = (bytes) => [packZx7(bytes), bytes].find(({ length }, at) => at === 1 || length < bytes.length);
const field = (text, size) => [...Buffer.from(text.padEnd(size, '\0'), 'latin1')];

function snaHeader({ registers: r, border }, sp) {
  const pairs = [r.hl2, r.de2, r.bc2, r.af2, r.hl, r.de, r.bc, r.iy, r.ix].flatMap(word);
  return [r.i, ...pairs, r.iff1 ? 4 : 0, r.r, ...word(r.af), ...word(sp), r.im, border];
}

/** `blocks` have their flag and parity. The data runs on from page to page, around the code that each begins with. */
function tapePages(blocks) {
  const payloads = blocks.map((block) => block.subarray(1, -1));
  const parts = payloads.map(stored);
  const rows = parts.flatMap((part, at) => [
    blocks[at][0],
    ...word(payloads[at].length),
    part === payloads[at] ? 0 : 0x80,
    ...word(part.length),
    0,
    0,
  ]);
  const bytes = [...Array(300).fill(0xc9), ...rows, ...Array(8).fill(0), ...parts.flatMap((part) => [...part])];
  for (let at = PAGE; at < bytes.length; at += PAGE) bytes.splice(at, 0, ...Array(164).fill(0xc9));
  return Uint8Array.from(bytes);
}

/**
 * An entry has a `title`, and one of `snapshot` (with `romSlot`, `unpacked` and `trainers` of { name, pokes: [[address, value]] }),
 * `pages` (with its `type`) and `tape`.
 */
export function officialSet(entries, version = '10.4.3') {
  const set = new Uint8Array(32 * PAGE).fill(0xff);
  const free = { page0: 0x1b00, packed: PAGE + 300, topPage: 31 };
  const put = (area, bytes) => {
    set.set(bytes, free[area]);
    free[area] += bytes.length;
    return free[area] - bytes.length;
  };
  const putPages = (bytes) => {
    const count = Math.ceil(bytes.length / PAGE);
    free.topPage -= count;
    set.set(bytes, free.topPage * PAGE);
    return [free.topPage, count];
  };

  function putSnapshot(record, { snapshot, romSlot = 33, unpacked = false }) {
    const { memory, port7ffd, registers } = snapshot;
    const ram = Uint8Array.from(snapshot.ram);
    const stack = [2, 1].map((below) => ramOffset((registers.sp - below) & 0xffff, port7ffd));
    record.set([
      ...snaHeader(snapshot, registers.sp - 2),
      ...stack.map((at) => ram[at]),
      memory === 128 ? 0x80 | port7ffd : 0x10,
      4,
    ]);
    for (const [index, at] of stack.entries()) ram[at] = word(registers.pc)[index];
    record.set([Number(!unpacked), memory / 16, 0, romSlot], 65);
    const tailBank = memory === 16 ? 5 : 0;
    const tail = stored(bankOf(ram, tailBank).subarray(-256));
    record.set([...word(put('page0', tail)), ...word(tail.length)], 87);
    for (const [index, bank] of [5, 2, 0, 1, 3, 4, 6, 7].slice(0, memory / 16).entries()) {
      const whole = bankOf(ram, bank);
      const part = stored(bank === tailBank ? whole.subarray(0, -256) : whole);
      const at = unpacked ? putPages(whole)[0] * PAGE : put('packed', part);
      const place = [at >> 14, ...word(at % PAGE), ...word(unpacked ? PAGE : part.length)];
      record.set(whole.some(Boolean) ? place : [0, 0, 0, 0, 0], 91 + 5 * index);
    }
  }

  for (const [index, entry] of entries.entries()) {
    const record = set
      .subarray(0xe01 + 131 * index)
      .subarray(0, 131)
      .fill(0, 0, 91);
    record.set(field(`${(index + 1) % 10}\x82\x83${entry.title}`, 33), 31);
    if (entry.snapshot) putSnapshot(record, entry);
    else {
      const [page, count] = putPages(entry.pages ?? tapePages(entry.tape));
      record[66] = entry.tape ? 0x8b : (entry.type ?? 0);
      record.set([page + Number(!entry.pages), 0, 0, ...word(record[66] ? count : PAGE)], entry.tape ? 96 : 91);
    }
  }
  const counts = Array.from({ length: 25 }, (_, index) => entries[index]?.trainers?.length ?? 0);
  const trainers = entries.flatMap(({ trainers: own = [] }) =>
    own.flatMap(({ name, pokes }, at) => [
      pokes.length,
      ...field(`${at + 1}. ${name}`, 24),
      ...pokes.flatMap(([address, value]) => [...word(address), value]),
    ]),
  );
  const pokes = packZx7([...counts, ...Array(50).fill(0), ...trainers]);
  set.set([...word(put('page0', pokes)), ...word(pokes.length)], 0x3ff0);
  set.set(field(`v${version}`, 8), 0x3fe0);
  set.set([0xf3, 0x18, 0xfe]);
  set[0xe00] = entries.length;
  return set;
}
