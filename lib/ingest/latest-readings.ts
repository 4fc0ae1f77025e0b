import { fields, type Layout, numbers, time } from '../binary/layout.js';
import type { Chart } from '../vitals/chart.js';
import { noValues, type Sample } from '../vitals/sample.js';
import { adding, EMPTY, hasAny, signalSet } from '../vitals/signal-set.js';
import { AT, HIGHEST, LOWEST, SIGNAL_COUNT, type SignalName } from '../vitals/signals.js';

/** The latest readings, for the ward page, and a thin trail of earlier ones, for an alarm's chart. */
export interface LatestReadings {
  /** Of the latest sample; NaN before the first. */
  time: number;
  /** Each signal's latest reading, and how long before `time` it was read. */
  values: number[];
  agesMs: number[];
  /** Of the trail's latest point. */
  trailTime: number;
  /** Points end to end. Each is the seconds since the one before, then the charted signals' values. */
  trail: number[];
}

/** Changing these is a new version of the stored `IngestState`. */
const CHARTED: readonly SignalName[] = ['hr', 'pulse', 'spo2', 'resp', 'abpMean', 'nibpSys', 'temp'];
const POINT_MS = 30_000;
const POINT_LENGTH = 1 + CHARTED.length;
const MAX_POINTS = 20;
/** A temperature is kept as tenths of a degree over this, so that it fits one byte like the rest. */
const LOWEST_TEMP = 20;
/** A patient who had one of these within a day is expected to have one now. */
const CONTINUOUS = signalSet('hr', 'pulse', 'spo2', 'resp', 'abpMean', 'abpSys');
const EXPECTED_FOR_MS = 86_400_000;
const CUFF = [AT.nibpSys, AT.nibpDia, AT.nibpMean];

export const LATEST_READINGS_LAYOUT: Layout<LatestReadings> = fields<LatestReadings>({
  time,
  values: numbers,
  agesMs: numbers,
  trailTime: time,
  trail: numbers,
});

export function noReadingsYet(): LatestReadings {
  return { time: Number.NaN, values: noValues(), agesMs: noValues(), trailTime: Number.NaN, trail: [] };
}

/** Returns whether the sample shows the patient being monitored. A zero, an error code, or a thermometer left on doesn't. */
export function noteSample(latest: LatestReadings, { time: now, values }: Sample): boolean {
  const elapsedMs = Math.max(0, now - latest.time);
  let read = EMPTY;
  let lately = EMPTY;
  for (let at = 0; at < SIGNAL_COUNT; at++) {
    const value = values[at];
    if (value > 0 && value >= LOWEST[at] && value <= HIGHEST[at]) read = adding(read, at);
    if (latest.agesMs[at] < EXPECTED_FOR_MS && latest.values[at] >= 0) lately = adding(lately, at);
    if (Number.isNaN(value) || (value === 0 && CUFF.includes(at))) {
      latest.agesMs[at] += elapsedMs;
    } else {
      latest.values[at] = value;
      latest.agesMs[at] = 0;
    }
  }
  latest.time = now;
  if (!(Math.abs(now - latest.trailTime) < POINT_MS)) {
    latest.trail.push(...pointOf(latest));
    latest.trailTime = now;
    if (latest.trail.length > MAX_POINTS * POINT_LENGTH) latest.trail.splice(0, POINT_LENGTH);
  }
  return hasAny(lately, CONTINUOUS) ? hasAny(read, CONTINUOUS) : read !== EMPTY;
}

/** Takes from a sample older than the latest whatever is newer than the reading of that signal. Returns whether anything was. */
export function noteEarlier(latest: LatestReadings, { time: at, values }: Sample): boolean {
  const ageMs = latest.time - at;
  const newer = [...values.keys()].filter(
    (signal) => values[signal] > 0 && ageMs >= 0 && !(latest.agesMs[signal] <= ageMs),
  );
  for (const signal of newer) {
    latest.values[signal] = values[signal];
    latest.agesMs[signal] = ageMs;
  }
  return newer.length > 0;
}

/** Rounded, so that most values are stored in one byte. */
function pointOf({ time: now, trailTime, values, agesMs }: LatestReadings): number[] {
  const sinceMs = Math.max(0, now - trailTime) || 0;
  const point = [Math.round(sinceMs / 1000)];
  for (const name of CHARTED) {
    const value = agesMs[AT[name]] <= Math.max(sinceMs, POINT_MS) ? values[AT[name]] : Number.NaN;
    point.push(Math.round(name === 'temp' ? (value - LOWEST_TEMP) * 10 : value));
  }
  return point;
}

/** The trail, up to and with the latest sample. */
export function chartOf(latest: LatestReadings): Chart {
  const all = latest.time > latest.trailTime ? [...latest.trail, ...pointOf(latest)] : latest.trail;
  const column = (at: number): number[] => all.filter((_, i) => i % POINT_LENGTH === at);
  const times = [latest.time];
  for (const seconds of column(0).slice(1).reverse()) times.unshift(times[0] - seconds * 1000);
  const signals: Chart['signals'] = {};
  for (const [i, name] of CHARTED.entries()) {
    const values = column(i + 1).map((value) => (name === 'temp' ? (value + 10 * LOWEST_TEMP) / 10 : value));
    if (values.some(Number.isFinite)) signals[name] = values.map((value) => (Number.isFinite(value) ? value : null));
  }
  return { times: all.length > 0 ? times : [], signals };
}
