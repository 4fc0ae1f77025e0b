import { adding, EMPTY, has } from '../../vitals/signal-set.js';
import type { Settings } from '../settings.js';
import { kalmanUpdate } from '../stages/kalman.js';
import { hasLeftBaseline } from '../stages/relative-change.js';
import type { Reading } from './best-readings.js';
import type { Effort } from './daily-life/effort.js';
import type { Watch } from './dangers.js';
import { BASELINE_NAMES, MEASURE_AT, MEASURE_LIST } from './measures.js';
import type { Baseline, MemoryOf } from './memory.js';
import type { Departures, Picture } from './picture.js';
import { smoothed } from './timers.js';

/** A changed reading teaches the baseline this many times more slowly, so a decline doesn't become the new normal at once. */
const CHANGED_SLOWDOWN = 4;
/** The scatter remembers this many times longer than the level. */
const SCATTER_MEMORIES = 3;
/** A baseline is trusted once the filter has seen about this many seconds of readings. */
const WARM_UP_SECONDS = 60;
const YOUNG_SECONDS = 300;
/** The time that one reading stands for: while its cadence is unknown, and at most. */
const FIRST_STEP_MS = 1000;
const LONGEST_STEP_MS = 300_000;
const LATE_RATE_MS = 3_600_000;

const NO_DEPARTURES: Departures = { changed: EMPTY, distressed: EMPTY };
const DISTRESS_UNDER = MEASURE_LIST.map(({ distress }) => distress[0]);
const DISTRESS_OVER = MEASURE_LIST.map(({ distress }) => distress[1]);

export interface BaselineOptions {
  readonly seconds: number;
  readonly shares: readonly number[];
  /** By measure: the patient's mildest limits. */
  readonly limits: readonly { readonly low: number; readonly high: number }[];
}

export function baselineOptions({ corroborated: { change } }: Settings, watches: readonly Watch[]): BaselineOptions {
  const mildest = (measure: number, sign: number): number =>
    sign *
    (watches.find((watch) => watch.measure === measure && watch.sign === sign)?.mildest ?? Number.POSITIVE_INFINITY);
  return {
    seconds: change.baselineSeconds,
    shares: BASELINE_NAMES.map((name) => change.shares[name]),
    limits: BASELINE_NAMES.map((_, measure) => ({ low: mildest(measure, -1), high: mildest(measure, 1) })),
  };
}

/** The papers' forecast and per-signal test: finds the believed measures that have left the patient's own baseline. */
export function compareWithBaselines(
  { baselines }: MemoryOf<never, 'baselines'>,
  readings: readonly Reading[],
  effort: Effort,
  options: BaselineOptions,
): Departures {
  let changed = EMPTY;
  let distressed = EMPTY;
  for (let measure = 0; measure < baselines.length; measure++) {
    const { value, isSound } = readings[measure];
    if (!isSound || isExplained(effort, measure, value)) continue;
    const { level, variance } = baselines[measure];
    const { worse } = MEASURE_LIST[measure];
    const hasLeft = variance < 1 / WARM_UP_SECONDS && hasLeftBaseline(level, value, options.shares[measure]);
    const isWorse = hasLeft && (worse === 'either' || (worse === 'lower' && value < level));
    if (measure === MEASURE_AT.spo2 ? isWorse : hasLeft) changed = adding(changed, measure);
    if (isWorse || value <= DISTRESS_UNDER[measure] || value >= DISTRESS_OVER[measure])
      distressed = adding(distressed, measure);
  }
  return changed === EMPTY && distressed === EMPTY ? NO_DEPARTURES : { changed, distressed };
}

/** Effort quickens the heart and breathing, which then are neither a change nor the patient's usual. */
function isExplained({ explainedRate }: Effort, measure: number, value: number): boolean {
  if (explainedRate === 0) return false;
  return measure === MEASURE_AT.rate
    ? value > DISTRESS_UNDER[measure] && value <= explainedRate
    : measure === MEASURE_AT.breathing && value > DISTRESS_UNDER[measure];
}

/** Teaches each baseline its measure's reading, if that is new, sound and no danger. */
export function learnBaselines(
  memory: MemoryOf<'baselines' | 'lateRate', 'tracks'>,
  { now, readings, departures, effort }: Picture,
  options: BaselineOptions,
): void {
  const { baselines, tracks } = memory;
  for (let measure = 0; measure < baselines.length; measure++) {
    const { value, source, isSound } = readings[measure];
    if (!isSound || !has(now.fresh, source)) continue;
    const stepMs = Math.min(tracks[source].cadenceMs || FIRST_STEP_MS, LONGEST_STEP_MS);
    if (measure === MEASURE_AT.rate) memory.lateRate = smoothed(memory.lateRate, value, stepMs, LATE_RATE_MS);
    if (isExplained(effort, measure, value)) continue;
    const { low, high } = options.limits[measure];
    const { level } = baselines[measure];
    // A patient who has been past a limit from the start has no other baseline to keep.
    if ((value <= low || value >= high) && level > low && level < high) continue;
    // A new baseline is too young to call anything a change, and the easiest to drag along.
    const isYoung = baselines[measure].variance >= 1 / YOUNG_SECONDS;
    const isOff =
      has(departures.changed, measure) || (isYoung && hasLeftBaseline(level, value, options.shares[measure] / 2));
    const weightMs = isOff ? stepMs / CHANGED_SLOWDOWN : stepMs;
    learn(baselines[measure], value, weightMs, options.seconds);
  }
}

/**
 * The Kalman filter of the 2018 paper, in continuous time: a reading weighs as much as the time that it stands for,
 * and the noises are set so that the filter settles to a memory of `seconds` at any cadence.
 */
function learn(baseline: Baseline, value: number, stepMs: number, seconds: number): void {
  const stepSeconds = stepMs / 1000;
  if (Number.isNaN(baseline.level)) {
    baseline.level = value;
    baseline.variance = 1;
    return;
  }
  const error = value - baseline.level;
  baseline.scatter = smoothed(baseline.scatter, error * error, stepMs, SCATTER_MEMORIES * 1000 * seconds);
  kalmanUpdate(baseline, value, stepSeconds / (seconds * seconds), 1 / stepSeconds);
  baseline.level = Math.fround(baseline.level);
  baseline.variance = Math.fround(baseline.variance);
}
