interface Span {
  start: number;
  end: number;
}

/** The parts of the flash that nothing has taken yet. */
export class FreeSpace {
  /** In ascending order, none of them empty. */
  private readonly spans: Span[];

  constructor(start: number, end: number) {
    this.spans = start < end ? [{ start, end }] : [];
  }

  /** Takes a stretch if all of it is free. */
  claim(offset: number, length: number): boolean {
    let [low, high] = [0, this.spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.spans[middle].end <= offset) low = middle + 1;
      else high = middle;
    }
    const span: Span | undefined = this.spans[low];
    if (!span || offset < span.start || offset + length > span.end) return false;
    const rest = [
      { start: span.start, end: offset },
      { start: offset + length, end: span.end },
    ];
    this.spans.splice(low, 1, ...rest.filter(({ start, end }) => start < end));
    return true;
  }

  /** Takes the lowest or the highest aligned place that is free, and gives its offset. */
  take(length: number, alignment: number, from: 'bottom' | 'top'): number | undefined {
    const placeIn = ({ start, end }: Span): number =>
      alignment * (from === 'bottom' ? Math.ceil(start / alignment) : Math.floor((end - length) / alignment));
    const fits = (span: Span): boolean => placeIn(span) >= span.start && placeIn(span) + length <= span.end;
    const span = from === 'bottom' ? this.spans.find(fits) : this.spans.findLast(fits);
    const offset = span && placeIn(span);
    if (offset !== undefined) this.claim(offset, length);
    return offset;
  }
}
