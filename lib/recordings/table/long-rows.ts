import { isSignalName } from '../../vitals/signals.js';
import { LooseReadings, type Series } from '../gather/loose-readings.js';
import { meaningOfCode } from '../meaning/codes.js';
import { keyOf, type Meaning, meaningOf, pairOf } from '../meaning/names.js';
import { type ColumnMap, quoted, type Recording } from '../recording.js';
import { startsWithDigit } from './cells.js';
import { isPair, partOf, readingIn, unitIn } from './numbers.js';
import { adviceIfSeveral } from './patient-column.js';
import { type Body, type CurrentRow, numberOfCell } from './row.js';
import { columnsFor, type Keys, type Table } from './table.js';
import { isNameTitle, isPatientTitle, isUnitTitle, isValueTitle } from './titles.js';

/** The columns of a table that has one reading a row. */
export interface LongColumns {
  readonly nameAt: number;
  readonly codeAt?: number;
  readonly valueAt: number;
  readonly unitAt?: number;
  /** Whether some row was seen to name a vital sign. */
  readonly isSure: boolean;
}

function byCode(title: string, code: string): Meaning | undefined {
  const isMimic = keyOf(title) === 'itemid' || /^22\d{4}$/.test(code);
  return isMimic ? meaningOfCode('mimic', code) : (meaningOfCode('loinc', code) ?? meaningOfCode('mdc', code));
}

/** `names` are the entries of `--map` that name no column. */
export function longColumns(table: Table, names: ColumnMap): LongColumns | undefined {
  const { header, survey } = table;
  const { titles } = header;
  const most = (columns: readonly number[], score: (at: number) => number): number | undefined =>
    columns
      .map((at) => [at, score(at)])
      .filter(([, own]) => own > 0)
      .sort((a, b) => b[1] - a[1])[0]?.[0];
  const knownIn = (at: number, isKnown: (cell: string) => unknown): number =>
    [...new Set(survey.cells(at))].filter(isKnown).length;
  const isMapped = (cell: string): boolean =>
    names.some(([name, target]) => isSignalName(target) && name.toLowerCase() === cell.toLowerCase());
  const free = columnsFor(table, 'name', (title) => !isUnitTitle(title) && !isPatientTitle(title));
  // Of a category and a name, the later is the finer.
  const wordsAt = most(free.toReversed(), (at) =>
    knownIn(at, (cell) => isMapped(cell) || (!startsWithDigit(cell) && (meaningOf(cell) ?? pairOf(cell)))),
  );
  const codeAt = most(
    free.filter((at) => isNameTitle(titles[at]) || /source.?value|loinc/i.test(titles[at])),
    (at) => knownIn(at, (cell) => byCode(titles[at], cell)),
  );
  const titled = columnsFor(table, 'name', isNameTitle).filter((at) => !isPatientTitle(titles[at]));
  const nameAt = wordsAt ?? codeAt ?? most(titled, (at) => new Set(survey.cells(at)).size);
  if (nameAt === undefined) return undefined;
  const numbersIn = (at: number): number =>
    at === nameAt || at === codeAt ? 0 : survey.cells(at).filter(startsWithDigit).length;
  const isSure = (wordsAt ?? codeAt) !== undefined;
  const values = columnsFor(table, 'value', isValueTitle);
  const valueAt =
    most(values, numbersIn) ??
    (isSure && header.isAbsent ? [...titles.keys()].find((at) => at > nameAt && numbersIn(at) > 0) : undefined);
  const unitAt = most(
    columnsFor(table, 'unit', isUnitTitle),
    (at) => survey.cells(at).filter((cell) => !/^\d{2,}$/.test(cell)).length,
  );
  return valueAt === undefined ? undefined : { nameAt, codeAt, valueAt, unitAt, isSure };
}

/** Rows of a name or code, a value and perhaps a unit. */
export class LongRows implements Body {
  readonly numberColumns: number[];
  readonly textColumns: number[];
  readonly canScan = true;
  private readonly readings: LooseReadings;

  constructor(
    private readonly table: Table,
    private readonly keys: Keys,
    private readonly columns: LongColumns,
    names: ColumnMap,
  ) {
    const { nameAt, codeAt, valueAt, unitAt } = columns;
    this.readings = new LooseReadings({ ...table.options, map: names }, table.warnings);
    this.numberColumns = [valueAt];
    this.textColumns = [nameAt, codeAt, unitAt].filter((at) => at !== undefined);
    // So that an inexact name is judged knowing of the exact ones that come after it.
    for (const cells of table.survey.sample) this.seriesOf(cells[nameAt] ?? '', cells[unitAt ?? -1] ?? '', cells);
  }

  take({ patientId, time, cells, numbers, line }: CurrentRow): boolean {
    const { nameAt, valueAt, unitAt } = this.columns;
    const unit = (unitAt !== undefined && cells[unitAt]) || (numbers ? '' : unitIn(cells[valueAt] ?? ''));
    const [name = '', cell = ''] = [cells[nameAt], cells[valueAt]];
    const pair = numbers || !isPair(cell) ? undefined : pairOf(name);
    for (const [part, signal] of pair?.entries() ?? []) {
      const series = this.readings.named(name, unit, [signal], () => ({ signal, rank: 0 }));
      series.add(patientId, time, readingIn(partOf(cell, part)));
    }
    const series = pair ? undefined : this.seriesOf(name, unit, cells);
    if (!series?.isWanted) return true;
    // A name that is only like a signal's may be for words, such as a rhythm.
    const isStrict = series.signal && (series.gauge || !series.meaning?.isLoose);
    const number = numbers
      ? numbers[valueAt]
      : isStrict
        ? numberOfCell(cell, series.signal, name, line, this.table.warnings)
        : readingIn(cell);
    series.add(patientId, time, number);
    return true;
  }

  finish(): Recording[] {
    const { table, keys, columns } = this;
    const { titles } = table.header;
    const before = [
      ...keys.descriptions,
      `one reading a row, named by ${quoted(titles[columns.nameAt])} with its value in ${quoted(titles[columns.valueAt])}`,
    ];
    const taken = [...keys.columns, ...this.textColumns, columns.valueAt, ...table.mapped.keys()];
    const others = [...titles.keys()].filter((at) => !taken.includes(at) && !isNameTitle(titles[at]));
    return this.readings.finish(keys.clock.isDated, {
      before,
      ifSeveral: keys.patientAt < 0 ? adviceIfSeveral(table, others) : undefined,
    });
  }

  private seriesOf(name: string, unit: string, cells: readonly string[]): Series {
    const { codeAt } = this.columns;
    if (codeAt === undefined) return this.readings.named(name, unit);
    const code = cells[codeAt] ?? '';
    return this.readings.named(
      name,
      unit,
      [code],
      () => byCode(this.table.header.titles[codeAt], code) ?? meaningOf(name),
    );
  }
}
