import { MAX_TIME } from '../../vitals/batch.js';
import { noValues, type Sample } from '../../vitals/sample.js';
import { AT } from '../../vitals/signals.js';
import { quoted } from '../recording.js';
import { isNoReading } from '../units.js';
import { filledWidth, rowAt } from './cells.js';
import type { Clock } from './clock.js';
import type { Source } from './columns.js';
import { type Header, headerScore, isUnitsRow } from './header.js';
import { glucoseBeyondRange, isBlank, readingIn, ungrouped } from './numbers.js';
import { scanRow } from './scan-row.js';
import type { Widths } from './widths.js';

export interface Layout {
  readonly header: Header;
  readonly sources: readonly Source[];
  readonly clock: Clock;
  readonly widths: Widths;
}

/** A short row is believed if its readings are within this share of the ones before. */
const CONTINUITY = 0.3;
/** Wellue writes it for both when it has no reading, but alone it can be a real pulse. */
const NO_PULSE_WITHOUT_SPO2 = 255;

/** Turns the rows of a table whose layout is known into samples, in the file's order. */
export class Rows {
  private line: number;
  private count = 0;
  private readonly isWanted: Uint8Array;
  /** The current row's numbers by column, for the quick scan, and then by source. */
  private readonly numbers: Float64Array;
  private readonly readings: Float64Array;
  private readonly targets: readonly number[];
  private readonly canScan: boolean;
  private latest: readonly number[] = noValues();
  /** Set by the header of a capture with other columns, until the first header comes again. */
  private isInOtherCapture = false;
  private shortRun = { width: 0, isBelieved: false };

  constructor(
    private readonly layout: Layout,
    private readonly warn: (kind: string, message: string) => void,
  ) {
    const { header, sources, clock, widths } = layout;
    const wanted = [...sources.map(({ at }) => at), ...clock.columns];
    this.line = header.nextLine;
    this.isWanted = Uint8Array.from({ length: widths.usual }, (_, at) => Number(wanted.includes(at)));
    this.numbers = new Float64Array(widths.usual);
    this.readings = new Float64Array(sources.length);
    this.targets = sources.map(({ signal }) => AT[signal]);
    this.canScan =
      clock.ticks !== undefined &&
      widths.usual <= header.titles.length &&
      Math.max(...wanted) < widths.usual &&
      sources.every(({ part, conversion }) => part === undefined && !conversion?.isWhole);
  }

  /** `bytes` ends with a line feed. */
  samplesIn(bytes: Buffer, from = 0): Sample[] {
    const samples: Sample[] = [];
    for (let start = from; start < bytes.length; ) {
      const next = this.canScan && !this.isInOtherCapture ? this.scan(bytes, start, samples) : -1;
      if (next >= 0) {
        start = next;
        this.line++;
        continue;
      }
      const row = rowAt(bytes, start, this.layout.header.separator);
      const sample = this.read(row.cells);
      if (sample) samples.push(sample);
      start = row.next;
      this.line += row.lineCount;
    }
    return samples;
  }

  /** Adds the sample in a row of plain numbers, and returns where the next line starts. Returns -1 for any other row. */
  private scan(bytes: Buffer, start: number, samples: Sample[]): number {
    const { header, sources, clock } = this.layout;
    const { numbers, readings } = this;
    const next = scanRow(bytes, start, header.separator.charCodeAt(0), this.isWanted, numbers);
    if (next < 0 || !clock.ticks || next - start <= 2) return -1;
    const { at, ms, shiftMs } = clock.ticks;
    const time = Math.round((at < 0 ? this.count : numbers[at]) * ms + shiftMs);
    if (!(time >= 0 && time <= MAX_TIME)) return -1;
    for (let i = 0; i < sources.length; i++) readings[i] = numbers[sources[i].at];
    this.count++;
    samples.push(this.accept(time, this.values()));
    return next;
  }

