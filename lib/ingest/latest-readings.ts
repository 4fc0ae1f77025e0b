import { fields, type Layout, numbers, since, sparse, time } from '../binary/layout.js';
import { isPausedAt, type Pause } from '../patients/patient.js';
import type { Chart } from '../vitals/chart.js';
import { noValues, padded, type Sample } from '../vitals/sample.js';
import {
  adding,
  EMPTY,
  EVERY_ROW,
  has,
  hasAny,
  only,
  type SignalSet,
  signalSet,
  without,
} from '../vitals/signal-set.js';
import { AT, HIGHEST, LOWEST, SIGNAL_COUNT, type SignalName } from '../vitals/signals.js';

/** The latest readings, for the ward page, and a thin trail of earlier ones, for an alarm's chart. */
export interface LatestReadings {
  /** Of the latest sample; NaN before the first. */
  time: number;
  /** Each signal's latest reading, and how long before `time` it was read. A second gateway's can be later. */
  values: number[];
  agesMs: number[];
  /** The usual seconds between each signal's readings. */
  intervals: number[];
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
/** The signals that a sensor can give without a break. */
export const CONTINUOUS = signalSet('hr', 'pulse', 'spo2', 'resp', 'abpMean', 'abpSys', 'abpDia');
/** Readings that are further apart than this are taken now and then. */
export const SPOT_SECONDS = 150;
/** A continuous signal is lost after this many of its usual intervals, and at least this long. */
const LOST_INTERVALS = 2.5;
const LEAST_LOST_MS = 5000;
/** A patient who had a continuous signal this lately is expected to have one now. */
export const EXPECTED_FOR_MS = 86_400_000;
const CUFF = signalSet('nibpSys', 'nibpDia', 'nibpMean');

/** Version 1 wrote one for each signal that it knew. */
const bySignal = since(2, sparse(SIGNAL_COUNT, Number.NaN), (reader) => padded(numbers.read(reader)));

export const LATEST_READINGS_LAYOUT: Layout<LatestReadings> = fields<LatestReadings>({
  time,
  values: bySignal,
  agesMs: bySignal,
  intervals: since(2, bySignal, noValues),
  trailTime: time,
  trail: numbers,
});

export function noReadingsYet(): LatestReadings {
  return {
    time: Number.NaN,
    values: noValues(),
    agesMs: noValues(),
    intervals: noValues(),
    trailTime: Number.NaN,
    trail: [],
  };
}

/** The signals in which a sample has a body's reading: not a zero, and not an error code. */
function readIn({ values }: Sample): SignalSet {
  let read = EMPTY;
  for (let at = 0; at < SIGNAL_COUNT; at++)
    if (values[at] > 0 && values[at] >= LOWEST[at] && values[at] <= HIGHEST[at]) read = adding(read, at);
  // A cuff counts the pulse while it inflates, and no longer.
  return hasAny(read, CUFF) ? without(read, only(AT.pulse)) : read;
}

/** Whether some sensor was on the patient. A step count doesn't show that. */
function showsBody(sample: Sample): boolean {
  return without(readIn(sample), only(AT.activity)) !== EMPTY;
}

/** Whether a pause keeps a sample from the detector. The patient's own excuses only sensors that are off. */
export function isExcusedBy(pause: Pause, sample: Sample, at: number = sample.time): boolean {
  return isPausedAt({ pause }, at) && !(pause.isOwn && showsBody(sample));
}

export function hasContinuousSignal({ values }: Sample): boolean {
  const hasCuff = values[AT.nibpSys] > 0;
  return values.some((value, at) => has(CONTINUOUS, at) && !Number.isNaN(value) && !(hasCuff && at === AT.pulse));
}

/** Whether the patient has lately had a continuous signal, and not only readings now and then. */
export function expectsStream({ agesMs, intervals, values }: LatestReadings): boolean {
  for (let at = 0; at < SIGNAL_COUNT; at++) {
    // One pulse may be a cuff's.
    const isStreamed = intervals[at] < SPOT_SECONDS || (Number.isNaN(intervals[at]) && at !== AT.pulse);
    if (has(CONTINUOUS, at) && isStreamed && agesMs[at] < EXPECTED_FOR_MS && values[at] >= 0) return true;
  }
  return false;
}

/** Whether any of the samples shows the patient being monitored. A thermometer that was left on doesn't, nor does a step count. */
export function showMonitoring(latest: LatestReadings, samples: readonly Sample[]): boolean {
  const wanted = expectsStream(latest) ? CONTINUOUS : without(EVERY_ROW, only(AT.activity));
  return samples.some((sample) => hasAny(readIn(sample), wanted));
}

/** The signals whose latest reading was taken after that time. */
export function newerThan({ time: now, agesMs }: LatestReadings, when: number): SignalSet {
  let newer = EMPTY;
  for (let at = 0; at < SIGNAL_COUNT; at++) if (now - agesMs[at] > when) newer = adding(newer, at);
  return newer;
}

/** Whether a continuous signal has stopped, or reads what no body could, while its gateway goes on. */
export function isLost({ agesMs, intervals, values }: LatestReadings, at: number): boolean {
  if (!has(CONTINUOUS, at)) return false;
  // A heart rate of zero can be true.
  if (values[at] === 0 && at !== AT.hr && at !== AT.resp) return true;
  return intervals[at] < SPOT_SECONDS && agesMs[at] > Math.max(LEAST_LOST_MS, LOST_INTERVALS * 1000 * intervals[at]);
}

/** Takes in the sample that the patient's time has moved to. */
export function noteSample(latest: LatestReadings, { time: now, values }: Sample): void {
  const elapsedMs = now - latest.time || 0;
  for (let at = 0; at < SIGNAL_COUNT; at++) {
    latest.agesMs[at] += elapsedMs;
    if (isReading(values[at], at)) noteReading(latest, at, values[at], 0);
  }
  latest.time = now;
  if (Math.abs(now - latest.trailTime) < POINT_MS) return;
  latest.trail.push(...pointOf(latest));
  latest.trailTime = now;
  if (latest.trail.length > MAX_POINTS * POINT_LENGTH) latest.trail.splice(0, POINT_LENGTH);
}

/** Takes from a sample of another time whatever is newer than the latest reading of its signal. */
export function noteAside(latest: LatestReadings, { time: when, values }: Sample): void {
  const ageMs = latest.time - when;
  for (let at = 0; at < SIGNAL_COUNT; at++)
    if (isReading(values[at], at) && !(latest.agesMs[at] <= ageMs)) noteReading(latest, at, values[at], ageMs);
}

/** Monitors write zeros for a cuff between its readings. */
function isReading(value: number, at: number): boolean {
  return !Number.isNaN(value) && !(value === 0 && has(CUFF, at));
}

function noteReading({ values, agesMs, intervals }: LatestReadings, at: number, value: number, ageMs: number): void {
  const seconds = Math.min(Math.ceil((agesMs[at] - ageMs) / 1000), SPOT_SECONDS);
  // It changes by at most a factor at a time, so that one dropout doesn't reset it.
  if (seconds > 0 && seconds !== intervals[at])
    intervals[at] = Math.min(Math.max(seconds, Math.floor(0.75 * intervals[at])), 2 * intervals[at]) || seconds;
  values[at] = value;
  agesMs[at] = ageMs;
}

/** Rounded, so that most values are stored in one byte. */
function pointOf(latest: LatestReadings): number[] {
  const { time: now, trailTime, values, agesMs } = latest;
  const sinceMs = Math.max(0, now - trailTime) || 0;
  const point = [Math.round(sinceMs / 1000)];
  for (const name of CHARTED) {
    const at = AT[name];
    const value = agesMs[at] <= Math.max(sinceMs, POINT_MS) && !isLost(latest, at) ? values[at] : Number.NaN;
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
