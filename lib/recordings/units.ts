import { KG_PER_POUND, MG_DL_PER_MMOL_L } from '../vitals/conversions.js';
import { AT, HIGHEST, SIGNALS, type SignalName } from '../vitals/signals.js';
import { keyOf, splitTitle } from './names.js';

/** From a file's unit to the signal's own. */
export interface Conversion {
  readonly from: string;
  /** Whether values are whole and run to thousands, so that "5,100" has no decimals. */
  readonly isWhole?: boolean;
  convert(value: number): number;
}

/** The value that this share of the readings above zero don't exceed: by default, the median. NaN if there are none. */
export type Typical = (share?: number) => number;

/** An invasive channel that reads less than this isn't in an artery. */
export const LEAST_ARTERIAL_MMHG = 25;

function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

const FAHRENHEIT: Conversion = { from: '°F', convert: (value) => (value === 0 ? 0 : rounded(((value - 32) * 5) / 9)) };
const KELVIN: Conversion = { from: 'K', convert: (value) => (value === 0 ? 0 : rounded(value - 273.15)) };
const KILOPASCALS: Conversion = { from: 'kPa', convert: (value) => rounded(value * 7.500_617) };
const FRACTION: Conversion = { from: 'a fraction', convert: (value) => rounded(value * 100) };
const POUNDS: Conversion = { from: 'lb', convert: (value) => rounded(value * KG_PER_POUND) };
const GRAMS: Conversion = { from: 'g', isWhole: true, convert: (value) => rounded(value / 1000) };
/** Whole numbers, as meters show and the limits are set: 3.0 mmol/L is 54 mg/dL. */
const MILLIMOLES: Conversion = { from: 'mmol/L', convert: (value) => Math.round(value * MG_DL_PER_MMOL_L) };
const GRAMS_A_LITRE: Conversion = { from: 'g/L', convert: (value) => rounded(value * 100) };
/** A stride, or a turn of the pedals, is two steps. */
const STRIDES: Conversion = { from: 'rpm', convert: (value) => value * 2 };
/** Only their times can make a rate of counts, which `steps.ts` does. */
export const STEP_COUNTS: Conversion = { from: 'counts', isWhole: true, convert: (value) => value };

/** Glucose meters show nothing under 20 mg/dL, nor over 33.3 mmol/L. */
const LEAST_MG_DL = 20;
const MOST_MMOL_L = 35;
/** A "glucose" that stays under this is a flag, or in g/L. */
const LEAST_MMOL_L = 2;

/**
 * How to bring a signal to its own unit, by the unit that the file states or else by a typical value.
 * A zero stays zero, since it mostly means no reading. `foreign` is something else by the same name, like an RR interval.
 */
export function conversionFor(
  signal: SignalName,
  unit: string,
  typical: Typical,
  title = '',
): Conversion | 'foreign' | undefined {
  const key = keyOf(unit);
  if (/^(m?s|msec|hz|[mu]v|lmin|lpm)$/.test(key)) return 'foreign';
  if (signal === 'weight') return unit === '%' ? 'foreign' : weightConversion(key);
  if (signal === 'glucose') return unit === '%' ? 'foreign' : glucoseConversion(key, typical);
  if (signal === 'activity') return activityConversion(unit, title, typical);
  if (SIGNALS[signal].unit === 'mmHg') return key === 'kpa' ? KILOPASCALS : undefined;
  if (signal === 'spo2') return typical() <= 1 ? FRACTION : undefined;
  if (signal === 'resp') return typical() > 300 ? 'foreign' : undefined;
  if (signal !== 'temp' || /^(o|deg|degrees?)?(c|cel|celsius)$/.test(key)) return undefined;
  if (/^(o|deg|degrees?)?(f|fahrenheit)$/.test(key)) return FAHRENHEIT;
  const value = typical();
  if (key === 'k' || (value > 290 && value < 320)) return KELVIN;
  return value > 70 && value < 115 ? FAHRENHEIT : undefined;
}

/** Values can't tell pounds from kilograms. */
function weightConversion(key: string): Conversion | 'foreign' | undefined {
  if (/^(lbs?|lbav|pounds?)$/.test(key)) return POUNDS;
  if (/^(g|grams?)$/.test(key)) return GRAMS;
  return /^(|kgs?|kilograms?)$/.test(key) ? undefined : 'foreign';
}

function glucoseConversion(key: string, typical: Typical): Conversion | 'foreign' | undefined {
  if (/min|^mgl$/.test(key)) return 'foreign';
  if (key.includes('mmol')) return MILLIMOLES;
  if (key === 'gl') return GRAMS_A_LITRE;
  // The highest readings decide, so that a long hypoglycaemia in mg/dL isn't taken for mmol/L.
  const high = typical(0.95);
  const isStated = key.includes('mg');
  if (high < LEAST_MMOL_L || (Number.isNaN(high) && !isStated)) return 'foreign';
  return typical() < LEAST_MG_DL || (high <= MOST_MMOL_L && !isStated) ? MILLIMOLES : undefined;
}

function activityConversion(unit: string, title: string, typical: Typical): Conversion | 'foreign' | undefined {
  const key = keyOf(unit);
  if (key === 'rpm') return STRIDES;
  const isRate = /^(spm|(steps?|1)?(per)?min(ute)?)$/.test(key) && !/^min(ute)?$/i.test(unit);
  const isSteps = /^steps?$/.test(key) || /step(s|count)$/.test(keyOf(splitTitle(title).name));
  if (isSteps && /^(|steps?|counts?|total|cumulative)$/.test(key)) return STEP_COUNTS;
  // An actigraph's "activity" is in counts of its own, which run to thousands.
  return (isRate || unit === '') && !(typical() > HIGHEST[AT.activity]) ? undefined : 'foreign';
}

/** Bluetooth's SFLOAT specials, Wellue's, and the "missing" of WFDB's formats. */
const ANY_SIGNAL_CODES = new Set([2046, 2047, 2048, 2049, 2050, 65_535, -2048]);

/** Whether a device wrote this for "no reading". Philips's codes lie around 8388607, and GE's and WFDB's near -32768. */
export function isNoReading(signal: SignalName, value: number): boolean {
  if (value > -2000 && value < 127) return false;
  const own: readonly number[] = SIGNALS[signal].noReading;
  return Math.abs(value) >= 8_388_600 || value <= -32_000 || ANY_SIGNAL_CODES.has(value) || own.includes(value);
}