  private read(cells: readonly string[]): Sample | undefined {
    const { header, sources, clock, widths } = this.layout;
    // Where time is the count of rows, a row of empty cells is a moment with no reading.
    if (filledWidth(cells) === 0 && (clock.columns.length > 0 || cells.length === 1)) return undefined;
    const time = clock.timeOf(cells, this.count);
    if ((Number.isNaN(time) || clock.columns.length === 0) && this.isHeading(cells)) return undefined;
    this.count++;
    if (this.isInOtherCapture) return this.skip('of a capture with other columns');
    if (Number.isNaN(time))
      return this.skip(
        `whose time, ${quoted(
          clock.columns
            .map((at) => cells[at])
            .join(' ')
            .trim(),
        )}, can't be read`,
      );
    if (time < 0 || time > MAX_TIME) return this.skip('whose time is outside the years 1970 to 9999');
    const width = widths.judge(cells);
    const ofWidth = `of ${cells.length} cells where the others have ${widths.usual}`;
    if (width === 'other') return this.skip(ofWidth);

    let glucose: number | undefined;
    for (const [i, { signal, at, part, conversion }] of sources.entries()) {
      const cell = (part === undefined ? cells[at] : cells[at]?.split('/')[part]?.replace(/\(.*/, '').trim()) ?? '';
      // Between commas, a point is a decimal one: phones share steps out over minutes.
      const mark = header.separator !== ',' && cell.includes('.') ? '.' : ',';
      this.readings[i] = readingIn(conversion?.isWhole ? ungrouped(cell, mark) : cell);
      const beyond = signal === 'glucose' ? glucoseBeyondRange(cell) : undefined;
      if (beyond !== undefined) {
        glucose = beyond;
        this.warn('glucose readings were out of range', `line ${this.line}: took ${quoted(cell)} for ${beyond} mg/dL.`);
      } else if (Number.isNaN(this.readings[i]) && !isBlank(cell)) {
        this.warn(
          'cells were not numbers',
          `line ${this.line}: took ${quoted(cell)} under ${quoted(header.titles[at])} for no reading.`,
        );
      }
    }
    const values = this.values();
    if (glucose !== undefined) values[AT.glucose] = glucose;
    if (width === 'usual') return this.accept(time, values);
    if (this.shortRun.width !== cells.length)
      this.shortRun = { width: cells.length, isBelieved: this.continues(values) };
    if (!this.shortRun.isBelieved) return this.skip(ofWidth);
    this.warn('rows were short', `line ${this.line}: took the missing end of a row ${ofWidth} for no readings.`);
    this.latest = values;
    return { time, values };
  }

  /** A header or a row of units, further down. */
  private isHeading(cells: readonly string[]): boolean {
    const { titles } = this.layout.header;
    const isOwn =
      filledWidth(cells) === filledWidth(titles) &&
      cells.every((cell, at) => cell.toLowerCase() === (titles[at] ?? '').toLowerCase());
    if (!isOwn && (filledWidth(cells) < 2 || headerScore(cells) === 0)) return isUnitsRow(cells);
    this.isInOtherCapture = !isOwn;
    return true;
  }

  private values(): number[] {
    const { sources } = this.layout;
    const values = noValues();
    for (let i = 0; i < sources.length; i++) {
      const { signal, conversion } = sources[i];
      const value = this.readings[i];
      if (!isNoReading(signal, value)) values[this.targets[i]] = conversion ? conversion.convert(value) : value;
    }
    if (values[AT.pulse] === NO_PULSE_WITHOUT_SPO2 && Number.isNaN(values[AT.spo2])) values[AT.pulse] = Number.NaN;
    return values;
  }

  private continues(values: readonly number[]): boolean {
    return values.every(
      (value, at) =>
        at === AT.activity ||
        !(
          Math.abs(value - this.latest[at]) > CONTINUITY * Math.min(value, this.latest[at]) &&
          value * this.latest[at] > 0
        ),
    );
  }

  private accept(time: number, values: number[]): Sample {
    this.latest = values;
    this.shortRun.width = 0;
    return { time, values };
  }

  private skip(why: string): undefined {
    this.warn('rows were skipped', `line ${this.line}: skipped a row ${why}.`);
    return undefined;
  }
}
