// Files laid out as The!Cart Studio writes them.
import { ascii, concat, writeWord } from '../../src/model/bytes.js';
import { createImage } from '../../src/model/image.js';

export function workbook(entries: Record<string, string | number | boolean>[], userSpaceSize = 0) {
  const attributes = (values: object) => Object.entries(values).map(([key, value]) => `${key}="${value}"`);
  const defaults = { type: 'FILE_ENTRY', fileHeaderType: 'NONE', startBankNumber: -1, displayMode: 'SINGLE_ENTRY' };
  return `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<workbook bankCount="4096" bankSize="8192" flashTargetType="THECART_32MB" title="Old games" userSpaceSize="${userSpaceSize}">
  ${entries.map((entry) => `<entry ${attributes({ ...defaults, ...entry }).join(' ')}/>`).join('\n  ')}
</workbook>`;
}

interface StudioItem {
  title: string;
  mode: number;
  bank: number;
  bytes: Uint8Array;
  /** In the genre "Action", and a favourite. */
  marked?: boolean;
}

/** A disk as Studio stores it: its calls go to a loader at $0100, and its header fills a sector. */
function storedDisk(atr: Uint8Array) {
  const sectors = Buffer.from(atr.subarray(16)).toString('latin1');
  const patched = sectors.replace(/(?<=[ L])S\xe4/g, '\x03\x01').replace(/(?<=[ L])Y\xe4/g, '\x06\x01');
  return concat([atr.subarray(0, 16), new Uint8Array(112), ascii(patched)]);
}

/** A flash of 32 MB, with one block of user space and the tables of the extended menu, but no code. */
export function studioImage(items: StudioItem[]) {
  const genreBank = 4096 - 16 - 33;
  const boot = new Uint8Array(0x2000).fill(0xff);
  for (const [index, value] of [65, 4096, 2, genreBank, items.length, genreBank + 1].entries()) {
    writeWord(boot, 0x1f00 + 2 * index, value);
  }
  boot.set(ascii('   Old games'.padEnd(40)), 0x1f0c);
  boot.set(ascii('The!Cart'), 0x1fe0);
  const records = items.map(({ title, mode, bank, bytes, marked }) => {
    const record = Buffer.alloc(64);
    record[2] = mode;
    record.writeUInt32LE(bytes.length, 4);
    record.writeUInt16LE(bank, 8);
    record.writeUInt16LE(0x100, 12);
    record.write(title.padEnd(40), 18, 'latin1');
    if (marked) record.set([1, 0x80], 58);
    return record;
  });
  return createImage(32 << 20, [
    { offset: 0, bytes: boot },
    { offset: genreBank * 0x2000, bytes: ascii('\0\x03\x08\0\x80\x06\x0c\0All\0Action\0') },
    { offset: (genreBank + 1) * 0x2000, bytes: concat(records) },
    ...items.map(({ mode, bank, bytes }) => ({
      offset: bank * 0x2000,
      bytes: mode === 0xe0 ? storedDisk(bytes) : bytes,
    })),
  ]);
}
