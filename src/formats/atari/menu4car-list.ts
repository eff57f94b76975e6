// A list for menu4car (GienekP/menu4car): "title|path|options" on each line, and "#" before a line to skip.

export interface Menu4carLine {
  /** From 1. */
  number: number;
  title: string;
  /** With forward slashes; empty where the line has none. */
  path: string;
  /** "c0" turns compression off; the others choose among menu4car's packers. */
  options: string;
}

export function readMenu4carList(text: string): Menu4carLine[] {
  return text.split('\n').flatMap((line, index) => {
    if (line.trim() === '' || line.startsWith('#')) return [];
    const [title, path = '', options = ''] = line.split('|').map((part) => part.trim());
    return [{ number: index + 1, title, path: path.replaceAll('\\', '/'), options }];
  });
}

/** Most lines must end in a file name, which sets a list apart from a read-me with a table in it. */
export function isMenu4carList(text: string): boolean {
  const lines = readMenu4carList(text);
  return lines.filter(({ path }) => /\.[a-z]\w{1,3}$/i.test(path)).length > lines.length / 2;
}
