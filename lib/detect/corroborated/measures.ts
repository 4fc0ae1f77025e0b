import { AT, type SignalName } from '../../vitals/signals.js';

/** Something about the body that one or two sensors can read. */
export interface Measure {
  /** The signals that read it, the preferred one first. */
  readonly signals: readonly SignalName[];
  /** Measures of one system move together whatever the cause, so they don't corroborate each other. */
  readonly system: 'heart' | 'oxygen' | 'breathing' | 'pressure' | 'temperature' | 'sugar';
  /** Beyond these it is a sign of distress, whatever the patient's baseline. */
  readonly distress: readonly [atOrUnder: number, atOrOver: number];
  /** Which way a move from the baseline is a sign of distress. The breathing rate is too noisy for any to be. */
  readonly worse: 'lower' | 'either' | 'neither';
  /** The least scatter assumed around its baseline, as a standard deviation. */
  readonly leastScatter: number;
  /** It is only held to its limits, and has no baseline. */
  readonly hasNoBaseline?: true;
}

const NEVER = Number.POSITIVE_INFINITY;

const LIMITS_ONLY = { distress: [-NEVER, NEVER], worse: 'neither', leastScatter: 0, hasNoBaseline: true } as const;

/** Stored state refers to a measure by its position here: add new ones at the end. */
export const MEASURES = {
  rate: { signals: ['hr', 'pulse'], system: 'heart', distress: [40, 131], worse: 'either', leastScatter: 4 },
  spo2: { signals: ['spo2'], system: 'oxygen', distress: [89, NEVER], worse: 'lower', leastScatter: 1.5 },
  breathing: { signals: ['resp'], system: 'breathing', distress: [8, 30], worse: 'neither', leastScatter: 3 },
  meanPressure: {
    signals: ['abpMean', 'nibpMean'],
    system: 'pressure',
    distress: [60, NEVER],
    worse: 'lower',
    leastScatter: 5,
  },
  systolic: {
    signals: ['abpSys', 'nibpSys'],
    system: 'pressure',
    distress: [-NEVER, 220],
    worse: 'lower',
    leastScatter: 8,
  },
  temperature: { signals: ['temp'], system: 'temperature', distress: [35, 39.1], worse: 'either', leastScatter: 0.3 },
  diastolic: { signals: ['abpDia', 'nibpDia'], system: 'pressure', ...LIMITS_ONLY },
  glucose: { signals: ['glucose'], system: 'sugar', ...LIMITS_ONLY },
} as const satisfies Record<string, Measure>;

export type MeasureName = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];
export const MEASURE_LIST: readonly Measure[] = Object.values(MEASURES);
export const MEASURE_AT = Object.fromEntries(MEASURE_NAMES.map((name, at) => [name, at])) as Record<
  MeasureName,
  number
>;

/** Those that have a baseline, which come first. */
export const BASELINE_NAMES = MEASURE_NAMES.filter(
  (name): name is BaselineName => !('hasNoBaseline' in MEASURES[name]),
);
export type BaselineName = Exclude<MeasureName, 'diastolic' | 'glucose'>;

/** For each measure, its signals' positions in a sample. */
export const SOURCES: readonly (readonly number[])[] = MEASURE_LIST.map(({ signals }) =>
  signals.map((name) => AT[name]),
);
