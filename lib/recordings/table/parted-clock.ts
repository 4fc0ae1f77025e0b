import { DAY_MS } from '../containers/days.js';
import { keyOf } from '../meaning/names.js';
import { quoted } from '../recording.js';
import type { Clock } from './clock.js';
import { numberIn } from './numbers.js';
import type { Table } from './table.js';

/** With the most that each can be, under a greater one. */
const PARTS = [
  [/^year$/, 9999],
  [/^month$/, 12],
  [/^day$/, 31],
  [/^hours?$/, 24],
  [/^min(utes?)?$/, 59],
  [/^sec(onds?)?$/, 60],
] as const;

/** Time in a column for each of its parts, as in "day, hour" or from "year" to "second". Nothing if they aren't that, but one time in several units. */
export function partedClock({ header: { titles }, survey }: Table): Clock | undefined {
  const places = PARTS.map(([pattern]) => titles.findIndex((title) => pattern.test(keyOf(title))));
  const columns = places.filter((at) => at >= 0);
  const first = places.findIndex((at) => at >= 0);
  const isDated = first === 0;
  const fits = (at: number, i: number): boolean =>
    at === places[first + i] &&
    survey
      .cells(at)
      .map(numberIn)
      .every(
        (value) => (i === 0 || value <= PARTS[first + i][1]) && (i === columns.length - 1 || Number.isInteger(value)),
      );
  if (columns.length < (isDated ? 3 : 2) || first === 1 || !columns.every(fits)) return undefined;
  const timeOf = (cells: readonly string[]): number => {
    const [year, month, day, hour, minute, second] = places.map((at) => (at < 0 ? 0 : numberIn(cells[at] ?? '')));
    return Math.round(
      (isDated ? Date.UTC(year, month - 1, day) : day * DAY_MS) + ((hour * 60 + minute) * 60 + second) * 1000,
    );
  };
  return {
    columns,
    isDated,
    start: () => timeOf,
    description: `${columns.map((at) => quoted(titles[at])).join(', ')} as the parts of the time`,
  };
}
