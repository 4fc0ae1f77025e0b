import { SIGNALS, type Signal, type SignalName } from '../../vitals/signals.js';
import { keyOf } from '../names.js';
import { quoted } from '../recording.js';
import { LONGEST_COUNT_MINUTES, stepsAMinute } from '../steps.js';
import { conversionFor, isNoReading } from '../units.js';
import type { Measurement, Quantity } from './observation.js';

/** Hears of a value that can't be used as it is. `kind` completes "12 …". */
export type Complain = (kind: string, message: string) => void;

/** The units that are understood, as `keyOf` reduces them. That makes nothing of "%", nor of a missing unit. */
const UNITS: Record<Signal['unit'], RegExp> = {
  '/min': /^(|[a-z1]*min(ute)?1?|[br]r?pm)$/,
  '%': /^(|1|percent|pct)$/,
  mmHg: /^(|mmhg|torr|kpa|millimet(er|re)s?ofmercury)$/,
  '°C': /^(|k|(o|deg|degrees?)?(c|cel|celsius|f|fahrenheit))$/,
  // These two have no unit that goes without saying.
  kg: /^(k?g|(kilo)?grams?|lbs?|lbav|pounds?)$/,
  'mg/dL': /^(mgdl|mmoll|gl)$/,
};
const STEP_COUNT = /^(|1|steps?|counts?)$/;
const DECIMAL = /^[-+]?\d{1,20}(\.\d{1,20})?(e[-+]?\d{1,2})?$/i;

/** A measurement's values in the signal's unit, each with its delay after the Observation's time. NaN is no reading. */
export function* readingsIn(
  measurement: Measurement,
  signal: SignalName,
  periodMs: number,
  complain: Complain,
): Generator<[delayMs: number, value: number]> {
  const { valueSampledData: series, valueQuantity, valueInteger, dataAbsentReason } = measurement;
  const quantity = series?.origin ?? valueQuantity ?? { value: valueInteger };
  if (typeof quantity.value !== 'number') {
    if (dataAbsentReason) yield [0, Number.NaN];
    else complain('values were not numbers', `skipped a value of ${signal} that has no number.`);
    return;
  }
  const unit = unitOf(quantity);
  const isCount = signal === 'activity' && STEP_COUNT.test(keyOf(unit));
  const isKnown =
    UNITS[SIGNALS[signal].unit].test(keyOf(unit)) && conversionFor(signal, unit, () => Number.NaN) !== 'foreign';
  if (!isCount && !isKnown)
    return complain(
      'values had an unknown unit',
      `skipped a value of ${signal} ${unit ? `in ${quoted(unit)}` : 'that has no unit'}.`,
    );
  const spanMs = series?.period ?? periodMs;
  // A day's average is no more the rate of one minute than its total is.
  if (signal === 'activity' && (isCount || periodMs > 0) && Number.isNaN(stepsAMinute(0, spanMs)))
    return complain(
      'step counts gave no rate',
      `skipped steps that have no period of up to ${LONGEST_COUNT_MINUTES} minutes.`,
    );
  const converted = (value: number): number => {
    if (isNoReading(signal, value)) return Number.NaN;
    if (isCount) return stepsAMinute(value, spanMs);
    // A stated percentage is never a fraction, and one value is too few to doubt a glucose's unit.
    const conversion = conversionFor(signal, unit, () => (unit === '%' || signal === 'glucose' ? Number.NaN : value));
    return typeof conversion === 'object' ? conversion.convert(value) : value;
  };
  // A glucose sensor gives the end of its range when the danger is greatest.
  if (quantity.comparator && signal !== 'glucose') {
    const bound = quoted(`${quantity.comparator}${quantity.value}`);
    complain('values were only bounds', `${signal} ${bound} is a bound, and counts as no reading.`);
    yield [0, Number.NaN];
  } else if (!series) yield [0, converted(quantity.value)];
  else
    for (const [delayMs, value] of pointsIn(series, signal, complain))
      yield [delayMs, Number.isNaN(value) ? value : converted(value)];
}

/** An all-digit code is MDC's, so the unit's text says more. */
function unitOf({ code, unit }: Quantity): string {
  return (code && !/^\d{2,}$/.test(code) ? code : (unit ?? '')).trim();
}

function* pointsIn(
  { origin, period, factor, dimensions, data }: NonNullable<Measurement['valueSampledData']>,
  signal: SignalName,
  complain: Complain,
): Generator<[delayMs: number, value: number]> {
  if (dimensions > 1)
    complain('series had several dimensions', `a series of ${signal} has ${dimensions} dimensions; the first is read.`);
  let count = 0;
  for (const [point] of data.matchAll(/\S+/g)) {
    const index = count++ / dimensions;
    if (!Number.isInteger(index)) continue;
    const isNumber = DECIMAL.test(point);
    if (!isNumber && point !== 'E')
      complain('points were not numbers', `${quoted(point)} in a series of ${signal} counts as no reading.`);
    const value = isNumber ? origin.value + factor * Number(point) : Number.NaN;
    yield [Math.round(index * period), Math.round(value * 1e6) / 1e6];
  }
}
