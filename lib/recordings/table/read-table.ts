import { suggestion } from '../../suggest.js';
import { isSignalName, SIGNAL_NAMES } from '../../vitals/signals.js';
import { type Bytes, peek } from '../containers/bytes.js';
import { adviceFor } from '../meaning/lookalikes.js';
import { type ColumnMap, quoted, type Recording, RecordingError, type RecordingOptions } from '../recording.js';
import { Warnings } from '../warnings.js';
import { filledWidth } from './cells.js';
import type { Clock } from './clock.js';
import { clockOf } from './clock-choice.js';
import { sourcesOf } from './columns.js';
import { startAndRate } from './counted-clocks.js';
import { findHeader, type Header, untitled } from './header.js';
import { wholeLines } from './lines.js';
import { LongRows, longColumns } from './long-rows.js';
import { patientColumn } from './patient-column.js';
import type { Body } from './row.js';
import { Rows } from './rows.js';
import { Survey } from './survey.js';
import type { Keys, Table } from './table.js';
import { mappedColumn } from './titles.js';
import { asIgnored, WideRows } from './wide-rows.js';

/** What a table's layout is judged from. */
const SURVEY_BYTES = 4 * 1024 * 1024;

/** Reads a table in UTF-8. `name` stands for the source in messages. */
export async function readTable(name: string, source: Bytes, options: RecordingOptions): Promise<Recording[]> {
  const { head, rest } = await peek(wholeLines(name, source), SURVEY_BYTES);
  const map = options.map ?? [];
  const found = findHeader(head, map);
  if (!found) throw new RecordingError(`${name} has no samples.`);
  const first = new Survey(head, found);
  const { header, clock } = startAndRate(head, trusted(found, first, map), options);
  const survey = header === found ? first : new Survey(head, header);
  if (survey.sample.length === 0) throw new RecordingError(`${name} has no samples.`);
  const places = map.map(([column, target]) => [mappedColumn(header.titles, column), target] as const);
  const table = {
    header,
    survey,
    mapped: new Map(places.filter(([at]) => at >= 0)),
    options,
    warnings: new Warnings(name, options),
  };
  const { keys, body } = layoutOf(
    table,
    map.filter((_, i) => places[i][0] < 0),
    clock,
  );
  const rows = new Rows(table, keys, body);
  rows.read(head, header.next);
  for await (const bytes of rest) rows.read(bytes);
  return body.finish();
}

/** A header that is narrower than its rows has lost its place, so then only columns that are asked for by position are read. */
function trusted(header: Header, { firstRows }: Survey, map: ColumnMap): Header {
  const wider = firstRows.filter((cells) => filledWidth(cells) > header.titles.length);
  if (wider.length * 2 <= firstRows.length) return header;
  if (map.some(([column, target]) => /^#\d+$/.test(column) && isSignalName(target)))
    return untitled(header, wider[0].length);
  throw new RecordingError(
    `The rows are wider than the header: the rows have ${filledWidth(wider[0])} cells where the header has ${header.titles.length}. ` +
      'Name the columns by position, as in --map "#3=hr". A decimal comma needs quotes, or another separator.',
  );
}

/** `names` are the entries of `--map` that name no column. */
function layoutOf(table: Table, names: ColumnMap, givenClock?: Clock): { keys: Keys; body: Body } {
  const { header, options } = table;
  const keysBeside = (taken: readonly number[]): Keys => {
    const clock = givenClock ?? clockOf(table, taken);
    const patientAt = patientColumn(table, [...taken, ...clock.columns]);
    const patient = patientAt < 0 ? [] : [`${quoted(header.titles[patientAt])} as the patient`];
    return { clock, patientAt, columns: [...clock.columns, patientAt], descriptions: [...patient, clock.description] };
  };
  const sources = sourcesOf(table);
  const hasOwn = sources.some(({ signal, rank }) => rank < 0 || (rank < 1 && signal !== 'weight'));
  const long = hasOwn && ![...table.mapped.values()].includes('name') ? undefined : longColumns(table, names);
  if (long && (long.isSure || sources.length === 0)) {
    if (options.stepMs !== undefined)
      throw new RecordingError("--step doesn't apply to a table that has one reading a row.");
    const keys = keysBeside([long.nameAt, long.valueAt, long.codeAt ?? -1, long.unitAt ?? -1]);
    return { keys, body: new LongRows(table, keys, long, names) };
  }
  for (const [column] of names)
    throw new RecordingError(
      `--map names the column ${quoted(column)}, which isn't there.${suggestion(column, header.titles)}`,
    );
  if (sources.length === 0) {
    const cause = header.isAbsent
      ? 'It has no header row, so nothing says what its columns hold.'
      : `No column names a vital sign in a known unit (${SIGNAL_NAMES.join(', ')}).`;
    const unasked = [...header.titles.keys()].filter((at) => !table.mapped.has(at));
    throw new RecordingError(
      `${cause} ${adviceFor(asIgnored(table, unasked), header.isAbsent ? `#${Math.min(2, header.titles.length)}` : 'TITLE')}`,
    );
  }
  const keys = keysBeside(sources.map(({ at }) => at));
  return { keys, body: new WideRows(table, keys, sources) };
}
