// An entry is prepared without its names: its title, its files' names and its place in the manifest are replaced by
// marks, and put back into the result. So the result cannot depend on them, and holds for the same bytes under any name.
import { isPlainObject } from '../cache/digest.js';
import type { Entry, InputFile, Settings } from '../model/cart.js';
import type { ManifestPath } from '../model/problem.js';

/** Unicode keeps these two characters for a program's own use. */
const markFor = (number: number): string => `\ufdd0${number}\ufdd1`;
const MARK = /\ufdd0(\d+)\ufdd1(\.[a-z0-9]+)?/g;
/** It stays, since it tells what a file is where the content leaves doubt. */
const EXTENSION = /\.[a-z0-9]{1,8}$/i;

const isFile = (value: Record<string, unknown>): value is Record<string, unknown> & InputFile =>
  typeof value.name === 'string' && value.bytes instanceof Uint8Array;

const mapValues = (object: object, change: (value: unknown, key: string) => unknown): Record<string, unknown> =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** What the marks of one entry stand for. */
export class Names {
  private readonly texts: string[] = [];
  private readonly paths = new Map<unknown, ManifestPath>();

  /** Without what only the menu, the layout or the outputs care about. Comes first, so that it is alike for all. */
  hideInSettings({ size, userSpace, expertMenu, ...settings }: Settings): Settings {
    return this.hide({ ...settings, title: '', menu: {}, formats: [] });
  }

  hideInEntry({ title, genre, favorite, bank, verify, ...entry }: Entry): Entry {
    return { ...this.hide(entry), title: markFor(this.texts.push(title) - 1) };
  }

  /** Copies only the parts that have a mark in them. What was one object stays one. */
  restore<Data>(data: Data, copies: Map<unknown, unknown> = new Map()): Data {
    if (typeof data === 'string') return this.restoreText(data) as Data;
    if (!Array.isArray(data) && !isPlainObject(data)) return data;
    if (!copies.has(data)) copies.set(data, data).set(data, this.restoreParts(data, copies));
    return copies.get(data) as Data;
  }

  private restoreParts(data: unknown[] | Record<string, unknown>, copies: Map<unknown, unknown>): unknown {
    const path = Array.isArray(data) && this.paths.get(data[0]);
    if (path) return [...path, ...data.slice(1)];
    const parts = Object.values(data);
    if (parts.every((part) => Object.is(this.restore(part, copies), part))) return data;
    const restored = (part: unknown): unknown => this.restore(part, copies);
    return Array.isArray(data) ? data.map(restored) : mapValues(data, restored);
  }

  private restoreText(text: string): string {
    return text.replace(MARK, (mark, number: string, extension = '') => {
      const name = this.texts.at(Number(number));
      if (name === undefined) return mark;
      return name.toLowerCase().endsWith(extension) ? name : name + extension;
    });
  }

  /** A copy with a mark for each file's name and each `path`. */
  hide<Data>(data: Data): Data {
    return this.hideIn(data) as Data;
  }

  private hideIn(value: unknown, key?: string): unknown {
    if (Array.isArray(value)) return key === 'path' ? this.hidePath(value) : value.map((part) => this.hideIn(part));
    if (!isPlainObject(value)) return value;
    if (isFile(value)) return { name: this.hideFileName(value.name), bytes: value.bytes };
    // In one order, however the manifest has its keys, so that the marks get the same numbers.
    const sorted = Object.entries(value)
      .filter(([, part]) => part !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1));
    return mapValues(Object.fromEntries(sorted), (part, name) => this.hideIn(part, name));
  }

  private hideFileName(name: string): string {
    if (!this.texts.includes(name)) this.texts.push(name);
    return markFor(this.texts.indexOf(name)) + (EXTENSION.exec(name)?.[0].toLowerCase() ?? '');
  }

  private hidePath(path: ManifestPath): ManifestPath {
    const mark = `\ufdd2${this.paths.size}`;
    this.paths.set(mark, path);
    return [mark];
  }
}
