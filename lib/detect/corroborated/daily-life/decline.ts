import { EMPTY, hasAny, only, type SignalSet, union } from '../../../vitals/signal-set.js';
import { SIGNAL_NAMES } from '../../../vitals/signals.js';
import { describeDuration, describeReading, listed } from '../../../vitals/wording.js';
import type { Reading } from '../best-readings.js';
import type { Snapshot } from '../intake.js';
import { MEASURE_AT } from '../measures.js';
import type { MemoryOf } from '../memory.js';
import { smoothed } from '../timers.js';
import type { Effort } from './effort.js';
import type { Decline, Trend } from './memory.js';
import { news2Points, URGENT_NEWS2 } from './news2.js';
import { BLIND_MS, type Review } from './review.js';

/**
 * For each measure, the move for the worse that counts as one step off the person's own, and how many steps it needs
 * to count with no other to agree. Stored state refers to these by position: add new ones at the end.
 */
// biome-ignore format: a table
const TRENDS = [
  { name: 'rate',        step: 11,  alone: 1.6 },
  { name: 'spo2',        step: -2,  alone: 2 },
  { name: 'breathing',   step: 3.5, alone: 1.7 },
  { name: 'temperature', step: 0.6, alone: 1.8 },
  { name: 'systolic',    step: -18, alone: 2 },
] as const;

const HOUR_MS = 3_600_000;
const QUARTER_MS = 6 * HOUR_MS;
/** Readings are looked at once in this time, which is often enough on a clock of days. */
const STEP_MS = 55_000;
/** Resting is the calm side of the readings, so the recent level follows a move for the worse more slowly. */
const WORSENING_MS = 90 * 60_000;
const EASING_MS = 30 * 60_000;
/** A quarter of the day remembers this much of its own time, which is five days, and learns more slowly while it is off. */
const USUAL_MS = 5 * QUARTER_MS;
const OFF_SLOWDOWN = 10;
/** Nothing is compared until a whole day has been seen. */
const LEARNING_MS = 24 * HOUR_MS;
/** How long two measures must agree, or the score be high; how long one alone must last; and how long it takes to end. */
const AGREED_MS = HOUR_MS;
const ALONE_MS = 6 * HOUR_MS;
const RECOVERY_MS = 3 * HOUR_MS;

interface Standing {
  readonly name: (typeof TRENDS)[number]['name'];
  readonly reading: Reading;
  readonly recent: number;
  readonly usual: number;
  /** How many steps it is off for the worse, and that as a share of what is enough by itself. */
  readonly steps: number;
  readonly ofEnough: number;
}

export interface DeclineInput {
  readonly now: Snapshot;
  readonly time: number;
  readonly readings: readonly Reading[];
  readonly effort: Effort;
  /** The patient's own limits allow an SpO2 under 90. */
  readonly hasLowTarget: boolean;
}

/** The papers' forecast and agreement on a clock of days: resting values against the person's own for that time of day. */
export function reviewDecline(memory: MemoryOf<'decline'>, input: DeclineInput): Review {
  memory.decline ??= {
    trends: TRENDS.map(() => undefined),
    stepMs: 0,
    learntMs: 0,
    offMs: 0,
    illMs: 0,
    raisedFor: EMPTY,
    blindMs: 0,
  };
  const { decline } = memory;
  decline.stepMs += input.now.elapsedMs;
  const stepMs = Math.min(decline.stepMs, Math.max(input.now.coveredMs, 2 * STEP_MS), 4 * QUARTER_MS);
  let standings: Standing[] = [];
  if (decline.stepMs >= STEP_MS) {
    decline.learntMs = Math.min(decline.learntMs + decline.stepMs, 4 * USUAL_MS);
    decline.stepMs = 0;
    if (input.effort.explainedRate === 0) standings = TRENDS.flatMap((_, at) => follow(decline, at, input, stepMs));
    if (standings.length > 0) judge(decline, standings, stepMs, input.hasLowTarget);
  }
  if (decline.raisedFor === EMPTY) return decline.blindMs > BLIND_MS ? 'unseen' : 'clear';
  decline.blindMs = isInSight(decline, standings) ? 0 : decline.blindMs + input.now.elapsedMs;
  if (decline.blindMs > BLIND_MS) Object.assign(decline, { raisedFor: EMPTY, illMs: 0, offMs: 0 });
  // It is due only at a look, which has the values that it is told with.
  if (decline.blindMs > 0) return 'lingering';
  return { signals: decline.raisedFor, explain: () => explain(decline, standings, input.hasLowTarget) };
}

