// Plain text for terminals and listings.

/** Titles and file names come from other people's files, and must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => (character === '\t' ? ' ' : '?'));
}

/** Aligns rows under the first, which holds the headings. A column with nothing below its heading is left out. */
export function tableLines(rows: readonly (readonly string[])[], alignedRight: readonly string[] = []): string[] {
  const columns = rows[0].flatMap((heading, index) => {
    const width = rows.slice(1).reduce((widest, row) => Math.max(widest, row[index].length), 0);
    return width === 0
      ? []
      : [{ index, width: Math.max(width, heading.length), right: alignedRight.includes(heading) }];
  });
  return rows.map((row) => {
    const cells = columns.map(({ index, width, right }) =>
      right ? row[index].padStart(width) : row[index].padEnd(width),
    );
    return cells.join('  ').trimEnd();
  });
}
