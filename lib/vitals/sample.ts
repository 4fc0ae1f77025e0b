import { AT, SIGNAL_NAMES, type SignalName } from './signals.js';

/** What the sensors read at one moment. */
export interface Sample {
  /** Whole milliseconds since 1970, or since the start of a recording that has no dates. */
  readonly time: number;
  /** One value a signal, in the signal table's order. NaN is no reading. */
  readonly values: number[];
}

/** A sample's values by name, without the signals that have no reading. */
export type Readings = Partial<Record<SignalName, number>>;

const NO_VALUES: readonly number[] = SIGNAL_NAMES.map(() => Number.NaN);

export function noValues(): number[] {
  return NO_VALUES.slice();
}

/** Values by position, from a release that may have known fewer signals. */
export function padded(values: readonly number[]): number[] {
  return [...values, ...NO_VALUES.slice(values.length)];
}

export function sampleOf(time: number, readings: Partial<Record<SignalName, number | null>>): Sample {
  const values = noValues();
  for (const name of SIGNAL_NAMES) values[AT[name]] = readings[name] ?? Number.NaN;
  return { time, values };
}

export function readingsOf(values: readonly number[]): Readings {
  const readings: Readings = {};
  for (const [at, name] of SIGNAL_NAMES.entries()) if (Number.isFinite(values[at])) readings[name] = values[at];
  return readings;
}