function follow(decline: Decline, at: number, { readings, time }: DeclineInput, stepMs: number): Standing[] {
  const { name, step, alone } = TRENDS[at];
  const reading = readings[MEASURE_AT[name]];
  if (!reading.isSound) return [];
  const { value } = reading;
  const trend: Trend = decline.trends[at] ?? { recent: value, usual: [0, 0, 0, 0].fill(Number.NaN) };
  decline.trends[at] = trend;
  trend.recent = smoothed(trend.recent, value, stepMs, (value - trend.recent) * step > 0 ? WORSENING_MS : EASING_MS);
  const quarter = Math.floor(Math.abs(time) / QUARTER_MS) % 4;
  // A quarter that hasn't been seen starts from the worst of the others, since it may be the worst of the day.
  const others = trend.usual.filter(Number.isFinite).map((level) => level * Math.sign(step));
  const isLearning = decline.learntMs < LEARNING_MS;
  const known =
    trend.usual[quarter] || (isLearning || others.length === 0 ? trend.recent : Math.max(...others) * Math.sign(step));
  const usual = isLearning ? Number.NaN : known;
  const steps = (trend.recent - usual) / step || 0;
  const memoryMs = Math.min(Math.max(decline.learntMs / 4, HOUR_MS), USUAL_MS) * (steps >= 0.7 ? OFF_SLOWDOWN : 1);
  trend.usual[quarter] = smoothed(known, trend.recent, Math.min(stepMs, QUARTER_MS), isLearning ? HOUR_MS : memoryMs);
  return [{ name, reading, recent: trend.recent, usual, steps, ofEnough: steps / alone }];
}

function judge(decline: Decline, standings: readonly Standing[], stepMs: number, hasLowTarget: boolean): void {
  const off = standings.filter(({ steps }) => steps >= 1);
  const scoring = urgentScorers(standings, hasLowTarget);
  const stillOff = standings.filter(({ steps }) => steps >= 0.6);
  decline.offMs =
    stillOff.length + scoring.length > 0
      ? decline.offMs + stepMs
      : Math.max(0, Math.min(decline.offMs, RECOVERY_MS) - stepMs);
  if (decline.raisedFor !== EMPTY) {
    // It ends only by readings of what it was raised for.
    if (!isInSight(decline, standings)) decline.offMs ||= 1;
    if (decline.offMs === 0) Object.assign(decline, { raisedFor: EMPTY, illMs: 0 });
    return;
  }
  const furthest = Math.max(...off.map(({ ofEnough }) => ofEnough));
  // One measure alone counts up to twice as fast, the further off it is.
  const alone = furthest >= 1 ? Math.min(furthest ** 2, 2) : -2;
  const weight = off.length >= 2 || scoring.length > 0 ? ALONE_MS / AGREED_MS : alone;
  // The first look only starts the clock, so one odd reading is never a decline.
  decline.illMs = Math.max(0, decline.illMs === 0 && weight > 0 ? 1 : decline.illMs + Math.round(weight * stepMs));
  if (decline.illMs >= ALONE_MS) decline.raisedFor = signalsOf([...off, ...scoring]);
}

function isInSight({ raisedFor }: Decline, standings: readonly Standing[]): boolean {
  return standings.some(({ reading }) => hasAny(raisedFor, only(reading.source)));
}

/** Those that score, if the score calls for an urgent review and is well over the person's own. */
function urgentScorers(standings: readonly Standing[], hasLowTarget: boolean): Standing[] {
  const [now, usual] = (['recent', 'usual'] as const).map((which) =>
    standings.map((each) => pointsOf(each, which, hasLowTarget)),
  );
  const sum = (points: readonly number[]): number => points.reduce((total, each) => total + each, 0);
  const isNewThree = standings.some(({ steps }, i) => now[i] === 3 && usual[i] < 2 && steps >= 1);
  const isUrgent = isNewThree || (sum(now) >= URGENT_NEWS2 && sum(now) >= sum(usual) + 2);
  return isUrgent ? standings.filter((_, i) => now[i] > 0) : [];
}

function pointsOf(standing: Standing, which: 'recent' | 'usual', hasLowTarget: boolean): number {
  return news2Points(standing.name === 'spo2' && hasLowTarget ? 'lowTargetSpo2' : standing.name, standing[which]);
}

function signalsOf(standings: readonly Standing[]): SignalSet {
  return standings.reduce((signals, { reading }) => union(signals, only(reading.source)), EMPTY);
}

function explain({ raisedFor, offMs }: Decline, standings: readonly Standing[], hasLowTarget: boolean): string {
  const shown = standings.filter(({ reading }) => hasAny(raisedFor, only(reading.source)));
  const values = shown.map(({ reading, recent, usual }) =>
    describeReading(SIGNAL_NAMES[reading.source], recent, usual),
  );
  const score = standings.reduce((total, each) => total + pointsOf(each, 'recent', hasLowTarget), 0);
  const details = `: at rest, ${listed(values)}${score > 0 ? `, a NEWS2 of at least ${score}` : ''}`;
  return `Slow decline over the last ${describeDuration(offMs)}${details}; review the patient today.`;
}
