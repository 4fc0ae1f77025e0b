import { keyOf } from '../names.js';
import { quoted, RecordingError, type RecordingOptions } from '../recording.js';
import type { Clock } from './clock.js';
import { countedClock, numericClock } from './counted-clocks.js';
import { parseStamp } from './dates.js';
import { type Header, isTimeTitle } from './header.js';
import { numberIn, ungrouped } from './numbers.js';
import { stampedClock } from './stamped-clock.js';
import { firstOf, type Survey } from './survey.js';

type Kind = 'date-time' | 'date' | 'clock' | 'number' | undefined;

const ROW_NUMBER = /^(sample(interval|number|no)?|index|row|no|nr|n)$/;

/** Picks the columns that tell the time best, by what they hold. */
export function clockOf(
  header: Header,
  survey: Survey,
  mapped: ReadonlyMap<number, string>,
  options: RecordingOptions,
): Clock {
  const { titles } = header;
  const rowNumber = titles.findIndex((title, at) => !mapped.has(at) && ROW_NUMBER.test(keyOf(title)));
  if (options.stepMs !== undefined) return countedClock(header, rowNumber, options.stepMs);

  const all = [...titles.keys()];
  const asked = all.filter((at) => mapped.get(at) === 'time');
  const named = asked.length > 0 ? asked : all.filter((at) => !mapped.has(at) && isTimeTitle(titles[at]));
  const kinds = new Map(named.map((at) => [at, kindOf(firstOf(survey.column(at), 9))]));
  // A column with any title, or none, will do if it is full of dates or times of day.
  if (asked.length === 0 && ![...kinds.values()].some(Boolean)) {
    for (const at of all.filter((other) => !mapped.has(other))) {
      const kind = kindOf(survey.firstRows.map((cells) => cells[at] ?? ''));
      if (kind !== 'number') kinds.set(at, kind);
    }
  }
  const first = (kind: Kind): number | undefined => [...kinds].find(([, own]) => own === kind)?.[0];
  const [dateTime, date, clock, number] = [first('date-time'), first('date'), first('clock'), first('number')];
  const stamped = (...columns: number[]): Clock => stampedClock(header, survey, columns, options);
  // A spreadsheet may give a date column a time of midnight.
  if (dateTime !== undefined)
    return clock !== undefined && isMidnight(survey, dateTime) ? stamped(dateTime, clock) : stamped(dateTime);
  if (clock !== undefined) return date === undefined ? stamped(clock) : stamped(date, clock);
  if (number !== undefined) return numericClock(header, survey, number);
  if (date !== undefined) return stamped(date);
  const [unread] = named.flatMap((at) => firstOf(survey.column(at), 1));
  if (unread === undefined) return countedClock(header, rowNumber);
  throw new RecordingError(
    `Can't read the time ${quoted(unread)}. Use elapsed seconds or times like 2025-01-31T08:00:00Z, or give --step.`,
  );
}

/** What most of the cells hold. */
function kindOf(cells: readonly string[]): Kind {
  const kinds = cells.map((cell): Kind => {
    const stamp = parseStamp(cell);
    if (stamp?.clockMs !== undefined) return stamp.date ? 'date-time' : 'clock';
    if (!Number.isNaN(numberIn(ungrouped(cell)))) return stamp ? 'date' : 'number';
    return stamp && 'date';
  });
  return kinds.find((kind) => kinds.filter((other) => other === kind).length * 2 >= kinds.length && kind);
}

function isMidnight(survey: Survey, at: number): boolean {
  return firstOf(survey.column(at), 9).every((cell) => parseStamp(cell)?.clockMs === 0);
}
