import { type Command, InvalidArgumentError, Option } from 'commander';
import { type ColumnMap, DATE_ORDERS, type DateOrder, type RecordingOptions } from '../../lib/recordings/recording.js';
import { numberIn } from '../../lib/recordings/table/numbers.js';
import { suggestion } from '../../lib/suggest.js';
import { SIGNAL_NAMES } from '../../lib/vitals/signals.js';
import { note } from './output.js';
import { showProgress } from './progress.js';

export interface RecordingFlags {
  /** Seconds. */
  readonly step?: number;
  readonly dateOrder?: DateOrder;
  readonly map?: ColumnMap;
}

const MAP_TARGETS = [...SIGNAL_NAMES, 'time', 'ignore'];

export function addRecordingOptions(command: Command): Command {
  return command
    .option('--step <seconds>', "time between rows, in place of the file's own times", numberFrom(0.001, 86_400))
    .addOption(new Option('--date-order <order>', 'for dates like 03/04/2025').choices(DATE_ORDERS))
    .option('--map <column=signal>', 'what a column holds, as "SpO2 2=spo2"; may be repeated', addMapping);
}

export function recordingOptions({ step, dateOrder, map }: RecordingFlags): RecordingOptions {
  return { stepMs: step === undefined ? undefined : step * 1000, dateOrder, map, warn: note, progress: showProgress };
}

function addMapping(text: string, map: ColumnMap = []): ColumnMap {
  const [, column, asked = ''] = /^(.+)=(.*)$/.exec(text) ?? [];
  const target = MAP_TARGETS.find((name) => name.toLowerCase() === asked.trim().toLowerCase());
  if (column && target) return [...map, [column, target]];
  throw new InvalidArgumentError(
    `Give a column's title, "=", and one of ${MAP_TARGETS.join(', ')}.${column ? suggestion(asked, MAP_TARGETS) : ''}`,
  );
}

/** A parser for a flag that takes a number. */
export function numberFrom(low: number, high: number): (text: string) => number {
  return (text) => {
    const value = text.includes(',') ? Number.NaN : numberIn(text);
    if (value >= low && value <= high) return value;
    throw new InvalidArgumentError(`Give a number from ${low} to ${high}.`);
  };
}

export function wholeFrom(low: number, high: number): (text: string) => number {
  return (text) => {
    const number = numberFrom(low, high)(text);
    if (Number.isInteger(number)) return number;
    throw new InvalidArgumentError('Give a whole number.');
  };
}
