/** How a table tells the time. */
export interface Clock {
  readonly columns: readonly number[];
  readonly isDated: boolean;
  readonly description: string;
  /** For a time that is a plain number: its column (-1 for the count of rows) and its unit. It allows the quick scan. */
  readonly ticks?: { readonly at: number; readonly ms: number; readonly shiftMs: number };
  /** In milliseconds, or NaN. It must be given the rows in the file's order. */
  timeOf(cells: readonly string[], rowCount: number): number;
}
