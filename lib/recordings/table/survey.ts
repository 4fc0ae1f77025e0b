import { quantileSorted, sorted } from '../../stats/quantile.js';
import type { SignalName } from '../../vitals/signals.js';
import { isNoReading } from '../units.js';
import { filledWidth, rowsFrom } from './cells.js';
import type { Header } from './header.js';
import { isBlank, readingIn } from './numbers.js';

const FIRST_ROWS = 40;

/** A look at the start of a table, for what its header leaves open. It reads no further than each question needs. */
export class Survey {
  /** The first rows that hold a number. */
  readonly firstRows: readonly string[][];

  constructor(
    private readonly head: Buffer,
    private readonly header: Header,
  ) {
    this.firstRows = firstOf(this.rows(false), FIRST_ROWS);
  }

  /** With `areUsual`, only rows as wide as the header. */
  *rows(areUsual = true): Generator<string[]> {
    const { next, separator, titles } = this.header;
    for (const { cells } of rowsFrom(this.head, next, separator)) {
      if (cells.some((cell) => /^\W*\d/.test(cell)) && (!areUsual || filledWidth(cells) <= titles.length)) yield cells;
    }
  }

  *column(at: number): Generator<string> {
    for (const cells of this.rows()) if (!isBlank(cells[at] ?? '')) yield cells[at];
  }

  *readings(at: number, signal: SignalName): Generator<number> {
    for (const cell of this.column(at)) {
      const value = readingIn(cell);
      if (value > 0 && !isNoReading(signal, value)) yield value;
    }
  }

  /** NaN if the column has no reading. */
  typical(at: number, signal: SignalName, share = 0.5): number {
    return quantileSorted(sorted(firstOf(this.readings(at, signal), signal === 'glucose' ? 1000 : 25)), share);
  }
}

export function firstOf<Item>(items: Iterable<Item>, count: number): Item[] {
  const first: Item[] = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}
