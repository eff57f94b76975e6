// A The!Cart Studio workbook (.tcw): XML with everything in attributes. Its files lie in the folder NAME.tcd.
import { type AtariMapper, findMapper } from '../../mappers/atari/types.js';
import { InputError } from '../../model/problem.js';
import { childrenNamed, readXml, type XmlElement } from '../xml.js';

export interface WorkbookEntry {
  title: string;
  genre?: string;
  favorite: boolean;
  comment?: string;
  /** Absent for a menu line that points into the user space. */
  fileName?: string;
  /** "CARTRIDGE_XEGS_64", "FILE_ATR". */
  contentType: string;
  mapper?: AtariMapper;
  hasCarHeader: boolean;
  /** Of the content, without a CAR header. */
  crc?: number;
  /** Absent until Studio has placed it. */
  bank?: number;
  pinned: boolean;
  /** Studio lists the items of the entry's own menu in its place. */
  listsInnerMenu: boolean;
  /** Changes to a disk besides those that redirect its calls to Studio's loader. */
  patches: string[];
}

export interface Workbook {
  title: string;
  /** "THECART_128MB", "ATMAX_1024". */
  flashTarget: string;
  flashSize: number;
  /** Studio can also export its entries with no menu. */
  hasMenu: boolean;
  userSpace: number;
  entries: WorkbookEntry[];
}

/** A cartridge that is written for The!Cart itself, and needs its registers open. */
export const NATIVE_CONTENT = 'CARTRIDGE_THECART_8';

/** The CAR types of the names that `findMapper` would miss or mistake. */
const CAR_TYPES = new Map(
  Object.entries({
    EXP_64: 9,
    ATRAX_DEC_128: 17,
    BBSB_40: 18,
    ATMAX_1024: 42,
    ATMAX_NEW_1024: 75,
    XEGS_8F_64: 67,
    THECART_8: 1,
    // Before 2018 this was the decoded dump, and Studio has never exported the raw one that it names since.
    ATRAX_128: 17,
  }),
);

function mapperOfContent(contentType: string): AtariMapper | undefined {
  const name = /^CARTRIDGE_(.+)$/.exec(contentType)?.[1];
  return name === undefined ? undefined : findMapper(CAR_TYPES.get(name) ?? name);
}

function count(text: string | undefined): number | undefined {
  return text && /^\d{1,10}$/.test(text) ? Number(text) : undefined;
}

function readEntry({ attributes }: XmlElement): WorkbookEntry {
  const { title = '', contentType = 'UNKNOWN', contentCRC32 = '', parameters = '' } = attributes;
  const crc = /^(?:0x|\$)?([\da-f]{1,8})$/i.exec(contentCRC32)?.[1];
  return {
    title: title.trim(),
    genre: attributes.genreName || undefined,
    favorite: attributes.favoriteIndicator === 'true',
    comment: attributes.comment || undefined,
    fileName: attributes.type === 'USER_SPACE_ENTRY' ? undefined : (attributes.fileName ?? ''),
    contentType,
    mapper: mapperOfContent(contentType),
    hasCarHeader: attributes.fileHeaderType === 'CART',
    crc: crc === undefined ? undefined : Number.parseInt(crc, 16),
    bank: count(attributes.startBankNumber),
    pinned: attributes.startBankFixedIndicator === 'true',
    listsInnerMenu: ['MULTIPLE_ENTRIES', 'MANY_ENTRIES'].includes(attributes.displayMode),
    patches: parameters
      .split(',')
      .map((parameter) => parameter.trim())
      .filter((parameter) => parameter !== '' && !/^base=|=[<>]?(siov|dskinv)$/.test(parameter)),
  };
}

export function isWorkbook(text: string): boolean {
  return /^\s*(<\?[^>]*>\s*)?<workbook[\s>]/.test(text);
}

export function readWorkbook(text: string): Workbook {
  const root = readXml(text.trimStart(), 'bad-workbook', 'workbook');
  if (root.name !== 'workbook') throw new InputError('bad-workbook', 'the file is no workbook of The!Cart Studio');
  const { title = '', flashTargetType = 'THECART_128MB', bankCount, bankSize, userSpaceSize } = root.attributes;
  return {
    title: title.trim(),
    flashTarget: flashTargetType,
    flashSize: (count(bankCount) ?? 0) * (count(bankSize) ?? 0),
    hasMenu: root.attributes.cartridgeMenuType !== 'NONE',
    userSpace: count(userSpaceSize) ?? 0,
    entries: childrenNamed(root, 'entry').map(readEntry),
  };
}
