const DECIMAL = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const WITH_UNIT = /^([^%°a-z/]+?) ?(%|bpm|[a-z]* ?\/ ?min|mm ?hg|°? ?[cf]|k?g|lbs?|st|mg\/dl|mmol\/l|steps)$/i;
const NO_READING = /^(?:[-–—_.?*]*|-?nan|#?n\/?a|null|none|nil|missing)$/i;
const STONES_AND_POUNDS = /^(\d\d?) ?st(?:ones?)? ?([\d.,]{1,5}) ?(?:lbs?)?$/i;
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

/** A reading, perhaps with its unit after it. Of a list in brackets, the first. */
export function readingIn(cell: string): number {
  const plain = numberIn(cell);
  if (!Number.isNaN(plain) || cell.length < 2) return plain;
  const [, stones, pounds] = STONES_AND_POUNDS.exec(cell) ?? [];
  if (stones) return Number(stones) + numberIn(pounds) / 14;
  return numberIn(ungrouped(splitUnit(cell)?.[1] ?? listIn(cell)?.[0] ?? cell));
}

/** "[70,72]", as Withings writes readings that follow one another. */
export function listIn(cell: string): string[] | undefined {
  return cell[0] === '[' && cell.endsWith(']')
    ? cell
        .slice(1, -1)
        .split(/[,;]/)
        .map((item) => item.trim())
    : undefined;
}

export function isPair(cell: string): boolean {
  return /\d ?\/ ?\d/.test(cell);
}

/** One side of "120/80 (93)". */
export function partOf(cell: string, part: number): string {
  return cell.split('/')[part]?.replace(/\(.*/, '').trim() ?? '';
}

export function unitIn(cell: string): string {
  return STONES_AND_POUNDS.test(cell) ? 'st' : (splitUnit(cell)?.[2] ?? '');
}

function splitUnit(cell: string): RegExpExecArray | null {
  return cell.length <= LONGEST_NUMBER ? WITH_UNIT.exec(cell) : null;
}

/** Whether a cell is one of the usual ways to write "nothing". */
export function isBlank(cell: string): boolean {
  return NO_READING.test(cell);
}
