const DECIMAL = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const WITH_UNIT = /^([^%°a-z/]+?) ?(%|bpm|[a-z]* ?\/ ?min|mm ?hg|°? ?[cf]|k?g|lbs?|mg\/dl|mmol\/l|steps)$/i;
const NO_READING = /^(?:[-–—_.?*]*|-?nan|#?n\/?a|null|none|nil|missing)$/i;
const LONGEST_NUMBER = 40;

/** A number with a decimal point or comma, or NaN. Stricter than `Number`, which takes "", "0x10" and "Infinity". */
export function numberIn(cell: string): number {
  const value = cell.length <= LONGEST_NUMBER && DECIMAL.test(cell) ? Number(cell.replace(',', '.')) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Drops the mark that groups thousands, where `mark` is one or the cell leaves no doubt. */
export function ungrouped(cell: string, mark?: string): string {
  const [, found] =
    /^[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/.exec(cell.slice(0, LONGEST_NUMBER)) ?? [];
  return found && (found === mark || Number.isNaN(numberIn(cell))) ? cell.replaceAll(found, '') : cell;
}

/** A reading, perhaps with its unit after it. */
export function readingIn(cell: string): number {
  const plain = numberIn(cell);
  return Number.isNaN(plain) && cell.length > 1 ? numberIn(ungrouped(splitUnit(cell)?.[1] ?? cell)) : plain;
}

/** In mg/dL, for what a glucose sensor writes beyond its range of 40 to 400: the readings that matter most. */
export function glucoseBeyondRange(cell: string): number | undefined {
  if (/^low?$/i.test(cell)) return 39;
  return /^hi(gh)?$/i.test(cell) ? 401 : undefined;
}

export function unitIn(cell: string): string {
  return splitUnit(cell)?.[2] ?? '';
}

function splitUnit(cell: string): RegExpExecArray | null {
  return cell.length <= LONGEST_NUMBER ? WITH_UNIT.exec(cell) : null;
}

/** Whether a cell is one of the usual ways to write "nothing". */
export function isBlank(cell: string): boolean {
  return NO_READING.test(cell);
}
