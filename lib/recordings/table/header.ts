import { SIGNAL_NAMES, type SignalName } from '../../vitals/signals.js';
import { keyOf, meaningOf, splitTitle } from '../names.js';
import { type ColumnMap, RecordingError } from '../recording.js';
import { type Row, rowAt, SEPARATORS, type Separator } from './cells.js';
import { LINE_FEED } from './lines.js';

export interface Header {
  readonly separator: Separator;
  readonly titles: readonly string[];
  /** From the row of units, or else from each title. */
  readonly units: readonly string[];
  /** Where the rows start, in bytes and as a line number. */
  readonly next: number;
  readonly nextLine: number;
}

const MAX_TITLE_LINES = 200;
const MAX_COLUMNS = 1000;
const MAX_HEADER_BYTES = 64 * 1024;
const TIME =
  /time|date|stamp|epoch|unix|elapsed|zeit|datum|fecha|hora|heure|^(t|ts|s|secs?|seconds?|offsetseconds|mins?|minutes?|hours?|ms|milliseconds?|day|clock|utc|start|measured(at)?|recorded(at)?|created(at)?)$/;
const PRESSURE_PAIR = /^(bp|bloodpressure|nibp|nbp|sysdia|systolicdiastolic)$/;
const UNIT = /bpm|min|mmhg|kpa|%|°|deg|sec|hh:mm|^[[(]?(m?s|h|hours|c|f|pm|k?g|lbs?|mg\/dl|mmol\/l)[\])]?$/i;
/** A summary above the table names these too, as in "Name, Date, Weight", so a header with any other signal beats it. */
const SUMMARISED: readonly (SignalName | undefined)[] = ['activity', 'weight', 'glucose'];
const SUMMARISED_SCORE = 0.1;

export function isTimeTitle(title: string): boolean {
  return TIME.test(keyOf(splitTitle(title).name)) && !/zone|offsetin/i.test(title);
}

/** A column that may hold "120/80". */
export function isPairTitle(title: string): boolean {
  return PRESSURE_PAIR.test(keyOf(splitTitle(title).name));
}

/** Where a `--map` entry's column is: by its title, or by its position as `#3`. */
export function mappedColumn(titles: readonly string[], name: string): number {
  if (/^#\d+$/.test(name)) return Number(name.slice(1)) <= titles.length ? Number(name.slice(1)) - 1 : -1;
  const exact = titles.indexOf(name.normalize('NFKC').trim());
  const isSame = (title: string): boolean =>
    keyOf(name) !== '' && [title, splitTitle(title).name].some((text) => keyOf(text) === keyOf(name));
  return exact >= 0 ? exact : titles.findIndex(isSame);
}

/** How much a row looks like a header: by the signals that it names, and more if it names a time too. 0 is not at all. */
export function headerScore(cells: readonly string[], map: ColumnMap = []): number {
  const words = cells.slice(0, MAX_COLUMNS).filter((cell) => cell.length <= 200 && !/^\W*\d/.test(cell));
  // A title row, such as "Pulse, 72", has values beside its names.
  if (cells.filter((cell) => /^\W*\d/.test(cell)).length * 2 >= cells.filter(Boolean).length) return 0;
  const signals =
    words.reduce((sum, cell) => sum + titleScore(cell), 0) +
    map.filter(([name]) => mappedColumn(cells, name) >= 0).length;
  return signals === 0 ? 0 : signals + (words.some(isTimeTitle) ? MAX_COLUMNS : 0);
}

function titleScore(title: string): number {
  const signal = meaningOf(title)?.signal;
  return SUMMARISED.includes(signal) ? SUMMARISED_SCORE : Number(signal !== undefined || isPairTitle(title));
}

/** Finds the header among any title rows, and with it the separator. */
export function findHeader(head: Buffer, map: ColumnMap): Header {
  let best: { row: Row; separator: Separator; line: number; score: number } | undefined;
  for (
    let at = 0, line = 1;
    at < head.length && line <= MAX_TITLE_LINES && !(best && best.score > MAX_COLUMNS + 1);
    line++
  ) {
    const next = head.indexOf(LINE_FEED, at) + 1;
    for (const separator of next - at <= MAX_HEADER_BYTES ? SEPARATORS : []) {
      const row = rowAt(head, at, separator);
      const likeness = headerScore(row.cells, map);
      const score = likeness && likeness + row.cells.length / MAX_HEADER_BYTES;
      if (score > (best?.score ?? 0)) best = { row, separator, line, score };
    }
    at = next;
  }
  if (!best)
    throw new RecordingError(
      `No column names a vital sign (${SIGNAL_NAMES.join(', ')}). Say what one holds with --map "TITLE=hr".`,
    );
  const { row, separator, line } = best;
  if (row.cells.length > MAX_COLUMNS) throw new RecordingError(`The header has over ${MAX_COLUMNS} columns.`);
  const below = row.next < head.length ? rowAt(head, row.next, separator) : undefined;
  const units = below && isUnitsRow(below.cells) ? below : undefined;
  return {
    separator,
    titles: row.cells,
    units: row.cells.map((title, at) => units?.cells[at]?.replace(/^[[(]|[\])]$/g, '') || splitTitle(title).unit),
    next: (units ?? row).next,
    nextLine: line + row.lineCount + (units?.lineCount ?? 0),
  };
}

/** It names a unit, and holds no number or date but a step such as "1.024 sec". */
export function isUnitsRow(cells: readonly string[]): boolean {
  return (
    cells.some((cell) => UNIT.test(cell)) &&
    !cells.some((cell) => /^\W*\d/.test(cell) && !/^([\d.]+ (sec|min|m?s)\w*|\W*1\/min\W*)$/i.test(cell))
  );
}
